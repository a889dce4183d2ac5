// A message is the sender's serial; whether it is the sender's last; the order, if the receiver is a child
// that has not had it; whether the ranks below have had it; a count of states; the claims; and the entries.
#include "cluster/relay.hpp"

#include <algorithm>

#include "cluster/wire.hpp"

namespace pibisim::cluster {
namespace {

constexpr std::uint64_t fanOut = 8;
constexpr std::size_t largestOutbox = std::size_t{256} << 20U;
constexpr std::chrono::seconds longestSilence(60);

void putOrder(std::string& bytes, const Order& order) {
  putNumber(bytes, static_cast<std::uint64_t>(order.kind));
  for (const std::string* text : {&order.path, &order.text, &order.identity}) putText(bytes, *text);
  putNumber(bytes, order.query);
}

Order readOrder(Reader& reader) {
  Order order{static_cast<Order::Kind>(reader.number())};
  for (std::string* text : {&order.path, &order.text, &order.identity}) *text = reader.text();
  order.query = reader.number();
  return order;
}

}  // namespace

Relay::Relay(Transport& transport) : transport_(transport) {
  const std::uint32_t rank = transport.rank();
  if (rank > 0) links_.push_back({static_cast<std::uint32_t>((rank - 1) / fanOut)});
  const std::uint64_t end = std::min<std::uint64_t>((rank + 1) * fanOut + 1, transport.size());
  for (std::uint64_t child = rank * fanOut + 1; child < end; ++child)
    links_.push_back({static_cast<std::uint32_t>(child)});
}

std::chrono::microseconds Relay::period() const {
  return std::chrono::microseconds(2000 + 20 * transport_.size());
}

bool Relay::acknowledged() const {
  return std::ranges::all_of(links_, [&](const Link& link) { return !isChild(link) || link.acknowledged; });
}

void Relay::adopt(Order order, std::uint64_t serial) {
  order_ = std::move(order);
  serial_ = serial;
  for (Link& link : links_) {
    link.outbox.clear();
    link.claims.clear();
    link.states = 0;
    link.acknowledged = false;
  }
}

void Relay::offer(std::string_view entries, std::optional<std::uint32_t> source) {
  for (Link& link : links_) {
    if (link.peer != source && link.outbox.size() + entries.size() <= largestOutbox) link.outbox += entries;
  }
}

void Relay::read(Link& link, std::string_view message, std::string& entries) {
  Reader reader(message);
  const std::uint64_t serial = reader.number();
  link.heardLast = reader.number() != 0;
  if (reader.number() != 0) {
    adopt(readOrder(reader), serial);
    entries.clear();
  }
  if (serial != serial_) return;
  link.acknowledged = reader.number() != 0;
  link.states = reader.number();
  link.claims.clear();
  for (std::uint64_t count = reader.number(); count > 0; --count) link.claims.push_back(reader.word());
  entries += reader.rest();
  offer(reader.rest(), link.peer);
}

void Relay::listen(Link& link, std::string& entries) {
  if (link.heardLast) return;
  if (const std::optional<std::string> message = transport_.receive(link.peer)) {
    link.silentCalls = 0;
    read(link, *message, entries);
  } else if (++link.silentCalls > static_cast<std::uint64_t>(longestSilence / period())) {
    transport_.abort();
  }
}

void Relay::speak(Link& link, const News& own) {
  if (link.saidLast || !transport_.canSend(link.peer)) return;
  const bool last = order_.kind == Order::Kind::Quit;
  const bool withOrder = isChild(link) && link.serialSent != serial_;
  std::string message;
  putNumber(message, serial_);
  putNumber(message, last ? 1 : 0);
  putNumber(message, withOrder ? 1 : 0);
  if (withOrder) putOrder(message, order_);
  putNumber(message, acknowledged() ? 1 : 0);
  std::uint64_t states = own.states;
  std::vector<std::uint64_t> claims = own.claims;
  for (const Link& other : links_) {
    if (&other == &link) continue;
    states += other.states;
    claims.insert(claims.end(), other.claims.begin(), other.claims.end());
  }
  putNumber(message, isChild(link) ? 0 : states);
  putNumber(message, claims.size());
  for (const std::uint64_t claim : claims) putWord(message, claim);
  transport_.send(link.peer, std::move(message.append(link.outbox)));
  link.outbox = std::string();
  link.serialSent = serial_;
  link.saidLast = last;
}

News Relay::exchange(News own) {
  offer(own.entries);
  const std::uint64_t before = serial_;
  News heard;
  for (Link& link : links_) listen(link, heard.entries);
  if (serial_ != before) own = {};
  for (Link& link : links_) {
    speak(link, own);
    heard.claims.insert(heard.claims.end(), link.claims.begin(), link.claims.end());
    heard.states += link.states;
  }
  return heard;
}

bool Relay::finished() {
  return order_.kind == Order::Kind::Quit && std::ranges::all_of(links_, [&](const Link& link) {
           return link.saidLast && link.heardLast && transport_.canSend(link.peer);
         });
}

}  // namespace pibisim::cluster
