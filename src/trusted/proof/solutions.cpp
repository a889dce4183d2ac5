// Solves a condition for recipes. Unification gives the holes values. Each value must be deducible at its
// hole's level, so it is a fact of that part of the frame, or a public symbol applied to deducible messages.
#include <algorithm>
#include <array>

#include "calculus/walk.hpp"
#include "trusted/proof/certificate.hpp"
#include "trusted/proof/frame_facts.hpp"

namespace pibisim::proof {
namespace {

class RecipeSolver {
 public:
  RecipeSolver(Messages& messages, std::vector<const FrameFacts::Facts*> factsByLevel, const Terms& holes,
               std::uint32_t firstNewHole)
      : messages_(messages),
        terms_(messages.terms),
        unifier_(messages.unifier),
        factsByLevel_(std::move(factsByLevel)),
        holes_(holes),
        firstNewHole_(firstNewHole) {
    for (const Term hole : holes) goals_.push_back({hole, terms_.level(hole)});
  }

  // Always false, so that every unifier is tried.
  bool search() {
    const Allowance::Level level(messages_.allowance);
    const auto open = std::ranges::find_if(goals_, [&](const Goal& goal) {
      const Term value = unifier_.resolve(goal.value);
      return goal.isOpen() && (terms_.isApply(value) || terms_.kind(value) == TermKind::Name);
    });
    if (open == goals_.end()) {
      record();
      return false;
    }
    const std::size_t number = open - goals_.begin();
    const Goal goal = *open;
    const Term value = unifier_.resolve(goal.value);
    for (const FrameFacts::Fact& fact : *factsByLevel_[goal.level]) {
      goals_[number].recipe = fact.recipe;
      unifier_.anyUnifier(value, fact.message, TermKind::Variable, [&] { return search(); });
    }
    goals_[number] = goal;
    if (terms_.isApply(value) && messages_.model.signature[terms_.symbol(value)].isPublic) {
      compose(number, value);
      const Unifier::Trial trial(unifier_);
      const std::optional<Rule> forms = unifier_.freshPermutation(terms_.symbol(value), TermKind::Variable);
      if (forms && unifier_.unify(forms->left, value)) compose(number, forms->right);
    }
    goals_[number] = goal;
    return false;
  }

  // Each with the applications that it composes, which are parts of messages and so must be normal.
  std::vector<std::pair<Refinement, Terms>> found;

 private:
  struct Goal {
    Term value = Term::None;
    std::uint32_t level = 0;
    Term recipe = Term::None;    // Of a fact.
    Term composed = Term::None;  // Or this application, whose arguments are the goals from `firstPart` on.
    std::size_t firstPart = 0;
    bool isOpen() const { return recipe == Term::None && composed == Term::None; }
  };

  void compose(std::size_t number, Term application) {
    const std::size_t firstPart = goals_[number].firstPart = goals_.size();
    goals_[number].composed = application;
    const std::vector<Sort>& sorts = messages_.model.signature[terms_.symbol(application)].argumentSorts;
    const Unifier::Trial trial(unifier_);
    bool wellSorted = true;
    for (const Term part : terms_.arguments(application)) {
      const Sort sort = sorts.empty() ? Sort::Any : sorts[goals_.size() - firstPart];
      wellSorted &= unifier_.unify(
          terms_.variable(variableLimit + static_cast<std::uint32_t>(goals_.size()), sort), part);
      goals_.push_back({part, goals_[number].level});
    }
    if (wellSorted) search();
    goals_.resize(firstPart);
  }

