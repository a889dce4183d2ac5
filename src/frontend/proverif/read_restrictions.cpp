// Reads restrictions, and finds those that a thread can check for itself when it comes to an event.
#include <algorithm>
#include <array>

#include "frontend/proverif/reader.hpp"

namespace pibisim::proverif {
namespace {

using Variables = std::set<const Definition*>;

// With one of these, a restriction speaks of more than the events of one side.
constexpr auto foreignWords = std::to_array<std::string_view>(
    {"attacker", "mess", "table", "subterm", "new", "let", "<-", "@", "phase", "inj", "choice", "diff"});

bool hasFact(const Node& node) {
  return node.form == Form::Fact || node.form == Form::Implies ||
         std::ranges::any_of(node.parts, [](const Node* part) { return hasFact(*part); });
}

bool usesOnly(const Node& node, const Variables& bound) {
  if (node.definition != nullptr && node.definition->role == Role::Variable)
    return bound.contains(node.definition);
  return std::ranges::all_of(node.parts, [&](const Node* part) { return usesOnly(*part, bound); });
}

// The variables whose values can be read off a message that matches the term.
void addMatched(const Node& node, Variables& bound) {
  if (node.definition != nullptr && node.definition->role == Role::Variable) bound.insert(node.definition);
  if (!isTransparent(node)) return;
  for (const Node* part : node.parts) addMatched(*part, bound);
}

void splitPremise(const Node& node, Restriction& result) {
  if (node.form != Form::And)
    return (node.form == Form::Fact ? result.events : result.conditions).push_back(&node);
  for (const Node* part : node.parts) splitPremise(*part, result);
}

// Follows Lowering::demand. A variable that one branch of `||` binds is `lost` to what comes after.
bool canDemand(const Node& node, Variables& bound, Variables& lost, Restriction& result) {
  if (node.form == Form::And) {
    return canDemand(*node.parts[0], bound, lost, result) && canDemand(*node.parts[1], bound, lost, result);
  }
  if (node.form == Form::Or) {
    const Variables lostBefore = lost;
    return std::ranges::all_of(node.parts, [&](const Node* part) {
      Variables ownBound = bound;
      Variables ownLost = lostBefore;
      const bool can = canDemand(*part, ownBound, ownLost, result);
      lost.merge(ownLost);
      std::ranges::set_difference(ownBound, bound, std::inserter(lost, lost.end()));
      return can;
    });
  }
  if (node.form != Form::Fact) return !hasFact(node) && usesOnly(node, bound);
  addMatched(node, bound);
  result.demanded.insert(node.definition);
  return std::ranges::none_of(node.parts, [](const Node* part) { return hasFact(*part); }) &&
         usesOnly(node, bound) &&
         std::ranges::none_of(lost, [&](const Definition* variable) { return bound.contains(variable); });
}

bool isCheckable(Restriction& result) {
  Variables bound;
  Variables lost;
  for (const Node* event : result.events) addMatched(*event, bound);
  const auto isSettled = [&](const Node* node) { return !hasFact(*node) && usesOnly(*node, bound); };
  const auto hasSettledParts = [&](const Node* event) {
    return std::ranges::all_of(event->parts, isSettled);
  };
  return !result.events.empty() && result.events.size() <= 2 &&
         std::ranges::all_of(result.events, hasSettledParts) &&
         std::ranges::all_of(result.conditions, isSettled) &&
         canDemand(*result.conclusion, bound, lost, result) &&
         (result.events.size() == 1 || result.demanded.empty());
}

using Mirror = std::map<const Definition*, const Definition*>;

bool mirrors(const Node& one, const Node& other, Mirror& mirror) {
  if (one.form != other.form) return false;
  if (one.definition != nullptr && one.definition->role == Role::Variable) {
    return other.definition->role == Role::Variable &&
           mirror.try_emplace(one.definition, other.definition).first->second == other.definition &&
           mirror.try_emplace(other.definition, one.definition).first->second == one.definition;
  }
  return one.definition == other.definition &&
         std::ranges::equal(one.parts, other.parts,
                            [&](const Node* x, const Node* y) { return mirrors(*x, *y, mirror); });
}

// Whether the conclusion says the same when the variables of the two events are exchanged.
bool isSymmetric(const Node& node, Mirror& mirror) {
  if (node.form == Form::And || node.form == Form::Or)
    return isSymmetric(*node.parts[0], mirror) && isSymmetric(*node.parts[1], mirror);
  if (node.form == Form::Equal || node.form == Form::NotEqual)
    return mirrors(*node.parts[0], *node.parts[1], mirror);
  return usesOnly(node, {});
}

}  // namespace

// A restriction may stand before the declarations that it uses, so it is read after all of them.
void Reader::postpone(const Word& keyword) {
  std::vector<Token>& postponed = script_.postponed;
  postponed.push_back({keyword, TokenKind::Word});
  const std::vector<Token> body = tokensUntil(".");
  postponed.insert(postponed.end(), body.begin(), body.end());
  postponed.push_back(tokens_.peek());
}

void Reader::readPostponed() {
  tokens_.giveBack(script_.postponed);
  while (tokens_.peek().kind != TokenKind::End) {
    restrictions(tokens_.take());
    tokens_.expect(".");
  }
}

void Reader::restrictions(const Word& keyword) {
  acceptVariables();
  do {
    Restriction& result = script_.restrictions.emplace_back(Restriction{.span = keyword.span});
    std::vector<Token> tokens = tokensUntil(";");
    const auto isFor = [](const Token& token) { return token.is("for"); };
    const auto end = std::ranges::find_if(tokens, isFor);
    tokens_.giveBack({end, tokens.end()});
    tokens.erase(end, tokens.end());
    restriction(tokens, result);
    if (tokens_.accept("for")) {
      tokens_.expect("{");
      result.query = tokens_.at("secret") ? secretQuery() : SecrecyClaim{};
      tokensUntil("}");
      tokens_.expect("}");
    }
    parser_.anyOptions();
  } while (tokens_.accept(";"));
  scope_.unbindTo(0);
}

void Reader::restriction(const std::vector<Token>& tokens, Restriction& result) {
  std::size_t arrows = 0;
  bool isForeign = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    arrows += tokens[i].is("==>") ? 1 : 0;
    const Definition* declared = scope_.findDeclared(Role::Predicate, tokens[i].text);
    isForeign = isForeign || std::ranges::count(foreignWords, tokens[i].text) != 0 ||
                (declared != nullptr && declared->role == Role::Predicate);
    if (arrows == 0 && i >= 2 && tokens[i - 2].is("event") && tokens[i - 1].is("(")) {
      result.trigger = &scope_.declared(Role::Event, tokens[i]);
    }
  }
  if (isForeign || arrows > 1) return;
  tokens_.giveBack(tokens);
  Node* whole = parser_.formula();
  typing_.expect(*whole, Type::Bool);
  const bool implies = whole->form == Form::Implies;
  splitPremise(implies ? *whole->parts[0] : *whole, result);
  result.conclusion = implies ? whole->parts[1] : scope_.apply(*script_.falseConstant, {}, whole->span);
  result.isCheckable = isCheckable(result);
  Mirror mirror;
  result.isSymmetric = result.events.size() == 2 && result.conditions.empty() &&
                       mirrors(*result.events[0], *result.events[1], mirror) &&
                       isSymmetric(*result.conclusion, mirror);
}

}  // namespace pibisim::proverif
