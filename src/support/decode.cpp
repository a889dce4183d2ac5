#include "support/decode.hpp"

#include <array>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

#include "support/input_limits.hpp"

namespace pibisim {
namespace {

using namespace std::string_view_literals;
using boost::locale::utf::is_valid_codepoint;
using Utf8 = boost::locale::utf::utf_traits<char>;

constexpr char32_t replacement = 0xFFFD;

[[noreturn]] void refuseFile(const std::string& path, std::string message, std::string hint = {}) {
  throw InputError(diagnose({{path, ""}}, {}, std::move(message), std::move(hint)));
}

void checkSize(const std::string& path, std::size_t size) {
  if (size <= input_limits::fileBytes) return;
  refuseFile(path, "the file is larger than the limit of " + std::to_string(input_limits::fileBytes >> 20U) +
                       " MiB");
}

struct CodeUnits {
  std::size_t bytes = 1;
  bool bigEndian = false;
};

// Without a mark, the zero bytes of the first two characters tell: a model starts with ASCII.
CodeUnits detect(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE"sv)) return {2, false};
  if (bytes.starts_with("\xFE\xFF"sv)) return {2, true};
  std::string zeros;
  for (const char byte : bytes.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (zeros == "x000" || zeros == "000x") return {4, zeros == "000x"};
  if (zeros == "x0x0" || zeros == "0x0x") return {2, zeros == "0x0x"};
  return {};
}

char32_t unitAt(std::string_view bytes, CodeUnits units) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < units.bytes; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[units.bigEndian ? i : units.bytes - 1 - i]);
  }
  return unit;
}

CodePoint firstWide(std::string_view bytes, CodeUnits units) {
  if (bytes.size() < units.bytes) return {replacement, bytes.size()};
  const char32_t unit = unitAt(bytes, units);
  if (units.bytes == 2 && unit >= 0xD800 && unit < 0xDC00 && bytes.size() >= 4) {
    const char32_t low = unitAt(bytes.substr(2), units);
    if (low >= 0xDC00 && low <= 0xDFFF) return {0x10000 + ((unit - 0xD800) << 10U) + (low - 0xDC00), 4};
  }
  return {is_valid_codepoint(unit) ? unit : replacement, units.bytes};
}

CodePoint firstNarrow(std::string_view bytes) {
  static constexpr std::u32string_view windows1252 =
      U"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
      U"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
  if (const CodePoint utf8 = firstCodePoint(bytes); utf8.bytes != 0) return utf8;
  const auto byte = static_cast<unsigned char>(bytes.front());
  return {byte < 0xA0 ? windows1252[byte - 0x80U] : byte, 1};
}

}  // namespace

CodePoint firstCodePoint(std::string_view text) {
  const char* end = text.data();
  const char32_t value = Utf8::decode(end, end + text.size());
  return is_valid_codepoint(value) ? CodePoint{value, static_cast<std::size_t>(end - text.data())}
                                   : CodePoint{};
}

SourceFile decodeSource(std::string path, std::string_view bytes) {
  constexpr char32_t byteOrderMark = 0xFEFF;
  checkSize(path, bytes.size());
  const CodeUnits units = detect(bytes);
  if (units.bytes == 1 && bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // DOS's end of file.
  std::string text;
  text.reserve(bytes.size());
  char32_t previous = 0;
  while (!bytes.empty()) {
    const auto [value, size] = units.bytes == 1 ? firstNarrow(bytes) : firstWide(bytes, units);
    bytes.remove_prefix(size);
    if (value == 0) refuseFile(path, "this is a binary file, not a model", "save the model as plain text");
    if (value == '\r' || value == 0x2028 || value == 0x2029) {
      text += '\n';
    } else if (!(value == '\n' && previous == '\r') && !(value == byteOrderMark && text.empty())) {
      Utf8::encode(value, std::back_inserter(text));
    }
    previous = value;
  }
  return {std::move(path), std::move(text)};
}

std::string readFile(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError("cannot read '" + path + "': " + error.message());
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError("cannot read '" + path + "'");
  }
  return bytes;
}

std::string readModelBytes(const std::string& path) {
  const auto refuse = [&] {
    const int cause = errno;
    if (cause == EISDIR) refuseFile(path, "this is a directory, not a model file", "name the files in it");
    refuseFile(path, "cannot read the file: " + std::generic_category().message(cause));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
                                                         close);
  if (!file) refuse();
  std::string bytes;
  std::array<char, 16384> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), count);
    checkSize(path, bytes.size());
  }
  if (std::ferror(file.get()) != 0) refuse();
  return bytes;
}

}  // namespace pibisim
