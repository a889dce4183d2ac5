#include "frontend/native/parse_file.hpp"

#include <algorithm>
#include <array>

#include "frontend/native/parse_process.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

// Only the words that DeepSec reserves too are keywords.
constexpr auto keywords = std::to_array<std::string_view>(
    {"const", "else", "free", "fun", "if", "in", "let", "new", "out", "query", "reduc", "then"});
constexpr auto punctuation =
    std::to_array<std::string_view>({"->", "::", "<>", "*)", "*/", "(", ")", "[", "]", "{", "}",
                                     ",",  ";",  ".",  ":",  "=",  "/", "|", "+", "!", "^"});
constexpr auto slips = std::to_array<Lexicon::Slip>(
    {{"*)", "no comment is open here: comments do not nest"},
     {"*/", "no comment is open here: comments do not nest"},
     {"::", "there is no sequence of processes: continue a prefix with ';', or use phases"},
     {"<>", "test with '=' and swap the branches"}});

class FileParser {
 public:
  FileParser(Context& context, Program& program, std::uint32_t file, const ImportHandler& import)
      : context_(context),
        program_(program),
        import_(import),
        tokens_(context, {{.slashes = true}, keywords, punctuation, slips}, file),
        parser_(context, tokens_, program,
                languageOf(context.model().sources[file].path,
                           file == 0 ? context.model().reading : Reading{}) == Language::DeepSec) {}

  void parse() {
    while (tokens_.peek().kind != TokenKind::End) {
      declaration();
      if (tokens_.at("else")) {
        tokens_.reject("'.'", "no test is open here: put parentheses around a branch that has '|' or '+'");
      }
      tokens_.expect(".");
    }
  }

 private:
  void declaration() {
    static constexpr std::array<std::string_view, 10> starts{"const", "equation", "free",  "fun", "import",
                                                             "let",   "query",    "reduc", "set", "sort"};
    const Token first = tokens_.peek();
    if (first.span.file != 0 && (first.is("query") || first.is("set"))) {
      context_.fail(first.span, "an imported file cannot have a " + quote(first.text) + " declaration");
    }
    if (tokens_.accept("free")) return atoms(SymbolKind::FreeName);
    if (tokens_.accept("const")) return atoms(SymbolKind::Function);
    if (tokens_.accept("fun")) return function();
    if (tokens_.accept("sort")) return sorts();
    if (tokens_.accept("reduc")) return destructor();
    if (tokens_.accept("equation")) return equations();
    if (tokens_.accept("let")) return macro();
    if (tokens_.accept("query")) return query(first.span);
    if (tokens_.accept("set")) return setting(first.span);
    if (tokens_.accept("import")) return import();
    const bool looksLikeProVerif = first.is("type") || first.is("process") || first.is("event");
    tokens_.reject("a declaration",
                   looksLikeProVerif
                       ? "ProVerif's language is read from files named *.pv, or with --language proverif"
                       : didYouMean(first.text, starts));
  }

  bool isPublic() {
    if (!tokens_.accept("[")) return true;
    tokens_.expect("private");
    tokens_.expect("]");
    return false;
  }

  // a, b : Key, c. A sort covers all the names since the last one.
  std::vector<Binder> binders() {
    std::vector<Binder> result;
    std::size_t open = 0;
    do {
      result.push_back(parser_.binder());
      const Identifier sort = result.back().sort;
      while (!sort.text.empty() && open < result.size()) result[open++].sort = sort;
    } while (tokens_.accept(","));
    return result;
  }

  void atoms(SymbolKind kind) {
    const std::vector<Binder> names = binders();
    const bool visible = isPublic();
    for (const Binder& name : names) {
      program_.declarations.emplace_back(SymbolDeclaration{name, kind, {}, visible});
    }
  }

  void function() {
    SymbolDeclaration result{{tokens_.expectWord("the name of a function")}};
    if (tokens_.accept("/")) {
      const std::uint32_t arity = tokens_.expectNumber("the number of arguments", input_limits::arity);
      context_.charge(result.symbol.name.span, arity);
      result.argumentSorts.resize(arity);
    } else if (tokens_.at("(")) {
      result.argumentSorts = tokens_.arguments([&] { return parser_.sort(); });
    } else {
      tokens_.reject("'/' or '('", "write 'fun f/2.', or with sorts 'fun f(Key, Data) : Data.'");
    }
    if (tokens_.accept(":")) result.symbol.sort = parser_.sort();
    result.isPublic = isPublic();
    program_.declarations.emplace_back(std::move(result));
  }

  void sorts() {
    do {
      program_.declarations.emplace_back(SortDeclaration{parser_.sort()});
    } while (tokens_.accept(","));
  }

