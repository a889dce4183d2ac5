// Plain and extended processes (Section 2.1), with macros expanded.
//
// Variables are TermKind::Variable terms, and no binder lies in the scope of another binder of the
// same variable. Nodes may be shared. Terms are evaluated strictly: if a subterm fails, so does the term.
#pragma once

#include <vector>

#include "calculus/term.hpp"

namespace pibisim {

enum class ProcessId : std::uint32_t { Nil = 0 };

enum class ProcessKind : std::uint8_t {
  Nil,
  Parallel,   // All of `next`.
  Choice,     // A silent step to one of `next`.
  Replicate,  // `number` copies of next[0].
  New,        // Binds binds[0] to a fresh name of that variable's sort; next[0].
  Input,      // On `channel`, a message that fits the sort of binds[0]; next[0]. A failing channel blocks.
  Output,     // `value` on `channel`; next[0]. Blocks if either fails.
  Let,        // If `value` matches `pattern`, next[0]; if not, or if a term fails, next[1].
              // `if M = N` is a Let that binds nothing.
  Phase,      // Waits for phase `number`; next[0]. Goes on at once in that phase, and ends in a later one.
  Insert,     // A silent step that adds the row `value` for good; next[0]. Blocks if `value` fails.
              // A row is an application of the table's private function symbol.
  Get,        // A silent step to next[0], with any row that matches `pattern` and then, if there is
              // a condition, makes `value` and `expected` evaluate alike; to next[1] if no row does.
};

// In a `pattern`, each variable of `binds` occurs once, under tuples and free functions alone, and
// takes any message that fits its sort. The subterms without them are evaluated and compared.
struct Process {
  ProcessKind kind = ProcessKind::Nil;
  Term channel = Term::None;
  Term value = Term::None;
  Term pattern = Term::None;
  Term expected = Term::None;
  Terms binds{};
  std::vector<ProcessId> next{};
  std::uint32_t number = 0;
  SourceSpan span{};
  bool fromThreadsOnly = false;  // An Input to which the attacker, being passive, cannot send.
};

// The normal form  new names. ({frame[0]/x0} | {frame[1]/x1} | ... | body).  The active substitutions
// are already applied to each other and to the body; `names` are variables, as for New.
struct ExtendedProcess {
  Terms names{};
  Terms frame{};
  ProcessId body = ProcessId::Nil;
};

}  // namespace pibisim
