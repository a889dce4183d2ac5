// States and steps in plain words, with the model's own names and source lines.
#pragma once

#include <array>

#include "witness/naming.hpp"
#include "witness/witness_game.hpp"
#include "witness/words.hpp"

namespace pibisim {

// What a reader calls the two sides: their titles if those are two short names, or Left and Right.
std::array<std::string, 2> sideNames(const Query& query);

class Narrator {
 public:
  Narrator(Interpreter& interpreter, const Naming& naming) : interpreter_(interpreter), naming_(naming) {}

  // On each side, the restricted names that share one text are k, k[2], k[3], ... as they are first met.
  std::string message(Side side, Term value);
  std::string place(ProcessId node) const;

  std::string describe(Side side, const Hop& hop);
  std::string describe(Side side, const WeakStep& way);
  std::string describe(Side side, Interpreter::ThreadId id, Interpreter::StateId state);
  // What the recipes of a test give on a state's frame.
  std::string outcome(Side side, Interpreter::StateId state, const Formula& test);

  // The prefixes that were taken, and the tests that failed.
  std::vector<SourceSpan> places(const WeakStep& way) const;

 private:
  struct Names {
    std::map<Term, std::string> given;
    std::map<std::string, std::size_t> bearers;
  };

  std::string name(Side side, Term restricted);
  // A long message loses its deepest parts.
  std::string brief(Side side, Term value);
  std::string thread(Side side, Interpreter::ThreadId id, Interpreter::StateId state);
  std::string silentStep(Side side, const Interpreter::Step& step);

  Interpreter& interpreter_;
  const Naming& naming_;
  std::array<Names, 2> names_;
};

}  // namespace pibisim
