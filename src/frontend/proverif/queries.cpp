#include "frontend/proverif/queries.hpp"

#include <algorithm>

#include "calculus/secrecy.hpp"
#include "calculus/walk.hpp"
#include "frontend/common/lint.hpp"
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
        destructors_(declareRules(context, script, symbols_)),
        barriers_(context, symbols_.sort(Type::Channel)) {}

  void writeAll() {
    const bool comparesTwo = script_.secondProcess != nullptr || script_.hasChoice;
    for (const SecrecyClaim& claim : script_.claims) {
      if (claim.kind == SecrecyClaim::Kind::RealOrRandom && comparesTwo && callsChoice()) {
        context_.note(claim.span, "'query secret' is skipped beside 'choice' or 'equivalence'");
        continue;
      }
      if (script_.secondProcess != nullptr)
        context_.fail(claim.span, "a secrecy claim cannot be used together with 'equivalence'");
      write(&claim);
    }
    if (!model_.queries.empty()) return;
    if (comparesTwo) return write(nullptr);
    warn(model_, script_.mainSpan, "this file states no equivalence property",
         "use choice[M,N], 'equivalence', 'noninterf', 'weaksecret' or 'query secret x [real_or_random]'");
  }

 private:
  // A `choice` in a macro that is never called compares nothing.
  bool callsChoice() {
    if (script_.secondProcess != nullptr) return true;
    const Variation plain;
    Lowering lowering = start(plain, 0);
    lowering.lower(*script_.process);
    return lowering.firstChoice() != nullptr;
  }

  // The query enforces the restrictions that it can. An attack on it must also work where the events of all
  // the others are forbidden, so that it breaks none; and with no restriction, so that it rests on none.
  void write(const SecrecyClaim* claim) {
    const bool isRandom = claim != nullptr && claim->kind == SecrecyClaim::Kind::RealOrRandom;
    Variation unrestricted{.realOrRandom = isRandom ? claim : nullptr};
    Variation usual = unrestricted;
    Variation cautious{.realOrRandom = unrestricted.realOrRandom, .isCautious = true};
    std::optional<SourceSpan> unenforced;
    bool hopeless = false;
    for (const Restriction& restriction : script_.restrictions) {
      const bool isNamed = isRandom && restriction.query && restriction.query->variable == claim->variable &&
                           restriction.query->publicVariables == claim->publicVariables;
      if (restriction.query && !isNamed) continue;
      const bool checked = isEnforceable(restriction);
      if (checked) cautious.enforced.push_back(&restriction);
      if (!checked) cautious.forbidden.insert(restriction.trigger);
      if (checked && isNamed == isRandom) {
        usual.enforced.push_back(&restriction);
        continue;
      }
      if (!hopeless) unenforced = restriction.span;
      hopeless = hopeless || restriction.trigger == nullptr;
      context_.note(restriction.span,
                    "a restriction of this form does not prune the search, and an attack that may break it "
                    "gives 'unknown'");
    }
    prunes_ = spares_ = false;
    Query query = build(claim, usual);
    const bool isPruned = prunes_;
    if (unenforced || spares_) {
      const Query checked = hopeless ? Query{} : build(claim, cautious);
      query.controls.push_back(
          {checked.left, checked.right,
           "a possible attack may break " +
               (unenforced && !spares_ ? "the restriction on " + context_.describePlace(*unenforced, {})
                                       : "a restriction")});
    }
    if (isPruned) {
      const Query free = build(claim, unrestricted);
      query.controls.push_back(
          {free.left, free.right, "a possible attack works only because a restriction stops a thread"});
    }
    model_.queries.push_back(std::move(query));
  }

  // An event is recorded before it is checked, so one that may be stopped cannot justify another.
  bool isEnforceable(const Restriction& restriction) const {
    context_.charge(restriction.span, script_.restrictions.size());
    return restriction.isCheckable &&
           std::ranges::none_of(script_.restrictions, [&](const Restriction& other) {
             return restriction.demanded.contains(other.trigger) ||
                    std::ranges::any_of(other.events, [&](const Node* event) {
                      return restriction.demanded.contains(event->definition);
                    });
           });
  }

  Query build(const SecrecyClaim* claim, const Variation& variation) {
    Query query;
    query.span = claim != nullptr ? claim->span : script_.mainSpan;
    if (claim != nullptr && variation.realOrRandom == nullptr)
      return secrecy(*claim, variation, std::move(query));
    const Node& first = *script_.process;
    const Node& second = script_.secondProcess != nullptr ? *script_.secondProcess : first;
    for (const std::size_t side : {0, 1}) {
      Lowering lowering = start(variation, side);
      (side == 0 ? query.left : query.right).body = lower(lowering, side == 0 ? first : second, query);
      if (script_.secondProcess != nullptr) forbidChoice(lowering, "'equivalence'");
    }
    if (script_.secondProcess != nullptr) {
      query.leftTitle = titleOf(first, "the first process");
      query.rightTitle = titleOf(second, "the second process");
    } else {
      query.leftTitle =
          claim != nullptr ? "the real " + std::string(writtenName(claim->variable)) : "the first choice";
      query.rightTitle = claim != nullptr ? "a random value" : "the second choice";
    }
    return query;
  }

  Lowering start(const Variation& variation, std::size_t side) {
    return {context_, script_, symbols_, destructors_, barriers_, variation, side};
  }

  ProcessId lower(Lowering& lowering, const Node& process, Query& query) {
    const ProcessId body = lowering.lower(process);
    if (lowering.replicates()) query.sessions = context_.sessions();
    prunes_ = prunes_ || lowering.prunes();
    spares_ = spares_ || lowering.spares();
    return body;
  }

  void forbidChoice(const Lowering& lowering, const char* property) const {
    if (const Node* choice = lowering.firstChoice()) {
      context_.fail(choice->span, quote(choice->name) + " cannot be used together with " + property);
    }
  }

  Query secrecy(const SecrecyClaim& claim, const Variation& variation, Query query) {
    std::vector<Symbol> secrets;
    for (const Secret& secret : claim.secrets) secrets.push_back(symbols_.symbol(*secret.name->definition));
    Lowering lowering = start(variation, 0);
    for (const Secret& secret : claim.secrets) {
      if (!secret.among.empty()) limitToAmong(lowering, secret, secrets);
    }
    query.leftTitle = titleOf(*script_.process, "the process");
    const std::size_t before = model_.processes.size();
    query.left.body = lower(lowering, *script_.process, query);
    forbidChoice(lowering, "'noninterf' or 'weaksecret'");
    // The constructions copy the process, and search the signature and the rules for each secret.
    context_.charge(claim.span, 2 * (model_.processes.size() - before) +
                                    secrets.size() * (model_.signature.symbols.size() + ruleTerms_));
    const Sort channel = symbols_.sort(Type::Channel);
    if (claim.kind == SecrecyClaim::Kind::Strong) warnOfPrivateFunctions(claim);
    return claim.kind == SecrecyClaim::Kind::Strong
               ? strongSecrecyQuery(model_, std::move(query), secrets, channel)
               : guessingQuery(model_, std::move(query), secrets[0], channel);
  }

  void warnOfPrivateFunctions(const SecrecyClaim& claim) {
    const auto function = std::ranges::find_if(script_.definitions, [](const Definition& definition) {
      return definition.role == Role::Constructor && definition.isPrivate && definition.name.span.line != 0;
    });
    const auto isLimited = [](const Secret& secret) { return !secret.among.empty(); };
    if (function == script_.definitions.end() || std::ranges::all_of(claim.secrets, isLimited)) return;
    warn(model_, claim.span, "this checks only the values of the secret that the attacker can build",
         "ProVerif also tries values with private functions, such as " +
             quote(writtenName(function->name.text)) + "; list those that matter with 'among'");
  }

  // The attacker cannot write the values of `among`, which may be secret. It sends a public constant to
  // pick one of them instead, or anything else to pick the first.
  void limitToAmong(Lowering& lowering, const Secret& secret, const std::vector<Symbol>& secrets) {
    Terms values;
    Terms& selectors = selectors_[&secret];
    for (const Node* node : secret.among) {
      Symbols::RuleVariables none;
      values.push_back(symbols_.constructorTerm(*node, none));
      for (const Term part : subtermsOf(model_.terms, TermSpan(values).last(1))) {
        if (std::ranges::find(secrets, model_.terms.symbol(part)) == secrets.end()) continue;
        context_.refuse(node->span, "a value of 'among' that contains a secret of the same 'noninterf'");
      }
      if (selectors.size() + 1 >= values.size()) continue;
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
  Barriers barriers_;
  std::size_t ruleTerms_ = model_.terms.size();
  std::map<const Secret*, Terms> selectors_;
  bool prunes_ = false;  // As Lowering has them, for any process of the query.
  bool spares_ = false;
};

}  // namespace

void writeQueries(Context& context, const Script& script) { QueryWriter(context, script).writeAll(); }

}  // namespace pibisim::proverif
