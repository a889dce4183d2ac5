#include "trusted/channel_deduction.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "calculus/walk.hpp"

namespace pibisim {
namespace {

// Saturation gives up after learning this many messages that are no subterms of the frame.
constexpr std::size_t maxNovelMessages = 500;

const CommutingCipher* cipherOf(const Rewriter& rewriter, Term term) {
  for (const CommutingCipher& cipher : rewriter.theory().ciphers) {
    if (rewriter.terms().hasHead(term, cipher.encrypt) || rewriter.terms().hasHead(term, cipher.decrypt)) {
      return &cipher;
    }
  }
  return nullptr;
}

// Whether the rules alone say how a message can be taken apart, with no algebra inside their patterns.
bool rulesArePlain(const Rewriter& rewriter) {
  const TermStore& terms = rewriter.terms();
  if (rewriter.theory().theoryClass == TheoryClass::Unoriented) return false;
  for (const Rule& rule : rewriter.theory().rules) {
    for (const Term part : subtermsOf(terms, {&rule.left, 1})) {
      if (!terms.isApply(part) || rewriter.isFree(terms.symbol(part))) continue;
      if (rewriter.rulesOf(terms.symbol(part)).empty()) return false;
      if (rewriter.permutationOf(terms.symbol(part)) != nullptr) return false;
    }
  }
  return true;
}

}  // namespace

// The messages that the attacker knows and cannot compose from smaller ones.
class Deduction::Saturation {
 public:
  Saturation(Rewriter& rewriter, const Budget& budget, const Terms& frame, bool generous)
      : rewriter_(rewriter), terms_(rewriter.terms()), budget_(budget), generous_(generous) {
    for (const Term part : subtermsOf(terms_, frame)) subterms_.insert(part);
    for (const Term entry : frame) learn(entry);
    for (std::size_t before = std::numeric_limits<std::size_t>::max(); before != known_.size();) {
      before = known_.size();
      for (const Rule& rule : rewriter_.theory().rules) applyEverywhere(rule);
      for (std::size_t i = 0; i < before; ++i) openAlgebraic(known_[i]);
    }
  }

  bool closed() const { return closed_; }

  bool reaches(Term message) {
    if (terms_.kind(message) == TermKind::Hole || isKnown_.contains(message)) return true;
    if (!terms_.isApply(message) || !rewriter_.signature()[terms_.symbol(message)].isPublic) return false;
    if (const auto found = composable_.find(message); found != composable_.end()) return found->second;
    const Term other = rewriter_.otherForm(message);
    const bool result =
        reachesAll(terms_.arguments(message)) || (other != Term::None && reachesAll(terms_.arguments(other)));
    return composable_[message] = result;
  }

 private:
  bool reachesAll(TermSpan messages) {
    return std::ranges::all_of(messages, [&](Term message) { return reaches(message); });
  }

  void learn(Term message) {
    if (message == Term::None || reaches(message)) return;
    if (!subterms_.contains(message)) {
      // With an arbitrary message inside, it stands for infinitely many.
      if (hasArbitrary(message) || ++novel_ > maxNovelMessages) {
        closed_ = false;
        return;
      }
    }
    known_.push_back(message);
    isKnown_.insert(message);
    composable_.clear();
  }

  // Takes off the parts of a sum, or the layers of a cipher, that are within reach.
  void openAlgebraic(Term message) {
    if (const XorOperator* plus = rewriter_.sumOf(message)) {
      Terms factors = rewriter_.factors(*plus, message);
      if (generous_) {
        for (const Term factor : factors) learn(factor);
      } else if (rewriter_.signature()[plus->plus].isPublic) {
        std::erase_if(factors, [&](Term factor) { return reaches(factor); });
        learn(rewriter_.sum(*plus, std::move(factors)));
      }
    } else if (const CommutingCipher* cipher = cipherOf(rewriter_, message)) {
      const TermSpan parts = terms_.arguments(message);
      const Symbol inverse = terms_.hasHead(message, cipher->encrypt) ? cipher->decrypt : cipher->encrypt;
      if (generous_) learn(parts[cipher->keyArgument]);
      if (generous_ || (rewriter_.signature()[inverse].isPublic && reaches(parts[cipher->keyArgument]))) {
        learn(parts[1 - cipher->keyArgument]);
      }
    }
  }

  void applyEverywhere(const Rule& rule) {
    if (!rewriter_.signature()[terms_.symbol(rule.left)].isPublic) return;
    Terms bindings(rewriter_.ruleVariables(), Term::None);
    const TermSpan arguments = terms_.arguments(rule.left);
    supply(rule, Terms(arguments.begin(), arguments.end()), bindings);
  }

