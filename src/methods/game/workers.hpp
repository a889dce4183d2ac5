// The workers on one query. All of them play the whole game against one position table, each passing over the
// positions that another is working on; so work is shared at every depth, and whoever runs out of it joins
// a position that is still open (Weill's ABDADA).
#pragma once

#include <mutex>

#include "methods/game/game.hpp"

namespace pibisim {

struct WorkerOptions {
  UnfoldingOptions unfolding;
  bool partialOrder = true;
  unsigned jobs = 1;
  std::optional<std::uint32_t> rank;  // Set if other processes share the position table.
  std::size_t cacheBytes = 0;         // For all workers. One that passes its share starts afresh.
  std::function<void(std::uint64_t positions)> onProgress;
};

struct SearchCounts {
  std::uint64_t positions = 0;
  std::uint64_t steps = 0;
  std::uint64_t patterns = 0;
};

class Workers {
 public:
  Workers(const Model& model, const Program& program, WorkerOptions options, PositionTable& table,
          const Budget& budget);

  // Whether the attacker wins from the start, or nothing if `effort` steps did not settle it. The initial
  // frames must be statically equivalent.
  std::optional<bool> attackerWins(Rules rules, std::uint64_t effort);
  Witness witness(Rules rules);
  // After the attacker has won against bisimilarity. See traceOfStrategy.
  std::optional<Witness> traceWitness(std::uint64_t effort);
  // Sends out scouts for about `effort` steps.
  std::optional<Witness> runAtRandom(std::uint64_t effort);

  // Frees the workers' terms and caches, all at once.
  void release();

  void setPatternDepth(std::uint32_t depth);
  bool cutShort() const { return cutShort_; }  // Since the pattern depth was set.
  const std::string& gap() const { return gap_; }
  SearchCounts counts() const { return counts_; }

 private:
  struct Round {
    Rules rules;
    std::atomic<std::int64_t> effort{0};
    std::atomic<bool> over{false};
    std::optional<bool> attackerWins;
  };

  void work(std::size_t worker, Round& round, bool shared);
  void together(std::uint64_t effort, const std::function<void(std::size_t worker, bool shared)>& job);
  bool isFull(const Unfolder& unfolder) const;
  Unfolder& unfolderOf(std::size_t worker);
  Position start(Unfolder& unfolder, Relation relation) const;
  std::uint64_t collect(Unfolder& unfolder, Game& game, std::uint64_t& stepsCollected);

  const Model& model_;
  const Program& program_;
  WorkerOptions options_;
  PositionTable& table_;
  const Budget& budget_;
  std::vector<std::unique_ptr<Unfolder>> unfolders_;
  std::uint32_t patternDepth_ = unbounded;
  std::atomic<std::uint64_t> nextSeed_{0};

  std::mutex mutex_;  // For the rest.
  bool cutShort_ = false;
  std::string gap_;
  SearchCounts counts_;
};

}  // namespace pibisim
