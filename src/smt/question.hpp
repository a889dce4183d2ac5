// Questions in canonical form, so that those which differ only in what cannot matter share one answer.
//
// A question is copied into a store of its own, with only the frame entries that matter, and with its
// handles, names and holes numbered in order of appearance.
#pragma once

#include <optional>
#include <tuple>

#include "calculus/rewriter.hpp"

namespace pibisim::smt {

enum class QuestionKind : std::uint8_t {
  Test,       // Do the recipes succeed, with one value?
  Deduction,  // Is the message deducible?
  Equality,   // Are the two frames statically equivalent?
};

struct Question {
  QuestionKind kind = QuestionKind::Test;
  Terms frame;
  Terms subjects;  // The recipes, the message, or the other frame.

  bool operator<(const Question& other) const {
    return std::tie(kind, subjects, frame) < std::tie(other.kind, other.subjects, other.frame);
  }
};

// `target` works on a copy of the store of `source`, made when the theory was already in it.
Question canonicalTest(const Rewriter& source, Rewriter& target, TermSpan frame, TermSpan recipes);
Question canonicalDeduction(const Rewriter& source, Rewriter& target, TermSpan frame, Term message);
// The frames are equivalent exactly if the answer to each of these is yes.
std::vector<Question> canonicalEqualities(const Rewriter& source, Rewriter& target, TermSpan left,
                                          TermSpan right);

// The answer, where it can be read off the question.
std::optional<bool> trivialAnswer(const Rewriter& rewriter, const Question& question);

}  // namespace pibisim::smt
