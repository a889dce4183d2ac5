// Decides queries as checkQuery does, but with the help of other ranks, of a checkpoint, or of both.
//
// The leader plays the whole game itself. Both kinds of help only fill its position table, so every verdict
// and every witness is its own, and an attack is replayed here as in any other run.
#pragma once

#include "cluster/checkpoint.hpp"
#include "cluster/relay.hpp"
#include "support/ticker.hpp"

namespace pibisim::cluster {

class Leader {
 public:
  // `transport` is that of rank 0, or null. If `interrupt` is set at the end, other ranks may have died, so
  // they are left to the launcher; otherwise they are told to quit.
  Leader(Transport* transport, const std::atomic<bool>* interrupt);
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  ~Leader();

  // The queries that follow must be this model's, with these options. If another version wrote the file,
  // it is left alone, a file beside it is used, and a warning says so. Throws InputError.
  std::optional<Diagnostic> useCheckpoint(const std::string& path, const Model& model,
                                          const CheckOptions& options);
  // Why the checkpoint is incomplete, the first time that it is; otherwise empty.
  std::string takeCheckpointFailure();

  Result decide(const Model& model, std::size_t query, CheckOptions options);

 private:
  struct Work;

  std::optional<Result> recall(const Model& model, std::size_t query, CheckOptions options) const;
  void begin(const Model& model, std::size_t query, const CheckOptions& options);
  std::uint64_t resume(Limits& limits);
  void end(Result* result);
  bool awaitRanks();
  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  void step();
  void keep(std::string_view entries);
  void save();

  Transport* transport_;
  const std::atomic<bool>* interrupt_;
  bool toldFailure_ = false;
  std::mutex mutex_;  // For the next three, which the ticker uses too.
  std::optional<Relay> relay_;
  std::optional<Checkpoint> checkpoint_;
  std::unique_ptr<Work> work_;
  std::jthread ticker_;
};

}  // namespace pibisim::cluster
