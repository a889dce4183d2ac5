// One run between a process and an attacker, both of which are written as the run is played.
//
// Everything starts from a value. To *spell* it is to find a term that has that value: something known
// already, the value's own head over spelt arguments, or a law's other side. A thread may also receive the
// value from the attacker, and the attacker may have a thread send it. So each test passes and each recipe
// works, often only by way of several laws and inputs.
#pragma once

#include <deque>

#include "planted/attack.hpp"

namespace pibisim::planted {

struct Spelling {
  Expr term;
  Expr value;
};

// A thread of the process, or the attacker.
struct Party {
  std::vector<Spelling> known{};
  Proc* end = nullptr;  // Where the thread's code goes on.
  Expr channel{};
  Expr channelRecipe = channel;
};

class Play {
 public:
  // Writes the left side and the attack of `planted`, whose algebra is given.
  Play(Planted& planted, unsigned inputs, Random& random);

  Expr drawValue(bool key, unsigned depth = 1);
  // The left side of a law, with values for its variables.
  Expr drawInstance(const Law& law, Substitution& bound);
  const Law* drawLaw();

  Expr spell(Party& party, const Expr& value, unsigned depth);
  // The head of the form, over spellings of its arguments.
  Expr spellForm(Party& party, const Expr& form, unsigned depth);
  // Applies a function to something that the party knows, and remembers the result. No value if that fails.
  std::pair<Expr, std::optional<Expr>> probe(Party& party);
  bool mayApply(const Party& party, const std::string& function) const;

  // The thread goes on in that branch of the node.
  Proc& append(Party& thread, Proc node, std::size_t branch = 0);
  Expr freshName(const Expr& value, const char* stem);
  Expr bind(Party& thread, const Expr& value);
  // Both give the new variable.
  Expr receive(Party& thread, const Expr& value, unsigned depth);
  Expr send(Party& thread, const Spelling& message);
  // The new thread goes on with the same channel, unless it is given a public one.
  void fork(Party& thread, const std::optional<Expr>& channel);

  Party attacker;
  std::deque<Party> threads;
  std::vector<Proc*> outputs;
  unsigned inputsLeft;
  bool exporting = false;  // Until the first other step, outputs are active substitutions.
  // Values are built around a name that is never sent, and inputs supply their public parts. So the attacker
  // learns what it needs only if it picks the right inputs.
  bool discreet = false;

 private:
  bool isAttacker(const Party& party) const { return &party == &attacker; }
  bool isComposable(const Expr& value) const;
  const Spelling* recall(const Party& party, const Expr& value);
  std::optional<Expr> disguise(const Party& party, const Expr& value);
  Expr drawAtom(bool key);
  const Function* drawFunction(const Party& party);

  Planted& planted_;
  const Algebra& algebra_;
  Random& random_;
  std::vector<Expr> values_;  // That have been received or sent.
  unsigned variables_ = 0;
};

}  // namespace pibisim::planted
