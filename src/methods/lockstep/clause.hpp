// Horn clauses over pairs of messages: what the left process has, and what the right one has in its
// place. After Blanchet, Abadi and Fournet, "Automated verification of selected equivalences for
// security protocols". Messages are in normal form, and the terms belong to a Workspace.
#pragma once

#include <algorithm>
#include <vector>

#include "calculus/term.hpp"

namespace pibisim::lockstep {

enum class Predicate : std::uint8_t {
  Attacker,  // One recipe gives `left` in the left frame and `right` in the right frame.
  Message,   // Paired outputs; each side is the list of a channel and a message.
  Input,     // Paired inputs wait on these channels.
  Table,     // Paired rows were inserted.
  Received,  // The input `left` received the list `right` of both messages. Never a conclusion.
  Bad,       // The two sides may part. Never a hypothesis.
};
constexpr std::uint32_t predicateCount = static_cast<std::uint32_t>(Predicate::Bad) + 1;

struct Fact {
  Predicate predicate = Predicate::Bad;
  std::uint32_t phase = 0;
  Term left = Term::None;
  Term right = Term::None;

  bool operator==(const Fact&) const = default;
};

// Whether `known` implies `wanted` if their terms agree: knowledge and tables outlast their phase.
inline bool canSupply(const Fact& known, const Fact& wanted) {
  if (known.predicate != wanted.predicate) return false;
  const bool lasts = known.predicate == Predicate::Attacker || known.predicate == Predicate::Table;
  return lasts ? known.phase <= wanted.phase : known.phase == wanted.phase;
}

// Knowledge of two variables, which a fresh name of the attacker's always satisfies.
inline bool isOpen(const TermStore& terms, const Fact& fact) {
  return fact.predicate == Predicate::Attacker && !terms.isApply(fact.left) && !terms.isApply(fact.right);
}

// Whether resolution could do anything with this hypothesis.
inline bool isSelectable(const TermStore& terms, const Fact& fact) {
  return fact.predicate != Predicate::Received && !isOpen(terms, fact);
}

// The sides differ, modulo the permutations, for all values of the TermKind::Hole leaves in them.
struct Disequation {
  Term left = Term::None;
  Term right = Term::None;

  bool operator==(const Disequation&) const = default;
};

struct Premises {
  std::vector<Fact> facts{};
  std::vector<Disequation> disequations{};
};

// Simplification relies on the axioms, so they are themselves never simplified or removed.
enum class Standing : std::uint8_t {
  Ordinary,
  BuildingAxiom,  // No hypothesis is selected.
  TestingAxiom,   // The first hypothesis is selected.
};

struct Clause {
  Premises premises{};
  Fact conclusion{};
  Standing standing = Standing::Ordinary;
};

// It concludes `bad`, and no hypothesis is left to refute.
inline bool reachesBad(const TermStore& terms, const Clause& clause) {
  return clause.conclusion.predicate == Predicate::Bad && clause.standing == Standing::Ordinary &&
         std::ranges::none_of(clause.premises.facts,
                              [&](const Fact& fact) { return isSelectable(terms, fact); });
}

}  // namespace pibisim::lockstep
