// What the oracle answers, theory by theory.
#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "calculus/print.hpp"
#include "calculus/walk.hpp"
#include "smt/asker.hpp"

using namespace pibisim;
using namespace pibisim::test;
using enum Answer;

namespace {

const std::string diffieHellman = "fun g/1. fun f/2. equation f(x,g(y)) = f(y,g(x)).\n";
const std::string blindSignatures =
    "fun blind/2. fun unblind/2. fun sign/2. fun vk/1. fun checksign/2.\n"
    "equation checksign(sign(x,y),vk(y)) = x. equation unblind(blind(x,y),y) = x.\n"
    "equation unblind(sign(blind(x,y),z),y) = sign(x,z).\n";
const std::string commutingCipher =
    "fun enc/2. fun dec/2. equation dec(enc(x,y),y) = x. equation dec(enc(x,y),z) = enc(dec(x,z),y).\n";
const std::string checksum = exclusiveOr + "fun crc/1. equation crc(xor(x,y)) = xor(crc(x),crc(y)).\n";

SolverOptions everySolver() {
  SolverOptions options;
  options.spec = GENERATE("z3", "smtlib:z3 -in", "smtlib:cvc5 --incremental");
  return options;
}

// Random frames and recipes over a theory's symbols.
class Sampler {
 public:
  explicit Sampler(Asker& asker) : asker_(asker) {}

  Term term(const Terms& leaves, int depth) {
    if (depth == 0 || pick(4) == 0) return leaves[pick(leaves.size())];
    const auto symbol = static_cast<Symbol>(pick(asker_.model.signature.symbols.size()));
    Terms arguments(asker_.model.signature[symbol].arity);
    for (Term& argument : arguments) argument = term(leaves, depth - 1);
    return asker_.model.terms.apply(symbol, arguments);
  }

  Terms frame() {
    const Terms names = asker_.frame({"n0", "n1", "n2"});
    Terms entries;
    while (entries.size() < 3) {
      const Term entry = asker_.rewriter.normalise(term(names, 3));
      if (entry != Term::None) entries.push_back(entry);
    }
    return entries;
  }

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }

  Asker& asker_;
  std::mt19937 random_{7};
};

// The terms of `wanted` that come from the frame by steps that stay within `wanted`.
std::set<Term> closure(Asker& asker, const Terms& frame, const std::set<Term>& wanted) {
  std::set<Term> known(frame.begin(), frame.end());
  const auto learn = [&](std::size_t symbol, const Terms& arguments) {
    if (asker.model.signature.symbols[symbol].arity != arguments.size()) return;
    const Term result = asker.rewriter.apply(static_cast<Symbol>(symbol), arguments);
    if (wanted.contains(result)) known.insert(result);
  };
  for (std::size_t before = 0; before != known.size();) {
    before = known.size();
    for (std::size_t symbol = 0; symbol < asker.model.signature.symbols.size(); ++symbol) {
      learn(symbol, {});
      for (const Term first : known) {
        learn(symbol, {first});
        for (const Term second : known) learn(symbol, {first, second});
      }
    }
  }
  return known;
}

}  // namespace

TEST_CASE("tests on a frame follow the destructors") {
  Asker asker(encryption, everySolver());
  CHECK(asker.equal({"senc(n0,n1)", "n1", "h(n0)"}, "h(sdec(ax0,ax1))", "ax2") == Yes);
  CHECK(asker.equal({"senc(n0,n1)", "n1", "h(n1)"}, "h(sdec(ax0,ax1))", "ax2") == No);
  CHECK(asker.succeeds({"senc(n0,a)"}, "sdec(ax0,a)") == Yes);
  CHECK(asker.succeeds({"senc(n0,a)"}, "sdec(ax0,b)") == No);
  CHECK(asker.equal({"n0"}, "fst(ax0)", "fst(ax0)") == No);
  CHECK(asker.equal({"n0", "n0"}, "fst(ax0)", "fst(ax1)") == No);
  CHECK(asker.succeeds({"n0"}, "fst(pair(a,snd(ax0)))") == No);
  CHECK(asker.equal({}, "own0", "own1") == No);
}

TEST_CASE("deduction opens what it has the keys to") {
  Asker asker(encryption, everySolver());
  CHECK(asker.deducible({"senc(n0,h(n1))", "aenc(n1,pk(n2))", "pair(a,n2)"}, "h(n0)") == Yes);
  CHECK(asker.deducible({"senc(n0,h(n1))", "aenc(n1,pk(n2))", "pk(n2)"}, "n0") == No);
  CHECK(asker.deducible({"senc(n0,n1)", "senc(n1,n0)"}, "n0") == No);
  CHECK(asker.deducible({"aenc(n0,pk(own3))"}, "n0") == Yes);
}

