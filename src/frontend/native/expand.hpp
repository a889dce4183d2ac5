// Turns resolved plain processes into the model's, substituting the arguments of macros. Calls with equal
// arguments share one expansion, so macros that double a process take linear time.
#pragma once

#include <map>
#include <tuple>

#include "frontend/common/barriers.hpp"
#include "frontend/native/build_term.hpp"

namespace pibisim::native {

class Expander {
 public:
  Expander(Context& context, const Globals& globals, bool passiveAttacker)
      : context_(context),
        globals_(globals),
        model_(context.model()),
        passiveAttacker_(passiveAttacker),
        barriers_(context, context.channelSort()) {}

  // Checks the sorts of a macro as far as they are known without its arguments. Adds no process.
  void check(const Macro& macro);

  // From now on, choice[M0,M1] is its argument number `side`.
  void takeSide(std::size_t side) { mode_.side = side; }
  TermBuilder terms() const { return {context_, globals_, mode_}; }
  ProcessId expand(const ProcessExpr& node, Environment& environment);
  ProcessId add(Process process);
  // The whole of one side, with the keeper of its barriers if it has any.
  ProcessId complete(ProcessId body, SourceSpan span) {
    return barriers_.withKeeper(body, barriers_.countsIn(body), span);
  }

 private:
  struct Instance {
    const Macro* macro = nullptr;
    std::size_t side = 0;
    Terms arguments;
    bool operator<(const Instance& other) const {
      return std::tie(macro, side, arguments) < std::tie(other.macro, other.side, other.arguments);
    }
  };

  ProcessId barrier(const ProcessExpr& node, Environment& environment);
  Process prefix(const ProcessExpr& node, Environment& environment);
  void let(const ProcessExpr& node, Environment& environment, Process& process);
  Term pattern(const PatternExpr& node, Environment& environment, Terms& binds);
  Term bind(const Binder& binder, Sort otherwise, Environment& environment, Terms& binds);
  ProcessId call(const ProcessExpr& node, const Environment& environment);

  Context& context_;
  const Globals& globals_;
  Model& model_;
  bool passiveAttacker_;
  Barriers barriers_;
  TermMode mode_;
  std::map<Instance, ProcessId> instances_;
  std::vector<std::size_t> heights_;  // By ProcessId.
};

}  // namespace pibisim::native
