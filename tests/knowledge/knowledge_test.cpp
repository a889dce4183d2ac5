// Deducibility, static equivalence and special cases, against answers worked out from the equations.
#include <catch2/catch.hpp>
#include <set>

#include "support/shared_list.hpp"
#include "unfolded.hpp"

using namespace pibisim;

namespace {

const std::string theory = R"(import pairs, xor, block_cipher, diffie_hellman.
  free c, a, b. fun h/1. fun senc/2. reduc sdec(senc(x,y),y) -> x.
  fun g1/1. fun g2/1. fun e/2. equation e(g1(x),g2(y)) = e(g1(y),g2(x)).
  fun m/2. fun swap/2. equation swap(x,m(y,z)) = swap(y,m(x,z)).
)";

std::string frame(const std::string& entries) { return "new k; new l; new s; {" + entries + "}"; }

// The recipes that the special cases of the left side's last step give to its inputs.
std::set<std::string> casesAfter(const std::string& process, int steps) {
  Unfolded query(theory + "query obs_equiv(" + process + ", 0).");
  Unfolder& unfolder = query.unfolder;
  Position position{{query.start.states[0]}};
  SpecialCases cases;
  for (int step = 0; step < steps; ++step) {
    Successors next = unfolder.advance(position, unfolder.labelsOf(position).at(0));
    cases = unfolder.casesBeyond(position, next.conditions);
    position = {std::move(next.states), position.nextHole + 1};
  }
  std::set<std::string> printed;
  for (const SpecialCase special : cases) {
    for (const Binding binding : bindingsOf(unfolder.env, special))
      printed.insert(query.print(binding.recipe));
  }
  return printed;
}

}  // namespace

TEST_CASE("a secret is deducible exactly if a recipe gives it") {
  const auto [entries, recipe] = GENERATE(table<std::string, std::string>({
      {"senc(s,k)/x, k/y", "sdec(w1,w2)"},
      {"senc(s,h(k))/x, senc(k,l)/y, l/z", "sdec(w1,h(sdec(w2,w3)))"},
      {"senc(s,k)/x, h(k)/y", ""},
      {"senc(s,dh_key(k,dh_share(l)))/x, dh_share(k)/y, l/z", "sdec(w1,dh_key(w3,w2))"},
      {"senc(s,dh_key(k,dh_share(l)))/x, dh_share(k)/y, dh_share(l)/z", ""},
      {"xor(s,k)/x, xor(k,l)/y, xor(l,s)/z", ""},
      {"xor(s,h(k))/x, k/y", "xor(w1,h(w2))"},
  }));
  CAPTURE(entries);
  Unfolded query(theory + "query deducible(" + frame(entries) + ", s).");
  Term secret = Term::None;
  const State state = query.unfolder.transitions.initialState(Side::Left, &secret);
  const Term found = query.unfolder.frames.recipe(state.frame, secret);
  CHECK((found == Term::None ? "" : query.print(found)) == recipe);
}

TEST_CASE("frames are equivalent exactly if no test tells them apart") {
  const auto [left, right, equivalent] = GENERATE(table<std::string, std::string, bool>({
      {"senc(a,k)/x", "senc(b,k)/x", true},
      {"senc(s,k)/x, k/y", "s/x, k/y", false},
      {"benc(s,k)/x, k/y", "s/x, k/y", true},
      {"dh_share(k)/x, dh_share(l)/y, dh_key(k,dh_share(l))/z", "dh_share(k)/x, dh_share(l)/y, s/z", true},
      {"g1(k)/x, g2(k)/y", "g1(k)/x, g2(l)/y", false},
      {"g1(k)/x, g1(l)/y", "k/x, l/y", true},
      {"m(a,k)/x, m(b,k)/y", "m(a,k)/x, m(b,l)/y", false},
      {"m(s,k)/x, m(b,k)/y", "m(s,k)/x, m(b,l)/y", true},
      {"xor(k,l)/x, xor(l,s)/y, xor(k,s)/z", "k/x, l/y, s/z", false},
  }));
  CAPTURE(left, right);
  Unfolded query(theory + "query static_equiv(" + frame(left) + ", " + frame(right) + ").");
  const FrameId first = query.start.states[0].frame;
  const FrameId second = query.start.states[1].frame;
  Frames& frames = query.unfolder.frames;
  CHECK(frames.equivalent(first, second) == equivalent);
  if (const std::optional<Distinction> found = frames.distinguish(first, second)) {
    CHECK(frames.passes(first, found->test) == found->holdsOnFirst);
    CHECK(frames.passes(second, found->test) != found->holdsOnFirst);
  }
}

TEST_CASE("equivalent frames are aligned unless an invertible equation reads them differently") {
  const auto [right, aligned] =
      GENERATE(table<std::string, bool>({{"h(s)/x, k/y", true}, {"benc(s,k)/x, k/y", false}}));
  Unfolded query(theory + "query static_equiv(" + frame("s/x, k/y") + ", " + frame(right) + ").");
  CHECK(query.unfolder.frames.aligned(query.start.states[0].frame, query.start.states[1].frame) == aligned);
}

TEST_CASE("a special case uses only what the attacker had at the input") {
  using Recipes = std::set<std::string>;
  CHECK(casesAfter("new s; out(c,s); in(c,x); if x = h(s) then out(c,a)", 2) == Recipes{"h(w1)"});
  CHECK(casesAfter("new s; in(c,x); out(c,s); if x = h(s) then out(c,a)", 2).empty());
  CHECK(casesAfter("in(c,x); if fst(x) = a then out(c,a)", 1) == Recipes{"pair(?,?)"});
}

TEST_CASE("an input that changes what the attacker can test is a special case") {
  CHECK(casesAfter("new k; in(c,x); out(c,senc(x,k)); out(c,senc(a,k))", 3) == std::set<std::string>{"a"});
  CHECK(casesAfter("new k; in(c,x); out(c,g1(senc(x,k))); out(c,g2(senc(b,k)))", 3) ==
        std::set<std::string>{"b"});
}

TEST_CASE("copies of a shared list change apart") {
  SharedList<int> base;
  for (const int item : {1, 2, 3}) base.insert(base.size(), item);
  std::vector<SharedList<int>> copies(4, base);
  copies[0].insert(3, 4);
  copies[1].insert(3, 5);
  copies[2].insert(0, 6);
  copies[3].erase(1);
  const auto items = [](const SharedList<int>& list) { return std::vector(list.begin(), list.end()); };
  CHECK(items(base) == std::vector{1, 2, 3});
  CHECK(items(copies[0]) == std::vector{1, 2, 3, 4});
  CHECK(items(copies[1]) == std::vector{1, 2, 3, 5});
  CHECK(items(copies[2]) == std::vector{6, 1, 2, 3});
  CHECK(items(copies[3]) == std::vector{1, 3});
}
