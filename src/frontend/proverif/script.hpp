// A ProVerif file after parsing and type checking. Terms, patterns and processes share one kind of node,
// since `new`, `if`, `let`, `insert`, `get` and `event` prefix both terms and processes.
#pragma once

#include <cstdint>
#include <deque>
#include <string_view>
#include <vector>

#include "frontend/common/tokens.hpp"

namespace pibisim::proverif {

// An index into Script::types. Any is the type of `fail`, and agrees with every other.
enum class Type : std::uint32_t { Any, Bitstring, Bool, Channel };

enum class Form : std::uint8_t {
  // Terms. Tuple and Apply are patterns too.
  Identifier,
  Apply,
  Tuple,
  Choice,
  Equal,
  NotEqual,
  And,
  Or,
  Not,
  Fail,
  // Patterns.
  Bind,   // name, or name : typeName.
  Match,  // =parts[0].
  // Prefixes of terms and processes.
  New,     // Binds `pattern`.
  Insert,  // name(parts).
  Event,   // name(parts).
  If,      // On parts[0].
  Let,     // `pattern` against parts[0].
  Get,     // `pattern` is the row, an Apply; parts[0], if any, is the `suchthat` condition.
  // Processes.
  Nil,
  Parallel,
  Replicate,
  Input,   // `pattern` on parts[0].
  Output,  // parts[1] on parts[0].
  Phase,
  Call,  // name(parts).
};

struct Definition;

struct Node {
  Form form = Form::Nil;
  SourceSpan span;
  std::string_view name{};
  Word typeName{};
  std::vector<Node*> parts{};
  Node* pattern = nullptr;
  Node* next = nullptr;
  Node* otherwise = nullptr;  // Null without an `else`.
  std::uint32_t phase = 0;

  // Set by type checking.
  Type type = Type::Any;
  const Definition* definition = nullptr;  // Of `name`.
  bool mayFail = false;  // The term that stands for its value may fail, and so must be evaluated.
  bool inserts = false;  // Evaluating it may add a row to a table.
};

struct RewriteRule {
  const Node* left = nullptr;
  const Node* right = nullptr;
};

enum class Role : std::uint8_t {
  Variable,  // Also a restricted name. With a body, it is the abbreviation of a `let` in a rule.
  FreeName,
  Constructor,
  Destructor,
  Letfun,
  Macro,
  Table,
  Event,
};

struct Definition {
  Role role = Role::Variable;
  Word name;
  Type type = Type::Any;  // Of the result.
  std::vector<Type> argumentTypes{};
  bool isPrivate = false;
  bool isData = false;
  bool isConverter = false;
  bool orFail = false;                          // A variable that may stand for a failure.
  std::vector<const Definition*> parameters{};  // Of a letfun or a macro.
  const Node* body = nullptr;
  std::vector<RewriteRule> rules{};
  bool orderedRules = false;
};

struct Secret {
  Node* name = nullptr;
  std::vector<Node*> among;  // Empty if the attacker chooses the values.
};

struct SecrecyClaim {
  enum class Kind : std::uint8_t { Strong, Weak };  // `noninterf` and `weaksecret`.
  Kind kind = Kind::Strong;
  SourceSpan span;
  std::vector<Secret> secrets;
};

// It points into the source text, and into itself: moving it keeps the pointers valid.
struct Script {
  std::deque<Node> nodes;
  std::deque<Definition> definitions;
  std::vector<std::string_view> types{"any", "bitstring", "bool", "channel"};
  const Definition* trueConstant = nullptr;
  const Definition* falseConstant = nullptr;
  std::vector<RewriteRule> equations;
  std::vector<SecrecyClaim> claims;
  bool hasChoice = false;  // Anywhere, even in a macro that is not called.
  bool ignoreTypes = true;
  SourceSpan mainSpan;  // The word `process` or `equivalence`.
  const Node* process = nullptr;
  const Node* secondProcess = nullptr;  // Of an `equivalence`.
};

}  // namespace pibisim::proverif
