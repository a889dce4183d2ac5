// The game of an attack position by position, for a reader who picks each of the defender's answers.
#pragma once

#include <array>
#include <optional>

#include "check/check.hpp"
#include "witness/naming.hpp"

namespace pibisim {

struct AttackTree {
  // One side's step, and its frame afterwards.
  struct Turn {
    std::string how;
    std::vector<SourceSpan> places;
    std::vector<std::string> frame;
    std::size_t next = 0;  // Of an answer: the round that follows.
  };

  struct Round {
    Side side = Side::Left;  // Where the attacker moves, or where the test passes.
    bool isTest = false;
    Action action = Action::Silent;
    std::string text;  // The label or the test.
    Turn move;         // Of a test: what it gives on `side`.
    std::string howOther;
    std::vector<Turn> answers;
    std::size_t moreAnswers = 0;
  };

  std::array<std::vector<std::string>, 2> firstFrames;
  std::vector<std::string> handles;
  // The first is the opening. A large game has rounds that are left out.
  std::vector<std::optional<Round>> rounds;
};

// Of an attack on an equivalence.
AttackTree attackTreeOf(const Model& model, const Query& query, Semantics semantics, const Witness& witness);

}  // namespace pibisim
