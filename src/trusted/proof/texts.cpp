#include "trusted/proof/texts.hpp"

#include <algorithm>
#include <array>

#include "calculus/process_walk.hpp"
#include "calculus/walk.hpp"
#include "smt/attacker_rules.hpp"
#include "trusted/proof/unifier.hpp"

namespace pibisim::proof {
namespace {

bool actsByItself(ProcessKind kind) {
  switch (kind) {
    case ProcessKind::Input:
    case ProcessKind::Output:
    case ProcessKind::Insert:
      return true;
    case ProcessKind::Nil:
    case ProcessKind::Parallel:
    case ProcessKind::Choice:
    case ProcessKind::Replicate:
    case ProcessKind::New:
    case ProcessKind::Let:
    case ProcessKind::Phase:
    case ProcessKind::Get:
      return false;
    default:
      throw Undecided("the checker does not cover a construct of this process");
  }
}

}  // namespace

Texts::Texts(const Model& model, const Query& query, TermStore& terms, Allowance& allowance)
    : model_(model), terms_(terms), allowance_(allowance), texts_(model.processes.size()) {
  std::map<Numbers, std::uint32_t> codes;
  for (const ProcessId id : processesUnder(model, std::array{query.left.body, query.right.body})) {
    const Process& node = model[id];
    const auto acts = [&](ProcessId next) { return (*this)[next].code != 0; };
    if (!actsByItself(node.kind) && std::ranges::none_of(node.next, acts)) continue;
    if (node.kind == ProcessKind::Replicate && node.number == 0) continue;
    if (node.kind == ProcessKind::Phase) phases_.insert(node.number);
    Text& text = texts_[static_cast<std::size_t>(id)];
    Terms written = node.binds;
    for (const Term term : termsOf(node)) written.push_back(term);
    Numbers words = spell(written, node.next, text.variables);
    words.insert(words.end(),
                 {static_cast<std::uint32_t>(node.kind), node.number, node.fromThreadsOnly ? 1U : 0U});
    text.variables.erase(text.variables.begin(), text.variables.begin() + std::ssize(node.binds));
    const auto [entry, isNew] = codes.try_emplace(std::move(words), nodes_.size());
    if (isNew) nodes_.push_back(id);
    text.code = entry->second;
    text.test = testOf(node);
  }
}

// Numbers the variables in order of appearance, and adds them to `variables` in that order.
Numbers Texts::spell(TermSpan written, std::span<const ProcessId> next, Terms& variables) {
  FlatMap<Term, Term> done;
  const auto number = [&](Term variable) {
    variables.push_back(variable);
    return terms_.variable(static_cast<std::uint32_t>(variables.size() - 1),
                           terms_.sort(variable, model_.signature));
  };
  Numbers words{static_cast<std::uint32_t>(written.size())};
  const auto add = [&](Term term) {
    words.push_back(static_cast<std::uint32_t>(replaceUnknowns(terms_, term, done, number)));
  };
  std::ranges::for_each(written, add);
  for (const ProcessId id : next) {
    words.push_back((*this)[id].code);
    std::ranges::for_each((*this)[id].variables, add);
  }
  allowance_.spend(words.size() + done.size());
  return words;
}

Numbers Texts::spelling(const ExtendedProcess& process) {
  Terms variables;
  return spell(process.frame, std::array{process.body}, variables);
}

// The greatest parts of a pattern that bind nothing are evaluated, and a variable takes their place.
Test Texts::testOf(const Process& node) {
  const Term whole = node.kind == ProcessKind::Input ? node.binds[0] : node.pattern;
  Test test{{}, {Term::None}, static_cast<std::uint32_t>(node.binds.size())};
  const auto isBound = [&](Term variable) { return std::ranges::count(node.binds, variable) > 0; };
  const std::function<Term(Term)> skeleton = [&](Term part) {
    allowance_.spend(terms_.depth(part));
    if (isBound(part)) {
      const auto index = static_cast<std::uint32_t>(std::ranges::find(node.binds, part) - node.binds.begin());
      return terms_.variable(index, terms_.sort(part, model_.signature));
    }
    if (std::ranges::any_of(leavesOf(terms_, part, TermKind::Variable), isBound)) {
      return mapArguments(terms_, part, skeleton);
    }
    test.parts.push_back(part);
    return test.patterns.emplace_back(terms_.variable(test.variables++));
  };
  if (whole == Term::None) return {};
  const Term pattern = skeleton(whole);
  test.patterns[0] = pattern;
  return test;
}

void refuseOverlapWithPermutations(const Model& model, Term side) {
  for (const Term part : subtermsOf(model.terms, model.terms.arguments(side))) {
    for (const Rule& permutation : model.theory.permutations) {
      if (model.terms.isApply(part) && smt::mayOverlap(model.terms, part, permutation.left)) {
        throw Undecided("a rule of " + model.signature[model.terms.symbol(side)].name +
                        " looks inside a term that has two forms");
      }
    }
  }
}

}  // namespace pibisim::proof
