#include "frontend/native/parse_process.hpp"

#include <algorithm>
#include <array>

#include "frontend/common/lint.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {

Identifier ProcessParser::sort() {
  program_.sorted = true;
  return tokens_.expectWord("a sort");
}

Binder ProcessParser::binder() {
  Binder result{tokens_.expectWord("a name")};
  if (tokens_.accept(":")) result.sort = sort();
  return result;
}

std::vector<TermExpr> ProcessParser::arguments() {
  return tokens_.at("(") ? tokens_.arguments([&] { return term(); }) : std::vector<TermExpr>();
}

TermExpr ProcessParser::term() {
  const SourceSpan start = tokens_.peek().span;
  const Context::Level level(context_, start);
  TermExpr result;
  if (tokens_.accept("(")) {
    result.form = TermForm::Tuple;
    result.arguments = tokens_.list(")", [&] { return term(); });
    if (result.arguments.size() == 1) return std::move(result.arguments.front());
  } else {
    if (tokens_.peek().kind == TokenKind::Number) {
      tokens_.reject("a term", "numbers are not messages: declare a constant, as in 'const zero.'");
    }
    result.head = tokens_.expectWord("a term");
    // A rule may end in a constant named `choice`, followed by [private].
    if ((result.head.text == "choice" || result.head.text == "diff") && tokens_.at("[") &&
        !tokens_.peek(2).is("]")) {
      result.form = TermForm::Choice;
      for (const std::string_view before : {"[", ","}) {
        tokens_.expect(before);
        result.arguments.push_back(term());
      }
      tokens_.expect("]");
    } else if (tokens_.at("(")) {
      result.form = TermForm::Apply;
      result.arguments = arguments();
    }
  }
  result.span = tokens_.since(start);
  return result;
}

PatternExpr ProcessParser::pattern() {
  const SourceSpan start = tokens_.peek().span;
  const Context::Level level(context_, start);
  PatternExpr result;
  if (tokens_.accept("=")) {
    result.form = PatternForm::Equal;
    result.term = term();
  } else if (tokens_.accept("(")) {
    result.form = PatternForm::Tuple;
    result.parts = tokens_.list(")", [&] { return pattern(); });
    if (result.parts.size() == 1) {
      if (!unaryTuples_) return std::move(result.parts.front());
      warn(context_.model(), tokens_.since(start),
           "as in DeepSec, this pattern is a tuple of one component, which only the attacker can build",
           "remove the parentheses to match the component itself");
    }
  } else {
    if (tokens_.peek().kind != TokenKind::Word) tokens_.reject("a pattern");
    result.binder = binder();
    if (tokens_.at("(")) {
      context_.fail(start, "a pattern cannot take a function's arguments apart",
                    "write '=' before a term to compare with it, or apply a destructor");
    }
  }
  result.span = tokens_.since(start);
  return result;
}

std::unique_ptr<PatternExpr> ProcessParser::variable() {
  auto result = std::make_unique<PatternExpr>();
  result->binder = binder();
  result->span = result->binder.name.span;
  return result;
}

void ProcessParser::append(ProcessExpr& parent, ProcessExpr child) const {
  parent.height = std::max(parent.height, child.height + 1);
  context_.checkNesting(parent.height, parent.span);
  parent.next.push_back(std::move(child));
}

// P | Q | R is one node. P + Q + R is two, since an observer can tell in how many steps a choice is made.
ProcessExpr ProcessParser::process() {
  ProcessExpr left = operand();
  while (tokens_.at("|") || tokens_.at("+")) {
    const Token sign = tokens_.take();
    if (sign.is("+") || left.form != ProcessForm::Parallel) {
      ProcessExpr node{.form = sign.is("+") ? ProcessForm::Choice : ProcessForm::Parallel, .span = sign.span};
      append(node, std::move(left));
      left = std::move(node);
    }
    append(left, operand());
  }
  return left;
}

