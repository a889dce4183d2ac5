// The defender's answers to one step, generated as they are asked for: silent steps, the same label, silent
// steps. The likeliest come first: the thread of the same role, and few silent steps.
#pragma once

#include <deque>
#include <unordered_set>

#include "lts/unfolder.hpp"

namespace pibisim {

class Answers {
 public:
  // `attacked` is what `step` made of `attacker`.
  Answers(Unfolder& unfolder, const State& attacker, Step step, const State& attacked, const State& defender,
          const Label& label);

  // Null past the last. The answers have the frames that are statically equivalent to the attacker's.
  const State* at(std::size_t index);
  // The conditions under which this answer would go otherwise.
  void addConditionsOf(std::size_t index, Conditions& conditions);
  // The frames of the other answers so far.
  const std::vector<FrameId>& refuted() const { return refuted_; }

 private:
  struct Node {
    State state;
    bool answered = false;
    std::size_t parent = 0;
    Conditions conditions;
  };
  struct Edge {
    std::uint32_t unlikeliness = 0;
    std::optional<Step> step;  // None for the answer that does nothing.
    Term message = Term::None;
  };

  void expand();
  void follow(const Edge& edge);
  std::uint32_t unlikeliness(const State& state, std::uint32_t thread, const Thread& model);

  Unfolder& unfolder_;
  Label label_;
  Step step_;
  Thread mover_;
  std::optional<Thread> partner_;
  FrameId target_;
  std::deque<Node> nodes_;
  std::size_t expanded_ = 0;
  std::vector<Edge> edges_;  // Of the node expanded last, the likeliest last.
  std::vector<std::size_t> answers_;
  std::vector<FrameId> refuted_;
  std::unordered_set<Digest, DigestHash> seen_;
  bool silentEdgesNext_ = false;
};

}  // namespace pibisim
