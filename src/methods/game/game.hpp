// Lazy refinement: the equivalence game, played depth first on as much of the LTS as it needs.
//
// Solving a position gives its losing instances. Each move is tried for the generic instance, and again for
// each special case that the trial calls for: one that changes a test or the attacker's knowledge, or one for
// which the chosen answer loses. So an input is split late, in the move that depends on it, and a special
// case travels towards its input only while the defender keeps losing. The attacker's recipe is still fixed
// before any answer, since a loss counts only once it has reached the input and beaten every answer there.
#pragma once

#include "methods/game/position_table.hpp"
#include "methods/game/trial.hpp"

namespace pibisim {

constexpr std::uint32_t unbounded = 0xffffffffU;

struct Rules {
  Relation relation = Relation::Bisimilarity;
  std::uint32_t horizon = unbounded;  // The moves that the attacker has left.
};

struct GameOptions {
  bool partialOrder = true;
  std::uint32_t patternDepth = unbounded;  // The special cases of one move's pattern.
  bool shared = false;                     // Other workers use the position table.
  std::uint32_t worker = 0;                // Varies the order of moves.
};

class Game {
 public:
  // `heartbeat` is called every thousand steps or so, and may throw Paused; the position table keeps what is
  // finished.
  Game(Unfolder& unfolder, PositionTable& table, GameOptions options, std::function<void()> heartbeat)
      : unfolder_(unfolder), table_(table), options_(options), heartbeat_(std::move(heartbeat)) {}

  Outcome solve(Position position, Rules rules, std::uint32_t limit = 1, bool yieldIfBusy = false);
  // Whether the position table has the outcome of a position without holes.
  bool isSolved(Position position, Rules rules);
  // Records that outcome again at the highest cost, so that it is exported however little its last try took.
  void publish(Position position, Rules rules);

  // For a position whose generic instance is lost: a move that shows it, with the label's message.
  struct Attack {
    Move move;
    Rules next;  // For the positions after it.
    std::uint32_t nextHole = 0;
  };
  Attack findAttack(const Position& position, Rules rules);

  bool cutShort = false;  // A pattern was not refined because of GameOptions::patternDepth.
  std::uint64_t positions = 0;
  std::uint64_t patterns = 0;

 private:
  // Is told each losing pattern, and returns whether to stop.
  using OnLoss = std::function<bool(const Patterns&, const Pattern&)>;
  struct Turn {
    const Position& position;
    TermSpan holes;
    Rules next;
    const OnLoss& onLoss;
    bool genericOnly = false;  // Leave the position's own holes as they are.
  };
  enum class Coverage : std::uint8_t { Done, Stopped, Postponed };

  Digest keyOf(const CanonicalForm& form, Rules rules) const;
  std::vector<Move> moves(const Position& position, Rules& rules);
  Outcome play(const Position& position, const CanonicalForm& form, Rules rules, std::uint32_t limit);
  Coverage cover(const Turn& turn, const Move& move, bool yieldIfBusy);
  void tick();

  Unfolder& unfolder_;
  PositionTable& table_;
  GameOptions options_;
  std::function<void()> heartbeat_;
  std::uint64_t nextHeartbeat_ = 0;
};

}  // namespace pibisim
