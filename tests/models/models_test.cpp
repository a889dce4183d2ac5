// Checks every model of the repository against the verdicts in its `// expect:` comments, one for each
// query. A model with a line `// slow` is checked only if PIBISIM_SLOW=1.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "check/check.hpp"
#include "frontend/load.hpp"
#include "support/deep_stack.hpp"

using namespace pibisim;

namespace {

constexpr double secondsForEachQuery = 600;  // Only so that a search that never ends fails the test.

struct Annotations {
  std::vector<std::string> verdicts;
  bool slow = false;
};

Annotations annotationsOf(const std::string& text) {
  const std::string marker = "// expect: ";
  Annotations found;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    found.slow = found.slow || line.starts_with("// slow");
    if (const std::size_t at = line.find(marker); at != std::string::npos) {
      std::istringstream(line.substr(at + marker.size())) >> found.verdicts.emplace_back();
    }
  }
  return found;
}

std::vector<std::string> modelsUnder(const std::string& folder) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".apc") paths.push_back(entry.path().string());
  }
  std::ranges::sort(paths);
  return paths;
}

bool slowModelsWanted() {
  const char* value = std::getenv("PIBISIM_SLOW");
  return value != nullptr && std::string(value) == "1";
}

// `no-attack` and `no-proof` also accept an `unknown` that the search came to by itself, within its time.
bool meets(const Result& result, const std::string& expected) {
  if (!expected.starts_with("no-")) return toString(result.verdict) == expected;
  if (result.verdict != Verdict::Unknown)
    return (result.verdict == Verdict::Attack) == (expected == "no-proof");
  return result.seconds < secondsForEachQuery && !result.reason.starts_with("internal error");
}

void checkModel(const std::string& path, CheckOptions options = {}) {
  INFO(path);
  const Model model = loadModel(path);
  const Annotations annotations = annotationsOf(model.sources.front().text);
  REQUIRE(annotations.verdicts.size() == model.queries.size());
  if (annotations.slow && !slowModelsWanted()) return;
  options.limits.seconds = secondsForEachQuery;
  for (std::size_t query = 0; query < model.queries.size(); ++query) {
    Result result;
    runOnDeepStacks(1, [&](std::size_t) { result = checkQuery(model, query, options); });
    INFO("query " << query + 1 << ": expected " << annotations.verdicts[query] << ", got "
                  << toString(result.verdict) << " " << result.reason);
    CHECK(meets(result, annotations.verdicts[query]));
  }
}

}  // namespace

TEST_CASE("the example models give their expected verdicts") {
  checkModel(GENERATE(from_range(modelsUnder("models"))));
}

TEST_CASE("the regression models give their expected verdicts") {
  checkModel(GENERATE(from_range(modelsUnder("tests/models"))));
}

TEST_CASE("the attacks that were once missed are found with any one reduction off") {
  CheckOptions options;
  options.reductions.eagerFirst = options.reductions.scout = false;
  const ReductionInfo reduction = GENERATE(from_range(allReductions));
  INFO("without " << reduction.name);
  options.reductions.*reduction.flag = false;
  checkModel(GENERATE(from_range(modelsUnder("tests/models/corrected"))), options);
}
