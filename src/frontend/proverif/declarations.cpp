#include "frontend/proverif/declarations.hpp"

#include <algorithm>
#include <array>

#include "frontend/proverif/parser.hpp"
#include "frontend/proverif/settings.hpp"
#include "frontend/proverif/typing.hpp"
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
    {"<-R", "==>", "<->", "<=>", "<>", "<=", ">=", "<-", "->", "&&", "||", "(", ")", "[", "]", "{",
     "}",   ",",   ";",   ":",   ".",  "=",  "|",  "!",  "<",  ">",  "+",  "-", "*", "/", "@"});

bool has(const std::vector<Word>& options, std::string_view option) {
  return std::ranges::find(options, option, &Word::text) != options.end();
}

class DeclarationReader {
 public:
  DeclarationReader(Context& context, Script& script)
      : context_(context),
        script_(script),
        tokens_(context, {{.nested = true}, keywords, punctuation}, 0),
        scope_(context, script),
        parser_(context, script, tokens_, scope_),
        typing_(context, script, scope_) {}

  void readFile() {
    while (!tokens_.at("process") && !tokens_.at("equivalence")) {
      declaration();
      tokens_.expect(".");
    }
    const Token word = tokens_.take();
    script_.mainSpan = word.span;
    script_.process = checkedProcess();
    if (word.text == "equivalence") script_.secondProcess = checkedProcess();
    tokens_.accept(".");
    if (tokens_.peek().kind != TokenKind::End) tokens_.reject("the end of the file");
    for (const SecrecyClaim& claim : script_.claims) checkClaim(claim);
  }

 private:
  struct Kind {
    std::string_view keyword;
    void (DeclarationReader::*read)(const Word& keyword);
  };

  void declaration() {
    using Self = DeclarationReader;
    static constexpr auto kinds = std::to_array<Kind>(
        {{"type", &Self::type},          {"free", &Self::names},           {"const", &Self::names},
         {"channel", &Self::names},      {"fun", &Self::function},         {"reduc", &Self::destructor},
         {"equation", &Self::equations}, {"letfun", &Self::macro},         {"let", &Self::macro},
         {"table", &Self::relation},     {"event", &Self::relation},       {"set", &Self::setting},
         {"noninterf", &Self::claim},    {"weaksecret", &Self::claim},     {"query", &Self::skip},
         {"not", &Self::skip},           {"nounif", &Self::skip},          {"noselect", &Self::skip},
         {"select", &Self::skip},        {"lemma", &Self::skip},           {"axiom", &Self::skip},
         {"param", &Self::skip},         {"restriction", &Self::refuse},   {"pred", &Self::refuse},
         {"clauses", &Self::refuse},     {"elimtrue", &Self::refuse},      {"def", &Self::refuse},
         {"expand", &Self::refuse},      {"proba", &Self::refuse},         {"letproba", &Self::refuse},
         {"proof", &Self::refuse},       {"implementation", &Self::refuse}});
    std::vector<std::string_view> starts{"process", "equivalence"};
    for (const Kind& kind : kinds) {
      if (tokens_.at(kind.keyword)) return (this->*kind.read)(tokens_.take());
      starts.push_back(kind.keyword);
    }
    tokens_.reject("a declaration, 'process' or 'equivalence'", didYouMean(tokens_.peek().text, starts));
  }

  void refuse(const Word& keyword) {
    context_.refuse(keyword.span, "the declaration " + quote(keyword.text));
  }

  void skip(const Word& keyword) {
    const char* reason = keyword.text == "query"   ? "only equivalence properties are checked"
                         : keyword.text == "param" ? "--sessions bounds every replication"
                                                   : "they are hints for ProVerif's proofs";
    context_.note(keyword.span, quote(keyword.text) + " declarations are skipped: " + reason);
    // A forgotten full stop must not swallow the next declaration.
    static constexpr auto starts = std::to_array<std::string_view>(
        {"process", "equivalence", "type", "free", "const", "fun", "reduc", "equation", "letfun", "set",
         "noninterf", "weaksecret", "restriction", "query"});
    while (!tokens_.at(".") && tokens_.peek().kind != TokenKind::End &&
           std::ranges::find(starts, tokens_.peek().text) == starts.end()) {
      tokens_.take();
    }
  }

  void setting(const Word& /*keyword*/) {
    const Word name = tokens_.expectWord("the name of a setting");
    tokens_.expect("=");
    tokens_.accept("-");
    if (tokens_.at(".") || tokens_.peek().kind == TokenKind::End) tokens_.reject("a value");
    applySetting(context_, script_, name, tokens_.take());
  }

  void type(const Word& /*keyword*/) {
    scope_.declareType(tokens_.expectWord("a type"));
    if (!tokens_.accept("[")) return;
    parser_.identifiers("an option");  // They are CryptoVerif's, and ProVerif ignores them.
    tokens_.expect("]");
  }

  Type annotation() {
    tokens_.expect(":");
    return scope_.type(tokens_.expectWord("a type"));
  }

  void names(const Word& keyword) {
    const std::vector<Word> words = parser_.identifiers("a name");
    const Type type = keyword.text == "channel" ? Type::Channel : annotation();
    const bool isConstant = keyword.text == "const";
    const std::vector<Word> options =
        isConstant ? parser_.options({"data", "private"}) : parser_.options({"private"});
    for (const Word& word : words) {
      Definition& name = scope_.create(isConstant ? Role::Constructor : Role::FreeName, word, type);
      applyOptions(name, options);
      scope_.publish(name);
    }
  }

