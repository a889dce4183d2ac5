#include "methods/graph/quotient.hpp"

#include <fmt/core.h>

#include "lts/depth.hpp"
#include "methods/graph/partition.hpp"
#include "witness/naming.hpp"
#include "witness/words.hpp"

namespace pibisim::quotient {
namespace {

constexpr std::size_t longestTerm = 400;

class Describer {
 public:
  Describer(const Unfolder& unfolder, const Query& query)
      : unfolder_(unfolder), model_(unfolder.env.model), naming_(model_, query) {}

  std::string handle(std::size_t index) const { return naming_.handle(index); }

  State describe(const pibisim::State& state) {
    State described;
    described.side = state.side;
    for (const Term entry : unfolder_.frames.entries(state.frame))
      described.frame.push_back(print(entry, state.side));
    for (const Thread& thread : state.threads) {
      if (thread.code == ProcessId::Nil) {
        described.rows.push_back(print(unfolder_.transitions.runner().rowOf(thread), state.side));
      } else {
        described.threads.push_back(model_[thread.code].span);
      }
    }
    std::ranges::sort(described.threads, {},
                      [](const SourceSpan& span) { return std::tuple(span.file, span.line, span.column); });
    return described;
  }

  // `frameLength` is that of the states which the label leads to.
  std::string describe(const Label& label, std::size_t frameLength) {
    if (label.action == Action::Phase) return fmt::format("phase({})", label.phase);
    const std::string channel = print(label.channel);
    return fmt::format("{}({},{})", wordFor(label.action), channel,
                       label.action == Action::Input ? print(label.message) : handle(frameLength - 1));
  }

 private:
  std::string print(Term term, Side side = Side::Left) {
    const TermStore& terms = unfolder_.env.terms;
    const auto leaf = [&](Term atom) {
      if (terms.kind(atom) == TermKind::Handle) return handle(terms.index(atom));
      return terms.kind(atom) == TermKind::Name ? name(atom, side) : hole(terms.index(atom));
    };
    return printTerm(model_.signature, terms, term, leaf, longestTerm);
  }

  static std::string hole(std::uint32_t index) {
    if (index >= firstSpareHole) return fmt::format("#any{}", index - firstSpareHole + 1);
    return fmt::format("#n{}", index + 1);
  }

  // The names that share one text are k, k[2], k[3], ... as they are first met.
  const std::string& name(Term restricted, Side side) {
    std::string& given = names_[{side, restricted}];
    if (!given.empty()) return given;
    const Term binder = unfolder_.transitions.runner().binderOf(restricted);
    const std::string& text = model_.variableNames[model_.terms.index(binder)];
    const bool taken = std::ranges::count(model_.signature.symbols, text, &SymbolInfo::name) > 0;
    const std::size_t number = ++bearers_[{side, text}] + (taken ? 1 : 0);
    return given = number == 1 ? text : fmt::format("{}[{}]", text, number);
  }

  const Unfolder& unfolder_;
  const Model& model_;
  Naming naming_;
  std::map<std::pair<Side, Term>, std::string> names_;
  std::map<std::pair<Side, std::string>, std::size_t> bearers_;
};

void addStates(const Lts& lts, Describer& describer, const Budget& budget, Classes& classes) {
  const Partition partition(lts, false, budget);
  std::map<std::uint32_t, std::uint32_t> blocks;
  for (Vertex vertex = 0; vertex < boost::num_vertices(lts.graph); ++vertex) {
    budget.poll();
    State state = describer.describe(lts.graph[vertex].state);
    state.frameClass = lts.graph[vertex].node;
    const auto [block, isNew] = blocks.emplace(partition.blocks()[vertex], blocks.size());
    if (isNew) classes.blocks.emplace_back();
    state.block = block->second;
    classes.blocks[state.block].push_back(static_cast<std::uint32_t>(vertex));
    while (classes.handles.size() < state.frame.size())
      classes.handles.push_back(describer.handle(classes.handles.size()));
    classes.states.push_back(std::move(state));
  }
}

// One label leads to each class of frames, so that class's history ends in the text of a transition.
void addTransitions(const Lts& lts, Describer& describer, const Budget& budget, Classes& classes) {
  for (const LtsNode& node : lts.nodes) {
    budget.poll();
    std::vector<std::string> history;
    if (node.label != 0) {
      history = classes.histories[node.parent];
      history.push_back(
          describer.describe(lts.labels[node.label], classes.states[node.vertices[0]].frame.size()));
    }
    classes.histories.push_back(std::move(history));
  }
  for (const auto edge : boost::make_iterator_range(boost::edges(lts.graph))) {
    const Vertex target = boost::target(edge, lts.graph);
    classes.transitions.push_back(
        {static_cast<std::uint32_t>(boost::source(edge, lts.graph)), static_cast<std::uint32_t>(target),
         lts.graph[edge].label == 0 ? std::string() : classes.histories[lts.graph[target].node].back()});
  }
}

}  // namespace

std::optional<Classes> classesOf(const Model& model, std::size_t query, Semantics semantics,
                                 std::uint64_t maxSteps, const Budget& budget) {
  const Program program(model, model.queries[query], semantics, budget);
  Unfolder unfolder(model, program, {}, budget);
  const std::unique_ptr<Lts> lts = unfoldInFull(unfolder, maxSteps, firstDepth(model.theory));
  if (!lts) return std::nullopt;
  Describer describer(unfolder, model.queries[query]);
  Classes classes;
  addStates(*lts, describer, budget, classes);
  addTransitions(*lts, describer, budget, classes);
  classes.doubt = whyNoProof(model.theory, unfolder.env.doubts);
  return classes;
}

}  // namespace pibisim::quotient
