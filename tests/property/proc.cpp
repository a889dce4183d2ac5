#include "property/proc.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pibisim::property {
namespace {

void collectBinders(const Expr& pattern, std::vector<std::string>& found) {
  if (pattern.isLeaf()) found.push_back(pattern.head);
  if (!pattern.isTuple()) return;
  for (const Expr& part : pattern.arguments) collectBinders(part, found);
}

void collectSites(Proc& node, const std::vector<std::string>& scope, std::vector<Site>& sites) {
  sites.push_back({&node, scope});
  if (node.next.empty()) return;
  std::vector<std::string> inner = scope;
  for (std::string& name : binders(node)) inner.push_back(std::move(name));
  collectSites(node.next[0], inner, sites);
  if (node.next.size() > 1) collectSites(node.next[1], scope, sites);
}

std::size_t sizeOf(const Expr& expr) {
  std::size_t size = 1;
  for (const Expr& argument : expr.arguments) size += sizeOf(argument);
  return size;
}

// Parallel and Choice bring their own parentheses; a test gets some, lest it take a later `else`.
std::string operand(const Proc& proc) { return proc.isTest() ? "(" + toText(proc) + ")" : toText(proc); }

std::string enclosed(const Proc& proc) {
  const bool bare = proc.next.empty() || proc.kind == Proc::Kind::Parallel ||
                    proc.kind == Proc::Kind::Choice || proc.kind == Proc::Kind::Export ||
                    (proc.isAction() && proc.next[0].next.empty());
  return bare ? toText(proc) : "(" + toText(proc) + ")";
}

std::string continuation(const Proc& proc) {
  return proc.next[0].kind == Proc::Kind::Nil ? "" : "; " + operand(proc.next[0]);
}

std::string branches(const Proc& proc) {
  return enclosed(proc.next[0]) +
         (proc.next[1].kind == Proc::Kind::Nil ? "" : " else " + enclosed(proc.next[1]));
}

}  // namespace

Proc parallel(Proc left, Proc right) {
  return {Proc::Kind::Parallel, {}, {std::move(left), std::move(right)}};
}

Proc choice(Proc left, Proc right) { return {Proc::Kind::Choice, {}, {std::move(left), std::move(right)}}; }

Proc restrict(const std::string& name, Proc body) {
  return {Proc::Kind::New, {Expr{name}}, {std::move(body)}};
}

Proc output(Expr channel, Expr message, Proc next) {
  return {Proc::Kind::Out, {std::move(channel), std::move(message)}, {std::move(next)}};
}

std::vector<std::string> binders(const Proc& proc) {
  std::vector<std::string> found;
  if (proc.kind == Proc::Kind::New || proc.kind == Proc::Kind::Let || proc.kind == Proc::Kind::Export ||
      proc.kind == Proc::Kind::Get)
    collectBinders(proc.terms[0], found);
  if (proc.kind == Proc::Kind::In) collectBinders(proc.terms[1], found);
  return found;
}

std::vector<Expr*> evaluated(Proc& proc) {
  switch (proc.kind) {
    case Proc::Kind::In:
    case Proc::Kind::Insert:
      return {&proc.terms[0]};
    case Proc::Kind::Out:
    case Proc::Kind::If:
      return {&proc.terms[0], &proc.terms[1]};
    case Proc::Kind::Let:
    case Proc::Kind::Export:
    case Proc::Kind::Get: {
      std::vector<Expr*> terms;
      if (proc.kind != Proc::Kind::Get) terms.push_back(&proc.terms[1]);
      for (Expr* part : subexpressions(proc.terms[0])) {
        if (part->head == "=") terms.push_back(&part->arguments[0]);
      }
      return terms;
    }
    default:
      return {};
  }
}

std::vector<Site> sitesOf(Proc& root) {
  std::vector<Site> sites;
  collectSites(root, {}, sites);
  return sites;
}

bool mentions(const Proc& proc, const std::string& identifier) {
  const auto differs = [&](const std::string& leaf) { return leaf != identifier; };
  return std::any_of(proc.terms.begin(), proc.terms.end(),
                     [&](const Expr& term) { return !allLeaves(term, differs); }) ||
         std::any_of(proc.next.begin(), proc.next.end(),
                     [&](const Proc& next) { return mentions(next, identifier); });
}

Proc renamed(Proc proc, const Substitution& renaming) {
  for (Expr& term : proc.terms) term = substitute(term, renaming);
  for (Proc& next : proc.next) next = renamed(std::move(next), renaming);
  return proc;
}

std::size_t sizeOf(const Proc& proc) {
  std::size_t size = 1;
  for (const Expr& term : proc.terms) size += sizeOf(term);
  for (const Proc& next : proc.next) size += sizeOf(next);
  return size;
}

std::string toText(const Proc& proc) {
  const auto term = [&](std::size_t index) { return toText(proc.terms[index]); };
  switch (proc.kind) {
    case Proc::Kind::Nil:
      break;
    case Proc::Kind::Parallel:
      return fmt::format("({} | {})", enclosed(proc.next[0]), enclosed(proc.next[1]));
    case Proc::Kind::Choice:
      return fmt::format("({} + {})", enclosed(proc.next[0]), enclosed(proc.next[1]));
    case Proc::Kind::Replicate:
      return "!^2 " + enclosed(proc.next[0]);
    case Proc::Kind::Phase:
      return "phase 1; " + operand(proc.next[0]);
    case Proc::Kind::New:
      return fmt::format("new {}; {}", term(0), operand(proc.next[0]));
    case Proc::Kind::In:
      return fmt::format("in({},{}){}", term(0), term(1), continuation(proc));
    case Proc::Kind::Out:
      return fmt::format("out({},{}){}", term(0), term(1), continuation(proc));
    case Proc::Kind::If:
      return fmt::format("if {} = {} then {}", term(0), term(1), branches(proc));
    case Proc::Kind::Let:
      return fmt::format("let {} = {} in {}", term(0), term(1), branches(proc));
    case Proc::Kind::Export:
      return fmt::format("({{{}/{}}} | {})", term(1), term(0), enclosed(proc.next[0]));
    case Proc::Kind::Insert:
      return fmt::format("insert t{}{}", term(0), continuation(proc));
    case Proc::Kind::Get:
      return fmt::format("get t{} in {}", term(0), branches(proc));
  }
  return "0";
}

}  // namespace pibisim::property
