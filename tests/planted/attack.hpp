// A pair of processes with an attack, and the interpreter that shows the attack to be one.
#pragma once

#include "calculus/model.hpp"
#include "planted/random_theory.hpp"
#include "property/proc.hpp"

namespace pibisim::planted {

using property::Proc;

struct Step {
  enum class Kind : std::uint8_t { Send, Receive, StartPhase };

  Kind kind = Kind::Send;
  Expr channel{};  // A recipe.
  Expr message{};  // The recipe that the attacker sends, or the handle of what it receives.
};

struct Attack {
  std::vector<Step> steps;
  std::vector<Expr> test;  // No recipes, or two that are compared at the end.
};

struct Planted {
  const Family* family = nullptr;
  Syntax syntax = Syntax::Native;
  Semantics semantics = Semantics::Classic;
  Algebra algebra;
  Proc left;
  Proc right;
  Attack attack;
  std::string ending;  // How the sides part.
};

// Whether one side can take the steps and give the test an outcome, and the other cannot, whatever silent
// steps it takes. Then the sides are neither trace equivalent nor bisimilar.
bool separates(const Planted& planted);

// The active substitutions of a process. Nothing if one fails.
std::optional<Substitution> frameOf(const Algebra& algebra, const Proc& process);

std::string toText(const Attack& attack);

}  // namespace pibisim::planted
