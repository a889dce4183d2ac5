// The full graph and its partition, on textbook pairs.
#include <catch2/catch.hpp>
#include <set>

#include "lts/depth.hpp"
#include "methods/graph/partition.hpp"
#include "unfolded.hpp"

using namespace pibisim;

namespace {

const std::string declarations = "free c, a, b. fun h/1. let A = out(c,a). let B = out(c,b).\n";

}  // namespace

TEST_CASE("the partition is weak bisimilarity, and the classes of frames give trace equivalence") {
  const auto [sides, bisimilar, sameTraces] = GENERATE(table<std::string, bool, bool>({
      {"A + A, A", true, true},
      {"A | B, B | A", true, true},
      {"(out(c,c); A) + (out(c,c); B), out(c,c); (A + B)", false, true},
      {"A + 0, A", false, true},
      {"A + B, A", false, false},
      {"new n; out(c,n), new n; out(c,h(n))", true, true},
      {"in(c,x); if x = h(h(a)) then A, in(c,x)", false, false},
  }));
  CAPTURE(sides);
  Unfolded query(declarations + "query obs_equiv(" + sides + ").");
  const std::unique_ptr<Lts> lts = unfoldInFull(query.unfolder, noStepLimit, unbounded);
  CHECK(Partition(*lts, false, query.budget).together(lts->roots[0], lts->roots[1]) == bisimilar);
  FormulaBuilder formulas(query.unfolder);
  CHECK(separateByTrace(*lts, formulas).has_value() != sameTraces);
}

TEST_CASE("an input is offered what any later test on either side asks of it") {
  Unfolded query(
      declarations +
      "query obs_equiv(in(c,x); out(c,a); if x = a then A, in(c,x); out(c,a); if x = h(b) then A).");
  const std::unique_ptr<Lts> lts = unfoldInFull(query.unfolder, noStepLimit, unbounded);
  for (const Vertex root : lts->roots) {
    std::set<std::string> messages;
    for (const auto edge : boost::make_iterator_range(boost::out_edges(root, lts->graph)))
      messages.insert(query.print(lts->labels[lts->graph[edge].label].message));
    CHECK(messages == std::set<std::string>{"?", "a", "h(b)"});
  }
}

TEST_CASE("a graph that is too large or too deep says so") {
  Unfolded query(declarations + "query obs_equiv(in(c,x); let (y,z) = x in if y = a then A, in(c,x)).");
  CHECK(unfoldInFull(query.unfolder, 2, unbounded) == nullptr);
  CHECK(unfoldInFull(query.unfolder, noStepLimit, 2) != nullptr);
  CHECK_FALSE(query.unfolder.env.doubts.cutShort);
  CHECK(unfoldInFull(query.unfolder, noStepLimit, 1) != nullptr);
  CHECK(query.unfolder.env.doubts.cutShort);
}
