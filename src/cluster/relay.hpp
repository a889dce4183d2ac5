// One rank's part in spreading orders, position table entries and claims.
//
// The ranks form a tree with rank 0 at its root. Each passes on to every neighbour what it has learnt from
// the others, so an entry crosses each edge once, and no rank talks to more than nine. Entries and claims
// only save work: one that is late or dropped never changes a verdict.
#pragma once

#include <chrono>
#include <vector>

#include "cluster/transport.hpp"

namespace pibisim::cluster {

// What rank 0 wants of the others. A new order replaces the one before.
struct Order {
  enum class Kind : std::uint8_t { Wait, Work, Quit };

  Kind kind = Kind::Wait;
  std::string path{};  // The rest is for Work. The model's text is sent, since it may be standard input.
  std::string text{};
  std::string identity{};
  std::uint64_t query = 0;
};

// What a rank has to tell, or has heard, about the current order.
struct News {
  std::string entries;                // Since the last time.
  std::vector<std::uint64_t> claims;  // All that stand.
  std::uint64_t states = 0;           // So far. Those heard of are of the ranks below this one.
};

class Relay {
 public:
  explicit Relay(Transport& transport);

  // Grows with the number of ranks, as the claims in each message do.
  std::chrono::microseconds period() const;

  const Order& order() const { return order_; }
  std::uint64_t serial() const { return serial_; }  // Changes with the order.
  void announce(Order order) { adopt(std::move(order), serial_ + 1); }
  // Whether every rank below this one has had the current order, and so was alive after it was given.
  bool acknowledged() const;

  // Queues entries for each neighbour but the one that they came from.
  void offer(std::string_view entries, std::optional<std::uint32_t> source = {});
  // To be called once a period; never waits. `own` is about the order before the call, and the result about
  // the order after it. Aborts the run if a neighbour has been silent for a minute's worth of calls.
  News exchange(News own);
  // Whether the order to quit has been passed on, and no message is on its way to or from this rank.
  bool finished();

 private:
  struct Link {
    std::uint32_t peer = 0;
    std::uint64_t serialSent = 0;
    bool acknowledged = false;
    bool saidLast = false;
    bool heardLast = false;
    std::uint64_t silentCalls = 0;
    std::string outbox{};
    std::vector<std::uint64_t> claims{};
    std::uint64_t states = 0;
  };

  bool isChild(const Link& link) const { return link.peer > transport_.rank(); }
  void adopt(Order order, std::uint64_t serial);
  void listen(Link& link, std::string& entries);
  void read(Link& link, std::string_view message, std::string& entries);
  void speak(Link& link, const News& own);

  Transport& transport_;
  std::vector<Link> links_;  // The parent first.
  Order order_;
  std::uint64_t serial_ = 0;
};

}  // namespace pibisim::cluster
