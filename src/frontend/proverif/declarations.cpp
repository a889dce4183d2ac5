// The declarations of types, names, functions, rules and macros.
#include <algorithm>
#include <array>

#include "frontend/proverif/reader.hpp"
#include "frontend/proverif/settings.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

// The reserved words that would make the grammar ambiguous. The others are known by their place.
constexpr auto keywords = std::to_array<std::string_view>(
    {"among",   "choice", "const",    "diff", "else", "equation",  "equivalence", "event",
     "fail",    "forall", "foreach",  "free", "fun",  "get",       "if",          "in",
     "insert",  "let",    "letfun",   "new",  "not",  "otherwise", "out",         "phase",
     "process", "reduc",  "suchthat", "sync", "then", "type",      "yield"});
constexpr auto punctuation = std::to_array<std::string_view>(
    {"<-R", "==>", "<->", "<=>", "<>", "<=", ">=", "<-", "->", "&&", "||", "(", ")", "[", "]", "{", "}",
     ",",   ";",   ":",   ".",   "=",  "|",  "!",  "<",  ">",  "+",  "-",  "*", "/", "@", "#", "^"});

}  // namespace

Reader::Reader(Context& context, Script& script, Scope& scope, std::uint32_t file)
    : context_(context),
      script_(script),
      scope_(scope),
      tokens_(context, {{.nested = true}, keywords, punctuation, {}, true}, file),
      parser_(context, script, tokens_, scope),
      typing_(context, script, scope) {}

void Reader::readLibrary() {
  while (tokens_.peek().kind != TokenKind::End) {
    if (tokens_.at("process") || tokens_.at("equivalence"))
      tokens_.reject("a declaration", "a library has no main process");
    declaration();
  }
}

void Reader::readMainFile() {
  while (!tokens_.at("process") && !tokens_.at("equivalence")) declaration();
  const Token word = tokens_.take();
  script_.mainSpan = word.span;
  script_.process = checkedProcess();
  if (word.text == "equivalence") script_.secondProcess = checkedProcess();
  tokens_.accept(".");
  if (tokens_.peek().kind != TokenKind::End) tokens_.reject("the end of the file");
  readPostponed();
  for (SecrecyClaim& claim : script_.claims) checkClaim(claim);
}

void Reader::declaration() {
  struct Kind {
    std::string_view keyword;
    void (Reader::*read)(const Word& keyword);
    bool endsInFullStop = true;
  };
  static constexpr auto kinds = std::to_array<Kind>(
      {{"type", &Reader::type},          {"free", &Reader::names},           {"const", &Reader::names},
       {"channel", &Reader::names},      {"fun", &Reader::function},         {"reduc", &Reader::destructor},
       {"equation", &Reader::equations}, {"letfun", &Reader::macro},         {"let", &Reader::macro},
       {"table", &Reader::relation},     {"event", &Reader::relation},       {"pred", &Reader::relation},
       {"set", &Reader::setting},        {"noninterf", &Reader::claim},      {"weaksecret", &Reader::claim},
       {"query", &Reader::query},        {"restriction", &Reader::postpone}, {"not", &Reader::skip},
       {"nounif", &Reader::skip},        {"noselect", &Reader::skip},        {"select", &Reader::skip},
       {"lemma", &Reader::skip},         {"axiom", &Reader::skip},           {"param", &Reader::skip},
       {"clauses", &Reader::skip},       {"elimtrue", &Reader::skip},        {"proba", &Reader::skip},
       {"letproba", &Reader::skip},      {"implementation", &Reader::skip},  {"proof", &Reader::proof, false},
       {"def", &Reader::define, false},  {"expand", &Reader::expand, false}});
  std::vector<std::string_view> starts{"process", "equivalence"};
  for (const Kind& kind : kinds) {
    starts.push_back(kind.keyword);
    if (!tokens_.at(kind.keyword)) continue;
    (this->*kind.read)(tokens_.take());
    if (kind.endsInFullStop) tokens_.expect(".");
    return;
  }
  tokens_.reject("a declaration, 'process' or 'equivalence'",
                 tokens_.peek().kind == TokenKind::End ? "" : didYouMean(tokens_.peek().text, starts));
}

