// The model's signature, made from a script's declarations.
//
// With types ignored the model has no sorts, and type converters vanish. Otherwise each type is a sort.
// A data constructor comes with public projections. Symbols that only some models need are made on demand.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

class Symbols {
 public:
  Symbols(Context& context, const Script& script);

  Sort sort(Type type) const { return sorts_[static_cast<std::size_t>(type)]; }
  // The symbol of a free name, a constructor or a table.
  Symbol symbol(const Definition& definition);
  Term apply(const Definition& definition, const Terms& arguments, SourceSpan span);
  Term apply(Symbol symbol, const Terms& arguments, SourceSpan span);
  Term tuple(const Terms& parts, SourceSpan span);
  Term truth(bool value);

  // The numbers of a rule's variables, which grow as new ones are met.
  using RuleVariables = std::map<const Definition*, Term>;
  // A term of names, variables and constructors.
  Term constructorTerm(const Node& node, RuleVariables& variables);

  // Adds a symbol under its own name if the file spells that out, and else invents one.
  Symbol declare(SymbolInfo info);
  // Declares a symbol that the file does not, adding primes to `info.name` until the name is unused.
  Symbol invent(SymbolInfo info);

  // The private symbols below carry a failure as a message: unwrap(wrap(x)) is x, and unwrap(nothing) fails.
  Term wrap(Term value, SourceSpan span);
  Term unwrap(Term wrapped, SourceSpan span);
  Term nothing(Type type = Type::Any);
  // A strict term that is `equal` if left and right are equal, and else `different`.
  Term select(Term left, Term right, Term equal, Term different, SourceSpan span);
  // A private copy of the destructor with one more argument, which it returns where no rule applies.
  Symbol withDefault(Symbol destructor);
  // A public channel for the values of a `query secret`.
  Term channelFor(const std::string& name);

  // The entry for a declared symbol.
  SymbolInfo describe(const Definition& definition) const;

 private:
  Term atLeast(Term left, Term right, SourceSpan span);
  void declareProjections(const Definition& constructor);
  Symbol helper(std::optional<Symbol>& slot, const char* name, SymbolKind kind, std::uint32_t arity);

  Context& context_;
  Model& model_;
  const Script& script_;
  std::vector<Sort> sorts_;
  std::set<std::string, std::less<>> names_;
  std::map<const Definition*, Symbol> symbols_;
  std::optional<Symbol> wrap_;
  std::optional<Symbol> unwrap_;
  std::map<Sort, std::optional<Symbol>> nothings_;
  std::map<Symbol, Symbol> withDefaults_;
  std::map<std::string, Term> channels_;
  std::optional<Symbol> select_;
};

}  // namespace pibisim::proverif
