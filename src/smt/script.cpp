#include "smt/script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/enum_names.hpp"
#include "support/source.hpp"

namespace pibisim::smt {
namespace {

constexpr std::array<std::string_view, 3> statusNames{"sat", "unsat", "unknown"};
constexpr std::string_view formatLine = "(set-info :source |pibisim side condition, dump format 1|)";

class Printer {
 public:
  explicit Printer(const Problem& problem) : problem_(problem), named_(problem.nodes().size()) {}

  std::string print() {
    text_ = "(declare-sort Message 0)\n";
    for (const Declaration& declaration : problem_.declarations()) declare(declaration);
    defineSharedTerms();
    for (const Expr assertion : problem_.assertions()) {
      text_ += "(assert ";
      print(assertion);
      text_ += ")\n";
    }
    return std::move(text_);
  }

 private:
  // Deeper terms are named too, since some solvers parse by recursion.
  static constexpr std::uint32_t maxNesting = 24;

  static std::size_t id(Expr expr) { return static_cast<std::size_t>(expr); }

  void declare(const Declaration& declaration) {
    text_ += "(declare-fun " + declaration.name + " (";
    for (std::uint32_t i = 0; i < declaration.arity; ++i) text_ += i == 0 ? "Message" : " Message";
    text_ += declaration.isPredicate ? ") Bool)\n" : ") Message)\n";
  }

  void defineSharedTerms() {
    const std::vector<Node>& nodes = problem_.nodes();
    std::vector<std::uint32_t> uses(nodes.size());
    for (const Node& node : nodes) {
      for (const Expr operand : node.operands) ++uses[id(operand)];
    }
    std::vector<std::uint32_t> nesting(nodes.size());
    std::vector<bool> isGroundTerm(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Node& node = nodes[i];
      isGroundTerm[i] = node.op == Op::Apply && !problem_[node.function].isPredicate &&
                        std::ranges::all_of(node.operands, [&](Expr e) { return isGroundTerm[id(e)]; });
      for (const Expr operand : node.operands) nesting[i] = std::max(nesting[i], nesting[id(operand)] + 1);
      if (!isGroundTerm[i] || nesting[i] == 0 || (uses[i] < 2 && nesting[i] < maxNesting)) continue;
      text_ += fmt::format("(define-fun t{} () Message ", i);
      print(static_cast<Expr>(i));
      text_ += ")\n";
      named_[i] = true;
      nesting[i] = 0;
    }
  }

  std::string_view head(const Node& node) const {
    switch (node.op) {
      case Op::Equal:
        return "=";
      case Op::Not:
        return "not";
      case Op::And:
        return node.operands.empty() ? "true" : "and";
      case Op::Or:
        return node.operands.empty() ? "false" : "or";
      case Op::Xor:
        return "xor";
      case Op::Implies:
        return "=>";
      default:
        return problem_[node.function].name;
    }
  }

  void print(Expr expr) {
    const Node& node = problem_[expr];
    if (named_[id(expr)] || node.op == Op::Variable) {
      text_ += (node.op == Op::Variable ? 'x' : 't') + std::to_string(id(expr));
    } else if (node.op == Op::Forall) {
      text_ += "(forall (";
      for (std::size_t i = 0; i + 1 < node.operands.size(); ++i) {
        text_ += fmt::format("{}(x{} Message)", i == 0 ? "" : " ", id(node.operands[i]));
      }
      text_ += ") ";
      print(node.operands.back());
      text_ += ')';
    } else if (node.operands.empty()) {
      text_ += head(node);
    } else {
      text_ += '(';
      text_ += head(node);
      for (const Expr operand : node.operands) {
        text_ += ' ';
        print(operand);
      }
      text_ += ')';
    }
  }

  const Problem& problem_;
  std::vector<bool> named_;
  std::string text_;
};

// The X of a line that reads `prefix`X).
std::optional<std::string_view> argumentOf(std::string_view line, std::string_view prefix) {
  if (!line.starts_with(prefix) || !line.ends_with(')')) return std::nullopt;
  return line.substr(prefix.size(), line.size() - prefix.size() - 1);
}

// Whether the line is one declaration, definition or assertion, so that replaying it does nothing else.
bool isProblemCommand(std::string_view line) {
  constexpr std::array<std::string_view, 4> heads{"(declare-sort ", "(declare-fun ", "(define-fun ",
                                                  "(assert "};
  if (std::ranges::none_of(heads, [&](std::string_view head) { return line.starts_with(head); }) ||
      line.find_first_of("|\";") != std::string_view::npos) {
    return false;
  }
  std::size_t depth = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '(') ++depth;
    if (line[i] == ')' && --depth == 0) return i + 1 == line.size();
  }
  return false;
}

}  // namespace

std::string_view toString(Status status) { return statusNames[static_cast<std::size_t>(status)]; }

std::optional<Status> parseStatus(std::string_view text) { return parseEnum<Status>(statusNames, text); }

Script toScript(const Problem& problem) { return {problem.isQuantified(), Printer(problem).print()}; }

std::string toFileText(const DumpedQuery& query) {
  return fmt::format(
      "(set-info :smt-lib-version 2.6)\n(set-logic {})\n{}\n(set-info :status {})\n{}(check-sat)\n(exit)\n",
      logicOf(query.script.quantified), formatLine, toString(query.status), query.script.commands);
}

DumpedQuery parseFileText(const std::string& path, std::string_view text) {
  DumpedQuery query;
  std::uint32_t number = 0;
  const auto refuse = [&](const std::string& message) {
    return InputError(diagnose({{path, std::string(text)}}, {0, std::max(number, 1U), 1, 1}, message,
                               "replay reads the files that --dump-smt writes"));
  };
  for (std::string_view rest = text; !rest.empty();) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    ++number;
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (line == "(check-sat)") return query;
    if (const auto logic = argumentOf(line, "(set-logic ")) {
      if (logic != logicOf(true) && logic != logicOf(false)) throw refuse("the logic must be QF_UF or UF");
      query.script.quantified = logic == logicOf(true);
    } else if (const auto name = argumentOf(line, "(set-info :status ")) {
      const std::optional<Status> status = parseStatus(*name);
      if (!status) throw refuse("the status must be sat, unsat or unknown");
      query.status = *status;
    } else if (isProblemCommand(line)) {
      (query.script.commands += line) += '\n';
    } else if (line.starts_with("(set-info :source |pibisim") && line != formatLine) {
      throw refuse("this version of pibisim reads dump format 1");
    } else if (!line.empty() && !line.starts_with(';') && !line.starts_with("(set-info ")) {
      throw refuse("expected one declaration, definition or assertion on this line");
    }
  }
  throw refuse("the file ends before (check-sat)");
}

}  // namespace pibisim::smt
