// Secrecy claims, and the declarations that are skipped.
#include <algorithm>
#include <array>

#include "frontend/proverif/reader.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

const char* whySkipped(std::string_view keyword) {
  if (keyword == "query") return "only equivalence properties are checked";
  if (keyword == "param") return "--sessions bounds every replication";
  if (keyword == "clauses" || keyword == "elimtrue") return "a process that uses a predicate is refused";
  const bool foreign = keyword.ends_with("proba") || keyword == "proof" || keyword == "implementation";
  return foreign ? "they are CryptoVerif's" : "they are hints for ProVerif's proofs";
}

void noteSkipped(Context& context, const Word& keyword) {
  context.note(keyword.span, quote(keyword.text) + " declarations are skipped: " + whySkipped(keyword.text));
}

}  // namespace

// Up to `end` outside brackets, or to the end of the declaration.
std::vector<Token> Reader::tokensUntil(std::string_view end) {
  // A forgotten full stop must not swallow the next declaration.
  static constexpr auto starts = std::to_array<std::string_view>(
      {"process", "equivalence", "type", "free", "const", "fun", "reduc", "equation", "letfun", "set",
       "noninterf", "weaksecret", "restriction", "query"});
  std::vector<Token> taken;
  for (int depth = 0; tokens_.peek().kind != TokenKind::End && (depth > 0 || !tokens_.at(end));) {
    const Token next = tokens_.peek();
    if (next.kind != TokenKind::String && std::ranges::count(starts, next.text) != 0) break;
    if (next.is(".") && tokens_.peek(1).kind != TokenKind::Number) break;  // Not that of 0.5.
    depth += next.is("(") || next.is("[") ? 1 : next.is(")") || next.is("]") ? -1 : 0;
    taken.push_back(tokens_.take());
  }
  return taken;
}

void Reader::skip(const Word& keyword) {
  noteSkipped(context_, keyword);
  do {
    if (keyword.text == "implementation" && !tokens_.at(".")) tokens_.take();  // `type`, `fun` or `const`.
    tokensUntil(";");
  } while (tokens_.accept(";"));
}

void Reader::proof(const Word& keyword) {
  noteSkipped(context_, keyword);
  tokens_.expect("{");
  while (!tokens_.at("}") && tokens_.peek().kind != TokenKind::End) tokens_.take();
  tokens_.expect("}");
}

void Reader::query(const Word& keyword) {
  do {
    bool isClaim = false;
    if (tokens_.at("secret") && tokens_.peek(1).kind == TokenKind::Word) {
      SecrecyClaim claim = secretQuery();
      for (const Word& option : parser_.anyOptions()) {
        if (option.text.ends_with("reachability")) isClaim = false;
        if (option.text == "real_or_random" || option.text == "pv_real_or_random") isClaim = true;
      }
      if (isClaim) script_.claims.push_back(std::move(claim));
    }
    if (!isClaim) noteSkipped(context_, keyword);
    tokensUntil(";");
  } while (tokens_.accept(";"));
}

// secret x public_vars y, z
SecrecyClaim Reader::secretQuery() {
  SecrecyClaim claim{.kind = SecrecyClaim::Kind::RealOrRandom, .span = tokens_.take().span};
  claim.variable = tokens_.expectWord("a variable").text;
  if (tokens_.accept("public_vars")) {
    for (const Word& word : parser_.identifiers("a variable")) claim.publicVariables.insert(word.text);
  }
  return claim;
}

// Binds `x, y: t, z: u;` if that comes next.
bool Reader::acceptVariables() {
  std::vector<Token> ahead;
  while (tokens_.peek().kind == TokenKind::Word || tokens_.at(",")) ahead.push_back(tokens_.take());
  const bool found = tokens_.at(":");
  tokens_.giveBack(ahead);
  if (!found) return false;
  variables();
  tokens_.expect(";");
  return true;
}

void Reader::claim(const Word& keyword) {
  const bool isStrong = keyword.text == "noninterf";
  SecrecyClaim claim{.kind = isStrong ? SecrecyClaim::Kind::Strong : SecrecyClaim::Kind::Weak,
                     .span = keyword.span};
  const bool hasVariables = isStrong && acceptVariables();
  scope_.unbindTo(0);
  do {
    Secret& secret = claim.secrets.emplace_back(Secret{parser_.identifierNode(), {}});
    tokens_.checkArity(claim.secrets.size());
    if (isStrong && tokens_.accept("among")) {
      if (hasVariables) {
        context_.refuse(secret.name->span, "variables in the values of 'among'",
                        "the attacker would have to choose terms that it cannot build");
      }
      secret.among = parser_.termList();
      if (secret.among.empty()) context_.fail(secret.name->span, "'among' needs at least one value");
    }
  } while (isStrong && tokens_.accept(","));
  script_.claims.push_back(std::move(claim));
}

// This comes last, since a claim may stand before the declarations that it uses. Of a secret that is listed
// twice, the first mention counts.
void Reader::checkClaim(SecrecyClaim& claim) {
  for (const auto& [name, among] : claim.secrets) {
    typing_.term(*name);
    if (name->definition->role != Role::FreeName || !name->definition->isPrivate) {
      context_.fail(name->span, "the secret " + quote(name->name) + " must be a private free name");
    }
    for (Node* value : among) typing_.expect(*value, name->type);
  }
  std::set<const Definition*> seen;
  std::vector<Secret> firsts;
  for (const Secret& secret : claim.secrets) {
    if (seen.insert(secret.name->definition).second) firsts.push_back(secret);
  }
  claim.secrets = std::move(firsts);
}

}  // namespace pibisim::proverif
