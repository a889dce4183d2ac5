// Tasks x solvers x repetitions, less the runs that a log holds already.
#pragma once

#include <functional>

#include "bench/run_log.hpp"
#include "bench/task.hpp"

namespace pibisim::bench {

// Each argument is SPEC or NAME=SPEC. An unnamed solver is called by its version. Throws InputError for a
// solver that is missing, or whose name stands for another one in the earlier runs.
std::vector<Solver> identifySolvers(const std::vector<std::string>& arguments,
                                    const std::vector<Run>& earlier);

// Told of each new run, with how many are done and how many there are in all.
using RunListener = std::function<void(const Run& run, std::size_t done, std::size_t total)>;

// Appends to the log until all is measured, or an interrupt. Throws InputError if the log's runs had
// another time limit, or another version of a task.
void runCampaign(const std::vector<Task>& tasks, const std::vector<Solver>& solvers,
                 std::uint32_t repetitions, const Setup& setup, RunLog& log, const RunListener& listener);

}  // namespace pibisim::bench
