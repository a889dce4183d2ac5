#include "planted/attack.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace pibisim::planted {
namespace {

constexpr std::size_t mostStates = 2000;

// The run has too many states, or its frame is not well formed.
struct CannotTell {};

struct Strand {
  const Proc* code = nullptr;
  Substitution bound;
};

struct Configuration {
  std::vector<Strand> threads;
  Substitution frame;
  std::vector<Expr> rows;
  bool inPhaseOne = false;
  unsigned names = 0;
};

using Configurations = std::vector<Configuration>;

class Runner {
 public:
  // Outside the classic semantics, threads talk silently only on a channel that the attacker cannot deduce.
  // So that this needs no deciding, they talk on `anyChannel`, or else only on the private clink(M).
  Runner(const Algebra& algebra, bool anyChannel) : algebra_(algebra), anyChannel_(anyChannel) {}

  Configuration start(const Proc& process) const {
    Configuration state;
    spawn(state, process, {});
    return state;
  }

  // What the test may give after the steps.
  std::set<bool> outcomes(const Proc& process, const Attack& attack) const {
    Configurations states{start(process)};
    for (const Step& step : attack.steps) {
      addSilentSteps(states);
      Configurations next;
      for (const Configuration& state : states) take(state, step, next);
      states = std::move(next);
    }
    std::set<bool> found;
    for (const Configuration& state : states) {
      const auto value = [&](std::size_t i) { return algebra_.evaluateRecipe(attack.test[i], state.frame); };
      found.insert(attack.test.empty() || (value(0) && value(0) == value(1)));
    }
    return found;
  }

 private:
  bool matches(const Expr& pattern, const Expr& value, Substitution& bound) const {
    if (pattern.head == "=") return algebra_.evaluate(pattern.arguments[0], bound) == value;
    if (pattern.isLeaf()) return isKey(pattern) == isKey(value) && bound.emplace(pattern.head, value).second;
    return value.isTuple() && matches(pattern.arguments[0], value.arguments[0], bound) &&
           matches(pattern.arguments[1], value.arguments[1], bound);
  }

  // Runs the code up to its first steps that others can observe or influence.
  void spawn(Configuration& state, const Proc& code, Substitution bound) const {
    switch (code.kind) {
      case Proc::Kind::Nil:
        return;
      case Proc::Kind::Parallel:
      case Proc::Kind::Replicate:
        spawn(state, code.next.front(), bound);
        return spawn(state, code.next.back(), std::move(bound));
      case Proc::Kind::New:
        bound[code.terms[0].head] = {code.terms[0].head + "#" + std::to_string(++state.names)};
        return spawn(state, code.next[0], std::move(bound));
      case Proc::Kind::Export: {
        const std::optional<Expr> value = algebra_.evaluate(code.terms[1], bound);
        if (!value || !matches(code.terms[0], *value, bound)) throw CannotTell{};
        state.frame[code.terms[0].head] = *value;
        return spawn(state, code.next[0], std::move(bound));
      }
      case Proc::Kind::If:
      case Proc::Kind::Let: {
        const std::optional<Expr> value = algebra_.evaluate(code.terms[1], bound);
        const Expr pattern = code.kind == Proc::Kind::If ? Expr{"=", {code.terms[0]}} : code.terms[0];
        Substitution inner = bound;
        if (value && matches(pattern, *value, inner)) return spawn(state, code.next[0], std::move(inner));
        return spawn(state, code.next[1], std::move(bound));
      }
      case Proc::Kind::Phase:
        if (state.inPhaseOne) return spawn(state, code.next[0], std::move(bound));
        [[fallthrough]];
      default:
        state.threads.push_back({&code, std::move(bound)});
    }
  }

  // The thread stays in the list, as a finished one, so that the others keep their places.
  Configuration advanced(Configuration state, std::size_t thread, std::size_t branch,
                         Substitution bound) const {
    static const Proc finished;
    const Proc& code = *std::exchange(state.threads[thread], {&finished, {}}).code;
    spawn(state, code.next[branch], std::move(bound));
    return state;
  }

  std::optional<Expr> termOf(const Strand& thread, std::size_t index) const {
    return algebra_.evaluate(thread.code->terms[index], thread.bound);
  }

  void deliver(const Configuration& state, const Expr& channel, const Expr& message,
               Configurations& next) const {
    for (std::size_t i = 0; i < state.threads.size(); ++i) {
      const Strand& thread = state.threads[i];
      if (thread.code->kind != Proc::Kind::In || termOf(thread, 0) != channel) continue;
      Substitution bound = thread.bound;
      if (matches(thread.code->terms[1], message, bound))
        next.push_back(advanced(state, i, 0, std::move(bound)));
    }
  }

