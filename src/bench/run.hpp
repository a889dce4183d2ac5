// One measurement: one solver on one task, once.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace pibisim::bench {

// How a solver is reached. A WebAssembly build is never timed against a native one.
enum class Build : std::uint8_t { Linked, Native, WebAssembly };
constexpr std::array<std::string_view, 3> buildNames{"linked", "native", "WebAssembly"};
constexpr std::string_view toString(Build build) { return buildNames[static_cast<std::size_t>(build)]; }

enum class Outcome : std::uint8_t {
  Solved,
  Unknown,
  Timeout,
  Error,          // The solver, or the checker, died or reported an error.
  Contradiction,  // The solver gave an answer that the normal forms refute.
};
constexpr std::array<std::string_view, 5> outcomeNames{"solved", "unknown", "timeout", "error",
                                                       "contradiction"};
constexpr std::string_view toString(Outcome outcome) {
  return outcomeNames[static_cast<std::size_t>(outcome)];
}

struct Solver {
  std::string name;  // Unique in a file of results.
  std::string spec;
  std::string version;  // In the solver's own words.
  Build build = Build::Native;

  bool isWebAssembly() const { return build == Build::WebAssembly; }
};

struct Measurement {
  Outcome outcome = Outcome::Error;
  std::string answer;  // If solved: a verdict, or `sat` or `unsat`.
  std::string reason;  // If not.
  double seconds = 0;
  double solverSeconds = 0;
  std::uint64_t queries = 0;
  std::uint64_t peakBytes = 0;  // 0 for a replayed query.
};

struct Run {
  Solver solver;
  std::string task;      // FILE:QUERY for a model, FILE for a dumped query.
  std::string digest;    // Of what the task asks.
  std::string expected;  // The status that a dumped query states, if it is sat or unsat.
  std::uint32_t repetition = 1;
  double timeout = 0;
  Measurement measurement;
};

}  // namespace pibisim::bench
