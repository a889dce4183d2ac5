// Reads model text, and gives back what was read or refused as short strings to compare.
#pragma once

#include <string>
#include <vector>

#include "frontend/load.hpp"

namespace pibisim::testing {

Model read(const std::string& text, const std::string& path = "model.apc");

// With all parentheses: "new k; {x=h(k)} (out(c,k) | in(c,y))". Tests are "let PATTERN=VALUE ? P : Q".
std::string show(const Model& model, const Query& query, const ExtendedProcess& process);
// "LEFT ~ RIGHT" for the model's first query.
std::string showQuery(const Model& model);
// Each as "LEFT = RIGHT", with the variables' sorts in a sorted model.
std::vector<std::string> showRules(const Model& model, const std::vector<Rule>& rules);

// "LINE:COLUMN: MESSAGE [HINT]"
std::string show(const Diagnostic& diagnostic);
// The error that the text gives, or "accepted".
std::string errorOf(const std::string& text, const std::string& path = "model.apc");
std::vector<std::string> warningsOf(const std::string& text, const std::string& path = "model.apc");

std::string repeat(const std::string& text, std::size_t count);

}  // namespace pibisim::testing
