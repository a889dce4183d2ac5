// An oracle for a theory given as text, asked about terms given as text.
#pragma once

#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

#include "frontend/load.hpp"
#include "smt/oracle.hpp"

namespace pibisim::test {

struct Asker {
  explicit Asker(const std::string& declarations, const SolverOptions& options = {}, Limits limits = {})
      : model(loadModelText("theory.apc", declarations + "\nquery obs_equiv(0,0).")),
        budget(limits),
        oracle(makeOracle(rewriter, options, stats, budget)) {}

  // Besides the declared symbols: names n0, n1, ..., handles ax0, ..., and the attacker's names own0, ...
  Term term(std::string_view text) { return read(text); }
  Term message(std::string_view text) { return rewriter.normalise(term(text)); }
  Terms frame(const std::vector<std::string>& entries) {
    Terms result;
    for (const std::string& entry : entries) result.push_back(message(entry));
    return result;
  }

  Answer equal(const std::vector<std::string>& entries, std::string_view left, std::string_view right) {
    return oracle->equal(frame(entries), term(left), term(right));
  }
  Answer succeeds(const std::vector<std::string>& entries, std::string_view recipe) {
    return oracle->succeeds(frame(entries), term(recipe));
  }
  Answer deducible(const std::vector<std::string>& entries, std::string_view secret) {
    return oracle->deducible(frame(entries), message(secret));
  }

  Model model;
  Rewriter rewriter{model.signature, model.theory, model.terms};
  SolverStats stats;
  Budget budget;
  std::unique_ptr<Oracle> oracle;

 private:
  Term read(std::string_view& text) {
    const std::string word(text.substr(0, text.find_first_of("(,)")));
    text.remove_prefix(word.size());
    Terms arguments;
    if (text.starts_with('(')) {
      while (!text.starts_with(')')) {
        text.remove_prefix(1);
        arguments.push_back(read(text));
      }
      text.remove_prefix(1);
    }
    const std::vector<SymbolInfo>& symbols = model.signature.symbols;
    const auto symbol = std::ranges::find(symbols, word, &SymbolInfo::name);
    if (symbol != symbols.end())
      return model.terms.apply(static_cast<Symbol>(symbol - symbols.begin()), arguments);
    const auto index = static_cast<std::uint32_t>(std::stoul(word.substr(word.find_first_of("0123456789"))));
    if (word.starts_with("ax")) return model.terms.handle(index);
    return word.starts_with("own") ? model.terms.hole(index, 0) : model.terms.name(index);
  }
};

inline const std::string encryption =
    "free a, b. fun senc/2. fun pair/2. fun h/1. fun pk/1. fun aenc/2.\n"
    "reduc sdec(senc(x,y),y) -> x. reduc adec(aenc(x,pk(y)),y) -> x.\n"
    "reduc fst(pair(x,y)) -> x. reduc snd(pair(x,y)) -> y.\n";
inline const std::string exclusiveOr =
    "const zero. fun xor/2. equation xor(xor(x,y),z) = xor(x,xor(y,z)). equation xor(x,y) = xor(y,x).\n"
    "equation xor(x,zero) = x. equation xor(x,x) = zero.\n";
inline const std::string iteratedHash =
    "const nil. fun cons/2. fun f/2. fun hash/2. equation hash(x,cons(y,nil)) = f(x,y).\n"
    "equation hash(x,cons(y0,cons(y1,z))) = hash(f(x,y0),cons(y1,z)).\n";

}  // namespace pibisim::test
