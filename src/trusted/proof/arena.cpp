#include "trusted/proof/arena.hpp"

#include <algorithm>
#include <deque>

#include "calculus/walk.hpp"

namespace pibisim::proof {

// Runs `work`, which concerns this state and those that follow from it, and splits on its doubts in order.
template <class Work>
void Arena::settle(Position& position, std::size_t state, Cases& cases, const Work& work) {
  const Terms doubts = messages_.doubtsOf([&] {
    steps.doubt(position.states[state]);
    work();
  });
  for (const Term doubt : doubts) split(position, state, doubt, cases);
}

void Arena::splitEarly(Position& position, std::size_t state, Term condition, Cases& cases) {
  settle(position, state, cases, [&] { messages_.doubts.push_back(condition); });
}

void Arena::split(Position& position, std::size_t state, Term condition, Cases& cases) {
  Terms& excluded = position.states[state].excluded;
  if (std::ranges::count(excluded, condition) > 0) return;
  std::vector<Refinement> solutions =
      steps.facts.solutions(position.states[state].frame, condition, position.holes);
  for (Refinement& solution : solutions) {
    if (std::optional<Position> special = refined(position, state, solution)) {
      cases.push_back({std::move(*special), std::move(solution)});
    }
  }
  if (!solutions.empty()) excluded.push_back(condition);
}

// Nothing if the case meets a condition that is excluded.
std::optional<Position> Arena::refined(Position position, std::size_t state, const Refinement& refinement) {
  const auto recipeOf = [&](Term hole) {
    const auto found = refinement.recipes.find(hole);
    return found == refinement.recipes.end() ? hole : found->second;
  };
  // What the refinement excludes is true of each frame that begins like the one that it was solved for.
  std::uint32_t level = 0;
  for (const auto& [hole, recipe] : refinement.recipes) level = std::max(level, terms_.level(hole));
  const Term solvedFor = messages_.list(TermSpan(position.states[state].frame).first(level));
  for (State& one : position.states) {
    const bool beginsAlike =
        std::ranges::equal(TermSpan(one.frame).first(level), terms_.arguments(solvedFor));
    FlatMap<Term, Term> done;
    // An entry of the frame has only holes of lower levels, so this goes through the frame in order.
    const std::function<Term(Term)> fill = [&](Term term) {
      if (!terms_.contains(term, TermKind::Hole)) return term;
      if (const Term* known = done.find(term)) return *known;
      const Term value =
          terms_.isApply(term)
              ? messages_.apply(terms_.symbol(term), terms_.arguments(mapArguments(terms_, term, fill)))
              : messages_.valueOfRecipe(recipeOf(term), one.frame);
      require(value != Term::None, "a recipe fails on one of two frames that were taken for equivalent");
      done.insert(term, value);
      return value;
    };
    messages_.doubtsOf([&] {
      for (Terms* part : {&one.frame, &one.threads, &one.rows, &one.excluded})
        std::ranges::transform(*part, part->begin(), fill);
    });
    if (beginsAlike) std::ranges::copy(refinement.excluded, std::back_inserter(one.excluded));
    if (std::ranges::any_of(one.excluded, [&](Term condition) { return holds(condition, one); }))
      return std::nullopt;
    std::erase_if(one.excluded, [&](Term condition) { return !messages_.mightHold(condition); });
  }
  if (std::optional<Label>& label = position.move.label) {
    for (Term* recipe : {&label->channel, &label->message})
      *recipe = replaceLeaves(terms_, *recipe, TermKind::Hole, recipeOf);
  }
  position.holes = refinement.holes;
  return position;
}

// For all values of the holes. A match might be undone by a rule that rewrites what it looks at.
bool Arena::holds(Term condition, const State& state) {
  const TermSpan values = messages_.valuesOf(condition);
  Terms bindings;
  bool rigid = true;
  for (const Term part : subtermsOf(terms_, messages_.patternsOf(condition))) {
    if (terms_.isApply(part)) rigid &= messages_.rewriter.rulesOf(terms_.symbol(part)).empty();
    if (terms_.kind(part) == TermKind::Variable)
      bindings.resize(std::max<std::size_t>(bindings.size(), terms_.index(part) + 1));
  }
  if (!messages_.matchesAsItIs(values, messages_.patternsOf(condition), bindings)) return false;
  return rigid ||
         std::ranges::all_of(messages_.doubtsOf([&] { messages_.doubtNormality(values); }),
                             [&](Term doubt) { return std::ranges::count(state.excluded, doubt) > 0; });
}

std::vector<Position> Arena::moves(Position& position, Cases& cases) {
  std::vector<Move> moves;
  std::set<std::tuple<Action, Term, std::uint32_t>> labels;
  for (std::uint32_t i = 0; i < position.states.size(); ++i) {
    settle(position, i, cases, [&] {
      const State& state = position.states[i];
      for (const Offer& offer : steps.offers(state)) {
        Label label = steps.labelOf(state, offer);
        if (traces_) {
          const Term channel = label.channel == Term::None
                                   ? Term::None
                                   : messages_.valueOfRecipe(label.channel, position.states[0].frame);
          require((channel == Term::None) == (label.channel == Term::None),
                  "a channel's recipe fails on an equivalent frame");
          if (offer.action == Action::Silent || !labels.emplace(label.action, channel, label.phase).second)
            continue;
        }
        if (offer.action == Action::Input) {
          label.message = terms_.hole(position.holes, static_cast<std::uint32_t>(state.frame.size()),
                                      traces_ ? Sort::Any : steps.sortOfInput(state.threads[offer.thread]));
        }
        // It pays for its copy of the states, below.
        messages_.allowance.spend(position.states.size() *
                                  (4 + (state.threads.size() + state.frame.size()) / 4));
        moves.push_back({label, i, offer});
      }
    });
  }
  std::vector<Position> result;
  result.reserve(moves.size());
  for (const Move& move : moves) result.push_back({position.states, position.holes + 1, move});
  return result;
}

std::vector<State> Arena::afterAnswer(Position& position, const Numbers& answer, Cases& cases) {
  std::vector<State> after = position.states;
  const Move move = position.move;
  for (std::uint32_t i = 0; i < after.size(); ++i) {
    settle(position, i, cases, [&] {
      if (!move.label) return;
      bool answered = move.label->action == Action::Silent;
      if (i == move.mover) {
        require(steps.fits(after[i], move.offer, *move.label), "a move does not have its own label");
        after[i] = steps.take(after[i], move.offer, *move.label);
        return;
      }
      for (const std::uint32_t number : answer) {
        const std::vector<Offer> offers = steps.offers(after[i]);
        require(number < offers.size(), "the defender has no such step");
        if (offers[number].action != Action::Silent) {
          require(!std::exchange(answered, true) && steps.fits(after[i], offers[number], *move.label),
                  "the defender answers with another label");
        }
        after[i] = steps.take(after[i], offers[number], *move.label);
      }
      require(answered, "the defender does not answer a move");
    });
    after[i].excluded = position.states[i].excluded;
  }
  return after;
}

std::vector<State> Arena::outcomes(Position& position, Cases& cases) {
  std::vector<State> all;
  const std::optional<Label> label = position.move.label;
  for (std::uint32_t i = 0; i < position.states.size(); ++i) {
    std::deque<State> reached;
    std::set<Terms> seen;
    const auto follow = [&](const State& state, const Label& wanted) {
      for (const Offer& offer : steps.offers(state, wanted.action == Action::Silent)) {
        if (!steps.fits(state, offer, wanted)) continue;
        State next = steps.take(state, offer, wanted);
        Terms key = next.threads;  // No row is a thread, and only the last entry of the frame is new.
        std::ranges::copy(next.rows, std::back_inserter(key));
        std::ranges::sort(key);
        if (!next.frame.empty()) key.push_back(next.frame.back());
        if (seen.insert(std::move(key)).second) reached.push_back(std::move(next));
      }
    };
    settle(position, i, cases, [&] {
      if (label) follow(position.states[i], *label);
      if (!label) reached.push_back(position.states[i]);
      for (std::size_t next = 0; next < reached.size(); ++next) follow(reached[next], Label{});
    });
    for (State& state : reached) {
      state.excluded = position.states[i].excluded;
      all.push_back(std::move(state));
    }
  }
  return all;
}

}  // namespace pibisim::proof
