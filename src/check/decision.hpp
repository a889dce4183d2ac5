// Decides one query by the cheapest means that settles it. An attack found here is not yet replayed.
#pragma once

#include "check/check.hpp"
#include "lts/program.hpp"
#include "methods/game/workers.hpp"

namespace pibisim {

class Decision {
 public:
  // Fills in the verdict, reason, method, witness and stats of `result`.
  Decision(const Model& model, const CheckOptions& options, const Budget& budget, SolverStats& solverStats,
           Result& result);

  // Throws Undecided.
  void run();

 private:
  // What a search that found no attack has shown.
  struct Closing {
    bool cutShort = false;
    std::string gap;
  };

  void decideFrames();
  bool settledAtOnce(Unfolder& unfolder);
  bool unfoldSmall();
  bool lockstep(std::uint64_t effort);
  void deepen();
  std::optional<Closing> searchInFull(Unfolder& unfolder, std::uint64_t maxSteps, std::uint32_t depth);
  std::optional<Closing> searchLazily(std::uint64_t maxSteps, std::uint32_t depth);
  std::optional<bool> play(Rules rules, std::uint64_t effort);
  void reportShortAttack(Rules found, std::uint32_t horizon, std::uint64_t effort);
  bool traceOfStrategy(std::uint64_t effort);
  bool runAtRandom(std::uint64_t effort);
  Workers& workers();

  void attack(Witness witness, std::string method);
  void proved(std::string method);
  bool settled() const { return result_.verdict != Verdict::Unknown; }
  std::string doubt(const Closing& closing) const;
  UnfoldingOptions unfolding(bool presolve) const;
  std::uint32_t firstDepth() const;

  const Model& model_;
  const CheckOptions& options_;
  const Budget& budget_;
  SolverStats& solverStats_;
  Result& result_;
  const Program program_;
  bool lockstepOpen_;
  std::string closedBy_;
  std::unique_ptr<PositionTable> ownTable_;
  std::unique_ptr<Workers> workers_;
};

// Adds the time until it goes out of scope to a stage's.
class StageTimer {
 public:
  StageTimer(Stats& stats, const char* stage, const Budget& budget)
      : seconds_(stats.stageSeconds[stage]), budget_(budget), start_(budget.elapsedSeconds()) {}
  StageTimer(const StageTimer&) = delete;
  StageTimer& operator=(const StageTimer&) = delete;
  ~StageTimer() { seconds_ += budget_.elapsedSeconds() - start_; }

 private:
  double& seconds_;
  const Budget& budget_;
  double start_;
};

}  // namespace pibisim