TEST_CASE("the attacker builds parts of a rule's left side") {
  Asker asker(
      "const s, t [private]. fun box/1. fun seal/1 [private]. fun two/2. fun lock/2.\n"
      "reduc open(box(x)) -> s. reduc sealed(seal(x)) -> t. reduc pick(two(lock(x,y),z),y) -> x.");
  CHECK(asker.deducible({}, "s") == Yes);
  CHECK(asker.deducible({"box(n0)"}, "t") == No);
  CHECK(asker.deducible({"seal(n0)"}, "t") == Yes);
  CHECK(asker.deducible({"lock(n0,s)"}, "n0") == Yes);
  CHECK(asker.deducible({"lock(n0,t)"}, "n0") == No);
  CHECK(asker.deducible({"n0"}, "seal(n0)") == No);
}

TEST_CASE("sorts make recipes fail") {
  Asker asker("sort key, data. const k : key. const d : data. fun wrap(data, key) : data.");
  CHECK(asker.succeeds({"k"}, "wrap(d,ax0)") == Yes);
  CHECK(asker.succeeds({"d"}, "wrap(d,ax0)") == No);
  CHECK(asker.succeeds({"d"}, "is_key(ax0)") == No);
  CHECK(asker.succeeds({"d"}, "wrap(is_data(ax0),k)") == Yes);
}

TEST_CASE("both forms of a Diffie-Hellman key count") {
  Asker asker(diffieHellman + "reduc logarithm(f(x,g(y)),y,g(y)) -> x.");
  CHECK(asker.equal({"g(n0)", "n1", "g(n1)", "n0"}, "f(ax1,ax0)", "f(ax3,ax2)") == Yes);
  CHECK(asker.deducible({"g(n0)"}, "n0") == Yes);
  Asker plain(diffieHellman);
  CHECK(plain.deducible({"g(n0)", "n1"}, "f(n0,g(n1))") == Yes);
  CHECK(plain.deducible({"g(n1)", "n0"}, "f(n0,g(n1))") == Yes);
  CHECK(plain.deducible({"g(n0)", "g(n1)"}, "f(n0,g(n1))") == No);
}

TEST_CASE("blind signatures are decided both ways") {
  Asker asker(blindSignatures);
  CHECK(asker.deducible({"sign(blind(blind(n0,n1),n2),n3)", "n1", "n2"}, "sign(n0,n3)") == Yes);
  CHECK(asker.deducible({"sign(blind(n0,n1),n2)", "vk(n2)", "n0"}, "sign(n0,n2)") == No);
  CHECK(asker.deducible({"blind(n0,n1)", "vk(n1)"}, "n0") == No);
}

TEST_CASE("a rule that puts the attacker's choice under a private symbol gives no false No") {
  Asker asker("fun p/1 [private]. fun q/2. fun h/1. reduc make(x) -> p(x). reduc use(p(h(x)),q(y,x)) -> y.");
  CHECK(asker.deducible({"n0"}, "p(n0)") == Yes);
  CHECK(asker.deducible({"q(n0,n1)", "n1"}, "n0") == Yes);
  CHECK(asker.deducible({"q(n0,n1)"}, "n0") != Yes);
}

TEST_CASE("XOR is exact") {
  Asker asker(encryption + exclusiveOr, everySolver());
  CHECK(asker.equal({"xor(n0,a)", "xor(b,n0)"}, "xor(ax0,ax1)", "xor(b,a)") == Yes);
  CHECK(asker.equal({"xor(n0,a)", "xor(b,n1)"}, "xor(ax0,ax1)", "xor(b,a)") == No);
  CHECK(asker.deducible({"xor(n0,n1)", "xor(n1,n2)"}, "h(xor(n0,n2))") == Yes);
  CHECK(asker.deducible({"xor(n0,n1)", "xor(n1,n2)", "xor(n0,n2)"}, "n0") == No);
  CHECK(asker.deducible({"xor(senc(n0,n1),n2)", "xor(n2,h(n1))", "xor(n1,a)"}, "n0") == Yes);
  CHECK(asker.deducible({"xor(n0,h(n1))", "xor(n1,h(n0))"}, "n0") == No);
}

TEST_CASE("without a locality argument, deducibility is Yes or Unknown") {
  Asker asker(iteratedHash, everySolver());
  CHECK(asker.equal({"f(n0,n1)", "f(f(n0,n1),nil)"}, "hash(ax0,cons(nil,nil))", "ax1") == Yes);
  CHECK(asker.equal({"f(n0,n1)", "f(f(n0,n1),nil)"}, "hash(ax0,cons(ax0,nil))", "ax1") == No);
  CHECK(asker.deducible({"hash(n0,cons(n1,nil))"}, "hash(n0,cons(n1,cons(nil,nil)))") == Yes);
  CHECK(asker.deducible({"f(n0,n1)"}, "n0") == Unknown);
  CHECK(asker.deducible({"f(n0,n1)"}, "n2") == No);
}

TEST_CASE("commuting layers and checksums are followed") {
  Asker cipher(commutingCipher);
  CHECK(cipher.deducible({"enc(enc(n0,n1),n2)", "n1"}, "enc(n0,n2)") == Yes);
  CHECK(cipher.deducible({"enc(enc(n0,n1),n2)", "n2"}, "enc(n0,n1)") == Yes);
  CHECK(cipher.deducible({"enc(enc(n0,n1),n2)", "n2"}, "n0") == Unknown);
  Asker crc(checksum);
  CHECK(crc.deducible({"xor(n0,n1)", "crc(n0)"}, "crc(n1)") == Yes);
}

