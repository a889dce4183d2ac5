#include "frontend/proverif/settings.hpp"

#include <algorithm>
#include <array>

#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

// Patterns with `diff` are refused where they stand, so allowDiffPatterns is among these.
constexpr auto harmless = std::to_array<std::string_view>({"abbreviateClauses",
                                                           "abbreviateDerivation",
                                                           "allowDiffPatterns",
                                                           "displayDerivation",
                                                           "eqInNames",
                                                           "expandIfTermsToTerms",
                                                           "expandSimplifyIfCst",
                                                           "explainDerivation",
                                                           "inductionLemmas",
                                                           "inductionQueries",
                                                           "interactiveSwapping",
                                                           "maxDepth",
                                                           "maxHyp",
                                                           "movelet",
                                                           "movenew",
                                                           "nounifIgnoreAFewTimes",
                                                           "nounifIgnoreNtimes",
                                                           "preciseActions",
                                                           "preciseLetExpand",
                                                           "predicatesImplementable",
                                                           "reconstructDerivation",
                                                           "reconstructTrace",
                                                           "redundancyElim",
                                                           "redundantHypElim",
                                                           "rejectChoiceTrueFalse",
                                                           "rejectNoSimplif",
                                                           "removeEventsForLemma",
                                                           "removeUselessClausesBeforeDisplay",
                                                           "saturationApplication",
                                                           "selFun",
                                                           "simpEqAll",
                                                           "simplifyDerivation",
                                                           "simplifyProcess",
                                                           "stopTerm",
                                                           "swapping",
                                                           "symbOrder",
                                                           "traceBacktracking",
                                                           "traceDisplay",
                                                           "unifyDerivation",
                                                           "verificationApplication"});

bool oneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool isHarmless(std::string_view name) {
  return name.starts_with("verbose") || name.starts_with("feature") ||
         std::ranges::find(harmless, name) != harmless.end();
}

}  // namespace

void applySetting(Context& context, Script& script, const Word& name, const Word& value) {
  const auto requireDefault = [&](std::initializer_list<std::string_view> defaults) {
    if (oneOf(value.text, defaults)) return;
    context.refuse(value.span, "the value " + quote(value.text) + " of the setting " + quote(name.text));
  };
  if (name.text == "ignoreTypes") {
    script.ignoreTypes = !oneOf(value.text, {"false", "no", "none", "attacker"});
    if (script.ignoreTypes) requireDefault({"true", "yes", "all"});
  } else if (name.text == "attacker") {
    requireDefault({"active"});
  } else if (name.text == "keyCompromise") {
    requireDefault({"none"});
  } else if (name.text == "privateCommOnPublicTerms") {
    requireDefault({"true", "yes"});
  } else if (isHarmless(name.text)) {
    context.note(name.span, "settings that steer ProVerif's proofs or its output are skipped");
  } else {
    std::vector<std::string_view> known(harmless.begin(), harmless.end());
    known.insert(known.end(), {"ignoreTypes", "attacker", "keyCompromise", "privateCommOnPublicTerms"});
    context.refuse(name.span, "the setting " + quote(name.text), didYouMean(name.text, known));
  }
}

}  // namespace pibisim::proverif
