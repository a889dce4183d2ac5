// Reads any bytes as a model. They must be refused with a place that exists, or give a model that is closed
// and well formed: anything else, and any other exception, is a fault.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "calculus/process_walk.hpp"
#include "calculus/walk.hpp"
#include "frontend/load.hpp"
#include "support/decode.hpp"

namespace pibisim {
namespace {

#ifdef PIBISIM_FUZZ_PROVERIF
constexpr const char* path = "input.pv";
#else
constexpr const char* path = "input.apc";
#endif

void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "broken: %s\n", property);
  std::abort();
}

void checkPlace(const Diagnostic& diagnostic) {
  require(!diagnostic.message.empty() && !diagnostic.path.empty(), "a diagnostic has a message and a file");
  require(diagnostic.span.column <= diagnostic.sourceLine.size() + 1, "a column is on its line");
}

std::set<Term> variablesOf(const Model& model, TermSpan roots) {
  Terms present(roots.begin(), roots.end());
  std::erase(present, Term::None);
  std::set<Term> variables;
  for (const Term term : subtermsOf(model.terms, present)) {
    if (!model.terms.isApply(term)) {
      require(model.terms.index(term) < model.variableNames.size(), "a variable has a name");
      variables.insert(term);
      continue;
    }
    require(model.terms.arguments(term).size() == model.signature[model.terms.symbol(term)].arity,
            "an application has its symbol's arity");
  }
  return variables;
}

void checkClosed(const Model& model, const ExtendedProcess& extended) {
  std::vector<std::set<Term>> free(model.processes.size());
  const auto freeIn = [&](ProcessId id) -> std::set<Term>& { return free[static_cast<std::size_t>(id)]; };
  for (const ProcessId id : processesUnder(model, std::array{extended.body})) {
    const Process& process = model[id];
    freeIn(id) = variablesOf(model, termsOf(process));
    for (const ProcessId& next : process.next) {
      freeIn(id).insert(freeIn(next).begin(), freeIn(next).end());
      if (&next != process.next.data()) continue;
      for (const Term bound : process.binds) freeIn(id).erase(bound);
    }
  }
  std::set<Term> unbound = variablesOf(model, extended.frame);
  unbound.merge(freeIn(extended.body));
  for (const Term name : extended.names) unbound.erase(name);
  require(unbound.empty(), "a process is closed");
}

void check(const Model& model) {
  std::ranges::for_each(model.remarks, checkPlace);
  for (const Query& query : model.queries) {
    require(query.left.frame.size() == query.domain.size(), "the left frame has the domain");
    require(query.kind == QueryKind::Deducible || query.right.frame.size() == query.domain.size(),
            "the right frame has the domain");
    checkClosed(model, query.left);
    checkClosed(model, query.right);
  }
}

}  // namespace
}  // namespace pibisim

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pibisim;
  try {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    check(readModel(decodeSource(path, bytes), {}));
  } catch (const InputError& error) {
    checkPlace(error.diagnostic());
  }
  return 0;
}
