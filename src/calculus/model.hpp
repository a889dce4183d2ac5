// A model: what every input language is read into, and all that the later stages see.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "calculus/process.hpp"
#include "calculus/theory.hpp"

namespace pibisim {

// Where two threads may communicate directly: anywhere, silently (Classic); only on a channel that is
// not deducible (Private); or also on a deducible one, with the attacker overhearing (Eavesdrop).
enum class Semantics : std::uint8_t { Classic, Private, Eavesdrop };

enum class QueryKind : std::uint8_t {
  ObsEquiv,
  TraceEquiv,
  StaticEquiv,
  Deducible,  // Of `secret` from the frame of `left`. Deducible is `attack`; not deducible, `equivalent`.
  SessionEquiv,
  SessionIncl,
};

enum class Language : std::uint8_t { Native, DeepSec, ProVerif };

std::string_view toString(Language language);
std::string_view toString(Semantics semantics);
std::string_view toString(QueryKind kind);
std::optional<Language> parseLanguage(std::string_view text);
std::optional<Semantics> parseSemantics(std::string_view text);
std::optional<QueryKind> parseQueryKind(std::string_view text);

// Two processes that an attack on some query must separate too. If it does not, the verdict is `unknown`.
struct Control {
  ExtendedProcess left;
  ExtendedProcess right;
  std::string doubt;  // The reason for that verdict.
};

struct Query {
  QueryKind kind = QueryKind::ObsEquiv;
  ExtendedProcess left;
  ExtendedProcess right;
  std::vector<std::string> domain;  // The exported variables, in the order of both frames.
  Term secret = Term::None;         // Over left.names.
  std::string leftTitle;            // As the user wrote them, for reports.
  std::string rightTitle;
  std::optional<std::uint32_t> sessions;  // Set if --sessions bounded a replication of this query.
  std::vector<Control> controls;
  SourceSpan span;
};

// What decides a model besides its file and --sessions. Witnesses and checkpoints record it.
struct Reading {
  std::optional<Language> language;                           // Without one, the file name's ending says.
  std::vector<std::string> libraries;                         // ProVerif's, in order.
  std::vector<std::pair<std::string, std::string>> settings;  // ProVerif's, as names with their values.

  bool operator==(const Reading&) const = default;
};

struct Model {
  std::vector<SourceFile> sources;  // The model's own file first, then its imports or libraries.
  Reading reading;
  Signature signature;
  TermStore terms;
  std::vector<Rule> destructorRules;  // As declared, projections and sort tests included.
  std::vector<Rule> equations;        // As declared; either side may have variables of its own.
  Theory theory;                      // See analyseTheory.
  std::vector<Process> processes{Process{}};
  std::vector<std::string> variableNames;  // Of process variables, by index.
  std::vector<Query> queries;
  Semantics semantics = Semantics::Classic;
  std::vector<Diagnostic> remarks;  // Warnings and notes.

  const Process& operator[](ProcessId id) const { return processes[static_cast<std::uint32_t>(id)]; }
  ProcessId add(Process process);
  Term addVariable(std::string name, Sort sort = Sort::Any);
  // Declares a sort with its test.
  Sort addSort(const std::string& name);
  // The tuple symbol of this arity, declared with its projections proj_I_N on first use.
  Symbol tuple(std::uint32_t arity, Sort resultSort = Sort::Any);
};

}  // namespace pibisim
