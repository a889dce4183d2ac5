// Static equivalence as one question to the solver. Each pair that differs names a test that shows it.
#include <catch2/catch.hpp>

#include "smt/asker.hpp"

using namespace pibisim;

namespace {

using Entries = std::vector<std::string>;

struct FrameAsker : test::Asker {
  using Asker::Asker;

  Answer compare(const Entries& left, const Entries& right) {
    const Answer answer = oracle->equivalent(frame(left), frame(right));
    CHECK(oracle->equivalent(frame(right), frame(left)) == answer);
    return answer;
  }

  void same(const Entries& left, const Entries& right) {
    CAPTURE(left, right);
    CHECK(compare(left, right) == Answer::Yes);
  }

  void differ(const Entries& left, const Entries& right, const std::string& one, const std::string& other) {
    CAPTURE(left, right);
    CHECK(equal(left, one, other) != equal(right, one, other));
    CHECK(compare(left, right) == Answer::No);
  }
};

}  // namespace

TEST_CASE("frames under subterm rules") {
  FrameAsker frames(test::encryption);
  frames.same({"senc(a,n0)", "h(n0)"}, {"senc(b,n0)", "h(n0)"});
  CHECK(frames.stats.queries > 0);
  frames.same({"aenc(pair(a,n1),pk(n0))", "pk(n0)"}, {"n1", "pk(n0)"});
  frames.differ({"senc(a,n0)", "n0"}, {"senc(b,n0)", "n0"}, "sdec(ax0,ax1)", "a");
  frames.differ({"aenc(a,pk(n0))", "pk(n0)"}, {"aenc(b,pk(n0))", "pk(n0)"}, "aenc(a,ax1)", "ax0");
  frames.differ({"pair(n0,n1)"}, {"n0"}, "fst(ax0)", "fst(ax0)");
  frames.differ({"n0", "n0"}, {"n0", "n1"}, "ax0", "ax1");
  frames.differ({"own0"}, {"own1"}, "ax0", "own0");
  frames.differ({"pk(n0)", "n0"}, {"n1", "n0"}, "adec(aenc(a,ax0),ax1)", "a");
}

TEST_CASE("frames under a cipher without redundancy") {
  FrameAsker frames("free a. fun e/2. fun d/2. equation d(e(x,y),y) = x. equation e(d(x,y),y) = x.");
  frames.same({"e(n0,n1)", "n1"}, {"n0", "n1"});
  frames.differ({"e(a,n1)", "n1"}, {"n0", "n1"}, "d(ax0,ax1)", "a");
}

TEST_CASE("frames under blind signatures") {
  FrameAsker frames("import blind_signatures. free a, b.");
  frames.same({"bsign(blind(a,n0),sk(n1))", "pk(n1)"}, {"bsign(blind(b,n0),sk(n1))", "pk(n1)"});
  frames.same({"bsign(blind(n2,n0),n1)", "n0"}, {"bsign(blind(pk(n2),n0),n1)", "n0"});
  frames.differ({"bsign(blind(a,n0),n1)", "n0", "bsign(a,n1)"},
                {"bsign(blind(b,n0),n1)", "n0", "bsign(a,n1)"}, "unblind(ax0,ax1)", "ax2");
}

TEST_CASE("frames under permutations") {
  FrameAsker frames(
      "fun g/1. fun f/2. equation f(x,g(y)) = f(y,g(x)).\n"
      "fun p/1. fun q/1. fun e/2. equation e(p(x),q(y)) = e(p(y),q(x)).");
  frames.same({"g(n0)", "g(n1)", "f(n0,g(n1))"}, {"g(n0)", "g(n1)", "n2"});
  frames.differ({"g(n0)", "n1", "f(n0,g(n1))"}, {"g(n0)", "n1", "n2"}, "f(ax1,ax0)", "ax2");
  frames.differ({"p(n0)", "q(n0)"}, {"p(n0)", "q(n1)"}, "e(ax0,q(own0))", "e(p(own0),ax1)");
}

TEST_CASE("frames under XOR") {
  FrameAsker frames(test::exclusiveOr + test::encryption);
  frames.same({"xor(a,n0)"}, {"xor(b,n0)"});
  frames.same({"xor(n0,n1)", "xor(n1,n2)", "xor(n0,n2)"}, {"n0", "n1", "xor(n0,n1)"});
  frames.differ({"xor(n0,n1)", "xor(n1,n2)", "xor(n0,n2)"}, {"n0", "n1", "n2"}, "xor(ax0,ax1)", "ax2");
  frames.differ({"xor(n0,n1)", "n1", "senc(a,n0)"}, {"xor(n0,n1)", "n1", "senc(b,n0)"},
                "sdec(ax2,xor(ax0,ax1))", "a");
  frames.differ({"xor(n0,n1)", "xor(n2,h(xor(n0,n1)))", "n2"}, {"n0", "n1", "n2"}, "xor(ax1,ax2)", "h(ax0)");
}

TEST_CASE("frames with sorts") {
  FrameAsker frames("sort Key. free k, l : Key [private]. free s [private].");
  frames.same({"k"}, {"l"});
  frames.differ({"k"}, {"s"}, "is_Key(ax0)", "ax0");
}

TEST_CASE("frames under a rule whose result holds a choice of the attacker's") {
  FrameAsker frames("free a. free s [private]. fun box/1. reduc open(box(x),y) -> (x,y).");
  frames.same({"box(n0)"}, {"box(s)"});
  frames.differ({"box(n0)", "n0"}, {"box(n1)", "n0"}, "proj_1_2(open(ax0,a))", "ax1");
}

TEST_CASE("a private symbol in one entry may unlock a rule for an entry that shares no name with it") {
  FrameAsker frames("free a, b. free master [private]. fun seal/2. reduc open(seal(x,y),master) -> x.");
  frames.same({"seal(a,n0)"}, {"seal(b,n0)"});
  frames.differ({"master", "seal(a,n0)"}, {"master", "seal(b,n0)"}, "open(ax1,ax0)", "a");
  frames.same({"master", "seal(n0,n1)"}, {"master", "seal(n1,n0)"});
}

TEST_CASE("frames in which a result must not depend on a spare choice of the attacker's") {
  FrameAsker frames("fun p/1 [private]. fun q/1 [private]. fun e/2. equation e(p(x),z) = x.");
  frames.same({"p(n0)"}, {"p(q(n0))"});
  frames.differ({"p(n0)"}, {"q(n0)"}, "e(ax0,own0)", "e(ax0,own1)");
}

TEST_CASE("frames are left open where the instances are not known to be enough") {
  CHECK(FrameAsker("import crc.").compare({"crc(n0)"}, {"n0"}) == Answer::Unknown);
  CHECK(
      FrameAsker("fun e/2 [private]. reduc again(e(x,y),z) -> e(x,z).").compare({"e(n0,n1)"}, {"e(n0,n0)"}) ==
      Answer::Unknown);
}