  // The goals that are open have an unknown for a value. It becomes a hole, of the least of their levels.
  void record() {
    const Signature& signature = messages_.model.signature;
    messages_.allowance.spend(10 * goals_.size());
    std::map<Term, std::uint32_t> levels;
    for (const Goal& goal : goals_) {
      if (!goal.isOpen()) continue;
      std::uint32_t& level = levels.try_emplace(unifier_.resolve(goal.value), goal.level).first->second;
      level = std::min(level, goal.level);
    }
    Refinement refinement{{}, firstNewHole_};
    FlatMap<Term, Term> done;
    const auto holeFor = [&](Term unknown) {
      const Sort sort = terms_.sort(unknown, signature);
      for (const Term old : holes_) {
        if (unifier_.resolve(old) == unknown && terms_.level(old) == levels.at(unknown) &&
            terms_.sort(old, signature) == sort)
          return old;
      }
      return terms_.hole(refinement.holes++, levels.at(unknown), sort);
    };
    const auto valueOf = [&](Term term) {
      return replaceUnknowns(terms_, unifier_.apply(term), done, holeFor);
    };
    const std::function<Term(std::size_t)> recipeOf = [&](std::size_t number) {
      const Goal& goal = goals_[number];
      messages_.allowance.spend();
      if (goal.isOpen()) return valueOf(goal.value);
      if (goal.recipe != Term::None) {
        return replaceLeaves(terms_, goal.recipe, TermKind::Hole, [&](Term hole) {
          return recipeOf(std::ranges::find(holes_, hole) - holes_.begin());
        });
      }
      std::size_t part = goal.firstPart;
      return mapArguments(terms_, goal.composed, [&](Term) { return recipeOf(part++); });
    };
    for (std::size_t i = 0; i < holes_.size(); ++i) {
      if (const Term recipe = recipeOf(i); recipe != holes_[i]) refinement.recipes[holes_[i]] = recipe;
    }
    Terms composed;
    for (const Goal& goal : goals_) {
      if (goal.composed != Term::None) composed.push_back(valueOf(goal.composed));
    }
    found.emplace_back(std::move(refinement), std::move(composed));
  }

  Messages& messages_;
  TermStore& terms_;
  Unifier& unifier_;
  std::vector<const FrameFacts::Facts*> factsByLevel_;
  const Terms& holes_;
  std::uint32_t firstNewHole_;
  std::vector<Goal> goals_;  // The first are those of `holes_`.
};

// False if a rule applies to one of them as it stands. Otherwise notes where one might.
bool areNormal(Messages& messages, const Terms& applications) {
  TermStore& terms = messages.terms;
  FlatMap<Term, Term> forms;
  const auto formOf = [&](Term part) { return terms.isApply(part) ? *forms.find(part) : part; };
  for (const Term part : subtermsOf(terms, applications)) {
    if (!terms.isApply(part)) continue;
    const Term written = mapArguments(terms, part, formOf);
    forms.insert(part, messages.build(terms.symbol(part), terms.arguments(written)));
    if (messages.apply(terms.symbol(part), terms.arguments(written)) != *forms.find(part)) return false;
  }
  return true;
}

}  // namespace

std::vector<Refinement> FrameFacts::solutions(TermSpan frame, Term condition, std::uint32_t holes) {
  std::uint32_t level = 0;
  for (const Term hole : leavesOf(terms_, condition, TermKind::Hole))
    level = std::max(level, terms_.level(hole));
  const Term question = messages_.list(std::array{condition, messages_.list(frame.first(level))});
  if (unsolvable_.find(question) != nullptr) return {};
  std::vector<const Facts*> factsByLevel;
  for (std::uint32_t i = 0; i <= level; ++i) factsByLevel.push_back(&of(frame.first(i)).facts);

  const Terms unknowns = leavesOf(terms_, question, TermKind::Hole);
  RecipeSolver solver(messages_, std::move(factsByLevel), unknowns, holes);
  const TermSpan sides = terms_.arguments(condition);
  messages_.unifier.anyUnifier(sides[0], sides[1], TermKind::Variable, [&] { return solver.search(); });
  std::vector<Refinement> refinements;
  for (auto& found : solver.found) {
    bool normal = true;
    found.first.excluded = messages_.doubtsOf([&] { normal = areNormal(messages_, found.second); });
    const auto repeats = [&](const Refinement& other) {
      return other.recipes == found.first.recipes && other.excluded == found.first.excluded;
    };
    if (normal && std::ranges::none_of(refinements, repeats)) refinements.push_back(std::move(found.first));
  }
  if (refinements.empty()) unsolvable_.insert(question, true);
  return refinements;
}

}  // namespace pibisim::proof
