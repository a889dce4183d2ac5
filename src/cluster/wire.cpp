#include "cluster/wire.hpp"

#include <boost/endian/conversion.hpp>

namespace pibisim::cluster {

void putWord(std::string& bytes, std::uint64_t word) {
  boost::endian::native_to_little_inplace(word);
  bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
}

void putNumber(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7U) bytes += static_cast<char>(number | 0x80U);
  bytes += static_cast<char>(number);
}

void putText(std::string& bytes, std::string_view text) {
  putNumber(bytes, text.size());
  bytes += text;
}

void putEntry(std::string& bytes, const SolvedPosition& entry) {
  putWord(bytes, entry.key.low);
  putWord(bytes, entry.key.high);
  bytes += static_cast<char>(entry.cost);
  putNumber(bytes, entry.losses.size() * 2 + (entry.complete ? 1 : 0));
  for (const std::uint32_t word : entry.losses) putNumber(bytes, word);
}

std::string_view Reader::take(std::uint64_t count) {
  if (count > rest_.size()) throw Malformed();
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return taken;
}

std::uint64_t Reader::word() {
  return boost::endian::load_little_u64(reinterpret_cast<const unsigned char*>(take(8).data()));
}

std::uint64_t Reader::number() {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    const std::uint8_t part = byte();
    number |= std::uint64_t{part & 0x7fU} << shift;
    if (part < 0x80) return number;
  }
  throw Malformed();
}

SolvedPosition Reader::entry() {
  SolvedPosition entry;
  entry.key.low = word();
  entry.key.high = word();
  entry.cost = byte();
  const std::uint64_t shape = number();
  entry.complete = shape % 2 == 1;
  for (std::uint64_t i = 0; i < shape / 2; ++i) entry.losses.push_back(static_cast<std::uint32_t>(number()));
  return entry;
}

std::string encode(std::span<const SolvedPosition> entries) {
  std::string bytes;
  for (const SolvedPosition& entry : entries) putEntry(bytes, entry);
  return bytes;
}

std::uint64_t importInto(PositionTable& table, std::string_view entries) {
  std::uint64_t count = 0;
  for (Reader reader(entries); !reader.rest().empty(); ++count) table.import(reader.entry());
  return count;
}

}  // namespace pibisim::cluster
