#include "smt/question.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_set>

#include "calculus/walk.hpp"
#include "smt/components.hpp"
#include "support/budget.hpp"
#include "support/flat_map.hpp"

namespace pibisim::smt {
namespace {

class Renaming {
 public:
  Renaming(const Rewriter& source, Rewriter& target, TermSpan frame)
      : from_(source.terms()), target_(target), frame_(frame) {}

  // The order of a sum's factors belongs to a store, so a message is normalised again.
  Term message(Term term) { return target_.normalise(copy(term)); }

  Term copy(Term term) {
    if (const Term* image = images_.find(term)) return *image;
    const Term image = makeImage(term);
    images_.insert(term, image);
    return image;
  }

  // For another frame, in which only the attacker's names mean the same.
  void forgetNames() {
    images_ = {};
    names_ = 0;
  }

  // The entries of the handles that were copied, in their new order.
  Terms takeEntries() { return std::move(entries_); }

 private:
  Term makeImage(Term term) {
    TermStore& to = target_.terms();
    const Sort sort = from_.sort(term, target_.signature());
    switch (from_.kind(term)) {
      case TermKind::Apply: {
        Terms arguments;
        for (const Term argument : from_.arguments(term)) arguments.push_back(copy(argument));
        return to.apply(from_.symbol(term), arguments);
      }
      case TermKind::Handle: {
        if (from_.index(term) >= frame_.size()) throw Undecided("a recipe uses a handle beyond its frame");
        const Term entry = message(frame_[from_.index(term)]);
        entries_.push_back(entry);
        return to.handle(static_cast<std::uint32_t>(entries_.size() - 1));
      }
      case TermKind::Hole:
        return to.hole(holes_.try_emplace(term, holes_.size()).first->second, 0, sort);
      default:
        return to.name(names_++, sort);
    }
  }

