#include "knowledge/frames.hpp"

#include "calculus/few_terms.hpp"

namespace pibisim {
namespace {

template <class First, class Second>
std::uint64_t pairKey(First first, Second second) {
  return static_cast<std::uint64_t>(first) << 32U | static_cast<std::uint64_t>(second);
}

}  // namespace

Frames::Frames(Environment& environment) : env_(environment), saturator_(environment) {
  auto knowledge = std::make_shared<Knowledge>();
  saturator_.start(*knowledge);
  frames_.push_back(std::make_unique<Frame>());
  frames_[0]->knowledge = std::move(knowledge);
}

FrameId Frames::extend(FrameId frame, Term message) {
  if (const FrameId* known = extensions_.find(pairKey(frame, message))) return *known;
  auto longer = std::make_unique<Frame>();
  longer->parent = frame;
  longer->entries = at(frame).entries;
  longer->entries.insert(length(frame), message);
  env_.budget.poll(40 + longer->entries.ownBytes() / 64);
  bytes_ += 200 + longer->entries.ownBytes();
  const auto id = static_cast<FrameId>(frames_.size());
  frames_.push_back(std::move(longer));
  extensions_.insert(pairKey(frame, message), id);
  return id;
}

FrameId Frames::prefix(FrameId frame, std::uint32_t length) const {
  while (this->length(frame) > length) frame = parent(frame);
  return frame;
}

const Knowledge& Frames::knowledge(FrameId frame) {
  Frame& self = at(frame);
  if (self.knowledge) return *self.knowledge;
  const Fact entry{self.entries[length(frame) - 1], env_.terms.handle(length(frame) - 1)};
  std::vector<FrameTest> tests;
  if (const Term known = recipe(self.parent, entry.message); known != Term::None) {
    tests.push_back({entry.recipe, known});
    self.knowledge = at(self.parent).knowledge;
    self.trimmed = at(self.parent).trimmed;
  } else {
    auto extended = std::make_shared<Knowledge>(knowledge(self.parent));
    env_.budget.poll(100);
    saturator_.extend(*extended, entry, tests);
    bytes_ += 200 + extended->facts.ownBytes() + extended->blocked.ownBytes() + extended->sums.size() * 100 +
              tests.capacity() * sizeof(FrameTest);
    self.knowledge = std::move(extended);
    self.trimmed = frame;
  }
  self.tests = std::move(tests);
  FlatMap<Term, Term> deep;
  env_.expect("the recipe of each fact gives it", [&] {
    const auto isGiven = [&](const Fact& fact) {
      return evaluate(self.entries, fact.recipe, deep) == fact.message;
    };
    return !env_.model.theory.whyNoProof.empty() || std::ranges::all_of(self.knowledge->facts, isGiven);
  });
  env_.expect("a frame passes its own tests", [&] {
    const auto isPassed = [&](FrameTest test) { return holds(self.entries, test, deep); };
    return !env_.model.theory.whyNoProof.empty() || std::ranges::all_of(self.tests, isPassed);
  });
  return *self.knowledge;
}

// With presolving off the solver's answer counts. Recipes still come from normal forms, so an answer
// that they contradict leaves no way to go on.
bool Frames::decide(Answer answer, bool byNormalForms) const {
  env_.budget.poll(1000);
  if (answer == Answer::Unknown) return byNormalForms;
  if ((answer == Answer::Yes) != byNormalForms) {
    throw Undecided("the solver contradicts the normal forms on a side condition");
  }
  return answer == Answer::Yes;
}

Term Frames::recipe(FrameId frame, Term message) {
  const Term found = Deducer(env_, knowledge(frame)).recipe(message);
  if (!env_.oracle || found == message) return found;
  const Answer answer = env_.oracle->deducible(entries(frame), message);
  const bool mayMiss = !env_.doubts.gap.empty() || !env_.model.theory.whyNoProof.empty();
  if (found == Term::None && mayMiss) return found;
  return decide(answer, found != Term::None) ? found : Term::None;
}

Term Frames::evaluate(TermSpan entries, Term recipe) {
  FlatMap<Term, Term> deep;
  return evaluate(entries, recipe, deep);
}

Term Frames::evaluate(TermSpan entries, Term recipe, FlatMap<Term, Term>& deep) {
  const TermStore& terms = env_.terms;
  if (terms.kind(recipe) == TermKind::Handle) return entries[terms.index(recipe)];
  if (!terms.isApply(recipe)) return recipe;
  env_.budget.poll(5);
  const bool remember = terms.depth(recipe) >= shallow;
  if (const Term* known = remember ? deep.find(recipe) : nullptr) return *known;
  FewTerms arguments;
  for (const Term argument : terms.arguments(recipe)) {
    arguments.push_back(evaluate(entries, argument, deep));
    if (arguments.back() == Term::None) return Term::None;
  }
  const Term value = env_.rewriter.apply(terms.symbol(recipe), view(arguments));
  if (remember) deep.insert(recipe, value);
  return value;
}

bool Frames::holds(TermSpan entries, FrameTest test, FlatMap<Term, Term>& deep) {
  const Term value = evaluate(entries, test.left, deep);
  return value != Term::None && (test.right == Term::None || value == evaluate(entries, test.right, deep));
}

bool Frames::passes(FrameId frame, FrameTest test, FlatMap<Term, Term>& deep) {
  const TermSpan values = entries(frame);
  const bool holds = this->holds(values, test, deep);
  if (!env_.oracle) return holds;
  if (!holds && !env_.model.theory.whyNotCanonical.empty()) return false;
  return decide(test.right == Term::None ? env_.oracle->succeeds(values, test.left)
                                         : env_.oracle->equal(values, test.left, test.right),
                holds);
}

std::optional<Distinction> Frames::distinguishByLastEntry(FrameId first, FrameId second) {
  for (const bool holdsOnFirst : {true, false}) {
    const FrameId source = holdsOnFirst ? first : second;
    knowledge(source);
    FlatMap<Term, Term> deep;
    for (const FrameTest test : at(source).tests) {
      if (!passes(holdsOnFirst ? second : first, test, deep)) return Distinction{test, holdsOnFirst};
    }
  }
  return std::nullopt;
}

bool Frames::equivalent(FrameId first, FrameId second) {
  if (first == second) return true;
  const std::uint64_t key = pairKey(std::min(first, second), std::max(first, second));
  if (const bool* known = equivalences_.find(key)) return *known;
  bool result = equivalent(parent(first), parent(second)) && !distinguishByLastEntry(first, second);
  if (env_.oracle) result = decide(env_.oracle->equivalent(entries(first), entries(second)), result);
  equivalences_.insert(key, result);
  return result;
}

bool Frames::aligned(FrameId first, FrameId second) {
  if (first == second) return true;
  if (const bool* known = alignments_.find(pairKey(first, second))) return *known;
  const SharedList<Fact>& others = knowledge(second).facts;
  const auto isFactOfSecond = [&](const Fact& fact) {
    return std::ranges::count(others, evaluate(entries(second), fact.recipe), &Fact::message) != 0;
  };
  const bool result = aligned(parent(first), parent(second)) &&
                      knowledge(first).facts.size() == others.size() &&
                      std::ranges::all_of(knowledge(first).facts, isFactOfSecond);
  alignments_.insert(pairKey(first, second), result);
  return result;
}

std::optional<Distinction> Frames::distinguish(FrameId first, FrameId second) {
  if (equivalent(first, second)) return std::nullopt;
  while (!equivalent(parent(first), parent(second))) {
    first = parent(first);
    second = parent(second);
  }
  return distinguishByLastEntry(first, second);
}

}  // namespace pibisim
