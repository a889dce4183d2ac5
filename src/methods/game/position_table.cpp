#include "methods/game/position_table.hpp"

#include <utility>

namespace pibisim {

std::size_t PositionTable::locate(const Shard& shard, const Digest& key) {
  const std::size_t mask = shard.slots.size() - 1;
  std::size_t at = key.high & mask;
  while (shard.slots[at].used && shard.slots[at].key != key) at = (at + 1) & mask;
  return at;
}

std::optional<SolvedPosition> PositionTable::find(const Digest& key) const {
  const Shard& shard = shards_[key.low % shardCount];
  const std::lock_guard lock(shard.mutex);
  if (shard.slots.empty()) return std::nullopt;
  const Slot& slot = shard.slots[locate(shard, key)];
  if (!slot.used) return std::nullopt;
  return SolvedPosition{key, slot.complete, slot.cost, shard.losses[slot.losses]};
}

// Grows the table or, at the limit, drops the cheaper half of its entries.
void PositionTable::makeRoom(Shard& shard) const {
  const std::size_t doubled = std::max<std::size_t>(64, shard.slots.size() * 2);
  const bool grows = doubled == 64 || doubled * sizeof(Slot) + shard.lossBytes <= maxShardBytes_;
  std::array<std::size_t, 256> quota{};
  for (const Slot& slot : shard.slots) quota[slot.cost] += slot.used ? 1 : 0;
  std::size_t room = grows ? shard.count : shard.count / 2;
  for (std::size_t cost = quota.size(); cost-- > 0; room -= quota[cost])
    quota[cost] = std::min(quota[cost], room);

  const std::vector<Slot> slots =
      std::exchange(shard.slots, std::vector<Slot>(grows ? doubled : shard.slots.size()));
  auto losses = std::exchange(shard.losses, std::vector<std::vector<std::uint32_t>>(1));
  shard.count = shard.lossBytes = 0;
  for (Slot slot : slots) {
    if (!slot.used || quota[slot.cost] == 0) continue;
    --quota[slot.cost];
    if (slot.losses != 0) {
      shard.lossBytes += 64 + losses[slot.losses].size() * sizeof(std::uint32_t);
      shard.losses.push_back(std::move(losses[slot.losses]));
      slot.losses = static_cast<std::uint32_t>(shard.losses.size() - 1);
    }
    shard.slots[locate(shard, slot.key)] = slot;
    ++shard.count;
  }
}

void PositionTable::import(SolvedPosition entry) {
  Shard& shard = shards_[entry.key.low % shardCount];
  const std::lock_guard lock(shard.mutex);
  if (shard.count * 4 >= shard.slots.size() * 3 || shard.lossBytes > maxShardBytes_ / 2 + 4096)
    makeRoom(shard);
  Slot& slot = shard.slots[locate(shard, entry.key)];
  if (slot.used && slot.complete) return;
  shard.count += slot.used ? 0 : 1;
  slot = {entry.key, 0, std::max(slot.cost, entry.cost), entry.complete, true};
  if (entry.losses.empty()) return;
  shard.lossBytes += 64 + entry.losses.size() * sizeof(std::uint32_t);
  slot.losses = static_cast<std::uint32_t>(shard.losses.size());
  shard.losses.push_back(std::move(entry.losses));
}

void PositionTable::record(SolvedPosition entry) {
  if (entry.cost >= exportCost_.load(std::memory_order_relaxed) && !tainted_) {
    const std::lock_guard lock(exportMutex_);
    exports_.push_back(entry);
  }
  import(std::move(entry));
}

Doubts PositionTable::shareDoubts(std::uint32_t depth, const Doubts& doubts) {
  const std::lock_guard lock(exportMutex_);
  Doubts& all = doubts_[depth];
  if (all.gap.empty()) all.gap = doubts.gap;
  all.cutShort = all.cutShort || doubts.cutShort;
  if (!all.gap.empty() || all.cutShort) tainted_ = true;
  return all;
}

std::vector<SolvedPosition> PositionTable::takeExports() {
  const std::lock_guard lock(exportMutex_);
  return std::exchange(exports_, {});
}

// Claims are hints, so two that share a slot may overwrite each other.
bool PositionTable::claim(const Digest& key) {
  const std::size_t slot = key.high % claimSlots;
  return foreignClaims_[slot].load(std::memory_order_relaxed) != key.high &&
         claims_[slot].exchange(key.high, std::memory_order_relaxed) != key.high;
}

void PositionTable::release(const Digest& key) {
  std::uint64_t mine = key.high;
  claims_[key.high % claimSlots].compare_exchange_strong(mine, 0, std::memory_order_relaxed);
}

std::vector<std::uint64_t> PositionTable::claims() const {
  std::vector<std::uint64_t> all;
  for (const auto& slot : claims_) {
    if (const std::uint64_t claim = slot.load(std::memory_order_relaxed); claim != 0) all.push_back(claim);
  }
  return all;
}

void PositionTable::setForeignClaims(std::span<const std::uint64_t> claims) {
  std::vector<std::uint64_t> table(claimSlots);
  for (const std::uint64_t claim : claims) table[claim % claimSlots] = claim;
  for (std::size_t i = 0; i < claimSlots; ++i) foreignClaims_[i].store(table[i], std::memory_order_relaxed);
}

}  // namespace pibisim
