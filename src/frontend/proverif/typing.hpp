// Resolves identifiers and checks types. As in ProVerif, this happens whatever `ignoreTypes` says.
#pragma once

#include "frontend/proverif/scope.hpp"

namespace pibisim::proverif {

class Typing {
 public:
  Typing(Context& context, const Script& script, Scope& scope)
      : context_(context), script_(script), scope_(scope) {}

  void process(Node& node);
  Type term(Node& node);
  void expect(Node& node, Type wanted);
  // Checks node.parts against the argument types of the definition that the node names.
  void arguments(Node& node, const Definition& definition);

 private:
  void require(const Node& node, Type wanted) const;
  void requireArity(const Node& node, const Definition& definition) const;
  void operation(Node& node);
  void application(Node& node, const Definition& definition);
  void prefixedTerm(Node& node);
  // Leaves the variables that the prefix binds in scope.
  void prefix(Node& node);
  void bindAll(Node& pattern, bool isName = false);
  const Definition& applied(const Node& node) const;
  // `type` is Any where the context does not say.
  void pattern(Node& node, Type type, const Node* value);
  void variable(Node& node, Type type);
  void components(Node& node, const Definition& definition);

  Context& context_;
  const Script& script_;
  Scope& scope_;
};

}  // namespace pibisim::proverif
