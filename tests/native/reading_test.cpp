// The helpers of reading.hpp, and a test that they show every construct.
#include "native/reading.hpp"

#include <catch2/catch.hpp>

#include "calculus/print.hpp"

namespace pibisim::testing {
namespace {

std::string showTerm(const Model& model, Term term) {
  return printTerm(model.signature, model.terms, term,
                   [&](Term leaf) { return model.variableNames[model.terms.index(leaf)]; });
}

std::string showProcess(const Model& model, ProcessId id) {
  const Process& process = model[id];
  const auto term = [&](Term part) { return showTerm(model, part); };
  const auto next = [&](std::size_t i) { return showProcess(model, process.next[i]); };
  const auto rest = [&] { return process.next[0] == ProcessId::Nil ? "" : "; " + next(0); };
  const auto joined = [&](const std::string& sign) {
    std::string text;
    for (std::size_t i = 0; i < process.next.size(); ++i) text += (i == 0 ? "(" : sign) + next(i);
    return text + ")";
  };
  switch (process.kind) {
    case ProcessKind::Parallel:
      return joined(" | ");
    case ProcessKind::Choice:
      return joined(" + ");
    case ProcessKind::Replicate:
      return "!^" + std::to_string(process.number) + " " + next(0);
    case ProcessKind::New:
      return "new " + term(process.binds[0]) + rest();
    case ProcessKind::Input:
      return "in(" + term(process.channel) + "," + term(process.binds[0]) + ")" + rest();
    case ProcessKind::Output:
      return "out(" + term(process.channel) + "," + term(process.value) + ")" + rest();
    case ProcessKind::Let:
      return "(let " + term(process.pattern) + "=" + term(process.value) + " ? " + next(0) + " : " + next(1) +
             ")";
    case ProcessKind::Phase:
      return "phase " + std::to_string(process.number) + rest();
    default:
      return process.kind == ProcessKind::Nil ? "0" : "table";
  }
}

}  // namespace

Model read(const std::string& text, const std::string& path) { return loadModelText(path, text); }

std::string show(const Model& model, const Query& query, const ExtendedProcess& process) {
  std::string text;
  for (const Term name : process.names) text += "new " + showTerm(model, name) + "; ";
  for (std::size_t i = 0; i < process.frame.size(); ++i) {
    text += "{" + query.domain[i] + "=" + showTerm(model, process.frame[i]) + "} ";
  }
  return text + showProcess(model, process.body);
}

std::string showQuery(const Model& model) {
  const Query& query = model.queries.at(0);
  return show(model, query, query.left) + " ~ " + show(model, query, query.right);
}

std::vector<std::string> showRules(const Model& model, const std::vector<Rule>& rules) {
  const LeafNamer namer = [&](Term leaf) {
    const Sort sort = model.terms.sort(leaf, model.signature);
    return "x" + std::to_string(model.terms.index(leaf)) +
           (sort == Sort::Any ? "" : ":" + model.signature[sort].name);
  };
  std::vector<std::string> texts;
  for (const Rule& rule : rules) {
    if (rule.span.line == 0) continue;
    texts.push_back(printTerm(model.signature, model.terms, rule.left, namer) + " = " +
                    printTerm(model.signature, model.terms, rule.right, namer));
  }
  return texts;
}

std::string show(const Diagnostic& diagnostic) {
  return std::to_string(diagnostic.span.line) + ":" + std::to_string(diagnostic.span.column) + ": " +
         diagnostic.message + (diagnostic.hint.empty() ? "" : " [" + diagnostic.hint + "]");
}

std::string errorOf(const std::string& text, const std::string& path) {
  try {
    read(text, path);
  } catch (const InputError& error) {
    return show(error.diagnostic());
  }
  return "accepted";
}

std::vector<std::string> warningsOf(const std::string& text, const std::string& path) {
  std::vector<std::string> texts;
  for (const Diagnostic& remark : read(text, path).remarks) texts.push_back(show(remark));
  return texts;
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

TEST_CASE("every process construct is read") {
  CHECK(showQuery(read("free c. query obs_equiv(new n; in(c,x); if x = n then out(c,x) else phase 2; 0,"
                       "!^3 (0 + 0) | let (y,=c) = (c,c) in out(y,y)).")) ==
        "new n; in(c,x); (let n=x ? out(c,x) : phase 2) ~ (!^3 (0 + 0) | (let (y,c)=(c,c) ? out(y,y) : 0))");
}

}  // namespace pibisim::testing
