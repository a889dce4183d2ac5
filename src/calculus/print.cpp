#include "calculus/print.hpp"

namespace pibisim {
namespace {

struct TermPrinter {
  const Signature& signature;
  const TermStore& terms;
  const LeafNamer& namer;
  std::size_t maxLength;
  std::string text{};

  std::string leaf(Term term) const {
    if (term == Term::None) return "fail";
    if (std::string given = namer ? namer(term) : std::string(); !given.empty()) return given;
    if (terms.kind(term) == TermKind::Handle) return "ax_" + std::to_string(terms.index(term) + 1);
    std::string prefix = terms.kind(term) == TermKind::Hole   ? "#n"
                         : terms.kind(term) == TermKind::Name ? "n"
                                                              : "x";
    return prefix.append(std::to_string(terms.index(term)));
  }

  void print(Term term) {
    if (!terms.isApply(term)) {
      text += leaf(term);
      return;
    }
    const SymbolInfo& info = signature[terms.symbol(term)];
    text += info.name;
    if (info.arity == 0 && info.kind != SymbolKind::Tuple) return;
    text += '(';
    for (const Term& argument : terms.arguments(term)) {
      if (&argument != terms.arguments(term).data()) text += ',';
      if (text.size() > maxLength) {
        text += "...";
        break;
      }
      print(argument);
    }
    text += ')';
  }
};

}  // namespace

std::string printTerm(const Signature& signature, const TermStore& terms, Term term, const LeafNamer& namer,
                      std::size_t maxLength) {
  TermPrinter printer{signature, terms, namer, maxLength};
  printer.print(term);
  return std::move(printer.text);
}

}  // namespace pibisim
