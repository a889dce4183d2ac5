// Runs the threads of one side up to their next actions.
//
// A name is made when it is first needed, as a symbol of its own applied to the `history` of that moment: the
// copy indices and the messages received so far. The later that is, the more runs it tells apart.
#pragma once

#include <map>

#include "methods/lockstep/case_evaluator.hpp"
#include "methods/lockstep/pairing.hpp"

namespace pibisim::lockstep {

class SymbolicRunner {
 public:
  SymbolicRunner(Workspace& space, Scopes& scopes, Pairer& pairer)
      : space_(space), scopes_(scopes), pairer_(pairer), evaluator_(space) {}

  // Takes the steps that evaluate nothing, and drops the threads that will never act.
  void spread(Threads& threads, std::uint32_t phase, Term history);
  // Replaces each replication by its copies.
  void unfold(Threads& threads);

  // Whether it stands at a Let, or at an action whose operands are not yet evaluated.
  bool mustEvaluate(const Thread& thread) const;
  Cases casesOf(Thread& thread, Term history);
  void take(Thread& thread, const Case& outcome);

  // For a thread at an Input or a Get; `accept` takes a case that succeeds.
  Cases casesOfOffer(Thread& thread, Term offer, Term history);
  void accept(Thread& thread, const Case& outcome);

  Cases casesOfTerms(Thread& thread, TermSpan written, Term history);
  // Goes on with next[branch].
  void advance(Thread& thread, std::size_t branch);

  // The symbol that stands for the Input or Get at which the thread is.
  Symbol symbolOfInput(const Thread& thread) { return symbolFor(inputs_, {thread.place, thread.process}); }

 private:
  template <class Key>
  Symbol symbolFor(std::map<Key, Symbol>& symbols, const Key& key) {
    const auto known = symbols.find(key);
    return known != symbols.end() ? known->second : symbols[key] = space_.vocabulary.addSymbol();
  }
  Place placeUnder(Place parent, std::size_t child);
  void spreadInto(Threads& threads, Thread thread, std::uint32_t phase, Term history);
  Lookup lookupIn(Thread& thread, Term history);
  Term makeName(Thread& thread, Term variable, Term history);
  void makeAllNames(Thread& thread, Term history);

  Workspace& space_;
  Scopes& scopes_;
  Pairer& pairer_;
  CaseEvaluator evaluator_;
  std::map<std::pair<Place, std::size_t>, Place> places_;
  std::map<std::pair<Place, Term>, Symbol> names_;
  std::map<std::pair<Place, ProcessId>, Symbol> inputs_;
};

}  // namespace pibisim::lockstep
