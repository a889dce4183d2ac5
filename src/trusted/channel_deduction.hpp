// Whether the attacker can deduce a channel from a concrete frame, by plain saturation.
//
// What saturation finds is deducible in any theory. A message is secret if it has a name that the frame
// lacks, or if it stays out of reach even when sums and commuting ciphers give all their parts away.
#pragma once

#include <map>
#include <memory>

#include "calculus/rewriter.hpp"
#include "support/budget.hpp"

namespace pibisim {

class Deduction {
 public:
  Deduction(Rewriter& rewriter, const Budget& budget);
  ~Deduction();
  Deduction(const Deduction&) = delete;
  Deduction& operator=(const Deduction&) = delete;

  // Throws Undecided where neither answer is sure.
  bool deducible(const Terms& frame, Term message);

  // The answers that took saturation, by frame and message.
  using Answers = std::map<std::pair<Terms, Term>, bool>;
  const Answers& answers() const { return answers_; }

 private:
  class Saturation;
  bool hasUnseenName(const Terms& frame, Term message);
  Saturation& saturated(const Terms& frame, bool generous);

  Rewriter& rewriter_;
  const Budget& budget_;
  Answers answers_;
  std::map<Terms, Terms> namesOfFrames_;
  std::map<std::pair<Terms, bool>, std::unique_ptr<Saturation>> saturations_;
};

}  // namespace pibisim