  RuleExpr rule(bool isRewriting) {
    RuleExpr result;
    if (tokens_.at("forall") && tokens_.peek(1).kind == TokenKind::Word) {
      tokens_.take();
      result.variables = binders();
      tokens_.expect(";");
    }
    result.left = parser_.term();
    if (!tokens_.accept("=") && !(isRewriting && tokens_.accept("->"))) {
      tokens_.reject(isRewriting ? "'->' or '='" : "'='");
    }
    result.right = parser_.term();
    result.span = tokens_.since(result.left.span);
    return result;
  }

  void destructor() {
    DestructorDeclaration result;
    do {
      result.rules.push_back(rule(true));
    } while (tokens_.accept(";"));
    result.isPublic = isPublic();
    program_.declarations.emplace_back(std::move(result));
  }

  void equations() {
    do {
      program_.declarations.emplace_back(EquationDeclaration{rule(false)});
    } while (tokens_.accept(";"));
  }

  void macro() {
    Macro result;
    result.name = tokens_.expectWord("the name of a process");
    if (tokens_.at("(")) result.parameters = tokens_.arguments([&] { return parser_.binder(); });
    result.arity = result.parameters.size();
    tokens_.expect("=");
    result.body = parser_.process();
    program_.declarations.emplace_back(std::move(result));
  }

  void queryKind(QueryDeclaration& result) {
    static constexpr std::array<std::string_view, 8> names{"obs_equiv",      "trace_equiv",   "static_equiv",
                                                           "deducible",      "session_equiv", "session_incl",
                                                           "strong_secrecy", "guessing"};
    const Identifier name = tokens_.expectWord("the kind of the query");
    if (const auto kind = parseQueryKind(name.text)) {
      result.kind = *kind;
    } else if (name.text == "strong_secrecy" || name.text == "guessing") {
      result.form = name.text == "guessing" ? QueryForm::Guessing : QueryForm::StrongSecrecy;
    } else {
      const std::string hint = didYouMean(name.text, names);
      context_.fail(name.span, "unknown query " + quote(name.text),
                    hint.empty() ? "the usual ones are 'obs_equiv' and 'trace_equiv'" : hint);
    }
  }

  void queryArgument(QueryDeclaration& result, bool isProcess) {
    tokens_.checkArity(result.titles.size() + 1);
    tokens_.startRecording();
    if (isProcess) {
      result.processes.emplace_back().body = parser_.process();
    } else {
      result.secrets.push_back(parser_.term());
    }
    result.titles.push_back(tokens_.stopRecording());
  }

  void query(SourceSpan start) {
    QueryDeclaration result;
    queryKind(result);
    tokens_.expect("(");
    queryArgument(result, true);
    if (result.form == QueryForm::Plain && result.kind != QueryKind::Deducible) {
      if (tokens_.accept(",")) queryArgument(result, true);
    } else {
      tokens_.expect(",");
      do {
        queryArgument(result, false);
      } while (result.form == QueryForm::StrongSecrecy && tokens_.accept(","));
    }
    tokens_.expect(")");
    result.span = tokens_.since(start);
    program_.declarations.emplace_back(std::move(result));
  }

  void setting(SourceSpan start) {
    static constexpr std::array<std::string_view, 3> names{"classic", "private", "eavesdrop"};
    const bool isAttacker = tokens_.accept("attacker");
    if (!isAttacker && !tokens_.accept("semantics")) {
      tokens_.reject(
          "'semantics' or 'attacker'",
          didYouMean(tokens_.peek().text, std::array<std::string_view, 2>{"semantics", "attacker"}));
    }
    tokens_.expect("=");
    if (isAttacker) {
      program_.passiveAttacker = tokens_.accept("passive");
      if (!program_.passiveAttacker && !tokens_.accept("active")) tokens_.reject("'active' or 'passive'");
      return;
    }
    const std::optional<Semantics> semantics = parseSemantics(tokens_.peek().text);
    if (!semantics)
      tokens_.reject("'classic', 'private' or 'eavesdrop'", didYouMean(tokens_.peek().text, names));
    tokens_.take();
    program_.declarations.emplace_back(SemanticsDeclaration{*semantics, tokens_.since(start)});
  }

  void import() {
    do {
      const TokenKind kind = tokens_.peek().kind;
      if (kind != TokenKind::Word && kind != TokenKind::String) {
        tokens_.reject("the name of a theory, or a path in double quotes");
      }
      import_({tokens_.take(), kind == TokenKind::String});
    } while (tokens_.accept(","));
  }

  Context& context_;
  Program& program_;
  const ImportHandler& import_;
  TokenStream tokens_;
  ProcessParser parser_;
};

}  // namespace

void parseFile(Context& context, Program& program, std::uint32_t file, const ImportHandler& import) {
  FileParser(context, program, file, import).parse();
}

}  // namespace pibisim::native
