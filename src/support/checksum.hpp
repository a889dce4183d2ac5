// The checksum of a text, as 32 hexadecimal digits. Saved checkpoints and benchmark results hold such
// checksums, so their formats fix this function. The search identifies its states by a Digest.
#pragma once

#include <fmt/core.h>

#include <cstdint>

namespace pibisim {

inline std::string checksumOf(std::string_view text) {
  std::uint64_t low = 0x243f6a8885a308d3ULL;
  std::uint64_t high = 0x13198a2e03707344ULL;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    low = (low ^ (i < text.size() ? static_cast<unsigned char>(text[i]) : i)) * 0x9e3779b97f4a7c15ULL;
    low ^= low >> 32U;
    high = (high + low) * 0xd6e8feb86659fd93ULL;
    high ^= high >> 29U;
    low += high;
  }
  return fmt::format("{:016x}{:016x}", high, low);
}

}  // namespace pibisim
