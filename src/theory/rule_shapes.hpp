// Questions about one rule or equation, which the stages of the analysis share.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "calculus/model.hpp"

namespace pibisim {

// The analysis runs before any time limit is in force, so it counts its own steps.
class StepCounter {
 public:
  static constexpr std::uint64_t maxSteps = 5'000'000;
  // Throws Undecided past the limit.
  void spend(std::uint64_t steps = 1);

 private:
  std::uint64_t spent_ = 0;
};

// Numbers the variables from 0 in order of occurrence, and gives each the sort that its places demand.
// Two rules that differ by a renaming have the same standard form.
Rule standardise(Model& model, const Rule& rule);

inline Rule reversed(const Rule& rule) { return {rule.right, rule.left, rule.span}; }
inline bool sameSides(const Rule& a, const Rule& b) { return a.left == b.left && a.right == b.right; }

// The sort that `symbol` demands of an argument.
Sort argumentSort(const SymbolInfo& symbol, std::size_t position);

inline bool isGround(const TermStore& terms, Term term) { return !terms.contains(term, TermKind::Variable); }
// A term is a subterm of itself.
bool isSubterm(const TermStore& terms, Term part, Term whole);
// Whether every variable of `part` occurs in `whole`.
bool bindsVariables(const TermStore& terms, Term whole, Term part);

// The subterms that are applications, the term itself last.
Terms applicationsIn(const TermStore& terms, Term term);
// An innermost subterm whose head is `wanted`, or None.
Term findHead(const TermStore& terms, Term term, const std::function<bool(Symbol)>& wanted);
Term findDestructor(const Model& model, Term term);
Term findPrivate(const Model& model, Term term);

const SymbolInfo& headOf(const Model& model, Term term);

// Prints terms that belong together, and calls their variables x, y, z, ... in order of occurrence.
class RulePrinter {
 public:
  explicit RulePrinter(const Model& model) : model_(model) {}
  std::string term(Term term);
  // Both sides, with `sign` between them.
  std::string rule(const Rule& rule, const std::string& sign);

 private:
  std::string nameOf(Term variable);

  const Model& model_;
  std::map<Term, std::string> names_;
  std::size_t tried_ = 0;
};

}  // namespace pibisim
