// What every part of one worker shares. Workers share nothing of it with each other.
#pragma once

#include <memory>
#include <string>

#include "calculus/model.hpp"
#include "calculus/rewriter.hpp"
#include "smt/oracle.hpp"

namespace pibisim {

struct Environment {
  Environment(const Model& model, const Budget& budget)
      : model(model),
        signature(model.signature),
        budget(budget),
        terms(model.terms),
        rewriter(model.signature, model.theory, terms),
        hasEquations(!model.equations.empty()) {}

  // Notes that something was left unexplored, so that finding no attack proves nothing.
  void noteGap(const std::string& why) {
    if (gap.empty()) gap = why;
  }

  // Interns a sequence of terms. The result is no message: only its arguments mean anything.
  Term list(TermSpan items) { return terms.apply(static_cast<Symbol>(0xffffffffU), items); }

  const Model& model;
  const Signature& signature;
  const Budget& budget;
  TermStore terms;
  Rewriter rewriter;
  const bool hasEquations;         // Without any, instantiating a message never rewrites it.
  std::unique_ptr<Oracle> oracle;  // Set when presolving is off.
  std::string gap;
};

// Holes fall into three ranges of indices: those of inputs; those that a special case introduces, until
// it is applied; and spare ones, which fill the places of a recipe where any message would do.
constexpr std::uint32_t firstFreshHole = 1U << 29U;
constexpr std::uint32_t firstSpareHole = 1U << 30U;

// Below this depth, walking a term as a tree is cheaper than remembering its shared subterms.
constexpr std::uint32_t shallow = 7;

}  // namespace pibisim
