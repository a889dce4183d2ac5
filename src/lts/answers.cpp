#include "lts/answers.hpp"

namespace pibisim {

Answers::Answers(Unfolder& unfolder, const State& attacker, Step step, const State& attacked,
                 const State& defender, const Label& label)
    : unfolder_(unfolder), label_(label), step_(step), target_(attacked.frame) {
  if (step.action != Action::Phase) {
    mover_ = attacker.threads[step.thread];
    if (step.action != Action::Output && unfolder.transitions.kindOf(mover_) == ProcessKind::Output) {
      partner_ = attacker.threads[step.other];
    }
  }
  nodes_.push_back({defender, label.action == Action::Silent, 0, {}});
}

std::uint32_t Answers::unlikeliness(const State& state, std::uint32_t thread, const Thread& model) {
  const Term closure = state.threads[thread].closure;
  unfolder_.env.budget.poll(3 + state.threads.size() / 8);
  const auto twin = std::ranges::find(state.threads, model.role, &Thread::role);
  if (twin != state.threads.end()) {
    if (twin->closure == closure) return 0;
    // Symmetry may have left this thread to stand for the twin.
    if (unfolder_.skeletons.of(twin->closure).digest == unfolder_.skeletons.of(closure).digest) return 2;
  }
  if (unfolder_.env.terms.symbol(closure) != unfolder_.env.terms.symbol(model.closure)) return 8;
  return unfolder_.skeletons.of(closure).digest == unfolder_.skeletons.of(model.closure).digest ? 4 : 6;
}

// A node that has not answered yet is expanded twice: by the label, and then by silent steps.
void Answers::expand() {
  const bool again = std::exchange(silentEdgesNext_, false);
  const Node& node = nodes_[again ? expanded_ - 1 : expanded_++];
  silentEdgesNext_ = !again && !node.answered;
  Term message = Term::None;
  const bool imitates = silentEdgesNext_ ? label_.action != Action::Phase : expanded_ == 1 && node.answered;
  for (const Step step : silentEdgesNext_ ? unfolder_.transitions.stepsFor(node.state, label_, message)
                                          : unfolder_.transitions.silentSteps(node.state)) {
    Edge edge{0, step, message};
    if (imitates) {
      edge.unlikeliness = unlikeliness(node.state, step.thread, mover_);
      const bool communicates =
          step.action != Action::Output &&
          unfolder_.transitions.kindOf(node.state.threads[step.thread]) == ProcessKind::Output;
      if (communicates && partner_) {
        edge.unlikeliness += unlikeliness(node.state, step.other, *partner_);
      } else if (step.other != step_.other) {
        ++edge.unlikeliness;
      }
    }
    edges_.push_back(edge);
  }
  if (expanded_ == 1 && node.answered) edges_.push_back({7, std::nullopt});
  std::ranges::stable_sort(edges_, {}, &Edge::unlikeliness);
  std::ranges::reverse(edges_);
}

void Answers::follow(const Edge& edge) {
  const std::size_t from = expanded_ - 1;
  if (!edge.step) return answers_.push_back(from);
  unfolder_.countStep();
  Node& source = nodes_[from];
  const bool visible = edge.step->action != Action::Silent;
  // The thread that answers takes the mover's role for the time of the step, and its successors keep it.
  std::vector<Thread>& threads = source.state.threads;
  const auto twin = std::ranges::find(threads, mover_.role, &Thread::role);
  const bool swaps = twin != threads.end() && edge.step->action != Action::Phase &&
                     (visible || (from == 0 && source.answered));
  if (swaps) std::swap(twin->role, threads[edge.step->thread].role);
  Conditions conditions;
  std::optional<State> next = unfolder_.transitions.take(source.state, *edge.step, edge.message, conditions);
  if (swaps) std::swap(twin->role, threads[edge.step->thread].role);
  const bool answered = visible || source.answered;
  if (!next || !seen_.insert(identityOf(*next).add(answered ? 1 : 0)).second) return;
  if (visible && !unfolder_.frames.equivalent(target_, next->frame)) return refuted_.push_back(next->frame);
  if (answered) answers_.push_back(nodes_.size());
  nodes_.push_back({std::move(*next), answered, from, std::move(conditions)});
}

const State* Answers::at(std::size_t index) {
  while (index >= answers_.size()) {
    if (!edges_.empty()) {
      const Edge edge = edges_.back();
      edges_.pop_back();
      follow(edge);
    } else if (silentEdgesNext_ || expanded_ < nodes_.size()) {
      expand();
    } else {
      return nullptr;
    }
  }
  return &nodes_[answers_[index]].state;
}

void Answers::addConditionsOf(std::size_t index, Conditions& conditions) {
  for (std::size_t at = answers_[index]; at != 0; at = nodes_[at].parent) {
    conditions.insert(conditions.end(), nodes_[at].conditions.begin(), nodes_[at].conditions.end());
    unfolder_.transitions.addConditionsOf(nodes_[at].state, conditions);
  }
}

}  // namespace pibisim
