// Options that mean the same in every subcommand that has them.
#pragma once

#include "calculus/model.hpp"
#include "cli/command.hpp"
#include "smt/oracle.hpp"
#include "support/budget.hpp"

namespace pibisim {

void addQueryOption(Usage& usage, std::optional<std::uint32_t>& number, const std::string& help);  // From 1.
void addKindOption(Usage& usage, std::optional<QueryKind>& kind);                                  // --as
void addSemanticsOption(Usage& usage, std::optional<Semantics>& semantics);
void addSessionsOption(Usage& usage, std::uint32_t& sessions);
void addReadingOptions(Usage& usage, Reading& reading);  // --language, --lib and --set
void addLimitOptions(Usage& usage, Limits& limits);      // --timeout and --memory
void addJobsOption(Usage& usage, unsigned& jobs, const std::string& help);
void addSolverOptions(Usage& usage, SolverOptions& solver);  // --solver, --solver-timeout and --dump-smt

// The cores that this process may run on, within its control group's quota.
unsigned availableCores();

// The index, from 0, of the query with this --query number. Throws InputError if the model has none such.
std::size_t queryIndex(const Model& model, std::uint32_t number);

}  // namespace pibisim
