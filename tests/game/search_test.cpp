#include <catch2/catch.hpp>
#include <filesystem>

#include "check/check.hpp"
#include "frontend/load.hpp"
#include "methods/game/position_table.hpp"

using namespace pibisim;

namespace {

// The lazy search alone: by default, small models never reach it.
CheckOptions lazyOnly() {
  CheckOptions options;
  options.reductions.eagerFirst = false;
  options.reductions.lockstep = false;
  options.reductions.scout = false;
  return options;
}

Result check(const std::string& text, const CheckOptions& options) {
  return checkQuery(loadModelText("test.apc", text), 0, options);
}

std::size_t modalities(const Witness& witness) {
  return static_cast<std::size_t>(std::ranges::count(witness.formulas, FormulaKind::Can, &Formula::kind));
}

Digest key(std::uint64_t number) { return Digest{}.add(number).add(1); }

const std::string cryptography = R"(set semantics = private.
  free c, a, b, c1, c2, c3, c4. fun senc/2. reduc sdec(senc(x,y),y) -> x.
)";

}  // namespace

TEST_CASE("each reduction gives the verdicts of the full graph") {
  CheckOptions plain;
  for (const ReductionInfo& reduction : allReductions) plain.reductions.*reduction.flag = false;
  for (const char* folder : {"models/semantics", "tests/models/generated"}) {
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      const Model model = loadModel(file.path().string());
      for (std::size_t query = 0; query < model.queries.size(); ++query) {
        INFO(file.path() << " query " << query + 1);
        const Verdict expected = checkQuery(model, query, plain).verdict;
        REQUIRE(expected != Verdict::Unknown);
        CHECK(checkQuery(model, query, lazyOnly()).verdict == expected);
        if (std::string_view(folder) != "models/semantics") continue;
        for (const ReductionInfo& reduction : allReductions) {
          INFO("without " << reduction.name);
          CheckOptions options = lazyOnly();
          options.reductions.*reduction.flag = false;
          CHECK(checkQuery(model, query, options).verdict == expected);
        }
      }
    }
  }
}

TEST_CASE("the reductions shrink the search") {
  const auto [flag, text] = GENERATE(table<bool Reductions::*, std::string>({
      {&Reductions::canonical,
       "let R(m) = new k; out(c,senc(m,k)). let S(m) = R(m) | R((m,m)) | R((m,a,a)). query obs_equiv(S(a), "
       "S(b))."},
      {&Reductions::symmetry, "query obs_equiv(new k; !^4 out(c,senc(a,k)), new k; !^4 out(c,senc(b,k)))."},
      {&Reductions::forget,
       "let R(m) = new k; ((in(c,x); out(c,x)) | (in(c,y); out(c,y); out(c,senc(m,k)))). query "
       "obs_equiv(R(a), R(b))."},
      {&Reductions::partialOrder,
       "let R(d,m) = new k; in(d,x); out(d,senc((x,m),k)). let S(m) = R(c1,m) | R(c2,m) | R(c3,m). query "
       "obs_equiv(S(a), S(b))."},
      {&Reductions::bisimilarityFirst,
       "let R(k,m) = in(c,x); new n; out(c,senc((x,n,m),k)). let S(m) = new k; new l; (R(k,m) | R(l,m) | "
       "R(k,a) | R(l,(a,a))). query trace_equiv(S(a), S(b))."},
  }));
  INFO(text);
  CheckOptions without = lazyOnly();
  without.reductions.*flag = false;
  const Result on = check(cryptography + text, lazyOnly());
  const Result off = check(cryptography + text, without);
  CHECK(on.verdict == Verdict::Equivalent);
  CHECK(off.verdict == Verdict::Equivalent);
  CHECK(on.stats.transitions < off.stats.transitions);
}

TEST_CASE("a small model is decided by partition refinement, with a formula of least depth") {
  const Result result = check(
      "free c, d, a, b. query obs_equiv(out(c,a); out(c,a); out(c,a) | out(d,a), out(c,a); out(c,a); "
      "out(c,b) | out(d,b)).",
      {});
  CHECK(result.method == "partition refinement");
  CHECK(modalities(result.witness.value_or(Witness{})) == 1);
}

