// The quick run of the properties, and tests of the testing tools: a generator whose tests never pass, or a
// plain game that never wins, would let every property hold.
#include <catch2/catch.hpp>

#include "frontend/load.hpp"
#include "property/clean_run.hpp"
#include "property/peer.hpp"
#include "property/peer_trace.hpp"
#include "property/plain_game.hpp"
#include "property/shrinker.hpp"
#include "shell.hpp"
#include "support/deep_stack.hpp"

namespace pibisim::property {
namespace {

TEST_CASE("the searches agree on many pairs, with verdicts of each kind", "[quick]") {
  Campaign campaign;
  campaign.firstSeed = 1000;
  campaign.count = 2500;
  campaign.cheap = true;
  Counts counts = countsOfCleanRun(campaign);
  CHECK(counts["pairs: bisimilar"] >= campaign.count / 4);
  CHECK(counts["pairs: trace attack"] >= campaign.count / 4);
  CHECK(counts["pairs: trace equivalent alone"] >= campaign.count / 40);
}

TEST_CASE("every property holds on generated pairs", "[quick]") {
  Campaign campaign;
  campaign.count = 150;
  Counts counts = countsOfCleanRun(campaign);
  CHECK(counts["pairs: undecided"] <= campaign.count / 10);
  for (const Property& property : campaign.properties) {
    CAPTURE(property.name);
    CHECK(counts["held: " + property.name] >= campaign.count / 15);
  }
}

TEST_CASE("in each class of theories, enumerated recipes find no attack on a proved pair", "[quick]") {
  std::map<TheoryClass, std::uint64_t> games;
  for (const Toolkit& toolkit : toolkits()) {
    CAPTURE(toolkit.name);
    Campaign campaign;
    campaign.firstSeed = 5000;
    campaign.count = 60;
    campaign.generator.toolkit = &toolkit;
    std::erase_if(campaign.properties,
                  [](const Property& property) { return property.name != "plain game"; });
    games[toolkit.theoryClass] += countsOfCleanRun(campaign)["held: plain game"];
  }
  for (const auto& [theoryClass, played] : games) {
    CAPTURE(theoryClass);
    CHECK(played >= 8);
  }
}

TEST_CASE("a seed gives one model, which loads and is in its theory's class") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Pair pair = generatePair(seed);
    CAPTURE(seed, modelText(pair));
    REQUIRE(modelText(generatePair(seed)) == modelText(pair));
    REQUIRE(loadPair(pair).theory.theoryClass == pair.toolkit->theoryClass);
  }
}

TEST_CASE("generated models use the whole language") {
  std::string all;
  for (std::uint64_t seed = 0; seed < 300; ++seed) all += modelText(generatePair(seed));
  for (const char* construct : {" else ", " + ", " | ", "!^2", "phase 1", "let (", ",=", "out(k1,", "in(x",
                                "in(h(", "out(e,", "= classic", "= private", "= eavesdrop"}) {
    CAPTURE(construct);
    CHECK(all.find(construct) != std::string::npos);
  }
}

// The process against itself with a flag raised in one branch of a test: an attack shows a run that gets
// there.
bool canTakeBranch(const Pair& pair, std::size_t site, std::size_t branch) {
  Proc marked = pair.left;
  Proc& next = sitesOf(marked)[site].node->next[branch];
  next = output({"flag"}, {"flag"});
  Counts counts;
  return Trial(pair.with(pair.left, marked), 0, patience, counts).verdict(QueryKind::TraceEquiv) ==
         Verdict::Attack;
}

TEST_CASE("the tests in generated processes can pass, and can fail") {
  unsigned tests = 0;
  std::array<unsigned, 2> taken{};
  runOnDeepStacks(1, [&](std::size_t) {
    for (std::uint64_t seed = 0; tests < 120; ++seed) {
      Pair pair = generatePair(seed);
      const std::vector<Site> sites = sitesOf(pair.left);
      for (std::size_t i = 0; i < sites.size(); ++i) {
        if (!sites[i].node->isTest()) continue;
        ++tests;
        for (const std::size_t branch : {0, 1}) taken[branch] += canTakeBranch(pair, i, branch) ? 1 : 0;
      }
    }
  });
  CHECK(taken[0] >= tests * 90 / 100);
  CHECK(taken[1] >= tests * 50 / 100);
}