  // Each part of the left side that is still wanted is a known message, or the attacker composes it.
  void supply(const Rule& rule, Terms wanted, Terms& bindings) {
    budget_.poll();
    const auto next = std::ranges::find_if(wanted, [&](Term part) { return terms_.isApply(part); });
    if (next == wanted.end()) return conclude(rule, wanted, bindings);
    const Term part = *next;
    wanted.erase(next);
    for (std::size_t i = 0, count = known_.size(); i < count; ++i) {
      rewriter_.match(part, known_[i], bindings, [&] {
        supply(rule, wanted, bindings);
        return false;
      });
    }
    if (!rewriter_.signature()[terms_.symbol(part)].isPublic) return;
    for (const Term argument : terms_.arguments(part)) wanted.push_back(argument);
    supply(rule, std::move(wanted), bindings);
  }

  void conclude(const Rule& rule, const Terms& variables, Terms bindings) {
    for (const Term variable : variables) {
      Term& bound = bindings[terms_.index(variable)];
      if (bound == Term::None) bound = arbitrary(variable);
      if (!reaches(bound)) return;
    }
    const Term result = rewriter_.instantiate(rule.left, bindings);
    // A right side that fails on arbitrary messages may succeed on special ones.
    if (result == Term::None && rewriter_.theory().theoryClass != TheoryClass::Subterm) closed_ = false;
    learn(result);
  }

  // Arbitrary messages are attacker's names of a level that no witness uses.
  static constexpr std::uint32_t arbitraryLevel = std::numeric_limits<std::uint32_t>::max();
  Term arbitrary(Term variable) {
    return terms_.hole(terms_.index(variable), arbitraryLevel, terms_.sort(variable, rewriter_.signature()));
  }
  bool hasArbitrary(Term message) const {
    return std::ranges::any_of(leavesOf(terms_, message, TermKind::Hole),
                               [&](Term hole) { return terms_.level(hole) == arbitraryLevel; });
  }

  Rewriter& rewriter_;
  TermStore& terms_;
  const Budget& budget_;
  bool generous_;
  bool closed_ = true;
  std::size_t novel_ = 0;
  Terms known_;
  std::unordered_set<Term> isKnown_;
  std::unordered_set<Term> subterms_;
  std::unordered_map<Term, bool> composable_;
};

Deduction::Deduction(Rewriter& rewriter, const Budget& budget) : rewriter_(rewriter), budget_(budget) {}
Deduction::~Deduction() = default;

bool Deduction::deducible(const Terms& frame, Term message) {
  const TermStore& terms = rewriter_.terms();
  if (terms.kind(message) == TermKind::Hole) return true;
  if (terms.isApply(message) && terms.arguments(message).empty() &&
      rewriter_.signature()[terms.symbol(message)].isPublic) {
    return true;
  }
  if (hasUnseenName(frame, message)) return false;
  if (const auto found = answers_.find({frame, message}); found != answers_.end()) return found->second;

  const bool reached = saturated(frame, false).reaches(message);
  if (!reached) {
    const Theory& theory = rewriter_.theory();
    Saturation& utmost = saturated(frame, !theory.xors.empty() || !theory.ciphers.empty());
    if (!utmost.closed() || !rulesArePlain(rewriter_) || utmost.reaches(message)) {
      throw Undecided("the interpreter cannot tell, in this theory, whether the attacker knows a channel");
    }
  }
  return answers_[{frame, message}] = reached;
}

bool Deduction::hasUnseenName(const Terms& frame, Term message) {
  const TermStore& terms = rewriter_.terms();
  const auto [entry, isNew] = namesOfFrames_.try_emplace(frame);
  Terms& seen = entry->second;
  if (isNew) {
    seen = subtermsOf(terms, frame);
    std::erase_if(seen, [&](Term part) { return terms.kind(part) != TermKind::Name; });
    std::ranges::sort(seen);
  }
  if (!terms.isApply(message)) return !std::ranges::binary_search(seen, message);
  return std::ranges::any_of(leavesOf(terms, message, TermKind::Name),
                             [&](Term name) { return !std::ranges::binary_search(seen, name); });
}

Deduction::Saturation& Deduction::saturated(const Terms& frame, bool generous) {
  std::unique_ptr<Saturation>& slot = saturations_[{frame, generous}];
  if (!slot) slot = std::make_unique<Saturation>(rewriter_, budget_, frame, generous);
  return *slot;
}

}  // namespace pibisim