void Reader::setting(const Word& /*keyword*/) {
  const Word name = tokens_.expectWord("the name of a setting");
  tokens_.expect("=");
  tokens_.accept("-");
  if (tokens_.at(".") || tokens_.peek().kind == TokenKind::End) tokens_.reject("a value");
  applySetting(context_, script_, name, tokens_.take());
}

void Reader::type(const Word& /*keyword*/) {
  scope_.declareType(tokens_.expectWord("a type"));
  parser_.anyOptions();  // They are CryptoVerif's, and ProVerif ignores them.
}

Type Reader::typeName() { return scope_.type(tokens_.expectWord("a type")); }

void Reader::names(const Word& keyword) {
  const std::vector<Word> words = parser_.identifiers("a name");
  if (keyword.text != "channel") tokens_.expect(":");
  Definition shared{.role = keyword.text == "const" ? Role::Constructor : Role::FreeName,
                    .name = words.front(),
                    .type = keyword.text == "channel" ? Type::Channel : typeName()};
  applyOptions(shared, keyword.text == "const"
                           ? std::vector<std::string_view>{"data", "private", "projection", "uniform"}
                           : std::vector<std::string_view>{"private"});
  for (const Word& word : words) {
    shared.name = word;
    scope_.publish(scope_.create(shared.role, word) = shared);
  }
}

void Reader::applyOptions(Definition& definition, const std::vector<std::string_view>& allowed) {
  const std::vector<Word> options = parser_.options(allowed);
  const auto has = [&](std::string_view option) {
    return std::ranges::count(options, option, &Word::text) != 0;
  };
  definition.isPrivate = has("private");
  definition.isConverter = has("typeConverter");
  definition.isData = definition.isConverter || has("data");
  if (definition.isConverter && definition.argumentTypes.size() != 1) {
    context_.fail(definition.name.span, "a type converter takes one argument");
  }
  if (definition.isData && definition.isPrivate) {
    context_.fail(definition.name.span, "a data constructor or a type converter cannot be private");
  }
}

void Reader::relation(const Word& keyword) {
  const Role role = keyword.text == "table"   ? Role::Table
                    : keyword.text == "event" ? Role::Event
                                              : Role::Predicate;
  Definition& relation =
      scope_.create(role, tokens_.expectWord("a name"), role == Role::Predicate ? Type::Bool : Type::Any);
  relation.isPrivate = true;
  if (role == Role::Table || tokens_.at("(")) {
    relation.argumentTypes = tokens_.arguments(
        [&] { return role == Role::Predicate && tokens_.accept("any_type") ? Type::Any : typeName(); });
  }
  if (role == Role::Predicate) parser_.options({"memberOptim", "block"});
  scope_.publish(relation);
  if (role == Role::Event) {
    context_.note(keyword.span, "the attacker cannot see events, but their arguments may fail");
  }
}

void Reader::function(const Word& /*keyword*/) {
  Definition& function = scope_.create(Role::Constructor, tokens_.expectWord("the name of a function"));
  function.argumentTypes = tokens_.arguments([&] { return typeName(); });
  tokens_.expect(":");
  function.type = typeName();
  if (tokens_.accept("reduc")) return rules(&function);
  applyOptions(function, {"data", "private", "typeConverter", "projection", "uniform"});
  scope_.publish(function);
}

void Reader::destructor(const Word& /*keyword*/) { rules(nullptr); }