  const TermStore& from_;
  Rewriter& target_;
  TermSpan frame_;
  FlatMap<Term, Term> images_;
  Terms entries_;
  std::uint32_t names_ = 0;
  std::map<Term, std::uint32_t> holes_;
};

bool isName(const TermStore& terms, Term term) {
  return terms.kind(term) == TermKind::Name || terms.kind(term) == TermKind::Variable;
}

bool hasPrivateHead(const Rewriter& rewriter, Term term) {
  return rewriter.terms().isApply(term) && !rewriter.signature()[rewriter.terms().symbol(term)].isPublic;
}

bool occursIn(const TermStore& terms, Term term, TermSpan roots) {
  return std::ranges::count(subtermsOf(terms, roots), term) > 0;
}

std::optional<bool> trivialTest(const Rewriter& rewriter, const Question& question) {
  const TermStore& terms = rewriter.terms();
  const auto valueOf = [&](Term recipe) {
    return terms.kind(recipe) == TermKind::Handle ? question.frame[terms.index(recipe)] : recipe;
  };
  const auto mayFail = [&](Term term) {
    if (!terms.isApply(term)) return false;
    const SymbolInfo& info = rewriter.signature()[terms.symbol(term)];
    return info.kind == SymbolKind::Destructor || !info.argumentSorts.empty();
  };
  if (valueOf(question.subjects.front()) == valueOf(question.subjects.back()) &&
      std::ranges::none_of(subtermsOf(terms, question.subjects), mayFail)) {
    return true;
  }
  return std::nullopt;
}

std::optional<bool> trivialDeduction(const Rewriter& rewriter, const Question& question) {
  const TermStore& terms = rewriter.terms();
  const Term message = question.subjects[0];
  const auto isSecret = [&](Term term) { return isName(terms, term) || hasPrivateHead(rewriter, term); };
  if (std::ranges::count(question.frame, message) > 0 ||
      std::ranges::none_of(subtermsOf(terms, question.subjects), isSecret)) {
    return true;
  }
  // A secret atom that neither the frame nor the theory can produce.
  const Theory& theory = rewriter.theory();
  if (!terms.arguments(message).empty() || !theory.whyNotCanonical.empty()) return std::nullopt;
  Terms sources = question.frame;
  for (const Rule& rule : theory.rules) sources.push_back(rule.right);
  for (const XorOperator& plus : theory.xors) sources.push_back(plus.zero);
  if (occursIn(terms, message, sources)) return std::nullopt;
  return false;
}

}  // namespace

Question canonicalTest(const Rewriter& source, Rewriter& target, TermSpan frame, TermSpan recipes) {
  Renaming renaming(source, target, frame);
  Terms subjects;
  for (const Term recipe : recipes) subjects.push_back(renaming.copy(recipe));
  return {QuestionKind::Test, renaming.takeEntries(), std::move(subjects)};
}

// Entries are linked by the names that they share. A group that is not linked to the message, and has no
// private symbol, is of no help: the attacker can make a copy of it from names of its own.
Question canonicalDeduction(const Rewriter& source, Rewriter& target, TermSpan frame, Term message) {
  const TermStore& terms = source.terms();
  Terms roots{message};
  std::unordered_set<Term> seen;
  std::ranges::copy_if(frame, std::back_inserter(roots), [&](Term e) { return seen.insert(e).second; });
  std::vector<Terms> links(roots.size());
  links[0].push_back(Term::None);  // Stands for all private symbols, which are linked to the message.
  for (std::size_t i = 0; i < roots.size(); ++i) {
    for (const Term part : subtermsOf(terms, std::array{roots[i]})) {
      if (isName(terms, part)) links[i].push_back(part);
      if (hasPrivateHead(source, part)) links[i].push_back(Term::None);
    }
  }
  const std::vector<std::size_t> components = componentsOf(links);

  Renaming renaming(source, target, {});
  Question question{QuestionKind::Deduction, {}, {renaming.message(message)}};
  for (std::size_t i = 1; i < roots.size(); ++i) {
    if (components[i] == 0) question.frame.push_back(renaming.message(roots[i]));
  }
  return question;
}

// Entries are linked by the names that they share, on either side, and by having private symbols. A group
// without those is one that the attacker could have made, so it cannot help against another. The group with
// them may unlock a rule for any other, so it is part of every question.
std::vector<Question> canonicalEqualities(const Rewriter& source, Rewriter& target, TermSpan left,
                                          TermSpan right) {
  const TermStore& terms = source.terms();
  std::vector<std::array<Term, 2>> pairs;
  std::vector<Terms> links;
  std::set<std::array<Term, 2>> seen;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (!seen.insert({left[i], right[i]}).second) continue;
    pairs.push_back({left[i], right[i]});
    links.emplace_back();
    for (std::uint32_t side = 0; side < 2; ++side) {
      for (const Term part : subtermsOf(terms, std::array{pairs.back()[side]})) {
        // A link is only compared, so any number that tells the sides apart will do.
        if (isName(terms, part)) links.back().push_back(Term{2 * static_cast<std::uint32_t>(part) + side});
        if (hasPrivateHead(source, part)) links.back().push_back(Term::None);
      }
    }
  }
  links.push_back({Term::None});
  std::map<std::size_t, std::vector<std::size_t>> groups;
  const std::vector<std::size_t> components = componentsOf(links);
  std::vector<std::size_t> withPrivate;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    (components[i] == components.back() ? withPrivate : groups[components[i]]).push_back(i);
  }
  if (groups.empty()) groups[0] = {};

  std::vector<Question> questions;
  for (auto& [first, group] : groups) {
    group.insert(group.begin(), withPrivate.begin(), withPrivate.end());
    Renaming renaming(source, target, {});
    Question& question = questions.emplace_back(Question{QuestionKind::Equality, {}, {}});
    for (const std::size_t i : group) question.frame.push_back(renaming.message(pairs[i][0]));
    renaming.forgetNames();
    for (const std::size_t i : group) question.subjects.push_back(renaming.message(pairs[i][1]));
  }
  return questions;
}

std::optional<bool> trivialAnswer(const Rewriter& rewriter, const Question& question) {
  if (question.kind == QuestionKind::Equality) {
    return question.frame == question.subjects ? std::optional(true) : std::nullopt;
  }
  return question.kind == QuestionKind::Test ? trivialTest(rewriter, question)
                                             : trivialDeduction(rewriter, question);
}

}  // namespace pibisim::smt
