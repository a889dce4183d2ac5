#include "knowledge/constraints.hpp"

#include <tuple>

#include "calculus/few_terms.hpp"
#include "calculus/walk.hpp"

namespace pibisim {
namespace {

constexpr std::uint32_t firstSlot = 1U << 29U;
constexpr std::uint32_t maxBranches = 400;

// Replaces bound leaves, and the bound leaves of their replacements.
template <class Bindings, class Apply>
Term expand(const TermStore& terms, const Bindings& bindings, Term term, const Apply& apply,
            FlatMap<Term, Term>& deep) {
  if (!terms.contains(term, TermKind::Hole) && !terms.contains(term, TermKind::Variable)) return term;
  if (!terms.isApply(term)) {
    for (const auto& binding : bindings) {
      if (binding.left == term) return expand(terms, bindings, binding.right, apply, deep);
    }
    return term;
  }
  const bool remember = terms.depth(term) >= shallow;
  if (const Term* known = remember ? deep.find(term) : nullptr) return *known;
  FewTerms arguments;
  for (const Term argument : terms.arguments(term))
    arguments.push_back(expand(terms, bindings, argument, apply, deep));
  const Term result = std::ranges::equal(view(arguments), terms.arguments(term))
                          ? term
                          : apply(terms.symbol(term), view(arguments));
  if (remember) deep.insert(term, result);
  return result;
}

}  // namespace

void ConstraintSolver::unify(FrameId frame, TermSpan lefts, TermSpan rights, SpecialCases& found) {
  env_.budget.poll(2);
  for (std::size_t i = 0; i < lefts.size(); ++i) {
    if (!mayUnify(lefts[i], rights[i])) return;
  }
  frame_ = frame;
  found_ = &found;
  Problem problem;
  for (std::size_t i = 0; i < lefts.size(); ++i) problem.equations.push_back({lefts[i], rights[i]});
  solve(std::move(problem));
}

void ConstraintSolver::deduce(FrameId frame, TermSpan messages, SpecialCases& found) {
  frame_ = frame;
  found_ = &found;
  Problem problem;
  for (const Term message : messages)
    problem.goals.push_back({frames_.length(frame), message, freshSlot(problem)});
  solve(std::move(problem));
}

bool ConstraintSolver::isUnknown(Term term) const {
  return env_.terms.kind(term) == TermKind::Hole || env_.terms.kind(term) == TermKind::Variable;
}

bool ConstraintSolver::hasUnknown(Term term) const {
  return env_.terms.contains(term, TermKind::Hole) || env_.terms.contains(term, TermKind::Variable);
}

bool ConstraintSolver::mayUnify(Term left, Term right, std::uint32_t depth) const {
  const TermStore& terms = env_.terms;
  if (left == right || isUnknown(left) || isUnknown(right)) return true;
  if (!hasUnknown(left) && !hasUnknown(right)) return false;
  for (const Term side : {left, right}) {
    if (env_.rewriter.sumOf(side) != nullptr || cipherOf(env_.rewriter, side) != nullptr) return true;
  }
  if (!terms.isApply(left) || !terms.hasHead(right, terms.symbol(left))) return false;
  if (depth == 0 || env_.rewriter.permutationOf(terms.symbol(left)) != nullptr) return true;
  for (std::size_t i = 0; i < terms.arguments(left).size(); ++i) {
    if (!mayUnify(terms.arguments(left)[i], terms.arguments(right)[i], depth - 1)) return false;
  }
  return true;
}

bool ConstraintSolver::occurs(Term unknown, Term term) const {
  const TermStore& terms = env_.terms;
  if (!terms.contains(term, terms.kind(unknown))) return false;
  if (terms.depth(term) >= shallow)
    return std::ranges::count(leavesOf(terms, term, terms.kind(unknown)), unknown) != 0;
  return term == unknown ||
         std::ranges::any_of(terms.arguments(term), [&](Term part) { return occurs(unknown, part); });
}

bool ConstraintSolver::withinLevel(Term recipe, std::uint32_t level) const {
  return !env_.terms.contains(recipe, TermKind::Hole) || level == frames_.length(frame_) ||
         std::ranges::all_of(leavesOf(env_.terms, recipe, TermKind::Hole),
                             [&](Term hole) { return env_.terms.level(hole) <= level; });
}

Term ConstraintSolver::follow(const Problem& problem, Term term) const {
  while (isUnknown(term)) {
    const auto bound = std::ranges::find(problem.values, term, &Equation::left);
    if (bound == problem.values.end()) break;
    term = bound->right;
  }
  return term;
}

Term ConstraintSolver::resolve(const Problem& problem, Term term) {
  if (problem.values.empty()) return term;
  FlatMap<Term, Term> deep;
  const auto apply = [&](Symbol symbol, TermSpan arguments) {
    return env_.rewriter.apply(symbol, arguments);
  };
  return expand(env_.terms, problem.values, term, apply, deep);
}

Term ConstraintSolver::freshHole(Problem& problem, std::uint32_t level, Sort sort) {
  return env_.terms.hole(firstFreshHole + problem.fresh++, level, sort);
}

Term ConstraintSolver::freshSlot(Problem& problem) {
  return env_.terms.variable(firstSlot + problem.fresh++);
}

void ConstraintSolver::solve(Problem problem) {
  if (++problem.branches > maxBranches &&
      (env_.model.theory.theoryClass >= TheoryClass::Xor || !env_.doubts.gap.empty())) {
    return env_.noteGap("unification modulo the equations did not close");
  }
  for (;;) {
    env_.budget.poll(30);
    if (!problem.equations.empty()) {
      const Equation equation = problem.equations.back();
      problem.equations.pop_back();
      if (!solveEquation(problem, equation)) return;
    } else if (!problem.goals.empty()) {
      // Bare unknowns go last: they constrain nothing, and other goals may still bind them.
      auto next = std::ranges::find_if(
          problem.goals, [&](const Goal& goal) { return !isUnknown(follow(problem, goal.message)); });
      if (next == problem.goals.end()) next = problem.goals.begin();
      const Goal goal = *next;
      problem.goals.erase(next);
      if (!solveGoal(problem, goal)) return;
    } else {
      return emit(problem);
    }
  }
}

// Of two unknowns, the one to bind: the one of the wider sort, else a variable, else the later hole.
bool ConstraintSolver::bindsFirst(Term first, Term second) const {
  const TermStore& terms = env_.terms;
  const auto rank = [&](Term unknown) {
    return std::tuple(terms.sort(unknown, env_.signature) == Sort::Any,
                      terms.kind(unknown) == TermKind::Variable, terms.level(unknown), terms.index(unknown));
  };
  return rank(first) > rank(second);
}

bool ConstraintSolver::bind(Problem& problem, Term unknown, Term value) {
  const TermStore& terms = env_.terms;
  if (value == Term::None || !fits(terms.sort(value, env_.signature), terms.sort(unknown, env_.signature)))
    return false;
  if (occurs(unknown, value)) return untangle(problem, unknown, value);
  problem.values.push_back({unknown, value});
  if (terms.kind(unknown) == TermKind::Hole) problem.goals.push_back({terms.level(unknown), value, unknown});
  return true;
}

bool ConstraintSolver::solveEquation(Problem& problem, Equation equation) {
  const bool collapses = !env_.model.theory.xors.empty() || !env_.model.theory.ciphers.empty();
  Term left = collapses ? resolve(problem, equation.left) : follow(problem, equation.left);
  Term right = collapses ? resolve(problem, equation.right) : follow(problem, equation.right);
  if (left == Term::None || right == Term::None) return false;
  if (left == right) return true;
  for (const Term side : {left, right}) {
    if (const XorOperator* plus = env_.rewriter.sumOf(side))
      return solveSumEquation(problem, *plus, left, right);
  }
  if (isUnknown(right) && (!isUnknown(left) || bindsFirst(right, left))) std::swap(left, right);
  if (isUnknown(left)) return bind(problem, left, resolve(problem, right));
  return (hasUnknown(left) || hasUnknown(right)) && solveApplications(problem, left, right);
}

bool ConstraintSolver::solveApplications(Problem& problem, Term left, Term right) {
  const TermStore& terms = env_.terms;
  // The layers of a commuting cipher over an unknown move to the other side.
  for (const auto& [layered, other] : {std::pair(left, right), std::pair(right, left)}) {
    const CommutingCipher* cipher = cipherOf(env_.rewriter, layered);
    Term core = layered;
    Term value = other;
    for (; cipher != nullptr && cipherOf(env_.rewriter, core) == cipher;
         core = terms.arguments(core)[1 - cipher->keyArgument]) {
      value =
          env_.rewriter.apply(terms.symbol(core) == cipher->encrypt ? cipher->decrypt : cipher->encrypt,
                              cipherArguments(*cipher, value, terms.arguments(core)[cipher->keyArgument]));
    }
    if (cipher != nullptr && isUnknown(core) && !occurs(core, value)) return bind(problem, core, value);
  }
  if (!terms.isApply(left) || !terms.hasHead(right, terms.symbol(left))) return false;
  if (terms.depth(left) >= shallow) {
    if (std::ranges::any_of(problem.deep,
                            [&](Equation seen) { return seen.left == left && seen.right == right; })) {
      return true;
    }
    problem.deep.push_back({left, right});
  }
  const auto decompose = [&](Problem& target, Term first, Term second) {
    for (std::size_t i = 0; i < terms.arguments(first).size(); ++i) {
      target.equations.push_back({terms.arguments(first)[i], terms.arguments(second)[i]});
    }
  };
  const Term otherLeft = env_.rewriter.otherForm(left);
  const Term otherRight = env_.rewriter.otherForm(right);
  if (otherLeft != Term::None || otherRight != Term::None) {
    Problem branch = problem;
    if (otherLeft != Term::None) {
      decompose(branch, otherLeft, right);
    } else {
      decompose(branch, left, otherRight);
    }
    solve(std::move(branch));
  }
  decompose(problem, left, right);
  return true;
}

bool ConstraintSolver::solveGoal(Problem& problem, Goal goal) {
  TermStore& terms = env_.terms;
  const Term message = goal.message = resolve(problem, goal.message);
  if (message == Term::None) return false;
  if (isUnknown(message)) {
    Term hole = message;
    if (terms.kind(message) == TermKind::Variable || terms.level(message) > goal.level) {
      hole = freshHole(problem, goal.level, terms.sort(message, env_.signature));
      bind(problem, message, hole);
    }
    problem.recipes.push_back({goal.slot, hole});
    return true;
  }
  if (!terms.contains(message, TermKind::Variable)) {
    // A recipe that needs no special case is the most general solution.
    const Term recipe = frames_.recipe(frames_.prefix(frame_, goal.level), message);
    if (recipe != Term::None && withinLevel(recipe, goal.level)) {
      problem.recipes.push_back({goal.slot, recipe});
      return true;
    }
  }
  if (!terms.isApply(message)) return false;
  if (const XorOperator* plus = publicSum(env_.rewriter, message)) return solveSumGoal(problem, *plus, goal);
  for (const Fact& fact : knowledgeAt(goal.level).facts) {
    env_.budget.poll(1);
    if (!mayUnify(message, fact.message)) continue;
    Problem branch = problem;
    branch.equations.push_back({message, fact.message});
    branch.recipes.push_back({goal.slot, fact.recipe});
    solve(std::move(branch));
  }
  for (const Fact& schema : knowledgeAt(goal.level).schemas) {
    if (mayUnify(message, schema.message)) useSchema(problem, goal, schema);
  }
  if (!env_.signature[terms.symbol(message)].isPublic) return false;
  if (const Term other = env_.rewriter.otherForm(message); other != Term::None)
    composeGoal(problem, goal, other);
  composeGoal(std::move(problem), goal, message);
  return false;
}

// Fresh holes take the place of the schema's variables, and get goals when they are unified.
void ConstraintSolver::useSchema(Problem problem, Goal goal, Fact schema) {
  TermStore& terms = env_.terms;
  const std::uint32_t first = firstFreshHole + problem.fresh;
  problem.fresh += env_.rewriter.ruleVariables();
  const auto hole = [&](Term variable) {
    return terms.hole(first + terms.index(variable), goal.level, terms.sort(variable, env_.signature));
  };
  problem.equations.push_back({goal.message, replaceLeaves(terms, schema.message, TermKind::Variable, hole)});
  problem.recipes.push_back({goal.slot, replaceLeaves(terms, schema.recipe, TermKind::Variable, hole)});
  solve(std::move(problem));
}

void ConstraintSolver::composeGoal(Problem problem, Goal goal, Term form) {
  FewTerms slots;
  for (const Term argument : env_.terms.arguments(form)) {
    const auto twin = std::ranges::find_if(problem.goals, [&](const Goal& other) {
      return other.message == argument && other.level == goal.level;
    });
    if (twin != problem.goals.end()) {
      slots.push_back(twin->slot);
      continue;
    }
    slots.push_back(freshSlot(problem));
    problem.goals.push_back({goal.level, argument, slots.back()});
  }
  problem.recipes.push_back({goal.slot, env_.terms.apply(env_.terms.symbol(form), view(slots))});
  solve(std::move(problem));
}

void ConstraintSolver::emit(const Problem& problem) {
  TermStore& terms = env_.terms;
  const auto apply = [&](Symbol symbol, TermSpan arguments) { return terms.apply(symbol, arguments); };
  FlatMap<Term, Term> deep;
  std::vector<Binding> bindings;
  for (const Equation& solved : problem.recipes) {
    if (terms.kind(solved.left) == TermKind::Hole && terms.index(solved.left) < firstFreshHole) {
      bindings.push_back({solved.left, expand(terms, problem.recipes, solved.right, apply, deep)});
    }
  }
  if (!bindings.empty()) addOnce(*found_, makeSpecialCase(env_, std::move(bindings), firstFreshHole));
}

}  // namespace pibisim