// Without a `fun`, the first rule gives the destructor its name and its types.
void Reader::rules(Definition* destructor) {
  std::string_view separator;
  do {
    const Node* equality = rule();
    if (equality->form != Form::Equal)
      context_.fail(equality->span, "a rule must have the form 'g(M1, ..., Mn) = M'");
    Node* left = equality->parts[0];
    Node* right = equality->parts[1];
    if ((left->form != Form::Apply && left->form != Form::Identifier) || left->definition != nullptr) {
      context_.fail(left->span, "the left side of a rule must apply the destructor that it defines");
    }
    if (destructor == nullptr) {
      destructor = &scope_.create(Role::Destructor, {left->name, left->span}, typing_.term(*right));
      for (Node* argument : left->parts) destructor->argumentTypes.push_back(typing_.term(*argument));
    } else if (left->name != destructor->name.text) {
      context_.fail(left->span, "this rule should define " + quote(destructor->name.text));
    }
    typing_.arguments(*left, *destructor);
    typing_.expect(*right, destructor->type);
    destructor->rules.push_back({left, right});
    scope_.unbindTo(0);
    if (separator.empty()) separator = tokens_.at("otherwise") ? "otherwise" : ";";
  } while (tokens_.accept(separator));
  destructor->role = Role::Destructor;
  destructor->orderedRules = separator == "otherwise";
  applyOptions(*destructor, {"private"});
  scope_.publish(*destructor);
}

// A disequation is only checked by ProVerif, and adds nothing. Any other term must equal `true`.
void Reader::equations(const Word& /*keyword*/) {
  do {
    Node* equation = rule();
    typing_.expect(*equation, Type::Bool);
    if (equation->form == Form::Equal) {
      script_.equations.push_back({equation->parts[0], equation->parts[1]});
    } else if (equation->form != Form::NotEqual) {
      script_.equations.push_back({equation, scope_.apply(*script_.trueConstant, {}, equation->span)});
    }
    scope_.unbindTo(0);
  } while (tokens_.accept(";"));
  parser_.options({"convergent", "linear"});
}

// The M of `forall x: t; let y = N in M`, not yet checked. The variables stay in scope.
Node* Reader::rule() {
  if (tokens_.accept("forall")) {
    variables();
    tokens_.expect(";");
  }
  const std::size_t sumsBefore = script_.numbers.sums;
  Node* node = parser_.term();
  script_.numbers.takenApart |= script_.numbers.sums != sumsBefore;
  for (; node->form == Form::Let && node->pattern->form == Form::Bind && node->otherwise == nullptr;
       node = node->next) {
    scope_.bindVariable({node->pattern->name, node->pattern->span}, typing_.term(*node->parts[0])).body =
        node->parts[0];
  }
  return node;
}

// x, y: t or fail, z: u
std::vector<const Definition*> Reader::variables() {
  std::vector<const Definition*> bound;
  do {
    const std::vector<Word> words = parser_.identifiers("a variable");
    tokens_.checkArity(bound.size() + words.size());
    tokens_.expect(":");
    const Type type = typeName();
    const bool orFail = tokens_.accept("or");
    if (orFail) tokens_.expect("fail");
    for (const Word& word : words) {
      Definition& variable = scope_.bindVariable(word, type);
      variable.orFail = orFail;
      bound.push_back(&variable);
    }
  } while (tokens_.accept(","));
  return bound;
}

void Reader::macro(const Word& keyword) {
  Definition& macro =
      scope_.create(keyword.text == "let" ? Role::Macro : Role::Letfun, tokens_.expectWord("a name"));
  if (tokens_.accept("(")) {
    if (!tokens_.at(")")) macro.parameters = variables();
    tokens_.expect(")");
  }
  for (const Definition* parameter : macro.parameters) macro.argumentTypes.push_back(parameter->type);
  tokens_.expect("=");
  if (macro.role == Role::Macro) {
    macro.body = checkedProcess();
  } else {
    Node* body = parser_.term();
    macro.type = typing_.term(*body);
    macro.body = body;
  }
  scope_.unbindTo(0);
  scope_.publish(macro);
}

const Node* Reader::checkedProcess() {
  Node* process = parser_.process();
  typing_.process(*process);
  return process;
}

}  // namespace pibisim::proverif