TEST_CASE("the plain game finds most of the attacks that the checker finds") {
  unsigned attacks = 0;
  unsigned found = 0;
  Campaign campaign;
  campaign.count = 200;
  const auto replayed = [&](Trial& trial) {
    for (const QueryKind kind : {QueryKind::ObsEquiv, QueryKind::TraceEquiv}) {
      if (trial.verdict(kind) != Verdict::Attack) continue;
      ++attacks;
      found += PlainGame(trial.model()).findsAttack(kind, 6000) ? 1 : 0;
    }
    return true;
  };
  campaign.properties = {{"power", replayed}};
  countsOfCleanRun(campaign);
  CHECK(attacks >= 100);
  CHECK(found >= attacks * 90 / 100);
}

TEST_CASE("the plain game tells the two relations apart") {
  const Model model = loadModelText("m.apc",
                                    "free c, a, b. query obs_equiv(in(c,x); (out(c,a) + out(c,b)),"
                                    " (in(c,x); out(c,a)) + (in(c,x); out(c,b))).");
  CHECK(PlainGame(model).findsAttack(QueryKind::ObsEquiv, 6000));
  CHECK(!PlainGame(model).findsAttack(QueryKind::TraceEquiv, 6000));
}

TEST_CASE("shrinking keeps the failure, and little else") {
  const auto fails = [](const Pair& pair) { return toText(pair.right).find(" + ") != std::string::npos; };
  std::uint64_t seed = 0;
  while (!fails(generatePair(seed))) ++seed;
  const Pair shrunk = shrink(generatePair(seed), fails);
  CHECK(toText(shrunk.left) == "0");
  CHECK(toText(shrunk.right) == "(0 + 0)");
}

TEST_CASE("a peer's attack counts only if it replays") {
  const Model model = loadModelText("m.dps",
                                    "free c, a, b. query trace_equiv("
                                    "new k; out(c,(k,a)); in(c,x); in(c,y); if x = k then out(c,y),"
                                    "new k; out(c,(k,a)); in(c,x); in(c,y)).");
  const auto replays = [&](const std::string& side, const std::string& sent) {
    return peerAttackReplays(model, "found on the " + side + " process: out(c,ax_1);in(c," + sent +
                                        ");in(c,#n_0);out(c,ax_2)   \nResult");
  };
  CHECK(replays("1st", "proj_{1,2}(ax_1)"));
  CHECK(!replays("2nd", "proj_{1,2}(ax_1)"));
  CHECK(!replays("1st", "proj_{2,2}(ax_1)"));
  CHECK(!replays("1st", "ax_7"));
}

TEST_CASE("a peer's wrong proofs are told apart from its internal errors and its known fault") {
  const ScratchFolder folder;
  const auto peerSaying = [&](const std::string& words) {
    const std::string path = folder.write("peer", "#!/bin/sh\necho '" + words + "'\n");
    shell(folder, "chmod +x peer");
    return agreesWithPeer(path, patience);
  };
  const auto outputsOn = [](const std::string& channel) {
    const auto side = [&](const Expr& message) {
      return restrict("n", output({"c"}, {"n"}, output({channel}, message)));
    };
    return Pair{&toolkits().front(), Semantics::Private, side({"a"}), side({"b"})};
  };
  Counts counts;
  Trial plain(outputsOn("c"), 0, patience, counts);
  Trial extruded(outputsOn("n"), 0, patience, counts);
  CHECK(peerSaying("are not trace equivalent").check(plain));
  CHECK_THROWS_AS(peerSaying("are trace equivalent").check(plain), Violation);
  CHECK(!peerSaying("are trace equivalent").check(extruded));
  CHECK(!peerSaying("Internal error").check(plain));
  CHECK(counts["peer: wrong proof, over a deduced channel"] == 1);
  CHECK(counts["peer: internal error"] == 1);
}

}  // namespace
}  // namespace pibisim::property
