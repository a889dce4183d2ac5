// Builds the terms of a process, and checks their sorts (Figure 2). Overloads are resolved in two steps:
// from the leaves up, a term gets one reading for each sort that it can have; its place then picks one.
#pragma once

#include <functional>

#include "frontend/native/globals.hpp"

namespace pibisim::native {

// The values of the slots in one expansion of a macro.
struct Environment {
  Terms values;
  std::function<Term(Slot)> compute{};  // For the slots that hold Term::None.
};

struct TermMode {
  std::size_t side = 0;  // Which argument of choice[M,N] is taken.
  // A macro is checked on its own: parameters of Sort::Any fit every sort, and overloads may stay open.
  bool tentative = false;
};

class TermBuilder {
 public:
  TermBuilder(Context& context, const Globals& globals, TermMode mode)
      : context_(context), globals_(globals), mode_(mode) {}

  // Any sort will do if `wanted` is Sort::Any. `hint` goes with a sort error.
  Term build(const TermExpr& expr, const Environment& environment, Sort wanted = Sort::Any,
             std::string_view hint = {});
  // Two terms of one sort.
  std::pair<Term, Term> buildAlike(const TermExpr& one, const TermExpr& other,
                                   const Environment& environment);
  Term tuple(TermSpan parts, SourceSpan span);
  // In tentative mode: a term of which nothing is known.
  Term unknown() const { return context_.model().terms.variable(0); }

 private:
  struct Reading {
    Term term = Term::None;
    Sort sort = Sort::Any;
    const TermExpr* ambiguous = nullptr;  // A subterm with two meanings even at this sort.
  };
  using Readings = std::vector<Reading>;

  Readings read(const TermExpr& expr, const Environment& environment);
  Readings readApplication(const TermExpr& expr, const Environment& environment);
  std::optional<Reading> tryOverload(Symbol symbol, const std::vector<Readings>& arguments, SourceSpan span);
  // The readings of each term that have a sort in common with the other.
  std::pair<Readings, Readings> readAlike(const TermExpr& one, const TermExpr& other,
                                          const Environment& environment);
  Term choose(const TermExpr& expr, const Readings& readings) const;
  Term apply(Symbol symbol, TermSpan arguments, SourceSpan span);
  std::string describe(const Readings& readings) const;
  [[noreturn]] void refuseSort(const TermExpr& expr, const Readings& readings, Sort wanted,
                               std::string hint) const;
  [[noreturn]] void refuseArguments(const TermExpr& expr, const std::vector<Readings>& arguments) const;
  std::string listOverloads(const TermExpr& expr) const;
  static const Reading* find(const Readings& readings, Sort wanted);

  Context& context_;
  const Globals& globals_;
  TermMode mode_;
};

}  // namespace pibisim::native
