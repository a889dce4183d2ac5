// The native language as written. The parser builds these trees, and the resolver fills in what each
// identifier stands for. Texts are views into the model's sources.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <variant>
#include <vector>

#include "frontend/common/tokens.hpp"

namespace pibisim::native {

using Identifier = Word;

// Each parameter and binder of a macro has a slot of its own, so an expansion needs no scopes.
using Slot = std::uint32_t;

struct Binder {
  Identifier name;
  Identifier sort{};  // Its text is empty if no sort is given.
  Slot slot = 0;
};

enum class TermForm : std::uint8_t {
  Atom,  // A bare identifier, which the resolver turns into an Apply or a Local.
  Apply,
  Local,
  Tuple,
  Choice,
};

struct TermExpr {
  TermForm form = TermForm::Atom;
  Slot slot = 0;
  Identifier head{};
  SourceSpan span{};
  std::vector<TermExpr> arguments{};
  std::vector<Symbol> overloads{};  // The symbols that an Apply may mean.
};

enum class PatternForm : std::uint8_t { Bind, Equal, Tuple };

struct PatternExpr {
  PatternForm form = PatternForm::Bind;
  SourceSpan span{};
  Binder binder{};
  TermExpr term{};
  std::vector<PatternExpr> parts{};
};

enum class ProcessForm : std::uint8_t {
  Nil,
  Parallel,
  Choice,
  Replicate,     // `number` is 0 for a bare `!`.
  New,           // new pattern; next[0]
  Input,         // in(terms[0], pattern); next[0]
  Output,        // out(terms[0], terms[1]); next[0]
  If,            // if terms[0] = terms[1] then next[0] else next[1]
  Let,           // let pattern = terms[0] in next[0] else next[1]
  Phase,         // phase number; next[0]
  Sync,          // sync number; next[0]
  Call,          // macroName(terms)
  Substitution,  // {terms[0]/pattern}
};

struct Macro;

struct ProcessExpr {
  ProcessForm form = ProcessForm::Nil;
  bool substitutes = false;  // An active substitution is in it, or in a macro that it calls.
  std::uint32_t height = 0;
  std::uint32_t number = 0;
  SourceSpan span{};
  std::string_view macroName{};
  const Macro* macro = nullptr;
  std::vector<TermExpr> terms{};
  std::unique_ptr<PatternExpr> pattern{};
  std::vector<ProcessExpr> next{};
};

// `let name(parameters) = body.`, or a process in a query. The variables of active substitutions that are
// free in the body become further parameters, which each call passes by their names.
struct Macro {
  Identifier name;
  std::vector<Binder> parameters;
  std::size_t arity = 0;  // The parameters that are written.
  ProcessExpr body;
  Slot slots = 0;
  std::size_t size = 0;  // The prefixes and operators in its expansion, counted up to just past their limit.
  std::optional<SourceSpan> choice;  // One choice[M,N] that its expansion holds.
  bool usesSessions = false;         // Its expansion holds a bare `!`.
};

struct SortDeclaration {
  Identifier name;
};

struct SymbolDeclaration {
  Binder symbol;  // With its result sort.
  SymbolKind kind = SymbolKind::Function;
  std::vector<Identifier> argumentSorts{};
  bool isPublic = true;
};

struct RuleExpr {
  std::vector<Binder> variables;  // Those of `forall`.
  TermExpr left;
  TermExpr right;
  SourceSpan span;
};

struct DestructorDeclaration {
  std::vector<RuleExpr> rules;
  bool isPublic = true;
};

struct EquationDeclaration {
  RuleExpr equation;
};

enum class QueryForm : std::uint8_t { Plain, StrongSecrecy, Guessing };

struct QueryDeclaration {
  QueryForm form = QueryForm::Plain;
  QueryKind kind = QueryKind::ObsEquiv;
  std::vector<Macro> processes;
  std::vector<TermExpr> secrets;
  std::vector<std::string> titles;  // The text of each argument.
  SourceSpan span;
};

struct SemanticsDeclaration {
  Semantics semantics = Semantics::Classic;
  SourceSpan span;
};

struct ImportDeclaration {
  Identifier target;
  bool isPath = false;
};

using Declaration = std::variant<SortDeclaration, SymbolDeclaration, DestructorDeclaration,
                                 EquationDeclaration, Macro, QueryDeclaration, SemanticsDeclaration>;

// A model's file with all that it imports.
struct Program {
  std::deque<Declaration> declarations;  // In order, each import in the place that first names it.
  bool sorted = false;                   // Some sort is mentioned.
  bool passiveAttacker = false;
  std::unordered_set<std::string_view> variables;  // Those that some active substitution defines.
  // For each file, the files whose declarations it sees: itself, and its imports with theirs.
  std::vector<std::unordered_set<std::uint32_t>> visibleFiles;
};

}  // namespace pibisim::native
