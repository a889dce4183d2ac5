// A comparison in words and figures, the same for the terminal and for the page.
#pragma once

#include "bench/comparison.hpp"

namespace pibisim::bench {

using Table = std::vector<std::vector<std::string>>;  // The first row holds the headings.

std::string formatSeconds(double seconds);
std::string formatSpread(const Spread& spread);

Table summaryTable(const Comparison& comparison);
// How to read the summary.
std::vector<std::string> summaryNotes(const Comparison& comparison);
// Disagreements, slowdowns and failures, where there are any: each a heading with its lines.
using Troubles = std::vector<std::pair<std::string, std::vector<std::string>>>;
Troubles troublesOf(const Comparison& comparison);

std::string toText(const Comparison& comparison);

}  // namespace pibisim::bench
