#include "bench/table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pibisim::bench {
namespace {

constexpr std::size_t maxLinesOnTerminal = 20;

std::string threeDigits(double value) {
  return fmt::format("{:.{}f}", value, value >= 100 ? 0 : value >= 10 ? 1 : 2);
}

std::string ratioText(const Comparison& comparison, const Score& score) {
  if (&comparison.scores[score.baseline] == &score) return "baseline";
  return score.ratio ? threeDigits(*score.ratio) : "-";
}

std::string align(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i) text += fmt::format("{:<{}}  ", row[i], widths[i]);
    text += row.back() + '\n';
  }
  return text;
}

}  // namespace

std::string formatSeconds(double seconds) {
  return seconds < 1 ? threeDigits(seconds * 1000) + " ms" : threeDigits(seconds) + " s";
}

std::string formatSpread(const Spread& spread) {
  if (spread.least == spread.most) return formatSeconds(spread.median);
  const double scale = spread.median < 1 ? 1000 : 1;
  return fmt::format("{} ({}-{})", formatSeconds(spread.median), threeDigits(spread.least * scale),
                     threeDigits(spread.most * scale));
}

Table summaryTable(const Comparison& comparison) {
  Table table{
      {"solver", "build", "solved", "PAR-2", "whole time", "solver time", "queries", "peak", "ratio"}};
  for (const bool webAssembly : {false, true}) {
    for (const Score& score : comparison.scores) {
      const Solver& solver = score.solver;
      if (solver.isWebAssembly() != webAssembly) continue;
      const bool showsVersion = solver.name.starts_with(solver.version);
      table.push_back({showsVersion ? solver.name : fmt::format("{} ({})", solver.name, solver.version),
                       std::string(toString(solver.build)),
                       fmt::format("{}/{}", score.solved, comparison.tasks.size()), formatSeconds(score.par2),
                       formatSpread(score.seconds), formatSpread(score.solverSeconds),
                       std::to_string(score.queries),
                       score.peakBytes == 0 ? "-" : fmt::format("{} MiB", score.peakBytes >> 20U),
                       ratioText(comparison, score)});
    }
  }
  return table;
}

std::vector<std::string> summaryNotes(const Comparison& comparison) {
  std::vector<std::string> notes{
      "Times are sums over the tasks of the median (least-most) repetition.",
      "The ratio is of solver times, to the baseline's, by geometric mean: above 1 is slower."};
  if (std::ranges::any_of(comparison.scores, &Solver::isWebAssembly, &Score::solver)) {
    notes.emplace_back("WebAssembly builds have a baseline of their own: their times are not native ones.");
  }
  if (comparison.tasksLeftOut > 0) {
    notes.push_back(
        fmt::format("Tasks left out, since not every solver ran them: {}.", comparison.tasksLeftOut));
  }
  if (comparison.disagreements.empty()) notes.emplace_back("No answers disagree.");
  return notes;
}

Troubles troublesOf(const Comparison& comparison) {
  Troubles troubles{{"Disagreements", comparison.disagreements},
                    {"Slowdowns", comparison.slowdowns},
                    {"Failures", comparison.failures}};
  std::erase_if(troubles, [](const auto& kind) { return kind.second.empty(); });
  return troubles;
}

std::string toText(const Comparison& comparison) {
  std::string text = align(summaryTable(comparison)) + '\n';
  for (const std::string& note : summaryNotes(comparison)) text += note + '\n';
  for (const auto& [heading, lines] : troublesOf(comparison)) {
    text += fmt::format("\n{} ({}):\n", heading, lines.size());
    const std::size_t shown = std::min(lines.size(), maxLinesOnTerminal);
    for (std::size_t i = 0; i < shown; ++i) text += fmt::format("  {}\n", lines[i]);
    if (shown < lines.size()) text += "  ... and more, which --html lists\n";
  }
  return text;
}

}  // namespace pibisim::bench
