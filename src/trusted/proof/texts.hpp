// What the checker reads off the text of processes.
#pragma once

#include <map>

#include "calculus/model.hpp"
#include "trusted/proof/allowance.hpp"
#include "trusted/proof/certificate.hpp"

namespace pibisim::proof {

// The test of an Input, a Let or a Get: a message and the values of `parts` match `patterns`, in which
// variable i stands for binds[i].
struct Test {
  Terms parts;
  Terms patterns;
  std::uint32_t variables = 0;
};

// Nodes with one `code` are the same process, if their variables have the same values in this order.
struct Text {
  std::uint32_t code = 0;  // 0 if it never communicates or inserts, and so is as good as Nil.
  Terms variables;
  Test test;
};

class Texts {
 public:
  // `terms` extends the model's store. Throws Undecided for a kind of process that is not covered.
  Texts(const Model& model, const Query& query, TermStore& terms, Allowance& allowance);

  const Text& operator[](ProcessId id) const { return texts_[static_cast<std::size_t>(id)]; }
  ProcessId nodeWithCode(std::uint32_t code) const { return nodes_[code]; }
  const std::set<std::uint32_t>& phases() const { return phases_; }
  // Equal for two extended processes that differ only in the names of their variables.
  Numbers spelling(const ExtendedProcess& process);

 private:
  Numbers spell(TermSpan written, std::span<const ProcessId> next, Terms& variables);
  Test testOf(const Process& node);

  const Model& model_;
  TermStore& terms_;
  Allowance& allowance_;
  std::vector<Text> texts_;
  std::vector<ProcessId> nodes_{ProcessId::Nil};
  std::set<std::uint32_t> phases_{0};
};

// Throws Undecided if matching a part of this left side, below its root, could need a permutation.
void refuseOverlapWithPermutations(const Model& model, Term side);

}  // namespace pibisim::proof