TEST_CASE("an attack at the end of a long run is found, and loses the steps that it does not need") {
  const std::string text = cryptography + R"(
    let Relay(k,l) = in(c,x); let y = sdec(x,k) in out(c,senc(y,l)).
    let Noise = new k; in(c,x); out(c,senc(x,k)); in(c,y); out(c,senc(y,k)).
    let S(m) = new k1; new k2; new k3; new k4; new k5;
      (!^4 Noise | out(c,senc(m,k1)) | Relay(k1,k2) | Relay(k2,k3) | Relay(k3,k4) | Relay(k4,k5) | Relay(k5,c1)).
    query trace_equiv(S(a), S(b)).)";
  const Result result = check(text, {});
  CHECK(result.verdict == Verdict::Attack);
  CHECK(modalities(result.witness.value_or(Witness{})) == 11);
}

TEST_CASE("jobs and a small memory limit leave the verdicts alone") {
  const Model model = loadModel("models/privacy/bac_readers.apc");
  CheckOptions options = lazyOnly();
  options.jobs = GENERATE(1U, 2U, 5U);
  PositionTable small(1U << 17U);
  options.table = &small;
  CHECK(checkQuery(model, 0, options).verdict == Verdict::Attack);
  CHECK(checkQuery(model, 1, options).verdict == Verdict::Equivalent);
}

TEST_CASE("a search that is cut off is no proof") {
  const std::string text = R"(free c, a. const nil. fun cons/2. fun last/1.
    equation last(cons(x,nil)) = x.
    equation last(cons(x,cons(y,z))) = last(cons(y,z)).
    query obs_equiv(new k; in(c,x); if last(x) = k then out(c,a), in(c,x)).)";
  CheckOptions options;
  options.depth = 5;
  const Result result = check(text, options);
  CHECK(result.verdict == Verdict::Unknown);
  CHECK_THAT(result.reason, Catch::Contains("to depth 5"));
}

TEST_CASE("an initial frame whose knowledge is incomplete allows no proof, on either side") {
  const std::string text = R"(fun enc/2. fun again/2. fun mix/2.
    equation again(enc(x,r),u) = enc(x,mix(r,u)).
    let Plain = new n; {n/x}.
    let Malleable = new m; new r; {enc(m,r)/x}.)";
  const std::string query =
      GENERATE("query obs_equiv(Plain, Malleable).", "query trace_equiv(Malleable, Plain).");
  CHECK(check(text + query, lazyOnly()).verdict == Verdict::Unknown);
}

TEST_CASE("session queries point to --as") {
  const Result result = check("free c. query session_equiv(out(c,c), out(c,c)).", {});
  CHECK(result.verdict == Verdict::Unknown);
  CHECK_THAT(result.reason, Catch::Contains("--as"));
}

TEST_CASE("a full position table drops its cheap entries") {
  PositionTable table(1U << 18U);
  for (std::uint64_t i = 0; i < 100; ++i) table.record({key(i), true, 20, {7}});
  for (std::uint64_t i = 100; i < 100000; ++i) table.record({key(i), true, 1, {}});
  std::size_t kept = 0;
  for (std::uint64_t i = 100; i < 100000; ++i) kept += table.find(key(i)) ? 1 : 0;
  CHECK(kept < (1U << 18U) / sizeof(Digest));
  for (std::uint64_t i = 0; i < 100; ++i) {
    CHECK(table.find(key(i)).value_or(SolvedPosition{}).losses == std::vector<std::uint32_t>{7});
  }
}

TEST_CASE("a position table exports nothing once the search has a gap") {
  PositionTable table(1U << 20U);
  table.exportFrom(5);
  table.record({key(1), true, 4, {}});
  table.record({key(2), true, 5, {}});
  table.shareDoubts(6, {"a gap"});
  table.record({key(3), true, 9, {}});
  const std::vector<SolvedPosition> exports = table.takeExports();
  REQUIRE(exports.size() == 1);
  CHECK(exports[0].key == key(2));
}
