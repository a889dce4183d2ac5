// `def` and `expand`. An expansion reads the tokens of the definition again, with its arguments for the
// parameters, and with a name of its own for every other identifier that was not declared before the `def`.
#include <algorithm>
#include <array>

#include "frontend/proverif/reader.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

// ProVerif's reserved and built-in words, but for those that are keywords here too.
constexpr auto fixedWords = std::to_array<std::string_view>(
    {"_",        "any_type", "attacker",    "axiom",          "channel", "clauses",     "def",    "do",
     "elimtrue", "expand",   "for",         "implementation", "inj",     "is_nat",      "lemma",  "letproba",
     "mess",     "nat",      "noninterf",   "noselect",       "nounif",  "or",          "param",  "pred",
     "proba",    "proof",    "public_vars", "putbegin",       "query",   "restriction", "secret", "select",
     "set",      "sid",      "subterm",     "table",          "time",    "weaksecret"});

}  // namespace

void Reader::define(const Word& /*keyword*/) {
  const Word name = tokens_.expectWord("a name");
  const std::vector<Word> parameters = tokens_.arguments([&] { return tokens_.expectWord("a parameter"); });
  std::map<std::string_view, std::size_t> places;
  for (const Word& parameter : parameters) {
    if (places.emplace(parameter.text, places.size()).second) continue;
    context_.fail(parameter.span, "two parameters are named " + quote(parameter.text));
  }
  Template result{.parameters = parameters.size()};
  tokens_.expect("{");
  // A brace that ends the body follows a whole declaration.
  for (std::string_view last = "."; !tokens_.at("}") || (last != "." && last != "}");
       last = result.body.back().token.text) {
    if (tokens_.peek().kind == TokenKind::End) tokens_.reject("'}'");
    if (tokens_.at("def")) tokens_.reject("a declaration", "a 'def' cannot stand inside another");
    Template::Piece& piece = result.body.emplace_back(Template::Piece{tokens_.take()});
    const std::string_view text = piece.token.text;
    const std::size_t size = result.body.size();
    const bool isTag = last == "[" && size >= 4 && result.body[size - 4].token.is("sync");
    if (piece.token.kind != TokenKind::Word || last == "expand" || isTag) continue;
    if (const auto place = places.find(text); place != places.end()) piece.parameter = place->second;
    piece.isLocal = std::ranges::count(fixedWords, text) == 0 && !scope_.isDeclared(text);
  }
  tokens_.take();
  if (!script_.templates.emplace(name.text, std::move(result)).second) {
    context_.fail(name.span, quote(name.text) + " is already defined");
  }
}

void Reader::expand(const Word& /*keyword*/) {
  const Word name = tokens_.expectWord("the name of a 'def'");
  const std::vector<Word> arguments = tokens_.arguments([&] { return tokens_.expectWord("an identifier"); });
  tokens_.expect(".");
  const auto found = script_.templates.find(name.text);
  if (found == script_.templates.end()) context_.fail(name.span, "undeclared 'def' " + quote(name.text));
  const Template& source = found->second;
  if (source.parameters != arguments.size()) {
    context_.fail(name.span, quote(name.text) + " takes " + countArguments(source.parameters) + ", not " +
                                 std::to_string(arguments.size()));
  }
  constexpr std::size_t stepsPerToken = 10;  // A token that waits to be read takes memory.
  context_.charge(name.span, stepsPerToken * source.body.size());
  const std::string suffix = inventedMark + std::to_string(++script_.expansions);
  std::vector<Token> tokens;
  for (const Template::Piece& piece : source.body) {
    Token& token = tokens.emplace_back(piece.token);
    if (piece.parameter) {
      token.text = arguments[*piece.parameter].text;
    } else if (piece.isLocal) {
      token.text = script_.texts.emplace_back(std::string(token.text) + suffix);
    }
  }
  tokens_.giveBack(tokens);
}

}  // namespace pibisim::proverif
