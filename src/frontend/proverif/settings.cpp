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
                                                           "cleanupThreshold",
                                                           "color",
                                                           "displayDerivation",
                                                           "eqInNames",
                                                           "eqTreatment",
                                                           "expandIfTermsToTerms",
                                                           "expandSimplifyIfCst",
                                                           "explainDerivation",
                                                           "inductionLemmas",
                                                           "inductionQueries",
                                                           "interactiveSwapping",
                                                           "maxDepth",
                                                           "maxHyp",
                                                           "maxInequalityChain",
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
                                                           "simpEqFinal",
                                                           "simplifyDerivation",
                                                           "simplifyProcess",
                                                           "stopTerm",
                                                           "swapping",
                                                           "symbOrder",
                                                           "traceBacktracking",
                                                           "traceDisplay",
                                                           "unifyDerivation",
                                                           "unifyTrieTermMaxDepth",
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
  using Words = std::initializer_list<std::string_view>;
  const auto isOn = [&](Words on, Words off) {
    if (oneOf(value.text, on) || oneOf(value.text, off)) return oneOf(value.text, on);
    context.fail(value.span, "the setting " + quote(name.text) + " cannot be " + quote(value.text),
                 "it may be " + quote(*on.begin()) + " or " + quote(*off.begin()));
  };
  if (name.text == "ignoreTypes") {
    script.ignoreTypes = isOn({"true", "yes", "all"}, {"false", "no", "none", "attacker"});
  } else if (name.text == "attacker") {
    script.passiveAttacker = isOn({"passive"}, {"active"});
  } else if (name.text == "privateCommOnPublicTerms") {
    script.directOnPublicChannels = isOn({"true", "yes"}, {"false", "no"});
  } else if (name.text == "keyCompromise") {
    if (isOn({"none"}, {"strict", "approx"})) return;
    context.refuse(name.span, "the setting 'keyCompromise'",
                   "ProVerif does not allow it with an equivalence either");
  } else if (isHarmless(name.text)) {
    context.note(name.span, "settings that steer ProVerif's proofs or its output are skipped");
  } else {
    std::vector<std::string_view> known(harmless.begin(), harmless.end());
    known.insert(known.end(), {"ignoreTypes", "attacker", "keyCompromise", "privateCommOnPublicTerms"});
    context.refuse(name.span, "the setting " + quote(name.text), didYouMean(name.text, known));
  }
}

}  // namespace pibisim::proverif
