#include "methods/game/method.hpp"

#include "methods/game/strategy.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t shorteningSteps = 60000;

// One worker's games from the initial position.
class Player {
 public:
  explicit Player(Task& task) : task_(task), unfolder_(task.makeUnfolder()) {}

  Unfolder& unfolder() { return *unfolder_; }
  Relation askedRelation() const {
    return task_.kind == QueryKind::TraceEquiv ? Relation::Traces : Relation::Bisimilarity;
  }
  void setDepth(std::uint32_t depth) {
    depth_ = depth;
    unfolder_->env.doubts.cutShort = false;
  }
  // Those of all workers, since each uses what the others have found.
  Doubts doubts() { return task_.options.table->shareDoubts(depth_, unfolder_->env.doubts); }

  // Throws OutOfSteps after `steps`. Starts again, which the position table makes cheap, when the caches are
  // full or another rank has the answer.
  bool attackerWins(GameRules rules, std::uint64_t steps) {
    struct StartAgain {};
    const std::uint64_t firstStep = task_.counts.transitions;
    for (;;) {
      try {
        const StepLimit limit(*unfolder_, steps - std::min(steps, task_.counts.transitions - firstStep));
        const Position root = start(rules.relation);
        Game game = makeGame([&](Game& self) {
          if (isFull() || (task_.options.rank && self.isSolved(root, rules))) throw StartAgain{};
        });
        const bool lost = game.solve(root, rules).lost;
        game.publish(root, rules);
        return lost;
      } catch (const StartAgain&) {
        if (isFull()) unfolder_ = task_.makeUnfolder();
      }
    }
  }

  Finding strategy(GameRules won) {
    task_.hasAttack = true;
    Game game = makeGame();
    return attack(winningStrategy(*unfolder_, game, start(won.relation), won), "lazy refinement");
  }

  // A depth-first attack wanders, so a little more effort goes into a shortest one.
  Finding shortStrategy(GameRules won) {
    task_.hasAttack = true;
    const std::uint64_t lastStep = task_.counts.transitions + shorteningSteps;
    try {
      GameRules shorter{won.relation, 1};
      while (!attackerWins(shorter, lastStep - std::min(lastStep, task_.counts.transitions)))
        ++shorter.horizon;
      won = shorter;
    } catch (const OutOfSteps&) {
      // The long one will do.
    }
    return strategy(won);
  }

  std::optional<Witness> traceOfStrategy(std::uint64_t steps) {
    Game game = makeGame();
    return pibisim::traceOfStrategy(*unfolder_, game, steps);
  }

 private:
  Game makeGame(std::function<void(Game&)> heartbeat = {}) {
    const CheckOptions& options = task_.options;
    const bool shared = heartbeat && (options.jobs > 1 || options.rank);
    return {*unfolder_,
            *options.table,
            {options.reductions.partialOrder, depth_, shared, heartbeat ? task_.worker : 0},
            std::move(heartbeat)};
  }

  Position start(Relation relation) {
    Position pair = unfolder_->initialPair();
    // The game takes the initial frames as equivalent, so a gap in the knowledge of either is one of its own.
    for (const State& state : pair.states) unfolder_->frames.knowledge(state.frame);
    return relation == Relation::Traces
               ? Position{unfolder_->closeUnderSilentSteps(std::move(pair.states)).states}
               : pair;
  }

  bool isFull() const { return unfolder_->isFull(cacheBytes(task_.options)); }

  Task& task_;
  std::unique_ptr<Unfolder> unfolder_;
  std::uint32_t depth_ = task_.firstDepth();
};

// `onLoss` gives the finding if the attacker wins.
Finding play(Task& task, Player& player, Relation relation, const char* method,
             const std::function<Finding()>& onLoss) {
  if (std::optional<Finding> found = attackOnFrames(player.unfolder())) return std::move(*found);
  return deepen(task, [&](std::uint32_t depth, std::uint64_t steps, Doubts& doubts) {
    player.setDepth(depth);
    if (player.attackerWins({relation}, steps)) return onLoss();
    doubts = player.doubts();
    return proved(method);
  });
}

}  // namespace

Finding playGame(Task& task) {
  Player player(task);
  const Relation relation = player.askedRelation();
  return play(task, player, relation, "lazy refinement", [&] { return player.shortStrategy({relation}); });
}

Finding playBisimilarityFirst(Task& task) {
  const char* const method = "lazy refinement, by bisimilarity";
  Player player(task);
  // There the two games are the same.
  if (task.options.reductions.partialOrder &&
      isDeterminate(player.unfolder(), player.unfolder().initialPair()))
    return {};
  return play(task, player, Relation::Bisimilarity, method, [&] {
    std::optional<Witness> trace = player.traceOfStrategy(task.counts.transitions + shorteningSteps / 4);
    return trace ? attack(std::move(*trace), method) : Finding{};
  });
}

Finding playShortGames(Task& task) {
  Player player(task);
  if (std::optional<Finding> found = attackOnFrames(player.unfolder())) return std::move(*found);
  GameRules rules{player.askedRelation(), 1};
  while (!player.attackerWins(rules, noStepLimit)) ++rules.horizon;
  return player.strategy(rules);
}

}  // namespace pibisim
