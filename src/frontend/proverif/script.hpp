// A ProVerif file after parsing and type checking. Terms, patterns and processes share one kind of node,
// since `new`, `if`, `let`, `insert`, `get` and `event` prefix both terms and processes.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "frontend/common/tokens.hpp"

namespace pibisim::proverif {

// Names that the file does not spell out have this mark after their written part.
constexpr char inventedMark = '@';
inline std::string_view writtenName(std::string_view name) { return name.substr(0, name.find(inventedMark)); }

// An index into Script::types. Any is the type of `fail`, and agrees with every other.
enum class Type : std::uint32_t { Any, Bitstring, Bool, Channel };

enum class Form : std::uint8_t {
  // Terms. Tuple, Apply and Choice are patterns too.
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
  // Only in restrictions.
  Fact,  // event(name(parts)).
  Implies,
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
  Filter,  // let `pattern` suchthat parts[0], where `pattern` is a Tuple of variables.
  // Processes.
  Nil,
  Parallel,
  Replicate,
  Input,   // `pattern` on parts[0].
  Output,  // parts[1] on parts[0].
  Phase,
  Sync,  // With its `tag`, if any.
  Call,  // name(parts). `tag` is the prefix that it gives to the tags of the macro's barriers.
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
  std::uint32_t number = 0;   // Of a phase or a barrier.
  std::optional<std::string_view> tag{};

  // Set by type checking.
  Type type = Type::Any;
  const Definition* definition = nullptr;  // Of `name`.
  bool mayFail = false;    // The term that stands for its value may fail, and so must be evaluated.
  bool hasEffect = false;  // Evaluating it may add a row to a table, or raise an event.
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
  Predicate,
};

struct Definition {
  Role role = Role::Variable;
  Word name;
  Type type = Type::Any;  // Of the result.
  std::vector<Type> argumentTypes{};
  bool isPrivate = false;
  bool isData = false;
  bool isConverter = false;
  bool isName = false;                          // A variable that `new` binds.
  bool orFail = false;                          // A variable that may stand for a failure.
  std::vector<const Definition*> parameters{};  // Of a letfun or a macro.
  const Node* body = nullptr;
  std::vector<RewriteRule> rules{};
  bool orderedRules = false;
};

// Whether a pattern can take a message of this form apart.
inline bool isTransparent(const Node& node) {
  return node.form == Form::Tuple || node.form == Form::Fact ||
         (node.definition != nullptr && node.definition->isData);
}

struct Secret {
  Node* name = nullptr;
  std::vector<Node*> among;  // Empty if the attacker chooses the values.
};

struct SecrecyClaim {
  enum class Kind : std::uint8_t {
    Strong,
    Weak,
    RealOrRandom
  };  // `noninterf`, `weaksecret`, `query secret`.
  Kind kind = Kind::Strong;
  SourceSpan span{};
  std::vector<Secret> secrets{};
  std::string_view variable{};  // For RealOrRandom: every variable of this name is secret.
  std::set<std::string_view> publicVariables{};
};

// events && conditions ==> conclusion
struct Restriction {
  SourceSpan span;
  std::optional<SecrecyClaim> query{};  // If it is only `for` that.
  const Definition* trigger = nullptr;  // An event without which the premise cannot hold, if there is one.
  bool isCheckable = false;             // A thread can check it at an event. Only then do the rest count.
  std::vector<const Node*> events{};
  std::vector<const Node*> conditions{};
  const Node* conclusion = nullptr;
  std::set<const Definition*> demanded{};  // The events of the conclusion.
  bool isSymmetric = false;                // Its two events can change places.
};

// A `def`.
struct Template {
  struct Piece {
    Token token;
    std::optional<std::size_t> parameter{};
    bool isLocal = false;
  };
  std::size_t parameters = 0;
  std::vector<Piece> body{};
};

// See numbers.hpp. The definitions are null unless the file uses numbers.
struct Numbers {
  Type type = Type::Any;
  const Definition* zero = nullptr;
  const Definition* successor = nullptr;
  const Definition* predecessor = nullptr;
  const Definition* atLeast = nullptr;
  const Definition* compare = nullptr;  // A letfun for >=.
  std::size_t sums = 0;                 // How many have been parsed.
  bool takenApart = false;              // Some test may tell a number from a name of its type.
};

// It points into the source text, and into itself: moving it keeps the pointers valid.
struct Script {
  std::deque<Node> nodes;
  std::deque<Definition> definitions;
  std::vector<std::string_view> types{"any", "bitstring", "bool", "channel"};
  const Definition* trueConstant = nullptr;
  const Definition* falseConstant = nullptr;
  Numbers numbers;
  std::map<std::string_view, Template> templates;
  std::size_t expansions = 0;
  std::deque<std::string> texts;  // Of the names that expansions make.
  std::vector<Token> postponed;   // Those of the restrictions, until they are read.
  std::vector<Restriction> restrictions;
  std::vector<RewriteRule> equations;
  std::vector<SecrecyClaim> claims;
  bool hasChoice = false;  // Anywhere, even in a macro that is not called.
  bool ignoreTypes = true;
  bool passiveAttacker = false;
  bool directOnPublicChannels = true;
  SourceSpan mainSpan;  // The word `process` or `equivalence`.
  const Node* process = nullptr;
  const Node* secondProcess = nullptr;  // Of an `equivalence`.
};

}  // namespace pibisim::proverif
