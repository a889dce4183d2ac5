// The equivalence game, played depth first on as much of the LTS as it needs.
//
// Solving a position gives its losing instances. Each move is tried for the generic instance, and again for
// each special case that the trial calls for: one that changes a test or the attacker's knowledge, or one for
// which the chosen answer loses. So an input is split late, in the move that depends on it, and a special
// case travels towards its input only while the defender keeps losing. The attacker's recipe is still fixed
// before any answer, since a loss counts only once it has reached the input and beaten every answer there.
#pragma once

#include "lts/depth.hpp"
#include "methods/game/position_table.hpp"
#include "methods/game/trial.hpp"

namespace pibisim {

struct GameRules {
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
  // `heartbeat`, if set, is called every thousand steps or so. It may throw; the position table keeps what is
  // finished.
  Game(Unfolder& unfolder, PositionTable& table, GameOptions options, std::function<void(Game&)> heartbeat)
      : unfolder_(unfolder), table_(table), options_(options), heartbeat_(std::move(heartbeat)) {}

  Outcome solve(Position position, GameRules rules, std::uint32_t limit = 1, bool yieldIfBusy = false);
  // Whether the position table has the outcome of a position without holes.
  bool isSolved(Position position, GameRules rules);
  // Records that outcome again at the highest cost, so that it is exported however little its last try took.
  void publish(Position position, GameRules rules);

  // For a position whose generic instance is lost: a move that shows it, with the label's message.
  struct Attack {
    Move move;
    GameRules next;  // For the positions after it.
    std::uint32_t nextHole = 0;
  };
  Attack findAttack(const Position& position, GameRules rules);

 private:
  // Is told each losing pattern, and returns whether to stop.
  using OnLoss = std::function<bool(const Patterns&, const Pattern&)>;
  struct Turn {
    const Position& position;
    TermSpan holes;
    GameRules next;
    const OnLoss& onLoss;
    bool genericOnly = false;  // Leave the position's own holes as they are.
  };
  enum class Coverage : std::uint8_t { Done, Stopped, Postponed };

  Digest keyOf(const CanonicalForm& form, GameRules rules) const;
  std::vector<Move> moves(const Position& position, GameRules& rules);
  Outcome play(const Position& position, const CanonicalForm& form, GameRules rules, std::uint32_t limit);
  Coverage cover(const Turn& turn, const Move& move, bool yieldIfBusy);
  void tick();

  Unfolder& unfolder_;
  PositionTable& table_;
  GameOptions options_;
  std::function<void(Game&)> heartbeat_;
  std::uint64_t nextHeartbeat_ = 0;
};

}  // namespace pibisim
