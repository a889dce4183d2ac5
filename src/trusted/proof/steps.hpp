// The labelled semantics on states with holes. Every result comes with the doubts of Messages.
#pragma once

#include "calculus/label.hpp"
#include "smt/oracle.hpp"
#include "trusted/formula.hpp"
#include "trusted/proof/frame_facts.hpp"
#include "trusted/proof/texts.hpp"

namespace pibisim::proof {

struct State {
  Side side = Side::Left;
  std::uint32_t phase = 0;
  std::uint32_t names = 0;  // One more than the greatest index of a name.
  Terms frame{};
  Terms threads{};   // Each is a kind of prefix, applied to a closure and to its channel and message.
  Terms rows{};      // Of all tables.
  Terms excluded{};  // Conditions that are known not to hold. The holes stand only for what meets none.
};

// A step that a state can take. It stays one when holes are filled.
struct Offer {
  Action action = Action::Silent;
  std::uint32_t thread = 0;                 // Of a communication, the sender.
  std::optional<std::uint32_t> receiver{};  // Of a communication.
  std::uint32_t number =
      0;  // The branch of a choice; the row of a look-up, from 1, or 0 for none; the phase.
};

class Steps {
 public:
  // If there is an oracle, it is asked about each channel that is taken for secret.
  Steps(Messages& messages, const Query& query, Semantics semantics, Oracle* oracle);

  State start(Side side);
  // Notes the doubts about the state itself. All else here takes them for settled.
  void doubt(const State& state);
  // Without the exchanges on channels that are not deducible. With `silentOnly`, without any exchange.
  std::vector<Offer> offers(const State& state, bool silentOnly = false);
  // The label that goes with an offer. For an input, the caller adds the message.
  Label labelOf(const State& state, const Offer& offer);
  bool fits(const State& state, const Offer& offer, const Label& label);
  // For an offer that fits the label. Also notes the doubts about the state that it gives.
  State take(State state, const Offer& offer, const Label& label);
  Sort sortOfInput(Term thread) const { return terms_.sort(nodeOf(thread).binds[0], model_.signature); }

  FrameFacts facts;

 private:
  static constexpr std::size_t firstCode = 256;  // After the symbols of lists and of the kinds of prefix.

  ProcessKind kindOf(Term thread) const;
  ProcessId idOf(Term thread) const;
  const Process& nodeOf(Term thread) const { return model_[idOf(thread)]; }
  Term channelOf(Term thread) const { return terms_.arguments(thread)[1]; }
  Term messageOf(Term thread) const { return terms_.arguments(thread).back(); }

  Term valueOf(Term written);
  void run(ProcessId id, State& state);
  void park(ProcessId id, State& state);
  ProcessId resume(Term thread);
  bool accepts(ProcessId id, Term message);
  bool isSecret(const State& state, Term channel);
  void addCommunications(const State& state, std::uint32_t sender, std::vector<Offer>& offers);

  Messages& messages_;
  TermStore& terms_;
  const Model& model_;
  const Query& query_;
  Semantics semantics_;
  Oracle* oracle_;
  Texts texts_;
  Terms slots_;  // The values of the variables of the thread that is running.
};

}  // namespace pibisim::proof
