// States of the symbolic LTS: closed extended processes in which attacker inputs appear as holes.
#pragma once

#include <algorithm>
#include <vector>

#include "knowledge/frames.hpp"
#include "support/digest.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

// A sequential process that waits at an action; or, with `code` Nil, a row of a table.
struct Thread {
  // An application of the shape of its Code::waiting to its operands (an input's channel, an output's
  // channel and message, a row) and to the values of its slots. Threads with equal closures behave alike.
  Term closure = Term::None;
  ProcessId code = ProcessId::Nil;
  std::uint32_t path = 0;  // Its place in the tree of parallel compositions, which keeps its names fresh.
  std::uint32_t role = 0;  // A hint only: the other side's thread of this role is the likeliest answer.
};

struct State {
  std::vector<Thread> threads;
  FrameId frame = FrameId::Empty;
  std::uint32_t phase = 0;
  Side side = Side::Left;
};

// Equal for states that differ only in the order of their threads.
inline Digest identityOf(const State& state) {
  Digest sum = digestOf(std::array<std::uint64_t, 3>{static_cast<std::uint64_t>(state.frame), state.phase,
                                                     static_cast<std::uint64_t>(state.side)});
  for (const Thread& thread : state.threads) {
    const Digest part = digestOf(std::array{static_cast<std::uint64_t>(thread.closure)});
    sum.low += part.low;
    sum.high += part.high;
  }
  return sum;
}

// States that the same labels have led to, with statically equivalent frames.
struct Position {
  std::vector<State> states;
  std::uint32_t nextHole = 0;  // No hole with this index or a higher one has been used.
};

inline bool hasBothSides(const Position& position) {
  return std::ranges::any_of(position.states,
                             [&](const State& state) { return state.side != position.states[0].side; });
}

// The left state goes first.
inline Position pairPosition(const State& first, const State& second, std::uint32_t nextHole) {
  Position position{{}, nextHole};
  position.states.reserve(2);
  position.states.push_back(first.side == Side::Left ? first : second);
  position.states.push_back(first.side == Side::Left ? second : first);
  return position;
}

// One transition of one state.
struct Step {
  Action action = Action::Silent;
  std::uint32_t thread = 0;  // Of a communication, the sender.
  std::uint32_t other = 0;   // The receiver, the branch of a choice, the row to get, or the new phase.
};

}  // namespace pibisim
