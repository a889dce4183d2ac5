// What the stages of one attempt share.
#pragma once

#include "methods/lockstep/unification.hpp"
#include "methods/lockstep/vocabulary.hpp"

namespace pibisim::lockstep {

// Variables of different banks are different, so terms are kept apart without renaming.
enum class Bank : std::uint8_t {
  Stored,   // In a clause.
  Partner,  // In the copy of a solved clause that is resolved with the others.
  Fresh,    // On the way to a clause.
  Witness,  // In place of a hole, where a disequation is supposed false.
};

struct Workspace {
  Workspace(const Model& source, Effort& allowed)
      : model(source), effort(allowed), vocabulary(source, terms), unifier(terms, allowed) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  Term variable(Bank bank, std::uint32_t number) {
    return terms.variable(number * banks + static_cast<std::uint32_t>(bank));
  }
  std::uint32_t numberOf(Term leaf) const { return terms.index(leaf) / banks; }
  Term freshVariable() { return variable(Bank::Fresh, freshVariables++); }
  Terms freshArguments(std::size_t count) {
    Terms arguments(count);
    for (Term& argument : arguments) argument = freshVariable();
    return arguments;
  }

  // Bounds the memory. The proofs that succeed stay far below it.
  void checkSize(std::size_t clauses) const {
    if (clauses > maxClauses || terms.size() > maxTerms) throw BeyondMethod();
  }

  static constexpr std::uint32_t banks = 4;
  static constexpr std::size_t maxClauses = 300000;
  static constexpr std::size_t maxTerms = 3000000;

  const Model& model;
  Effort& effort;
  TermStore terms;
  Vocabulary vocabulary;
  Unifier unifier;
  std::uint32_t freshVariables = 0;
};

}  // namespace pibisim::lockstep
