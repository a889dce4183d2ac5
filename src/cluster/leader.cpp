#include "cluster/leader.hpp"

#include <cmath>
#include <utility>

#include "cluster/wire.hpp"

namespace pibisim::cluster {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds savingPeriod(50);

}  // namespace

struct Leader::Work {
  Work(std::size_t query, const Limits& limits) : query(query), table(positionTableBytes(limits)) {}

  std::size_t query;
  PositionTable table;
  std::string unsaved;
  Clock::time_point lastSaved = Clock::now();
  std::uint64_t recorded = 0;
  std::uint64_t received = 0;
  std::uint64_t remoteStates = 0;
};

Leader::Leader(Transport* transport, const std::atomic<bool>* interrupt)
    : transport_(transport), interrupt_(interrupt) {
  if (transport != nullptr) relay_.emplace(*transport);
  ticker_ = startTicker(relay_ ? relay_->period() : savingPeriod, [this] {
    const std::lock_guard lock(mutex_);
    step();
  });
}

Leader::~Leader() {
  ticker_ = {};
  if (!relay_) return;
  try {
    for (relay_->announce({Order::Kind::Quit}); !relay_->finished(); relay_->exchange({})) {
      if (interrupted()) return;
      std::this_thread::sleep_for(relay_->period());
    }
    transport_->close();
  } catch (const std::exception&) {
    transport_->abort();
  }
}

std::optional<Diagnostic> Leader::useCheckpoint(const std::string& path, const Model& model,
                                                const CheckOptions& options) {
  const Identity identity = identityOf(model, options);
  std::optional<Checkpoint> opened;
  std::optional<Diagnostic> warning;
  try {
    opened.emplace(path, identity);
  } catch (const Checkpoint::OtherVersion& other) {
    const std::string beside = path + "." + identity.engine.substr(0, 8);
    opened.emplace(beside, identity);
    warning =
        diagnose({}, {}, std::string(other.what()) + ", so its results are not trusted",
                 "it is kept as it is; this run checks every query again, and records in '" + beside + "'",
                 Diagnostic::Severity::Warning);
  }
  const std::lock_guard lock(mutex_);
  checkpoint_ = std::move(opened);
  return warning;
}

std::string Leader::takeCheckpointFailure() {
  const std::lock_guard lock(mutex_);
  const bool failed = checkpoint_ && !checkpoint_->failure().empty();
  return failed && !std::exchange(toldFailure_, true) ? checkpoint_->failure() : std::string();
}

Result Leader::decide(const Model& model, std::size_t query, CheckOptions options) {
  if (std::optional<Result> known = recall(model, query, options)) return std::move(*known);
  begin(model, query, options);
  Result result;
  try {
    const std::uint64_t resumed = resume(options.limits);
    options.table = &work_->table;
    if (relay_) options.rank = 0;
    result = checkQuery(model, query, options);
    if (checkpoint_) result.stats.sharing["resumed_subproblems"] = resumed;
  } catch (...) {
    end(nullptr);
    throw;
  }
  end(&result);
  if (result.verdict != Verdict::Unknown && !awaitRanks()) {
    result.verdict = Verdict::Unknown;
    result.reason = "interrupted";
    result.method.clear();
    result.witness.reset();
  }
  return result;
}

// A run that has lost a rank is being ended by the launcher, and a verdict would belie its failing status.
// False if the interrupt comes first.
bool Leader::awaitRanks() {
  for (std::unique_lock lock(mutex_); relay_ && !relay_->acknowledged(); lock.lock()) {
    if (interrupted()) return false;
    lock.unlock();
    std::this_thread::sleep_for(relay_->period());
  }
  return true;
}

// A proof goes straight to its check. An attack is rebuilt from the subproblems, so that it is replayed.
std::optional<Result> Leader::recall(const Model& model, std::size_t query, CheckOptions options) const {
  if (!checkpoint_) return std::nullopt;
  const std::optional<Checkpoint::Proof> proof = checkpoint_->proofOf(query);
  if (!proof) return std::nullopt;
  options.provedBy = proof->method;
  Result result = checkQuery(model, query, options);
  result.stats.sharing = {{"resumed_subproblems", checkpoint_->entryCount(query) + 1},
                          {"recorded_subproblems", 0}};
  return result;
}

void Leader::begin(const Model& model, std::size_t query, const CheckOptions& options) {
  const std::lock_guard lock(mutex_);
  work_ = std::make_unique<Work>(query, options.limits);
  // Even a cheap subproblem is worth passing on, since many paths lead to it.
  work_->table.exportFrom(0);
  if (!relay_) return;
  const SourceFile& source = model.sources.front();
  relay_->announce({Order::Kind::Work, source.path, source.text, identityOf(model, options).joined(), query});
}

// Gives the number of entries. The whole seconds that a long file takes count against the time limit.
std::uint64_t Leader::resume(Limits& limits) {
  if (!checkpoint_) return 0;
  const Budget budget(limits);
  std::uint64_t count = 0;
  checkpoint_->readEntries(work_->query, [&](std::string_view entries) {
    count += importInto(work_->table, entries);
    const std::lock_guard lock(mutex_);
    if (relay_) relay_->offer(entries);
    return !budget.stopped();
  });
  if (const double spent = std::floor(budget.elapsedSeconds()); limits.seconds && spent > 0)
    limits.seconds = std::max(*limits.seconds - spent, 0.1);
  return count;
}

void Leader::end(Result* result) {
  const std::lock_guard lock(mutex_);
  step();
  save();
  if (result != nullptr && checkpoint_) {
    if (result->verdict == Verdict::Equivalent)
      checkpoint_->addProof(work_->query, {result->kind, result->method});
    result->stats.sharing["recorded_subproblems"] = work_->recorded;
  }
  if (result != nullptr && relay_) {
    result->stats.sharing["ranks"] = transport_->size();
    result->stats.sharing["received_subproblems"] = work_->received;
    result->stats.sharing["remote_states"] = work_->remoteStates;
  }
  if (relay_) relay_->announce({Order::Kind::Wait});
  work_.reset();
}

void Leader::step() {
  if (!work_) {
    if (relay_) relay_->exchange({});
    return;
  }
  PositionTable& table = work_->table;
  std::string own = encode(table.takeExports());
  keep(own);
  if (relay_) {
    const News heard = relay_->exchange({std::move(own), table.claims()});
    work_->received += importInto(table, heard.entries);
    table.setForeignClaims(heard.claims);
    work_->remoteStates = heard.states;
    keep(heard.entries);
  }
  if (Clock::now() - work_->lastSaved >= savingPeriod) save();
}

void Leader::keep(std::string_view entries) {
  if (!checkpoint_) return;
  const std::uint8_t leastCost = checkpoint_->leastCost();
  for (Reader reader(entries); !reader.rest().empty();) {
    if (const SolvedPosition entry = reader.entry(); entry.cost >= leastCost) {
      putEntry(work_->unsaved, entry);
      ++work_->recorded;
    }
  }
}

void Leader::save() {
  if (checkpoint_) checkpoint_->addEntries(work_->query, std::exchange(work_->unsaved, {}));
  work_->lastSaved = Clock::now();
}

}  // namespace pibisim::cluster
