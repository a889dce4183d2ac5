// The sorts, symbols and macros that are declared so far. A file sees its own declarations and those of
// its imports, so nothing that a model declares can capture a variable in an imported equation.
#pragma once

#include <unordered_map>

#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

class Globals {
 public:
  Globals(Context& context, const Program& program);

  void declareSort(const Identifier& name);
  // In a sorted model, functions and destructors may share a name if their sorts differ.
  Symbol declareSymbol(const Identifier& name, SymbolInfo info);
  void declareMacro(const Macro& macro);

  // The sort of an annotation, or `otherwise` if it is empty.
  Sort sort(const Identifier& annotation, Sort otherwise) const;
  bool hasSymbol(const Identifier& name) const;
  // The symbols of this name and arity. Throws if there is none; `locals` may then be suggested.
  std::vector<Symbol> useSymbol(const Identifier& name, std::size_t arity,
                                std::span<const std::string_view> locals = {});
  const Macro& useMacro(const Identifier& name);
  // The hint for a name that is not declared, from the symbols and `locals`.
  std::string suggestSymbol(const Identifier& name, std::span<const std::string_view> locals) const;

  // "f(Key, Data) : Data"
  std::string describe(Symbol symbol) const;
  void reportUnused() const;

 private:
  struct Entry {
    Identifier name;
    std::vector<Symbol> symbols{};
    const Macro* macro = nullptr;
    bool used = false;
  };

  bool visible(SourceSpan declaration, SourceSpan use) const;
  bool isMacro(const Entry& entry, SourceSpan use) const;
  std::vector<Symbol> visibleSymbols(const Identifier& name) const;
  Entry& entryFor(const Identifier& name);
  const Entry* find(std::string_view name) const;
  [[noreturn]] void refuseTwice(const Identifier& name, SourceSpan first) const;

  Context& context_;
  const Program& program_;
  Signature& signature_;
  std::unordered_map<std::string_view, Sort> sorts_;
  std::unordered_map<std::string_view, std::size_t> index_;
  std::vector<Entry> entries_;  // In the order of declaration.
};

}  // namespace pibisim::native
