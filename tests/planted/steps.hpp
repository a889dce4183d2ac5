// The steps that a planted run is made of. Each adds code to a thread, and the run gets through that code.
#pragma once

#include <array>

#include "planted/play.hpp"

namespace pibisim::planted {

class Steps {
 public:
  Steps(Planted& planted, unsigned inputs, Random& random)
      : planted_(planted), random_(random), play_(planted, inputs, random) {}

 protected:
  // Mostly that of a law's left side.
  Expr compoundValue();
  bool isNative() const;
  Party& thread();
  Expr spell(Party& party, const Expr& value);
  void fork(Party& party);
  // Threads beside the run. Many make the model too large for the full graph, and bring in the random runs.
  void pad();
  void step(Party& party);
  // Inputs that are parts of one instance of a law, mostly at different frame lengths, and tests on them.
  void receiveLinkedInputs(Party& party);
  void sendAnything(Party& party);
  // Two spellings of one value.
  std::array<Expr, 2> equalTerms(Party& one, Party& other);
  void passTest(Party& party);
  void failTest(Party& party);
  // The thread goes on with a channel that the attacker has to deduce.
  void changeChannel(Party& party);
  void choose(Party& party);

  Planted& planted_;
  Random& random_;
  Play play_;

 private:
  Expr anyValue(unsigned depth = 1);
  // What the run does not take.
  Proc byway(const Party& party);
  void branch(Party& party, Proc::Kind kind, std::vector<Expr> terms, std::size_t taken);
  void receiveAnything(Party& party);
  // A pattern for the pair of these values, which binds one and tests the other.
  Expr patternFor(Party& party, const Expr& pair);
  void takeApart(Party& party);
  // Two threads talk on a private channel, which each spells in its own way.
  void relay(Party& sender);
  void startPhase();
  void useTable(Party& writer);

  bool inPhaseOne_ = false;
};

}  // namespace pibisim::planted
