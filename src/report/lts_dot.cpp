// A node shows its block, its class of frames and its first few states, and has the colour of their side.
#include <fmt/core.h>

#include <algorithm>

#include "report/lts_view.hpp"
#include "report/narrator.hpp"
#include "report/palette.hpp"
#include "support/text.hpp"

namespace pibisim::quotient {
namespace {

constexpr std::size_t mostStatesShown = 4;
constexpr std::array<std::string_view, 2> sideColours{"#dbe8fb", "#eedcf8"};
constexpr std::string_view sharedColour = "#dcf2e3";

// For a quoted string, in which Graphviz also reads HTML entities.
std::string inQuotes(std::string_view text) {
  return escaped(harmless(text), "\"\\&", {"\\\"", "\\\\", "&amp;"});
}

std::string line(std::string_view text) { return inQuotes(text) + "\\l"; }

std::string_view colourOf(const View& view, std::uint32_t node) {
  const Side side = view.first(node).side;
  const auto differs = [&](std::uint32_t state) { return view.classes.states[state].side != side; };
  return std::ranges::any_of(view.nodes[node], differs) ? sharedColour : sideColours[indexOf(side)];
}

std::string describe(const State& state, const Classes& classes, const Model& model, const Query& query) {
  std::string places;
  for (const SourceSpan& span : state.threads) {
    places += fmt::format("{}{}{}:{}", places.empty() ? " at " : " | ",
                          span.file == 0 ? "" : model.sources[span.file].path + ":", span.line, span.column);
  }
  std::string text = line(sideNames(query)[indexOf(state.side)] + (places.empty() ? " has ended" : places));
  for (std::size_t i = 0; i < state.frame.size(); ++i)
    text += line(fmt::format("  {} = {}", classes.handles[i], state.frame[i]));
  for (const std::string& row : state.rows) text += line("  row " + row);
  return text;
}

}  // namespace

std::string toDot(const View& view, const Model& model, const Query& query) {
  std::string text =
      "digraph lts {\n"
      "  node [shape=box, style=\"rounded,filled\", fontname=monospace, fontsize=10];\n"
      "  edge [fontname=monospace, fontsize=10];\n";
  for (const auto& [side, node] : view.roots) {
    text += fmt::format("  {0} [shape=plaintext, style=\"\", label=\"{1}\"];\n  {0} -> s{2};\n",
                        wordFor(side), inQuotes(sideNames(query)[indexOf(side)]), node);
  }
  for (std::uint32_t node = 0; node < view.nodes.size(); ++node) {
    const std::vector<std::uint32_t>& states = view.nodes[node];
    std::string label =
        line(fmt::format("class {}, frames F{}", view.first(node).block, view.first(node).frameClass));
    for (std::size_t i = 0; i < std::min(states.size(), mostStatesShown); ++i)
      label += describe(view.classes.states[states[i]], view.classes, model, query);
    if (states.size() > mostStatesShown)
      label += line(fmt::format("and {} more", states.size() - mostStatesShown));
    text += fmt::format("  s{} [fillcolor=\"{}\", label=\"{}\"];\n", node, colourOf(view, node), label);
  }
  for (const auto& [source, target, action] : view.transitions) {
    text += fmt::format("  s{} -> s{} [label=\"{}\"{}];\n", source, target,
                        action.empty() ? "tau" : inQuotes(action), action.empty() ? ", style=dashed" : "");
  }
  return text + "}\n";
}

}  // namespace pibisim::quotient
