// Model files as people save them, turned into the one form that the scanners read.
#pragma once

#include <string>
#include <string_view>

#include "support/source.hpp"

namespace pibisim {

// Accepts UTF-8, UTF-16 and UTF-32 in either byte order, with or without a byte-order mark, and any line
// ends. A byte that is not UTF-8 is read as Windows-1252, which covers Latin-1: names are ASCII, so this
// guess can change a comment or a message, never a model. Throws InputError for a binary or oversized file.
SourceFile decodeSource(std::string path, std::string_view bytes);

// The bytes of a regular file, of any size. Throws InputError.
std::string readFile(const std::string& path);
// The bytes of a model file, or of standard input for "-". Throws InputError.
std::string readModelBytes(const std::string& path);

struct CodePoint {
  char32_t value = 0;
  std::size_t bytes = 0;  // 0 if the text does not start with well-formed UTF-8.
};
CodePoint firstCodePoint(std::string_view text);

}  // namespace pibisim
