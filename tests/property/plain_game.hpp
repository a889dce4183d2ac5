// The bisimulation game and the trace game, played straight from their definitions on the concrete
// interpreter. The attacker has a few enumerated recipes and limited effort, and the defender has every
// answer. So a win is a real attack, and a loss says nothing.
#pragma once

#include <map>
#include <set>

#include "property/repertoire.hpp"
#include "trusted/formula.hpp"
#include "trusted/interpreter.hpp"

namespace pibisim::property {

// On the model's first query.
class PlainGame {
 public:
  explicit PlainGame(const Model& model);

  // `effort` counts steps of the interpreter.
  bool findsAttack(QueryKind kind, std::uint64_t effort);
  // Whether the side has a run with these visible labels whose frame no such run of the other side matches.
  bool traceSeparates(Side side, const std::vector<Label>& trace);
  TermStore& terms() { return interpreter_.evaluator().terms(); }

 private:
  using StateId = Interpreter::StateId;
  using States = std::set<StateId>;

  bool winsBisimulation(StateId one, StateId other);
  bool winsByMoving(StateId mover, StateId defender);
  bool escapes(StateId mover, States followers);

  std::vector<Label> labelsOf(StateId state);
  Terms messagesFor(StateId state, Term channel);
  States successors(StateId state, const Label& label);
  States silentClosure(States states);
  States weakSuccessors(const States& states, const Label& label);
  bool framesDiffer(StateId one, StateId other);
  const Repertoire& repertoireOf(const Terms& frame);

  const Model& model_;
  Budget budget_;
  Interpreter interpreter_;
  StateId left_;
  StateId right_;
  std::uint64_t spent_ = 0;
  std::uint64_t effort_ = 0;
  std::size_t width_ = 0;  // The messages tried at each input.
  std::map<Terms, Repertoire> repertoires_;
  std::map<std::pair<Terms, Terms>, bool> framesDiffer_;
  std::map<std::pair<StateId, Term>, Terms> messages_;
  std::map<std::pair<StateId, StateId>, bool> wins_;
  std::set<std::pair<StateId, States>> visited_;
};

}  // namespace pibisim::property
