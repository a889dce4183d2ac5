#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string_view>

#include "support/source.hpp"
#include "support/text.hpp"

namespace pibisim {
namespace {

// Takes a finite, positive number from the front of the text.
std::optional<double> takePositiveReal(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value) || value <= 0) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

std::optional<double> bytesOfUnit(std::string unit) {
  for (char& letter : unit) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (unit.empty() || unit == "b") return 1;
  double bytes = 1;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    bytes *= 1024;
    if (unit == prefix || unit == prefix + "b" || unit == prefix + "ib") return bytes;
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t parseNumber(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    throw InputError(fmt::format("expected a whole number from {} to {}, not '{}'", least, most, text));
  }
  return value;
}

double parsePositiveReal(const std::string& text) {
  std::string_view rest = text;
  const std::optional<double> value = takePositiveReal(rest);
  if (!value || !rest.empty()) {
    throw InputError(fmt::format("expected a positive number such as 60 or 0.5, not '{}'", text));
  }
  return *value;
}

std::uint64_t parseSize(const std::string& text) {
  std::string_view rest = text;
  const std::optional<double> count = takePositiveReal(rest);
  const double bytes = count.value_or(0) * bytesOfUnit(std::string(rest)).value_or(0);
  if (bytes < 1 || bytes >= 0x1p63) {
    throw InputError(fmt::format("expected a size such as 2G or 512M, not '{}'", text));
  }
  return static_cast<std::uint64_t>(bytes);
}

void Usage::custom(std::string option, std::string valueName, Option::Reader read, std::string help) {
  options.push_back(
      {Option::Kind::Single, std::move(option), std::move(valueName), std::move(help), std::move(read)});
}

void Usage::flag(std::string option, bool& target, std::string help) {
  const auto read = [&target](const std::string&) { target = true; };
  options.push_back({Option::Kind::Flag, std::move(option), "", std::move(help), read});
}

void Usage::text(std::string option, std::string valueName, std::string& target, std::string help) {
  const auto read = [&target](const std::string& value) {
    if (value.empty()) throw InputError("expected a value, not an empty text");
    target = value;
  };
  custom(std::move(option), std::move(valueName), read, std::move(help));
}

void Usage::choice(std::string option, const std::vector<std::string>& choices, std::string& target,
                   std::string help) {
  const auto chosen = [&target, choices](std::size_t index) { target = choices[index]; };
  choice(std::move(option), choices, chosen, std::move(help));
}

void Usage::choice(std::string option, const std::vector<std::string>& choices,
                   std::function<void(std::size_t)> chosen, std::string help) {
  const auto read = [choices, chosen = std::move(chosen)](const std::string& value) {
    const auto found = std::find(choices.begin(), choices.end(), value);
    if (found == choices.end()) {
      throw InputError(fmt::format("expected one of {}, not '{}'", joined(choices, ", "), value));
    }
    chosen(static_cast<std::size_t>(found - choices.begin()));
  };
  custom(std::move(option), joined(choices, "|"), read, std::move(help));
}

void Usage::list(std::string option, std::string valueName, std::vector<std::string>& target,
                 std::string help) {
  const auto read = [&target](const std::string& value) { target.push_back(value); };
  options.push_back({Option::Kind::Repeated, std::move(option), std::move(valueName), std::move(help), read});
}

void Usage::positional(std::string argument, std::string& target, std::string help) {
  text(std::move(argument), "", target, std::move(help));
  options.back().required = true;
}

void Usage::positionals(std::string argument, std::vector<std::string>& target, std::string help,
                        bool required) {
  list(std::move(argument), "", target, std::move(help));
  options.back().required = required;
}

}  // namespace pibisim
