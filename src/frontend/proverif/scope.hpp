// Which definition each identifier stands for. Variables shadow each other and the declared symbols.
// Types, process macros, tables and events have their own names, since their places tell them apart.
#pragma once

#include <array>
#include <map>

#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

class Scope {
 public:
  // Declares the built-in types and constants.
  Scope(Context& context, Script& script);

  void declareType(const Word& name);
  Type type(const Word& name);
  // Declares the natural numbers, unless they are declared already.
  void useNumbers();
  bool isDeclared(std::string_view name) const;

  Node* node(Form form, const Word& word);
  // An application of a built-in definition, which no name of the file can hide.
  Node* apply(const Definition& definition, std::vector<Node*> parts, SourceSpan span);

  // The definition is not visible until it is published, so that nothing is recursive.
  Definition& create(Role role, const Word& name, Type type = Type::Any);
  void publish(const Definition& definition);
  // What is declared under this name, among the names that `role` belongs to. Null if nothing is.
  const Definition* findDeclared(Role role, std::string_view name) const;
  // The same, but it throws if nothing is.
  const Definition& declared(Role role, const Word& name) const;

  Definition& bindVariable(const Word& name, Type type);
  // A variable, or else a declared name or function.
  const Definition& identifier(const Word& name) const;
  // The variables bound after a mark are hidden again by unbindTo.
  std::size_t mark() const { return bound_.size(); }
  void unbindTo(std::size_t mark);

 private:
  using Names = std::map<std::string_view, const Definition*>;
  struct Binding {
    std::string_view name;
    const Definition* shadowed = nullptr;
  };

  Context& context_;
  Script& script_;
  std::map<std::string_view, Type> types_;
  std::array<Names, 4> declared_;
  Names variables_;
  std::vector<Binding> bound_;
};

}  // namespace pibisim::proverif
