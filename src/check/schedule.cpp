#include "check/schedule.hpp"

#include <deque>

#include "check/method_run.hpp"

namespace pibisim {
namespace {

// In milliseconds of effort. Turns grow with the method's effort so far, so that changes of turn cost little.
constexpr double shortestTurn = 2;
constexpr double longestTurn = 50;
constexpr double turnsPerDoubling = 32;
constexpr double witnessShare = 100;

struct Entrant {
  const MethodInfo& info;
  std::deque<MethodRun> workers{};
  std::vector<MethodRun*> idle{};  // The first worker last.
  double spent = 0;                // In milliseconds of effort, with the turns under way.
  bool hasAttack = false;
  bool exhausted = false;

  double rank() const {
    if (hasAttack) return spent / witnessShare;
    return spent / info.share * (info.fadesAfter > 0 ? 1 + spent / info.fadesAfter : 1);
  }
};

class Schedule {
 public:
  Schedule(std::span<const MethodInfo> methods, Task task, Stats& stats) : task_(task), stats_(stats) {
    const CheckOptions& options = task.options;
    const std::uint32_t rank = options.rank.value_or(0);
    for (const MethodInfo& info : methods) {
      if (!info.applies(task.kind, options) || (rank > 0 && info.workers != Workers::EachRank)) continue;
      Entrant& entrant = entrants_.emplace_back(Entrant{info});
      for (unsigned job = info.workers == Workers::One ? 1 : options.jobs; job-- > 0;) {
        task.worker = rank * options.jobs + job;
        entrant.idle.push_back(&entrant.workers.emplace_back(info.method, task));
      }
    }
  }

  Finding run() {
    std::unique_lock lock(mutex_);
    for (Entrant& entrant : entrants_) {
      if (entrant.info.headStart > 0 && !over()) takeTurn(entrant, entrant.info.headStart, lock);
    }
    lock.unlock();
    if (task_.options.jobs == 1 || over()) {
      takeTurns();
    } else {
      runOnDeepStacks(task_.options.jobs, [this](std::size_t) { takeTurns(); });
    }
    if (verdict_) return std::move(*verdict_);
    try {
      if (failure_) std::rethrow_exception(failure_);
    } catch (const OutOfBudget& limit) {
      throw OutOfBudget(limit.what() + (covered_.empty() ? "" : "; " + covered_));
    }
    throw Undecided(covered_);
  }

 private:
  bool over() const {
    const auto isOpen = [](const Entrant& entrant) { return entrant.info.ends && !entrant.exhausted; };
    return verdict_ || failure_ || std::ranges::none_of(entrants_, isOpen);
  }

  void takeTurns() {
    for (std::unique_lock lock(mutex_); !over();) {
      Entrant* next = nullptr;
      for (Entrant& entrant : entrants_) {
        if (entrant.exhausted || entrant.idle.empty()) continue;
        if (next == nullptr || entrant.rank() < next->rank()) next = &entrant;
      }
      if (next == nullptr) {
        turnEnded_.wait(lock);
      } else {
        takeTurn(*next, std::clamp(next->spent / turnsPerDoubling, shortestTurn, longestTurn), lock);
      }
    }
  }

  void takeTurn(Entrant& entrant, double length, std::unique_lock<std::mutex>& lock) {
    MethodRun& worker = *entrant.idle.back();
    entrant.idle.pop_back();
    entrant.spent += length;
    const Task& task = worker.task();
    const char* const stage = task.hasAttack ? "witness" : entrant.info.stage;
    const Counts before = task.counts;
    const std::uint64_t effortBefore = task.budget.spent();
    const double start = task.budget.elapsedSeconds();
    Finding finding;
    std::exception_ptr failure;
    lock.unlock();
    try {
      finding = worker.run(static_cast<std::uint64_t>(length * effortPerMillisecond));
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    entrant.spent += static_cast<double>(task.budget.spent() - effortBefore) / effortPerMillisecond - length;
    stats_.stageSeconds[stage] += task.budget.elapsedSeconds() - start;
    stats_.effort += task.budget.spent() - effortBefore;
    stats_.states += task.counts.states - before.states;
    stats_.transitions += task.counts.transitions - before.transitions;
    stats_.patterns += task.counts.patterns - before.patterns;
    if (task_.options.onProgress) task_.options.onProgress({stats_.states, task.budget.elapsedSeconds()});
    entrant.hasAttack = entrant.hasAttack || task.hasAttack;
    if (!task.covered.empty()) covered_ = task.covered;
    // What a cancelled worker throws means nothing.
    if (!over() && !entrant.exhausted) failure_ = failure;
    record(entrant, worker, std::move(finding));
    turnEnded_.notify_all();
  }

  // All workers of a method do the same work in the end, so the first to finish speaks for all.
  void record(Entrant& entrant, MethodRun& worker, Finding finding) {
    if (finding.status == Finding::Status::Paused) return entrant.idle.push_back(&worker);
    entrant.exhausted = true;
    if (finding.status != Finding::Status::Exhausted && !verdict_ && !failure_) verdict_ = std::move(finding);
    for (Entrant& other : entrants_) {
      if (&other != &entrant && !over()) continue;
      for (MethodRun& each : other.workers) each.cancel();
    }
  }

  const Task task_;
  Stats& stats_;
  std::mutex mutex_;  // For all but the workers that have a turn.
  std::condition_variable turnEnded_;
  std::deque<Entrant> entrants_;
  std::optional<Finding> verdict_;
  std::exception_ptr failure_;
  std::string covered_;
};

}  // namespace

Finding runMethods(std::span<const MethodInfo> methods, const Task& task, Stats& stats) {
  return Schedule(methods, task, stats).run();
}

}  // namespace pibisim
