#include "frontend/native/queries.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "calculus/secrecy.hpp"
#include "frontend/common/lint.hpp"
#include "frontend/native/flatten.hpp"
#include "frontend/native/resolve.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

class QueryBuilder {
 public:
  QueryBuilder(Context& context, Globals& globals, Expander& expander, QueryDeclaration& declaration)
      : context_(context), globals_(globals), expander_(expander), declaration_(declaration) {}

  Query build() {
    query_.kind = declaration_.kind;
    query_.span = declaration_.span;
    const bool isBiprocess = declaration_.titles.size() == 1;
    setTitles(isBiprocess);
    for (const Macro& process : declaration_.processes) {
      if (process.usesSessions) query_.sessions = context_.sessions();
      checkChoice(process, isBiprocess);
    }
    const Flattener left = flatten(declaration_.processes.front(), 0);
    query_.left = left.process();
    for (const Identifier& variable : left.domain()) query_.domain.emplace_back(variable.text);

    if (declaration_.form != QueryForm::Plain) return secrecy();
    if (query_.kind == QueryKind::Deducible) {
      query_.secret = secretTerm(left);
    } else {
      setRight(left, flatten(declaration_.processes.back(), 1));
    }
    if (query_.domain.empty() &&
        (query_.kind == QueryKind::StaticEquiv || query_.kind == QueryKind::Deducible)) {
      warn(context_.model(), query_.span, "this query is about an empty frame",
           "it looks at active substitutions {M/x}, and not at outputs");
    }
    return std::move(query_);
  }

 private:
  // Where both sides come from one process, its title is kept short, so that what differs stands out.
  void setTitles(bool isBiprocess) {
    constexpr std::size_t longestShared = 20;
    const std::string& first = declaration_.titles.front();
    const bool isShared = isBiprocess || declaration_.form != QueryForm::Plain;
    query_.leftTitle = isShared && first.size() > longestShared ? "the process" : first;
    query_.rightTitle = isBiprocess ? query_.leftTitle + " (right)" : declaration_.titles.back();
    if (isBiprocess) query_.leftTitle += " (left)";
  }

  Flattener flatten(const Macro& process, std::size_t side) {
    context_.limit(process.body.span, process.size, input_limits::unfoldedSize,
                   "prefixes and operators, with its macros expanded");
    expander_.takeSide(side);
    return {context_, globals_, expander_, process, query_.kind == QueryKind::Deducible};
  }

  void checkChoice(const Macro& process, bool isBiprocess) const {
    if (process.choice && !isBiprocess) {
      context_.fail(
          *process.choice,
          "the query on " + context_.describePlace(query_.span, *process.choice) + " cannot use choice[...]",
          "compare the two sides of a process with 'query obs_equiv(P).'");
    }
    if (!process.choice && isBiprocess) {
      context_.fail(query_.span, "this query needs two processes, or one that has choice[M,N]");
    }
  }

  [[noreturn]] void refuseDomains(const Identifier& variable, std::string_view side) const {
    context_.fail(query_.span,
                  fmt::format("the two processes have different domains: only the {} one exports {}", side,
                              quote(variable.text)),
                  fmt::format("it is defined on {}; define it on both sides, or restrict it with 'new {};'",
                              context_.describePlace(variable.span, query_.span), variable.text));
  }

  // Puts the right frame in the order of the left.
  void setRight(const Flattener& left, const Flattener& right) {
    std::unordered_map<std::string_view, std::size_t> positions;
    for (const Identifier& variable : left.domain()) positions.emplace(variable.text, positions.size());
    query_.right = right.process();
    Terms frame(positions.size());
    for (std::size_t i = 0; i < right.domain().size(); ++i) {
      const auto position = positions.find(right.domain()[i].text);
      if (position == positions.end()) refuseDomains(right.domain()[i], "second");
      frame[position->second] = query_.right.frame[i];
    }
    for (std::size_t i = 0; i < frame.size(); ++i) {
      if (frame[i] == Term::None) refuseDomains(left.domain()[i], "first");
      const Sort leftSort = context_.sortOf(query_.left.frame[i]);
      const Sort rightSort = context_.sortOf(frame[i]);
      if (leftSort == rightSort) continue;
      context_.fail(
          query_.span,
          fmt::format("the variable {} has sort {} in the first process, and {} in the second",
                      quote(query_.domain[i]), context_.nameOf(leftSort), context_.nameOf(rightSort)));
    }
    query_.right.frame = std::move(frame);
  }

  Term secretTerm(const Flattener& process) {
    TermExpr& secret = declaration_.secrets.front();
    std::vector<Identifier> locals;
    std::unordered_set<std::string_view> seen;
    Environment environment;
    for (std::vector<const TermExpr*> pending{&secret}; !pending.empty();) {
      const TermExpr& part = *pending.back();
      pending.pop_back();
      for (const TermExpr& argument : part.arguments) pending.push_back(&argument);
      if (part.form != TermForm::Atom || !seen.insert(part.head.text).second) continue;
      if (const Term value = process.valueOf(part.head); value != Term::None) {
        locals.push_back(part.head);
        environment.values.push_back(value);
      } else if (!globals_.hasSymbol(part.head)) {
        context_.fail(part.span,
                      quote(part.head.text) + " is neither declared nor restricted at the top of the process",
                      globals_.suggestSymbol(part.head, process.names()));
      }
    }
    resolveTerm(context_, globals_, locals, secret);
    return expander_.terms().build(secret, environment);
  }

  Query secrecy() {
    Model& model = context_.model();
    std::vector<Symbol> secrets;
    for (const TermExpr& secret : declaration_.secrets) {
      const char* const hint = "declare it as in 'free s [private].'";
      if (secret.form != TermForm::Atom)
        context_.fail(secret.span, "a secret must be a private free name", hint);
      const Symbol symbol = globals_.useSymbol(secret.head, 0).front();
      if (model.signature[symbol].kind != SymbolKind::FreeName || model.signature[symbol].isPublic) {
        context_.fail(secret.span, quote(secret.head.text) + " is not a private free name", hint);
      }
      if (std::ranges::find(secrets, symbol) != secrets.end()) {
        context_.fail(secret.span, quote(secret.head.text) + " is listed twice");
      }
      secrets.push_back(symbol);
      // Each construction may walk all of these.
      context_.charge(secret.span,
                      (model.terms.size() + model.processes.size() + model.signature.symbols.size() +
                       model.equations.size() + model.destructorRules.size()) /
                          4);
    }
    if (declaration_.form == QueryForm::Guessing) {
      return guessingQuery(model, std::move(query_), secrets.front(), context_.channelSort());
    }
    return strongSecrecyQuery(model, std::move(query_), secrets, context_.channelSort());
  }

  Context& context_;
  Globals& globals_;
  Expander& expander_;
  QueryDeclaration& declaration_;
  Query query_;
};

}  // namespace

Query buildQuery(Context& context, Globals& globals, Expander& expander, QueryDeclaration& declaration) {
  return QueryBuilder(context, globals, expander, declaration).build();
}

}  // namespace pibisim::native