  void take(const Configuration& state, const Step& step, Configurations& next) const {
    if (step.kind == Step::Kind::StartPhase) {
      Configuration later = state;
      later.inPhaseOne = true;
      for (const Strand& thread : std::exchange(later.threads, {})) {
        if (thread.code->kind == Proc::Kind::Phase) spawn(later, *thread.code, thread.bound);
      }
      next.push_back(std::move(later));
      return;
    }
    const std::optional<Expr> channel = algebra_.evaluateRecipe(step.channel, state.frame);
    if (!channel) return;
    if (step.kind == Step::Kind::Send) {
      if (const auto message = algebra_.evaluateRecipe(step.message, state.frame))
        deliver(state, *channel, *message, next);
      return;
    }
    for (std::size_t i = 0; i < state.threads.size(); ++i) {
      const Strand& thread = state.threads[i];
      if (thread.code->kind != Proc::Kind::Out || termOf(thread, 0) != channel) continue;
      if (const std::optional<Expr> message = termOf(thread, 1))
        next.emplace_back(advanced(state, i, 0, thread.bound)).frame[step.message.head] = *message;
    }
  }

  void silentStepsOf(const Configuration& state, std::size_t index, Configurations& next) const {
    const Strand& thread = state.threads[index];
    const Proc::Kind kind = thread.code->kind;
    if (kind == Proc::Kind::Choice) {
      for (const std::size_t branch : {0, 1}) next.push_back(advanced(state, index, branch, thread.bound));
    } else if (kind == Proc::Kind::Insert) {
      if (const std::optional<Expr> row = termOf(thread, 0))
        next.emplace_back(advanced(state, index, 0, thread.bound)).rows.push_back(*row);
    } else if (kind == Proc::Kind::Get) {
      const std::size_t before = next.size();
      for (const Expr& row : state.rows) {
        Substitution bound = thread.bound;
        if (matches(thread.code->terms[0], row, bound))
          next.push_back(advanced(state, index, 0, std::move(bound)));
      }
      if (next.size() == before) next.push_back(advanced(state, index, 1, thread.bound));
    } else if (kind == Proc::Kind::Out) {
      const std::optional<Expr> channel = termOf(thread, 0);
      const std::optional<Expr> message = termOf(thread, 1);
      if (!channel || !message || !(anyChannel_ || channel->head == "clink")) return;
      const std::size_t before = next.size();
      deliver(state, *channel, *message, next);
      for (std::size_t i = before; i < next.size(); ++i) next[i] = advanced(next[i], index, 0, thread.bound);
    }
  }

  void addSilentSteps(Configurations& states) const {
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (states.size() > mostStates) throw CannotTell{};
      Configurations next;
      for (std::size_t thread = 0; thread < states[i].threads.size(); ++thread)
        silentStepsOf(states[i], thread, next);
      std::move(next.begin(), next.end(), std::back_inserter(states));
    }
  }

  const Algebra& algebra_;
  bool anyChannel_;
};

}  // namespace

bool separates(const Planted& planted) try {
  // The first takes only steps that are surely allowed, and the second all that may be.
  const Runner surely(planted.algebra, planted.semantics == Semantics::Classic);
  const Runner perhaps(planted.algebra, true);
  const auto exceeds = [&](const Proc& one, const Proc& other) {
    const std::set<bool> shown = surely.outcomes(one, planted.attack);
    return !shown.empty() && !std::ranges::includes(perhaps.outcomes(other, planted.attack), shown);
  };
  return exceeds(planted.left, planted.right) || exceeds(planted.right, planted.left);
} catch (const CannotTell&) {
  return false;
}

std::optional<Substitution> frameOf(const Algebra& algebra, const Proc& process) try {
  return Runner(algebra, true).start(process).frame;
} catch (const CannotTell&) {
  return std::nullopt;
}

std::string toText(const Attack& attack) {
  std::string text;
  for (const Step& step : attack.steps) {
    if (step.kind == Step::Kind::StartPhase) {
      text += "start phase 1; ";
    } else {
      text += (step.kind == Step::Kind::Send ? "send " : "receive ") + toText(step.message) + " on " +
              toText(step.channel) + "; ";
    }
  }
  if (attack.test.empty()) return text + "one side alone can do that";
  return text + "test " + toText(attack.test[0]) + " = " + toText(attack.test[1]);
}

}  // namespace pibisim::planted