  void applyOptions(Definition& definition, const std::vector<Word>& options) const {
    definition.isPrivate = has(options, "private");
    definition.isConverter = has(options, "typeConverter");
    definition.isData = definition.isConverter || has(options, "data");
    if (definition.isConverter && definition.argumentTypes.size() != 1) {
      context_.fail(definition.name.span, "a type converter takes one argument");
    }
    if (definition.isData && definition.isPrivate) {
      context_.fail(definition.name.span, "a data constructor or a type converter cannot be private");
    }
  }

  std::vector<Type> typeList() {
    return tokens_.arguments([&] { return scope_.type(tokens_.expectWord("a type")); });
  }

  void relation(const Word& keyword) {
    const bool isTable = keyword.text == "table";
    Definition& relation = scope_.create(isTable ? Role::Table : Role::Event, tokens_.expectWord("a name"));
    relation.isPrivate = true;
    if (isTable || tokens_.at("(")) relation.argumentTypes = typeList();
    scope_.publish(relation);
    if (isTable) return;
    context_.note(keyword.span,
                  "events are skipped, since the attacker cannot see them; their arguments may still fail");
  }

  void function(const Word& /*keyword*/) {
    Definition& function = scope_.create(Role::Constructor, tokens_.expectWord("the name of a function"));
    function.argumentTypes = typeList();
    function.type = annotation();
    if (tokens_.accept("reduc")) {
      rules(&function);
    } else {
      applyOptions(function, parser_.options({"data", "private", "typeConverter"}));
      scope_.publish(function);
    }
  }

  void destructor(const Word& /*keyword*/) { rules(nullptr); }

  // Without a `fun`, the first rule gives the destructor its name and its types.
  void rules(Definition* destructor) {
    std::string_view separator;
    do {
      const auto [left, right] = equality();
      if (left->form != Form::Apply && left->form != Form::Identifier) {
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
    applyOptions(*destructor, parser_.options({"private"}));
    scope_.publish(*destructor);
  }

  void equations(const Word& /*keyword*/) {
    do {
      const auto [left, right] = equality();
      typing_.expect(*right, typing_.term(*left));
      script_.equations.push_back({left, right});
      scope_.unbindTo(0);
    } while (tokens_.accept(";"));
    parser_.options({"convergent", "linear"});
  }

  // forall x: t; let y = M in left = right. The variables stay in scope.
  std::pair<Node*, Node*> equality() {
    if (tokens_.accept("forall")) {
      variables();
      tokens_.expect(";");
    }
    while (tokens_.accept("let")) {
      const Word name = tokens_.expectWord("a variable");
      tokens_.expect("=");
      Node* value = parser_.term();
      tokens_.expect("in");
      scope_.bindVariable(name, typing_.term(*value)).body = value;
    }
    Node* left = parser_.operand();
    tokens_.expect("=");
    return {left, parser_.operand()};
  }

  // x, y: t or fail, z: u
  std::vector<const Definition*> variables() {
    std::vector<const Definition*> bound;
    do {
      const std::vector<Word> words = parser_.identifiers("a variable");
      tokens_.checkArity(bound.size() + words.size());
      const Type type = annotation();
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

  void macro(const Word& keyword) {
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

  const Node* checkedProcess() {
    Node* process = parser_.process();
    typing_.process(*process);
    return process;
  }

  void claim(const Word& keyword) {
    const bool isStrong = keyword.text == "noninterf";
    SecrecyClaim claim{isStrong ? SecrecyClaim::Kind::Strong : SecrecyClaim::Kind::Weak, keyword.span, {}};
    do {
      Secret& secret = claim.secrets.emplace_back(Secret{parser_.identifierNode(), {}});
      tokens_.checkArity(claim.secrets.size());
      if (isStrong && tokens_.at(":")) context_.refuse(secret.name->span, "variables in 'noninterf'");
      if (isStrong && tokens_.accept("among")) {
        secret.among = parser_.termList();
        if (secret.among.empty()) context_.fail(secret.name->span, "'among' needs at least one value");
      }
    } while (isStrong && tokens_.accept(","));
    script_.claims.push_back(std::move(claim));
  }

  // This comes last, since a claim may stand before the declarations that it uses.
  void checkClaim(const SecrecyClaim& claim) {
    std::vector<const Definition*> seen;
    for (const auto& [name, among] : claim.secrets) {
      typing_.term(*name);
      if (name->definition->role != Role::FreeName || !name->definition->isPrivate) {
        context_.fail(name->span, "the secret " + quote(name->name) + " must be a private free name");
      }
      if (std::ranges::find(seen, name->definition) != seen.end()) {
        context_.fail(name->span, "the secret " + quote(name->name) + " is listed twice");
      }
      seen.push_back(name->definition);
      for (Node* value : among) typing_.expect(*value, name->type);
    }
  }

  Context& context_;
  Script& script_;
  TokenStream tokens_;
  Scope scope_;
  Parser parser_;
  Typing typing_;
};

}  // namespace

Script readScript(Context& context) {
  Script script;
  DeclarationReader(context, script).readFile();
  return script;
}

}  // namespace pibisim::proverif
