// The first query of a model's text, ready to be unfolded with the engine's assertions on.
#pragma once

#include "calculus/print.hpp"
#include "frontend/load.hpp"
#include "lts/unfolder.hpp"

namespace pibisim {

struct Unfolded {
  explicit Unfolded(const std::string& text) : model(loadModelText("test.apc", text)) {}

  // Handles are w1, w2, ..., holes are ? and restricted names are n.
  std::string print(Term term) const {
    const TermStore& terms = unfolder.env.terms;
    return printTerm(model.signature, terms, term, [&](Term leaf) -> std::string {
      if (terms.kind(leaf) == TermKind::Handle) return "w" + std::to_string(terms.index(leaf) + 1);
      return terms.kind(leaf) == TermKind::Hole ? "?" : "n";
    });
  }

  const Model model;
  const Budget budget;
  const Program program{model, model.queries.at(0), model.semantics, budget};
  Unfolder unfolder{model, program, {.assertions = true}, budget};
  const Position start = unfolder.initialPair();
};

}  // namespace pibisim
