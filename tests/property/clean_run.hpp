// A campaign within a test, which fails at the first violation.
#pragma once

#include <catch2/catch.hpp>

#include "property/campaign.hpp"

namespace pibisim::property {

// Long enough that a loaded machine changes no outcome.
constexpr double patience = 30;

inline Counts countsOfCleanRun(Campaign campaign) {
  campaign.seconds = patience;
  campaign.mostFailures = 1;
  const Findings findings = run(campaign);
  for (const Failure& failure : findings.failures) FAIL(describe(failure));
  return findings.counts;
}

}  // namespace pibisim::property
