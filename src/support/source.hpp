// Model text, places in it, and what can be said about them.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace pibisim {

struct SourceFile {
  std::string path;
  std::string text;  // Decoded: UTF-8, with "\n" line ends.
};

// Lines and columns count from 1, columns in characters. Line 0 means "nowhere in particular".
struct SourceSpan {
  std::uint32_t file = 0;  // Index into the model's sources.
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t length = 0;
};

struct Diagnostic {
  enum class Severity : std::uint8_t { Error, Warning, Note };
  Severity severity = Severity::Error;
  std::string message;
  std::string hint;
  std::string path;
  std::string sourceLine;
  SourceSpan span;
};

// The line of `span`, without its line end.
std::string sourceLine(const std::vector<SourceFile>& sources, SourceSpan span);

Diagnostic diagnose(const std::vector<SourceFile>& sources, SourceSpan span, std::string message,
                    std::string hint = {}, Diagnostic::Severity severity = Diagnostic::Severity::Error);

// Bad input or usage: exit status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Diagnostic diagnostic)
      : std::runtime_error(diagnostic.message), diagnostic_(std::move(diagnostic)) {}
  explicit InputError(const std::string& message) : InputError(diagnose({}, {}, message)) {}
  const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

}  // namespace pibisim
