// Brings an extended process (Section 2.1) into the normal form  new names. (frame | body).
//
// A first walk opens restrictions, parallel compositions and macros, and notes which term defines each
// variable. Values are then computed on demand, which orders the substitutions and finds their cycles.
#pragma once

#include <deque>

#include "frontend/native/expand.hpp"

namespace pibisim::native {

class Flattener {
 public:
  // With `openAll`, even the restrictions that are above no substitution move to the top.
  Flattener(Context& context, const Globals& globals, Expander& expander, const Macro& root, bool openAll);
  Flattener(const Flattener&) = delete;
  Flattener& operator=(const Flattener&) = delete;

  const ExtendedProcess& process() const { return process_; }
  // The exported variables, in the order of the frame.
  const std::vector<Identifier>& domain() const { return domain_; }
  // The value of what is exported, or restricted at the top, under this name; Term::None if nothing is.
  Term valueOf(const Identifier& name) const;
  // The names that have such a value.
  std::vector<std::string_view> names() const;

 private:
  struct Scope;
  enum class Role : std::uint8_t { Exported, Restricted, Argument };
  // A variable, a restricted name, or the argument of a macro.
  struct Cell {
    Role role = Role::Argument;
    const Binder* binder = nullptr;
    const TermExpr* definition = nullptr;
    const Scope* scope = nullptr;  // Of the definition.
    Sort sort = Sort::Any;
    bool started = false;
    Term value = Term::None;
  };
  struct Scope {
    Environment environment;
    std::vector<Cell*> cells;  // By slot.
  };

  Scope& addScope(const Macro& macro);
  Cell& addCell(Role role, const Binder& binder);
  void open(const ProcessExpr& node, Scope& scope);
  void openCall(const ProcessExpr& node, const Scope& scope);
  void define(const ProcessExpr& node, const Scope& scope);
  Term compute(Cell& cell);

  Context& context_;
  const Globals& globals_;
  Expander& expander_;
  bool openAll_;
  std::deque<Scope> scopes_;
  std::deque<Cell> cells_;
  std::unordered_multimap<std::string_view, const Cell*> named_;
  std::vector<const Cell*> exported_;
  std::vector<std::pair<const ProcessExpr*, Scope*>> plainParts_;
  ExtendedProcess process_;
  std::vector<Identifier> domain_;
};

}  // namespace pibisim::native
