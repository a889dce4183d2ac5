// Numbers, texts and position table entries as bytes that mean the same on every machine, for messages
// between ranks and for checkpoints alike.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "methods/game/position_table.hpp"

namespace pibisim::cluster {

struct Malformed : std::runtime_error {
  Malformed() : std::runtime_error("malformed bytes") {}
};

void putWord(std::string& bytes, std::uint64_t word);      // Eight bytes, the lowest first.
void putNumber(std::string& bytes, std::uint64_t number);  // Seven bits to a byte (LEB128).
void putText(std::string& bytes, std::string_view text);
// Lists of entries have no count, so two can be joined end to end.
void putEntry(std::string& bytes, const SolvedPosition& entry);

// Each call throws Malformed if the bytes run out.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t word();
  std::uint64_t number();
  std::string_view text() { return take(number()); }
  SolvedPosition entry();

  std::string_view rest() const { return rest_; }

 private:
  std::string_view take(std::uint64_t count);
  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }

  std::string_view rest_;
};

std::string encode(std::span<const SolvedPosition> entries);
// Gives their number.
std::uint64_t importInto(PositionTable& table, std::string_view entries);

}  // namespace pibisim::cluster
