// What the workers on one query share: the outcome of each finished position, under its digest, and hints
// about which positions are being worked on. A position is the unit of work for threads, for MPI ranks and
// for checkpoints alike. Entries mean the same in every process that runs the same query with the same
// options. Any entry may be dropped at any time, at the cost of working it out again.
#pragma once

#include <array>
#include <atomic>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "knowledge/environment.hpp"
#include "support/digest.hpp"

namespace pibisim {

struct SolvedPosition {
  Digest key;
  bool complete = true;   // `losses` lists every losing instance, not just the first few.
  std::uint8_t cost = 0;  // The binary logarithm of the steps that it took.
  // Empty if no instance loses. See loss_codec.hpp.
  std::vector<std::uint32_t> losses;
};

class PositionTable {
 public:
  explicit PositionTable(std::size_t maxBytes) : maxShardBytes_(maxBytes / shardCount) {}

  std::optional<SolvedPosition> find(const Digest& key) const;
  void record(SolvedPosition entry);

  // Marks a position as being worked on. False if it was marked already, here or elsewhere.
  bool claim(const Digest& key);
  void release(const Digest& key);

  // Adds a worker's doubts to those about the entries for one depth of patterns, and gives them all. Entries
  // hold only together with these, so none is exported once there is a doubt.
  Doubts shareDoubts(std::uint32_t depth, const Doubts& doubts);

  // The rest is for exchange with other processes, and may be called from any thread.

  // From now on, recorded entries of at least this cost are kept for takeExports.
  void exportFrom(std::uint8_t cost) { exportCost_ = cost; }
  std::vector<SolvedPosition> takeExports();
  void import(SolvedPosition entry);
  std::vector<std::uint64_t> claims() const;
  // Replaces the earlier list.
  void setForeignClaims(std::span<const std::uint64_t> claims);

 private:
  static constexpr std::size_t shardCount = 64;
  static constexpr std::size_t claimSlots = 1U << 13U;

  struct Slot {
    Digest key{0, 0};
    std::uint32_t losses = 0;  // An index into Shard::losses.
    std::uint8_t cost = 0;
    bool complete = false;
    bool used = false;
  };
  struct alignas(64) Shard {
    mutable std::mutex mutex;
    std::vector<Slot> slots;
    std::vector<std::vector<std::uint32_t>> losses{1};
    std::size_t count = 0;
    std::size_t lossBytes = 0;
  };

  static std::size_t locate(const Shard& shard, const Digest& key);
  void makeRoom(Shard& shard) const;

  std::size_t maxShardBytes_;
  std::array<Shard, shardCount> shards_;
  std::vector<std::atomic<std::uint64_t>> claims_ = std::vector<std::atomic<std::uint64_t>>(claimSlots);
  std::vector<std::atomic<std::uint64_t>> foreignClaims_ =
      std::vector<std::atomic<std::uint64_t>>(claimSlots);
  std::atomic<std::uint8_t> exportCost_{0xff};
  std::atomic<bool> tainted_{false};
  std::mutex exportMutex_;  // For the rest.
  std::map<std::uint32_t, Doubts> doubts_;
  std::vector<SolvedPosition> exports_;
};

}  // namespace pibisim
