#include "theory/summary.hpp"

#include <fmt/core.h>

#include <array>

#include "calculus/walk.hpp"
#include "theory/classify.hpp"
#include "theory/rule_shapes.hpp"

namespace pibisim {
namespace {

using Lines = std::vector<std::string>;

std::string section(const std::string& title, const Lines& lines) {
  if (lines.empty()) return {};
  std::string text = "\n" + title + ":\n";
  for (const std::string& line : lines) text.append("  ").append(line).append("\n");
  return text;
}

// In the order of TheoryClass.
constexpr std::array classMeanings{"each rule gives a subterm of its left side, or a fixed term",
                                   "each application reaches its normal form in a bounded number of steps",
                                   "exclusive or, beside rules with finite variants",
                                   "terms have normal forms, but an application may take any number of steps",
                                   "equal terms may have different normal forms"};

Lines recognisedParts(const Model& model) {
  const auto name = [&](Symbol symbol) { return model.signature[symbol].name; };
  Lines lines;
  for (const XorOperator& plus : model.theory.xors) {
    lines.push_back("XOR: " + name(plus.plus) + ", with the unit " + headOf(model, plus.zero).name);
    for (const Symbol symbol : plus.homomorphisms) {
      lines.push_back("homomorphism: " + name(symbol) + ", over " + name(plus.plus));
    }
  }
  for (const CommutingCipher& cipher : model.theory.ciphers) {
    lines.push_back("commuting cipher: " + name(cipher.encrypt) + " and " + name(cipher.decrypt) +
                    ", with the key " + (cipher.keyArgument == 0 ? "first" : "second"));
  }
  for (const Rule& permutation : model.theory.permutations) {
    lines.push_back("permutation: " + RulePrinter(model).rule(permutation, "="));
  }
  return lines;
}

// The sorts of the variables tell the rules of overloaded symbols apart.
std::string showRule(const Model& model, const Rule& rule) {
  RulePrinter printer(model);
  std::string text = printer.rule(rule, "->");
  const char* separator = "  for ";
  for (const Term variable : leavesOf(model.terms, rule.left, TermKind::Variable)) {
    const Sort sort = model.terms.sort(variable, model.signature);
    if (sort == Sort::Any) continue;
    text.append(separator).append(printer.term(variable)).append(" : ").append(model.signature[sort].name);
    separator = ", ";
  }
  return text;
}

// Leaves out the rules that are built in: projections and tests of sorts.
Lines declaredRules(const Model& model, bool ofDestructors) {
  Lines lines;
  for (const Rule& rule : model.theory.rules) {
    if (rule.span.line > 0 && (headOf(model, rule.left).kind == SymbolKind::Destructor) == ofDestructors) {
      lines.push_back(showRule(model, rule));
    }
  }
  return lines;
}

Lines guarantees(const Theory& theory) {
  if (!theory.whyNotCanonical.empty()) {
    return {"Normal forms show that terms are equal, but not that they differ,",
            "because " + theory.whyNotCanonical + ".",
            "Expect `unknown`. Adding or restating an equation may help."};
  }
  if (!theory.whyNoProof.empty()) {
    return {"Attacks are searched for, and each is replayed.",
            "A search that finds none is no proof, because " + theory.whyNoProof + ".",
            "The verdict is then `unknown`, unless another argument proves the query."};
  }
  if (theory.theoryClass == TheoryClass::Subterm) {
    return {"Every query is decided, for attacker messages of any size, given time and memory."};
  }
  Lines lines{"Attacks are searched for, and each is replayed.",
              "A search that closes is a proof, for attacker messages of any size."};
  if (theory.theoryClass == TheoryClass::Xor) {
    lines.emplace_back("Sums in static equivalence and deducibility are solved exactly, by linear algebra.");
  }
  lines.emplace_back(
      theory.theoryClass == TheoryClass::Recursive
          ? "Recursion may keep it from closing: the verdict is then `unknown`, with the depth covered."
          : "If it does not close, the verdict is `unknown`, with the reason.");
  return lines;
}

}  // namespace

std::string summariseTheory(const Model& model) {
  const TheoryClass theoryClass = model.theory.theoryClass;
  return fmt::format("Class: {} ({})\n", toString(theoryClass),
                     classMeanings[static_cast<std::size_t>(theoryClass)]) +
         section("Recognised", recognisedParts(model)) +
         section("Oriented equations", declaredRules(model, false)) +
         section("Destructors", declaredRules(model, true)) + section("Guarantee", guarantees(model.theory));
}

}  // namespace pibisim
