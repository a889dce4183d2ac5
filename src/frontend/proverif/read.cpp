// The queries of a ProVerif file: its biprocess, its `equivalence`, or its secrecy claims in order.
#include "frontend/proverif/read.hpp"

#include <algorithm>

#include "calculus/secrecy.hpp"
#include "calculus/walk.hpp"
#include "frontend/common/lint.hpp"
#include "frontend/proverif/declarations.hpp"
#include "frontend/proverif/lowering.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

std::string titleOf(const Node& process, const char* fallback) {
  return std::string(process.form == Form::Call && process.parts.empty() ? process.name : fallback);
}

class QueryWriter {
 public:
  QueryWriter(Context& context, const Script& script)
      : context_(context),
        model_(context.model()),
        script_(script),
        symbols_(context, script),
        destructors_(declareRules(context, script, symbols_)) {}

  void writeAll() {
    if (script_.secondProcess != nullptr) {
      equivalence();
    } else if (script_.claims.empty()) {
      biprocess();
    } else {
      for (const SecrecyClaim& claim : script_.claims) secrecy(claim);
    }
  }

 private:
  Lowering start(std::size_t side = 0) { return {context_, symbols_, destructors_, side}; }

  ProcessId lower(Lowering& lowering, const Node& process, Query& query) const {
    const ProcessId body = lowering.lower(process);
    if (lowering.replicates()) query.sessions = context_.sessions();
    return body;
  }

  void forbidChoice(const Lowering& lowering, const char* property) const {
    if (const Node* choice = lowering.firstChoice()) {
      context_.fail(choice->span, quote(choice->name) + " cannot be used together with " + property);
    }
  }

  void equivalence() {
    if (!script_.claims.empty()) {
      context_.fail(script_.claims[0].span, "a secrecy claim cannot be used together with 'equivalence'");
    }
    Query query;
    query.span = script_.mainSpan;
    const auto side = [&](const Node& process) {
      Lowering lowering = start();
      const ProcessId body = lower(lowering, process, query);
      forbidChoice(lowering, "'equivalence'");
      return body;
    };
    query.left.body = side(*script_.process);
    query.right.body = side(*script_.secondProcess);
    query.leftTitle = titleOf(*script_.process, "the first process");
    query.rightTitle = titleOf(*script_.secondProcess, "the second process");
    model_.queries.push_back(std::move(query));
  }

  void biprocess() {
    Query query;
    query.span = script_.mainSpan;
    Lowering left = start(0);
    query.left.body = lower(left, *script_.process, query);
    if (!script_.hasChoice) {
      warn(model_, script_.mainSpan, "this file states no equivalence property",
           "use choice[M,N], 'equivalence', 'noninterf' or 'weaksecret'");
      return;
    }
    Lowering right = start(1);
    query.right.body = lower(right, *script_.process, query);
    query.leftTitle = "the first choice";
    query.rightTitle = "the second choice";
    model_.queries.push_back(std::move(query));
  }

  void secrecy(const SecrecyClaim& claim) {
    std::vector<Symbol> secrets;
    for (const Secret& secret : claim.secrets) secrets.push_back(symbols_.symbol(*secret.name->definition));
    Lowering lowering = start();
    for (const Secret& secret : claim.secrets) {
      if (!secret.among.empty()) limitToAmong(lowering, secret, secrets);
    }
    Query query;
    query.span = claim.span;
    query.leftTitle = titleOf(*script_.process, "the process");
    const std::size_t before = model_.processes.size();
    query.left.body = lower(lowering, *script_.process, query);
    forbidChoice(lowering, "'noninterf' or 'weaksecret'");
    // The constructions copy the process, and search the signature and the rules for each secret.
    context_.charge(claim.span, 2 * (model_.processes.size() - before) +
                                    secrets.size() * (model_.signature.symbols.size() + ruleTerms_));
    const Sort channel = symbols_.sort(Type::Channel);
    model_.queries.push_back(claim.kind == SecrecyClaim::Kind::Strong
                                 ? strongSecrecyQuery(model_, std::move(query), secrets, channel)
                                 : guessingQuery(model_, std::move(query), secrets[0], channel));
  }

  // The attacker cannot write the values of `among`, which may be secret. It sends a public constant to
  // pick one of them instead, or anything else to pick the first.
  void limitToAmong(Lowering& lowering, const Secret& secret, const std::vector<Symbol>& secrets) {
    Terms values;
    Terms selectors;
    for (const Node* node : secret.among) {
      Symbols::RuleVariables none;
      values.push_back(symbols_.constructorTerm(*node, none));
      for (const Term part : subtermsOf(model_.terms, TermSpan(values).last(1))) {
        if (std::ranges::find(secrets, model_.terms.symbol(part)) == secrets.end()) continue;
        context_.refuse(node->span, "a value of 'among' that contains a secret of the same 'noninterf'");
      }
      if (values.size() == 1) continue;
      SymbolInfo selector;
      selector.name = std::string(secret.name->name) + "_value" + std::to_string(values.size());
      selector.resultSort = symbols_.sort(secret.name->type);
      selectors.push_back(model_.terms.apply(symbols_.invent(std::move(selector))));
    }
    lowering.restrictSecret(*secret.name, values, selectors);
  }

  Context& context_;
  Model& model_;
  const Script& script_;
  Symbols symbols_;
  Destructors destructors_;
  std::size_t ruleTerms_ = model_.terms.size();
};

}  // namespace

Model readProVerif(SourceFile source, const LoadOptions& options) {
  Model model;
  model.sources.push_back(std::move(source));
  Context context(model, options);
  const Script script = readScript(context);
  QueryWriter(context, script).writeAll();
  warnOfUnmentioned(model);
  return model;
}

}  // namespace pibisim::proverif
