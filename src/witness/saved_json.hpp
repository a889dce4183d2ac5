// What the files of witnesses and of certificates have in common: a list of entries, each about one query,
// with tables whose rows refer to earlier rows.
#pragma once

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>

#include "support/suggest.hpp"
#include "witness/file.hpp"

namespace pibisim::saved {

using Json = nlohmann::json;

struct FileKind {
  const char* name;
  const char* list;  // The key of the entries.
  std::uint32_t format;
};

// A JSON value that knows its place in the file. Nothing here copies or prints a value, as that would
// recurse to its depth.
struct Field {
  const FileKind& kind;
  const SourceFile& file;
  const Json& value;
  std::string place;

  [[noreturn]] void refuse(const std::string& why) const {
    throw InputError(diagnose(
        {file}, {},
        "malformed " + std::string(kind.name) + " file: " + (place.empty() ? why : place + ": " + why)));
  }
  bool has(const std::string& key) const { return value.contains(key); }
  Field operator[](const std::string& key) const {
    if (!value.is_object()) refuse("expected an object");
    if (!has(key)) refuse("\"" + key + "\" is missing");
    return {kind, file, value.at(key), place.empty() ? key : place + "." + key};
  }
  std::size_t size() const {
    if (!value.is_array()) refuse("expected a list");
    return value.size();
  }
  Field at(std::size_t i) const { return {kind, file, value.at(i), place + "[" + std::to_string(i) + "]"}; }
  const std::string& text() const {
    if (!value.is_string()) refuse("expected a string");
    return value.get_ref<const std::string&>();
  }
  std::uint32_t number(std::size_t least,
                       std::size_t most = std::numeric_limits<std::uint32_t>::max()) const {
    if (!value.is_number_unsigned() || value.get<std::uint64_t>() < least ||
        value.get<std::uint64_t>() > most) {
      refuse("expected a whole number from " + std::to_string(least) + " to " + std::to_string(most));
    }
    return value.get<std::uint32_t>();
  }
  // The numbers in the list `key`, if it is there, of rows among the first `count` of some table.
  std::vector<std::uint32_t> rows(const std::string& key, std::size_t count) const {
    std::vector<std::uint32_t> found;
    if (!has(key)) return found;
    const Field list = (*this)[key];
    for (std::size_t i = 0; i < list.size(); ++i) {
      found.push_back(list.at(i).number(0));
      if (found.back() >= count) list.at(i).refuse("this is the number of no earlier row");
    }
    return found;
  }
  template <class Enum>
  Enum word(std::span<const std::string_view> words) const {
    const auto found = std::ranges::find(words, text());
    if (found == words.end()) refuse("unknown word " + quote(text()));
    return static_cast<Enum>(found - words.begin());
  }
  template <class Enum>
  Enum parsed(std::optional<Enum> (*parse)(std::string_view)) const {
    const std::optional<Enum> found = parse(text());
    if (!found) refuse("unknown word " + quote(text()));
    return *found;
  }
};

std::string dumped(const Json& value);
// A JSON array with one element on each line.
std::string table(std::span<const std::string> rows, const std::string& indent);
// `fields` are keys with JSON text.
std::string entryText(const Model& model, const Claim& claim,
                      std::vector<std::pair<std::string, std::string>> fields);
std::string fileText(const FileKind& kind, std::span<const std::string> entries);
Json applicationRow(const Signature& signature, Symbol symbol, const Json& arguments);

// These throw InputError.
void readEntries(const FileKind& kind, const SourceFile& file, const ModelSource& models,
                 const std::function<void(const Model&, const Claim&, const Field&)>& visit);
Sort readSort(const Field& name, const Signature& signature);
Term readApplication(const Field& row, const Signature& signature, const Terms& earlier, TermStore& terms);

}  // namespace pibisim::saved
