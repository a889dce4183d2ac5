#include "witness/recipe_reader.hpp"

#include <algorithm>

#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim {
namespace {

struct RecipeReader {
  Scanner& scanner;
  ConcreteEvaluator& evaluator;
  Naming& naming;
  const Terms& frame;
  const std::function<Term(std::string_view)>& variables;
  const Signature& signature = evaluator.rewriter().signature();
  TermStore& terms = evaluator.terms();

  Term recipe(std::size_t depth) {
    scanner.skipBlanks();
    const SourceSpan start = scanner.here();
    if (depth > input_limits::nesting) {
      scanner.fail(start, "this recipe is nested deeper than " + std::to_string(input_limits::nesting));
    }
    if (scanner.peek() == '#') return freshName();
    if (scanner.peek() == '(') {
      const Terms parts = arguments(depth);
      return parts.size() == 1 ? parts[0] : application(start, "", parts);
    }
    std::string name(scanner.takeIdentifier());
    if (name.empty()) name = scanner.takeDigits();
    if (name.empty()) scanner.fail(start, "expected a recipe");
    const SourceSpan span = scanner.since(start);
    scanner.skipBlanks();
    if (scanner.peek() == '(') return application(span, name, arguments(depth));
    const Term known = variable(name);
    return known != Term::None ? known : application(span, name, {});
  }

  Terms arguments(std::size_t depth) {
    Terms parts;
    expect(scanner, "(");
    scanner.skipBlanks();
    if (scanner.accept(")")) return parts;
    do {
      parts.push_back(recipe(depth + 1));
      scanner.skipBlanks();
    } while (scanner.accept(","));
    expect(scanner, ")");
    return parts;
  }

  Term freshName() {
    const SourceSpan start = scanner.here();
    scanner.accept("#");
    const std::string name = std::string("#").append(scanner.takeIdentifier());
    if (name.size() == 1) scanner.fail(start, "expected a name after '#'");
    const auto known =
        std::ranges::find_if(naming.holes(), [&](const auto& hole) { return hole.second == name; });
    Sort sort = known == naming.holes().end() ? Sort::Any : terms.sort(known->first, signature);
    if (scanner.accept(":")) {
      const std::string_view word = scanner.takeIdentifier();
      const auto found = std::ranges::find(signature.sorts, word, &SortInfo::name);
      if (found == signature.sorts.end())
        scanner.fail(scanner.since(start), "the model has no sort " + quote(word));
      const auto given = static_cast<Sort>(found - signature.sorts.begin());
      if (known != naming.holes().end() && given != sort) {
        scanner.fail(scanner.since(start),
                     quote(name) + " already has the sort " + quote(signature[sort].name));
      }
      sort = given;
    }
    if (known != naming.holes().end()) return known->first;
    const Term hole = terms.hole(static_cast<std::uint32_t>(naming.holes().size()), 0, sort);
    naming.nameHole(hole, name);
    return hole;
  }

  Term variable(const std::string& name) {
    for (std::uint32_t i = 0; i < frame.size(); ++i) {
      if (name == naming.handle(i) || name == "ax_" + std::to_string(i + 1)) return terms.handle(i);
    }
    return variables ? variables(name) : Term::None;
  }

  // Of several overloads, the first that succeeds.
  Term application(SourceSpan span, const std::string& name, const Terms& parts) {
    const std::vector<SymbolInfo>& symbols = signature.symbols;
    Terms candidates;
    std::vector<std::string_view> publicNames;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      if (!symbols[i].isPublic) continue;
      publicNames.emplace_back(symbols[i].name);
      if (symbols[i].name != name || symbols[i].arity != parts.size()) continue;
      candidates.push_back(terms.apply(static_cast<Symbol>(i), parts));
    }
    for (const Term candidate : candidates) {
      if (candidates.size() > 1 && evaluator.valueOfRecipe(candidate, frame) != Term::None) return candidate;
    }
    if (!candidates.empty()) return candidates[0];

    const std::string count = std::to_string(parts.size());
    if (name.empty()) {
      scanner.fail(span, "the model has no tuples of " + count + " parts",
                   "it treats such a message like a fresh name, so send #n");
    }
    const auto declared = std::ranges::find(symbols, name, &SymbolInfo::name);
    if (declared == symbols.end()) {
      scanner.fail(span, quote(name) + " is neither a public symbol nor a variable of the frame",
                   didYouMean(name, publicNames));
    }
    if (!declared->isPublic) scanner.fail(span, quote(name) + " is private, so no recipe can use it");
    scanner.fail(span, quote(name) + " has arity " + std::to_string(declared->arity) + ", not " + count);
  }
};

}  // namespace

void expect(Scanner& scanner, std::string_view token) {
  scanner.skipBlanks();
  if (!scanner.accept(token)) scanner.fail(scanner.here(), "expected " + quote(token));
}

Term readTypedRecipe(Scanner& scanner, ConcreteEvaluator& evaluator, Naming& naming, const Terms& frame,
                     const std::function<Term(std::string_view)>& variables) {
  return RecipeReader{scanner, evaluator, naming, frame, variables}.recipe(0);
}

}  // namespace pibisim
