// The evidence for `equivalent`. Nothing in it is believed: it only spares the checker a search.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "calculus/term.hpp"

namespace pibisim::proof {

using Numbers = std::vector<std::uint32_t>;

// The leaves of the terms of a certificate are numbered below this.
constexpr std::uint32_t variableLimit = 1U << 20U;

// A fact speaks of both sides at once, in one phase.
enum class Predicate : std::uint8_t {
  Attacker,  // One recipe gives `left` on the left frame and `right` on the right one.
  Message,   // Paired threads offer these, each a list of a channel and a message.
  Input,     // Paired threads wait on these channels.
  Table,     // Paired threads inserted these rows.
  Received,  // The input `left` received the list `right` of two messages. Given, and never concluded.
  Bad,       // The sides may part.
};

struct Fact {
  Predicate predicate = Predicate::Bad;
  std::uint32_t phase = 0;
  Term left = Term::None;
  Term right = Term::None;
};

// The sides differ, modulo the permutations, for all values of the holes in them.
struct Disequation {
  Term left = Term::None;
  Term right = Term::None;
  bool operator==(const Disequation&) const = default;
};

struct Clause {
  std::vector<Fact> facts{};
  std::vector<Disequation> disequations{};
  Fact conclusion{};
  std::optional<std::uint32_t> selected{};  // Among `facts`. A clause with none is solved.
};

// What to do next with a left and a right group of threads.
struct Grouping {
  enum class Kind : std::uint8_t { Evaluate, Unfold, Pair };
  Kind kind = Kind::Pair;
  std::uint32_t thread = 0;  // To evaluate, counting the left group first.
  Numbers partners{};        // For each left thread, a right one.
  Numbers originals{};       // Pairs with one number here share their symbols, and an index tells them apart.
};

// A site is a number that the checker gives to each group, input and name as it meets them.
struct LockstepProof {
  std::set<Symbol> data;  // The attacker may take these apart.
  std::map<std::uint32_t, Grouping> groupings{};
  std::set<std::uint32_t> preciseInputs{};  // The clauses say that each copy of these receives only once.
  std::vector<Clause> clauses{};
};

// A case that the defender answers apart: the values of some holes in one state match the patterns.
struct Split {
  std::uint32_t state = 0;
  Terms holes;
  Terms patterns;
};

// The proof of a position, or the reply to a move. It refers to earlier nodes by number.
struct GameNode {
  std::vector<Split> splits{};
  Numbers answer{};  // For bisimilarity the defender's steps; for traces the class of each outcome.
  Numbers next{};    // Of a position, the reply to each move; of a reply, each position that it leads to.
  Numbers cases{};   // The same kind of node, for each special case of the inputs.
};

enum class ProofKind : std::uint8_t {
  Identity,  // The sides have the same text, but for the names of variables.
  Frames,    // One question to the solver, for static equivalence or deducibility.
  Lockstep,
  Bisimulation,
  Traces,
};

struct Certificate {
  ProofKind kind = ProofKind::Identity;
  TermStore terms{};  // Symbols past those of the model are the checker's own.
  LockstepProof lockstep{};
  std::vector<GameNode> nodes{};  // The last is the reply to the start.
};

}  // namespace pibisim::proof
