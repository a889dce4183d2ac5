// Critical pairs (Knuth and Bendix). A terminating set of rules gives each term one normal form exactly
// when the two results of every overlap of left sides have the same normal form.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "calculus/rewriter.hpp"
#include "theory/rule_shapes.hpp"

namespace pibisim {

// A term that two rules rewrite to different normal forms. None stands for failure.
struct Divergence {
  Term peak = Term::None;
  Term byOuter = Term::None;
  Term byInner = Term::None;
  Rule outer;
  Rule inner;
};

// The first divergence in which a rule of `inners` applies within the left side of a rule of `outers`,
// or at its root. The rules must be in standard form.
std::optional<Divergence> findDivergence(Model& model, Rewriter& rewriter, std::span<const Rule> outers,
                                         std::span<const Rule> inners, StepCounter& counter);

// "the term ... has two normal forms, ... and ...".
std::string describe(const Model& model, const Divergence& divergence);

}  // namespace pibisim
