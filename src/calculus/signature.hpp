// Function symbols and sorts (Section 2.1 of the paper).
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/source.hpp"

namespace pibisim {

enum class Symbol : std::uint32_t {};

// Sort::Any admits every message. It is the only sort of an unsorted model, and the sort of a
// tuple's components. A term fits a sort if that sort is Any or the term's own.
enum class Sort : std::uint16_t { Any = 0 };
constexpr bool fits(Sort actual, Sort wanted) { return wanted == Sort::Any || actual == wanted; }

enum class SymbolKind : std::uint8_t {
  FreeName,    // `free a`: arity 0.
  Function,    // `fun`, `const`: an application is always a message.
  Tuple,       // (M1, ..., Mn), one symbol for each arity that the model uses.
  Destructor,  // `reduc`, and the projections: an application fails unless a rule applies.
};

// Each overload is a symbol of its own, so names may repeat.
struct SymbolInfo {
  std::string name;
  SymbolKind kind = SymbolKind::Function;
  std::uint32_t arity = 0;
  bool isPublic = true;
  bool orderedRules = false;          // ProVerif's `otherwise`: the first rule that matches applies.
  std::vector<Sort> argumentSorts{};  // Empty for "all Any". An ill-sorted application fails.
  Sort resultSort = Sort::Any;
  SourceSpan span{};  // Line 0 for a built-in symbol.
};

struct SortInfo {
  std::string name;
  Symbol test{};         // The public destructor is_NAME(x : NAME) -> x. Sort::Any has none.
  bool hasNames = true;  // If not, an attack may not use a fresh name of this sort.
};

struct Signature {
  std::vector<SymbolInfo> symbols;
  std::vector<SortInfo> sorts{{"any", Symbol{}}};

  const SymbolInfo& operator[](Symbol symbol) const { return symbols[static_cast<std::uint32_t>(symbol)]; }
  const SortInfo& operator[](Sort sort) const { return sorts[static_cast<std::uint16_t>(sort)]; }
  bool sorted() const { return sorts.size() > 1; }
  Symbol add(SymbolInfo info) {
    symbols.push_back(std::move(info));
    return static_cast<Symbol>(symbols.size() - 1);
  }
};

}  // namespace pibisim