TEST_CASE("questions that differ in names and idle entries share an answer") {
  Asker asker(encryption);
  CHECK(asker.deducible({"senc(n0,n1)", "n1"}, "n0") == Yes);
  CHECK(asker.deducible({"h(n9)", "senc(n5,n4)", "a", "n4"}, "n5") == Yes);
  CHECK(asker.succeeds({"n0", "pair(n1,n2)"}, "fst(ax1)") == Yes);
  CHECK(asker.succeeds({"pair(n4,n3)"}, "fst(ax0)") == Yes);
  CHECK(asker.stats.queries == 2);
  CHECK(asker.stats.cacheHits == 2);
}

TEST_CASE("trivial questions start no solver") {
  SolverOptions missing;
  missing.spec = "smtlib:./no-such-solver";
  Asker asker(encryption, missing);
  CHECK(asker.deducible({}, "h(pair(a,own0))") == Yes);
  CHECK(asker.deducible({"h(n0)"}, "h(n0)") == Yes);
  CHECK(asker.deducible({"h(n0)"}, "n1") == No);
  CHECK(asker.equal({"n0", "n0"}, "ax0", "ax1") == Yes);
  CHECK(asker.stats.queries == 0);
}

TEST_CASE("shared subterms stay shared") {
  Asker asker(encryption, everySolver());
  const Symbol pair = asker.model.terms.symbol(asker.term("pair(a,a)"));
  Term tower = asker.term("n0");
  for (int i = 0; i < 60; ++i) tower = asker.model.terms.apply(pair, {tower, tower});
  CHECK(asker.oracle->deducible(Terms{tower}, asker.term("n0")) == Yes);
}

TEST_CASE("random tests agree with normal forms") {
  Asker asker(GENERATE(as<std::string>{}, encryption, encryption + exclusiveOr, diffieHellman,
                       blindSignatures, commutingCipher, checksum, iteratedHash));
  Sampler sampler(asker);
  const Terms handles = asker.frame({"ax0", "ax1", "ax2", "own0"});
  for (int round = 0; round < 150; ++round) {
    Terms frame = sampler.frame();
    const auto valueOf = [&](Term recipe) {
      const auto entry = [&](Term handle) { return frame[asker.model.terms.index(handle)]; };
      return asker.rewriter.normalise(replaceLeaves(asker.model.terms, recipe, TermKind::Handle, entry));
    };
    const Term recipe = sampler.term(handles, 4);
    const Term other = sampler.term(handles, 2);
    const Term value = valueOf(recipe);
    INFO(printTerm(asker.model.signature, asker.model.terms, recipe));
    REQUIRE(asker.oracle->succeeds(frame, recipe) == (value != Term::None ? Yes : No));
    if (value == Term::None) continue;
    REQUIRE(asker.oracle->equal(frame, recipe, other) == (value == valueOf(other) ? Yes : No));
    frame.push_back(value);
    REQUIRE(asker.oracle->equal(frame, recipe, asker.term("ax3")) == Yes);
  }
}

TEST_CASE("random recipes give deducible messages") {
  Asker asker(GENERATE(as<std::string>{}, encryption, encryption + exclusiveOr, exclusiveOr, diffieHellman,
                       blindSignatures));
  Sampler sampler(asker);
  for (int round = 0; round < 150; ++round) {
    const Terms frame = sampler.frame();
    const Term message = asker.rewriter.normalise(sampler.term(frame, 4));
    if (message != Term::None) REQUIRE(asker.oracle->deducible(frame, message) == Yes);
  }
}

TEST_CASE("random subterms are deducible exactly when saturation finds them") {
  Asker asker(GENERATE(as<std::string>{}, encryption, diffieHellman, exclusiveOr));
  Sampler sampler(asker);
  for (int round = 0; round < 40; ++round) {
    const Terms frame = sampler.frame();
    Terms roots = frame;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      const Term other = asker.rewriter.otherForm(roots[i]);
      for (const Term part : subtermsOf(asker.model.terms, Terms{other == Term::None ? roots[i] : other})) {
        if (std::ranges::count(roots, part) == 0) roots.push_back(part);
      }
    }
    std::set<Term> wanted;
    for (const Term part : subtermsOf(asker.model.terms, roots))
      wanted.insert(asker.rewriter.normalise(part));
    if (!asker.model.theory.xors.empty()) {
      const Terms sums =
          asker.frame({"zero", "xor(n0,n1)", "xor(n0,n2)", "xor(n1,n2)", "xor(n0,xor(n1,n2))"});
      wanted.insert(sums.begin(), sums.end());
      for (const Term name : asker.frame({"n0", "n1", "n2"})) wanted.insert(name);
    }
    const std::set<Term> known = closure(asker, frame, wanted);
    for (const Term message : wanted) {
      INFO(printTerm(asker.model.signature, asker.model.terms, message));
      REQUIRE(asker.oracle->deducible(frame, message) == (known.contains(message) ? Yes : No));
    }
  }
}
