// A 128-bit hash, xxHash's XXH3, that stands in for the identity of a structure. It is the same in every run.
// It is not cryptographic: two of 10^10 digests collide by chance with odds below 10^-18.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>

namespace pibisim {

struct Digest;
Digest digestOf(std::span<const std::uint64_t> words);

struct Digest {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  // Becomes the digest of itself and more. For many words, one call of digestOf is quicker.
  Digest& add(std::uint64_t word) { return *this = digestOf(std::array{low, high, word}); }
  Digest& add(const Digest& other) { return *this = digestOf(std::array{low, high, other.low, other.high}); }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Digest&) const = default;
};

struct DigestHash {
  std::size_t operator()(const Digest& digest) const { return digest.high; }
};

}  // namespace pibisim