ProcessExpr ProcessParser::operand() {
  const Token first = tokens_.peek();
  const Context::Level level(context_, first.span);
  ProcessExpr node{.span = first.span};
  if (tokens_.accept("(")) {
    node = process();
    tokens_.expect(")");
  } else if (tokens_.accept("{")) {
    node.form = ProcessForm::Parallel;
    for (ProcessExpr& part : tokens_.list("}", [&] { return substitution(); })) append(node, std::move(part));
  } else if (tokens_.accept("new")) {
    node.form = ProcessForm::New;
    node.pattern = variable();
    node.span = tokens_.since(first.span);
    if (!tokens_.accept(";")) tokens_.reject("';'", "a restriction is written 'new n; P'");
    append(node, operand());
  } else if ((first.is("phase") || first.is("sync")) && tokens_.peek(1).kind == TokenKind::Number) {
    tokens_.take();
    node.form = first.is("phase") ? ProcessForm::Phase : ProcessForm::Sync;
    node.number = tokens_.expectNumber(
        first.is("phase") ? "the number of the phase" : "the number of the barrier", input_limits::phase);
    node.span = tokens_.since(first.span);
    append(node, tokens_.accept(";") ? operand() : ProcessExpr{});
  } else if (first.is("!")) {
    replication(node);
  } else if (first.is("in") || first.is("out")) {
    communication(node);
  } else if (first.is("if") || first.is("let")) {
    test(node);
  } else if (first.kind == TokenKind::Word) {
    call(node);
  } else if (!tokens_.accept("0")) {
    tokens_.reject("a process");
  }
  return node;
}

void ProcessParser::replication(ProcessExpr& node) {
  tokens_.take();
  node.form = ProcessForm::Replicate;
  if (tokens_.accept("^")) {
    node.number = tokens_.expectNumber("the number of copies in a replication", input_limits::copies);
    node.span = tokens_.since(node.span);
    if (node.number == 0) context_.fail(node.span, "a replication needs at least 1 copy");
  }
  append(node, operand());
}

void ProcessParser::communication(ProcessExpr& node) {
  node.form = tokens_.take().is("in") ? ProcessForm::Input : ProcessForm::Output;
  tokens_.expect("(");
  node.terms.push_back(term());
  tokens_.expect(",");
  if (node.form == ProcessForm::Output) {
    node.terms.push_back(term());
  } else if (tokens_.at("(") || tokens_.at("=")) {
    tokens_.reject("a variable", "receive into a variable, then match it: 'in(c,z); let (x,y) = z in'");
  } else {
    node.pattern = variable();
  }
  tokens_.expect(")");
  node.span = tokens_.since(node.span);
  append(node, tokens_.accept(";") ? operand() : ProcessExpr{});
}

void ProcessParser::test(ProcessExpr& node) {
  node.form = tokens_.take().is("if") ? ProcessForm::If : ProcessForm::Let;
  if (node.form == ProcessForm::If) {
    node.terms.push_back(term());
  } else {
    node.pattern = std::make_unique<PatternExpr>(pattern());
  }
  tokens_.expect("=");
  node.terms.push_back(term());
  node.span = tokens_.since(node.span);
  tokens_.expect(node.form == ProcessForm::If ? "then" : "in");
  append(node, operand());
  append(node, tokens_.accept("else") ? operand() : ProcessExpr{});
}

void ProcessParser::call(ProcessExpr& node) {
  static constexpr std::array<std::string_view, 7> prefixes{"if", "in", "let", "new", "out", "phase", "sync"};
  node.form = ProcessForm::Call;
  node.macroName = tokens_.take().text;
  node.terms = arguments();
  // Only a prefix goes on in these ways, so the word may be a misspelt one.
  const Token next = tokens_.peek();
  if (!next.is(";") && next.kind != TokenKind::Word && next.kind != TokenKind::Number) return;
  if (std::string hint = didYouMean(node.macroName, prefixes); !hint.empty()) {
    context_.fail(node.span, quote(node.macroName) + " is not a prefix", std::move(hint));
  }
  if (next.is(";")) {
    context_.fail(next.span, "nothing can follow the call of " + quote(node.macroName) + " with ';'",
                  "only 'new', 'in', 'out', 'phase' and 'sync' have a continuation");
  }
}

ProcessExpr ProcessParser::substitution() {
  ProcessExpr node{.form = ProcessForm::Substitution, .span = tokens_.peek().span};
  node.terms.push_back(term());
  tokens_.expect("/");
  node.pattern = variable();
  node.span = tokens_.since(node.span);
  program_.variables.insert(node.pattern->binder.name.text);
  return node;
}

}  // namespace pibisim::native
