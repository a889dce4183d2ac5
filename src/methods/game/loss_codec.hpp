// The losing instances of a position as words that mean the same to every worker: holes and handles are
// given by their places in the position's canonical form.
#pragma once

#include "knowledge/special_case.hpp"
#include "lts/canonical.hpp"

namespace pibisim {

// Nothing if a recipe uses a hole or a handle that the form leaves out.
std::optional<std::vector<std::uint32_t>> encodeLosses(Environment& env, const CanonicalForm& form,
                                                       const SpecialCases& losses);
SpecialCases decodeLosses(Environment& env, const CanonicalForm& form, std::span<const std::uint32_t> words);

}  // namespace pibisim
