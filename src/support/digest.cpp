#include "support/digest.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace pibisim {

Digest digestOf(std::span<const std::uint64_t> words) {
  const XXH128_hash_t hash = XXH3_128bits(words.data(), words.size_bytes());
  return {hash.low64, hash.high64};
}

}  // namespace pibisim
