#include "bench/page.hpp"

#include <fmt/core.h>

#include "bench/plots.hpp"
#include "bench/table.hpp"
#include "support/text.hpp"

namespace pibisim::bench {
namespace {

constexpr std::string_view opening = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pibisim: solvers compared</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2330; background: #fff; }
body { max-width: 1240px; margin: 2em auto; padding: 0 1em; }
h2 { margin-top: 1.6em; font-size: 1.2em; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: .3em .7em; border-bottom: 1px solid #dde1e8; text-align: left; white-space: pre; }
th { white-space: normal; }
.notes, figcaption { color: #566072; font-size: 14px; }
.finding { padding: .1em 1em; background: #fdf0ee; border-left: 4px solid #c4331f; overflow-wrap: anywhere; }
.finding h2 { margin-top: .6em; }
.plots { display: flex; flex-wrap: wrap; gap: 1em; }
figure { margin: 0; max-width: min(100%, 560px); }
figcaption span { margin-right: 1em; white-space: nowrap; }
svg { max-width: 100%; font-size: 13px; }
.tick { font-size: 11px; fill: #566072; }
.grid { stroke: #e3e6ec; }
.diagonal { stroke: #8891a1; stroke-dasharray: 5 4; }
polyline { fill: none; stroke: currentColor; stroke-width: 2; }
circle { fill: currentColor; fill-opacity: .7; }
.s0 { color: #0072b2; } .s1 { color: #d55e00; } .s2 { color: #009e73; } .s3 { color: #b8509a; }
.s4 { color: #b88400; } .s5 { color: #3aa3dd; } .s6 { color: #222; } .s7 { color: #7b4fd0; }
</style>
<h1>Solvers compared</h1>
)";

std::string element(std::string_view tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>", tag, escapeHtml(text));
}

std::string toHtml(const Table& table) {
  std::string html = "<div class='scroll'><table>\n";
  for (const auto& row : table) {
    html += "<tr>";
    for (const std::string& cell : row) html += element(&row == &table.front() ? "th" : "td", cell);
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string listOf(const std::vector<std::string>& lines) {
  std::string html;
  for (const std::string& line : lines) html += element("li", line) + '\n';
  return html;
}

std::string cactusFigure(const Comparison& comparison, std::size_t baseline) {
  std::string legend;
  for (std::size_t i = 0; i < comparison.scores.size(); ++i) {
    const Score& score = comparison.scores[i];
    if (score.baseline != baseline) continue;
    legend +=
        fmt::format("<span class='s{}'>&#9679; {}</span> ", i % seriesColours, escapeHtml(score.solver.name));
  }
  return fmt::format("<figure><h3>{} builds</h3>\n{}<figcaption>{}</figcaption></figure>\n",
                     comparison.scores[baseline].solver.isWebAssembly() ? "WebAssembly" : "Native",
                     cactusPlot(comparison, baseline), legend);
}

std::string plotSection(std::string_view heading, std::string_view note, const std::string& figures) {
  if (figures.empty()) return {};
  return fmt::format("<h2>{}</h2>\n<p class='notes'>{}</p>\n<div class='plots'>\n{}</div>\n", heading, note,
                     figures);
}

Table taskTable(const Comparison& comparison) {
  Table table{{"task"}};
  for (const Score& score : comparison.scores) table[0].push_back(score.solver.name);
  for (std::size_t i = 0; i < comparison.tasks.size(); ++i) {
    table.push_back({comparison.tasks[i]});
    for (const Score& score : comparison.scores) {
      table.back().push_back(score.cells[i].answer + '\n' + formatSpread(score.cells[i].solverSeconds));
    }
  }
  return table;
}

}  // namespace

std::string toHtml(const Comparison& comparison) {
  std::string html(opening);
  html += toHtml(summaryTable(comparison));
  html += fmt::format("<ul class='notes'>\n{}</ul>\n", listOf(summaryNotes(comparison)));
  for (const auto& [heading, lines] : troublesOf(comparison)) {
    html +=
        fmt::format("<section class='finding'><h2>{}</h2><ul>\n{}</ul></section>\n", heading, listOf(lines));
  }
  std::string cacti;
  std::string scatters;
  Table solvers{{"solver", "version", "--solver"}};
  for (std::size_t i = 0; i < comparison.scores.size(); ++i) {
    const Solver& solver = comparison.scores[i].solver;
    solvers.push_back({solver.name, solver.version, solver.spec});
    if (comparison.scores[i].baseline == i) {
      cacti += cactusFigure(comparison, i);
    } else {
      scatters += fmt::format("<figure>{}</figure>\n", scatterPlot(comparison, i));
    }
  }
  html += plotSection("Cactus plots", "Each solver's tasks, from its quickest. Lower and longer is better.",
                      cacti);
  html += plotSection("Against the baseline",
                      "Solver time, one point for each task. Above the diagonal is slower than the baseline.",
                      scatters);
  html += "<h2>Answers and solver times</h2>\n" + toHtml(taskTable(comparison));
  html += "<h2>Solvers</h2>\n" + toHtml(solvers);
  return html + "</html>\n";
}

}  // namespace pibisim::bench
