// An attack as JSON values. Each function takes a result that has a witness.
#pragma once

#include <nlohmann/json.hpp>

#include "check/check.hpp"

namespace pibisim {

using Json = nlohmann::ordered_json;

// Bytes that are not UTF-8 become U+FFFD.
inline std::string oneLine(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

// The `witness` field of a result.
Json witnessJson(const Model& model, const Result& result);

// The game of an attack on an equivalence, for a reader of the page who picks each of the defender's answers.
// The first round is the opening, and each answer names the next. Rounds left out of a large game are null.
Json gameJson(const Model& model, const Result& result);

}  // namespace pibisim
