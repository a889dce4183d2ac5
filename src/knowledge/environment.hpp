// What every part of one worker shares. Workers share nothing of it with each other.
#pragma once

#include <memory>
#include <string>

#include "calculus/model.hpp"
#include "calculus/rewriter.hpp"
#include "smt/oracle.hpp"

namespace pibisim {

// What a search has left unexplored, so that finding no attack proves nothing.
struct Doubts {
  std::string gap;        // The first thing that the procedure could not do.
  bool cutShort = false;  // A pattern was not narrowed because of its depth.
};

struct Environment {
  Environment(const Model& model, const Budget& budget)
      : model(model),
        signature(model.signature),
        budget(budget),
        terms(model.terms),
        rewriter(model.signature, model.theory, terms),
        hasEquations(!model.equations.empty()) {}

  void noteGap(const std::string& why) {
    if (doubts.gap.empty()) doubts.gap = why;
  }

  // Asserts an invariant.
  template <class Check>
  void expect(const char* invariant, const Check& holds) const {
    if (assertions && !holds())
      throw Undecided(std::string("internal error: it is not so that ") + invariant);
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
  Doubts doubts;
  bool assertions = false;
};

// Holes fall into four ranges of indices: those of inputs; those that a special case introduces, until it is
// applied; spare ones, which fill the places of a recipe where any message would do; and the probes with
// which saturation finds such places. A probe stands for all messages, so it must never get into a frame.
constexpr std::uint32_t firstFreshHole = 1U << 29U;
constexpr std::uint32_t firstSpareHole = 2U << 29U;
constexpr std::uint32_t firstProbeHole = 3U << 29U;

// Below this depth, walking a term as a tree is cheaper than remembering its shared subterms.
constexpr std::uint32_t shallow = 7;

}  // namespace pibisim
