#include "witness/saved_json.hpp"

#include "support/budget.hpp"
#include "support/input_limits.hpp"

namespace pibisim::saved {
namespace {

// The symbols with this name and arity, in the order of their declarations. Tuples have the empty name.
std::vector<Symbol> overloads(const Signature& signature, const std::string& name, std::size_t arity) {
  std::vector<Symbol> found;
  for (std::size_t i = 0; i < signature.symbols.size(); ++i) {
    const SymbolInfo& info = signature.symbols[i];
    if (info.arity == arity && info.name == name) found.push_back(static_cast<Symbol>(i));
  }
  return found;
}

Json parse(const FileKind& kind, const SourceFile& file) {
  const std::string malformed = "malformed " + std::string(kind.name) + " file: ";
  try {
    return Json::parse(file.text);
  } catch (const Json::parse_error& error) {
    const std::string_view before =
        std::string_view(file.text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const auto startsCharacter = [](unsigned char byte) { return (byte & 0xc0U) != 0x80; };
    const SourceSpan span{0, static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
                          static_cast<std::uint32_t>(std::ranges::count_if(line, startsCharacter) + 1), 1};
    throw InputError(diagnose({file}, span, malformed + "this is not JSON"));
  } catch (const Json::out_of_range&) {
    throw InputError(diagnose({file}, {}, malformed + "a number is too large"));
  }
}

Reading readingOf(const Field& entry) {
  Reading reading;
  if (entry.has("language")) reading.language = entry["language"].parsed(parseLanguage);
  for (std::size_t i = 0; entry.has("libraries") && i < entry["libraries"].size(); ++i) {
    reading.libraries.push_back(entry["libraries"].at(i).text());
  }
  for (std::size_t i = 0; entry.has("settings") && i < entry["settings"].size(); ++i) {
    const Field pair = entry["settings"].at(i);
    if (pair.size() != 2) pair.refuse("expected a name and a value");
    reading.settings.emplace_back(pair.at(0).text(), pair.at(1).text());
  }
  return reading;
}

}  // namespace

std::string dumped(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string table(std::span<const std::string> rows, const std::string& indent) {
  std::string text = "[";
  for (const std::string& row : rows) {
    text.append(&row == rows.data() ? "\n  " : ",\n  ").append(indent).append(row);
  }
  return rows.empty() ? "[]" : text + "\n" + indent + "]";
}

std::string entryText(const Model& model, const Claim& claim,
                      std::vector<std::pair<std::string, std::string>> fields) {
  const Reading& reading = model.reading;
  if (!reading.settings.empty()) {
    Json pairs = Json::array();
    for (const auto& [name, value] : reading.settings) pairs.push_back(Json::array({name, value}));
    fields.insert(fields.begin(), {"settings", dumped(pairs)});
  }
  if (!reading.libraries.empty()) fields.insert(fields.begin(), {"libraries", dumped(reading.libraries)});
  if (reading.language) fields.insert(fields.begin(), {"language", dumped(toString(*reading.language))});
  if (const auto sessions = model.queries[claim.query].sessions)
    fields.insert(fields.begin(), {"sessions", std::to_string(*sessions)});
  fields.insert(fields.begin(), {{"query", std::to_string(claim.query + 1)},
                                 {"kind", dumped(toString(claim.kind))},
                                 {"semantics", dumped(toString(claim.semantics))}});
  std::string text = "{";
  for (const auto& [key, value] : fields) {
    text.append(text.size() > 1 ? ",\n" : "\n").append("      \"").append(key).append("\": ").append(value);
  }
  return text + "\n    }";
}

std::string fileText(const FileKind& kind, std::span<const std::string> entries) {
  return "{\n  \"format\": " + std::to_string(kind.format) + ",\n  \"" + kind.list +
         "\": " + table(entries, "  ") + "\n}\n";
}

Json applicationRow(const Signature& signature, Symbol symbol, const Json& arguments) {
  const SymbolInfo& info = signature[symbol];
  if (info.kind == SymbolKind::Tuple) return {{"tuple", arguments}};
  Json row{{"apply", info.name}};
  if (!arguments.empty()) row["to"] = arguments;
  const std::vector<Symbol> same = overloads(signature, info.name, info.arity);
  if (same.size() > 1) row["overload"] = std::ranges::find(same, symbol) - same.begin() + 1;
  return row;
}

void readEntries(const FileKind& kind, const SourceFile& file, const ModelSource& models,
                 const std::function<void(const Model&, const Claim&, const Field&)>& visit) {
  const Json document = parse(kind, file);
  const Field root{kind, file, document, ""};
  if (const std::uint32_t format = root["format"].number(1); format != kind.format) {
    throw InputError(diagnose({file}, {},
                              "this " + std::string(kind.name) + " file has format " +
                                  std::to_string(format) + ", and this version reads format " +
                                  std::to_string(kind.format)));
  }
  if (root.has("witnesses") && root.has("certificates"))
    root.refuse("it has both witnesses and certificates");
  const Field entries = root[kind.list];
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Field entry = entries.at(i);
    std::optional<std::uint32_t> sessions;
    if (entry.has("sessions")) sessions = entry["sessions"].number(1, input_limits::copies);
    const Model& model = models(sessions, readingOf(entry));
    const Claim claim{entry["query"].number(1) - std::size_t{1}, entry["kind"].parsed(parseQueryKind),
                      entry["semantics"].parsed(parseSemantics)};
    if (claim.query >= model.queries.size()) entry["query"].refuse("the model has no query of this number");
    visit(model, claim, entry);
  }
}

Sort readSort(const Field& name, const Signature& signature) {
  const auto found = std::ranges::find(signature.sorts, name.text(), &SortInfo::name);
  if (found == signature.sorts.end()) name.refuse("the model has no sort " + quote(name.text()));
  return static_cast<Sort>(found - signature.sorts.begin());
}

Term readApplication(const Field& row, const Signature& signature, const Terms& earlier, TermStore& terms) {
  const bool isTuple = row.has("tuple");
  Terms arguments;
  for (const std::uint32_t i : row.rows(isTuple ? "tuple" : "to", earlier.size()))
    arguments.push_back(earlier[i]);
  const std::string name = isTuple ? "" : row["apply"].text();
  const std::vector<Symbol> same = overloads(signature, name, arguments.size());
  if (same.empty()) {
    row.refuse("the model has no " + (isTuple ? "tuple" : "symbol " + quote(name)) + " of arity " +
               std::to_string(arguments.size()));
  }
  const std::size_t overload =
      same.size() > 1 || row.has("overload") ? row["overload"].number(1, same.size()) : 1;
  try {
    return terms.apply(same[overload - 1], arguments);
  } catch (const Undecided& tooDeep) {
    row.refuse(tooDeep.what());
  }
}

}  // namespace pibisim::saved
