// Verdicts on small ProVerif models that share a prelude.
#pragma once

#include <catch2/catch.hpp>

#include "check/check.hpp"
#include "frontend/load.hpp"

namespace pibisim::pv_test {

// `broken` is a bitstring that fails, and `undefined` a boolean that does.
constexpr const char* prelude = R"(
  type key.
  free c: channel.
  free a, b, d: bitstring.
  free k: key [private].
  fun h(bitstring): bitstring.
  fun enc(bitstring, key): bitstring.
  reduc forall x: bitstring, y: key; dec(enc(x, y), y) = x.
  reduc forall x: bitstring, y: key; opens(enc(x, y), y) = true.
  letfun broken = dec(a, k).
  letfun undefined = opens(a, k).
)";

inline Verdict verdictOf(const std::string& text, std::size_t query = 0, std::uint32_t sessions = 2) {
  const Model model = loadModelText("test.pv", prelude + text, {.sessions = sessions});
  REQUIRE(query < model.queries.size());
  const Result result = checkQuery(model, query, {});
  UNSCOPED_INFO(text << "\n" << result.reason);
  return result.verdict;
}

inline bool holds(const std::string& text, std::size_t query = 0) {
  return verdictOf(text, query) == Verdict::Equivalent;
}
inline bool breaks(const std::string& text, std::size_t query = 0) {
  return verdictOf(text, query) == Verdict::Attack;
}

inline std::string pair(const std::string& left, const std::string& right, const std::string& declarations) {
  return declarations + " equivalence (" + left + ") (" + right + ")";
}
inline bool same(const std::string& left, const std::string& right, const std::string& declarations = "") {
  return holds(pair(left, right, declarations));
}
inline bool differ(const std::string& left, const std::string& right, const std::string& declarations = "") {
  return breaks(pair(left, right, declarations));
}

// Whether the term evaluates to `value`, which is "fail" for a failure.
inline bool gives(const std::string& term, const std::string& value, const std::string& declarations = "") {
  return same("let result = (" + term + ") in out(c, result) else out(c, (d, d))",
              "out(c, " + (value == "fail" ? "(d, d)" : value) + ")", declarations);
}

// Whether a test of the condition takes the branch "then", the branch "else", or "neither".
inline bool takes(const std::string& condition, const std::string& branch) {
  const std::string both = branch == "then" ? "out(c, a)" : branch == "else" ? "out(c, b)" : "0";
  return same("if " + condition + " then out(c, a) else out(c, b)", both) &&
         same("if " + condition + " then out(c, a)", branch == "then" ? "out(c, a)" : "0");
}

}  // namespace pibisim::pv_test
