// Normal forms in each class: examples, and the property that they respect every equation as written.
#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "calculus/rewriter.hpp"
#include "calculus/walk.hpp"
#include "theory/rule_shapes.hpp"
#include "theory/theories.hpp"

using namespace pibisim;

namespace {

enum class Outcome : std::uint8_t { Equal, Different, Fails };

Outcome compare(const std::string& theory, const std::string& left, const std::string& right) {
  Model model = theoryOf(theory + "\nquery obs_equiv(out(c," + left + "),out(c," + right + ")).");
  Rewriter rewriter(model.signature, model.theory, model.terms);
  const Term first = rewriter.normalise(model[model.queries.at(0).left.body].value);
  const Term second = rewriter.normalise(model[model.queries.at(0).right.body].value);
  return first == Term::None ? Outcome::Fails : first == second ? Outcome::Equal : Outcome::Different;
}

// Makes random pairs of terms that one equation of an unsorted model makes equal.
class EqualTerms {
 public:
  EqualTerms(Model& model, std::mt19937& random) : model_(model), random_(random) {
    for (const Rule& equation : model.equations) {
      for (const Term side : {equation.left, equation.right}) {
        for (const Term part : applicationsIn(model.terms, side)) shapes_.push_back(part);
      }
    }
  }

  std::pair<Term, Term> next() {
    const Rule& equation = model_.equations[random_() % model_.equations.size()];
    Values values;
    std::pair sides{fill(equation.left, values, 2), fill(equation.right, values, 2)};
    for (auto layers = random_() % 3; layers > 0; --layers) sides = surround(sides);
    return sides;
  }

 private:
  using Values = std::map<Term, Term>;

  // Terms are built from pieces of the equations, so that redexes and overlaps are common.
  Term anyShape() { return shapes_[random_() % shapes_.size()]; }

  Term fill(Term shape, Values& values, int depth) {
    return replaceLeaves(model_.terms, shape, TermKind::Variable, [&](Term variable) {
      if (!values.contains(variable)) {
        Values inner;
        const bool leaf = depth == 0 || random_() % 3 == 0;
        values[variable] = leaf ? model_.terms.name(random_() % 2) : fill(anyShape(), inner, depth - 1);
      }
      return values[variable];
    });
  }

  std::pair<Term, Term> surround(std::pair<Term, Term> sides) {
    Values values;
    const Term context = fill(anyShape(), values, 1);
    Terms arguments(model_.terms.arguments(context).begin(), model_.terms.arguments(context).end());
    if (arguments.empty()) return sides;
    Term& hole = arguments[random_() % arguments.size()];
    for (Term* side : {&sides.first, &sides.second}) {
      hole = *side;
      *side = model_.terms.apply(model_.terms.symbol(context), arguments);
    }
    return sides;
  }

  Model& model_;
  std::mt19937& random_;
  Terms shapes_;
};

// The first pair of equal terms whose normal forms differ or are not normal, or "".
std::string findCounterexample(Model& model, std::mt19937& random, int tries) {
  Rewriter rewriter(model.signature, model.theory, model.terms);
  EqualTerms pairs(model, random);
  for (int i = 0; i < tries; ++i) {
    const auto [left, right] = pairs.next();
    const Term normal = rewriter.normalise(left);
    if (normal == Term::None || normal != rewriter.normalise(right) || normal != rewriter.normalise(normal)) {
      return RulePrinter(model).rule({left, right, {}}, "=");
    }
  }
  return {};
}

// Heads are written NAME/ARITY, with an arity of 1 or 2.
std::string randomTerm(std::mt19937& random, const std::vector<std::string>& heads, int depth) {
  if (depth == 0) return {"xxyya"[random() % 5]};
  const auto argument = [&] { return randomTerm(random, heads, random() % 3 == 0 ? 0 : depth - 1); };
  const std::string& head = heads[random() % heads.size()];
  std::string text = head.substr(0, head.find('/')) + "(" + argument();
  if (head.back() == '2') text += "," + argument();
  return text + ")";
}

}  // namespace

TEST_CASE("subterm rules: an equation leaves a stuck term, and a destructor fails") {
  CHECK(compare("import symmetric_encryption.", "sdec(senc(a,k),k)", "a") == Outcome::Equal);
  CHECK(compare("import symmetric_encryption.", "sdec(senc(a,k),l)", "a") == Outcome::Different);
  CHECK(compare("import symmetric_encryption.", "senc(sdec(a,k),k)", "a") == Outcome::Different);
  CHECK(compare("import block_cipher.", "benc(bdec(a,k),k)", "a") == Outcome::Equal);
  const std::string destructor = "fun e/2. reduc d(e(x,y),y) -> x.";
  CHECK(compare(destructor, "d(e(a,k),k)", "a") == Outcome::Equal);
  CHECK(compare(destructor, "e(d(e(a,k),l),k)", "a") == Outcome::Fails);
}

TEST_CASE("finite variants: blind signatures and Diffie-Hellman") {
  const std::string blind = "import blind_signatures.";
  CHECK(compare(blind, "checksign(unblind(bsign(blind(a,b),sk(k)),b),pk(k))", "a") == Outcome::Equal);
  CHECK(compare(blind, "unblind(bsign(blind(a,b),k),l)", "bsign(a,k)") == Outcome::Different);
  const std::string dh = "import diffie_hellman. import symmetric_encryption.";
  CHECK(compare(dh, "sdec(senc(c,dh_key(a,dh_share(b))),dh_key(b,dh_share(a)))", "c") == Outcome::Equal);
  CHECK(compare(dh, "dh_key(a,b)", "dh_key(b,a)") == Outcome::Different);
  CHECK(compare(dh, "dh_key(a,dh_share(b))", "dh_key(a,dh_share(a))") == Outcome::Different);
}

TEST_CASE("XOR and its homomorphisms") {
  CHECK(compare("import xor.", "xor(xor(a,k),xor(k,b))", "xor(b,a)") == Outcome::Equal);
  CHECK(compare("import xor.", "xor(a,xor(a,a))", "a") == Outcome::Equal);
  CHECK(compare("import xor. import pairs.", "fst(xor(k,xor(pair(a,b),k)))", "a") == Outcome::Equal);
  CHECK(compare("import xor. import hashes.", "hash(xor(a,b))", "xor(hash(a),hash(b))") ==
        Outcome::Different);
  CHECK(compare("import crc.", "xor(crc(xor(a,b)),crc(b))", "crc(a)") == Outcome::Equal);
  CHECK(compare("import crc.", "crc(zero)", "zero") == Outcome::Equal);
  CHECK(compare("import crc.", "crc(crc(a))", "crc(a)") == Outcome::Different);
}

TEST_CASE("recursive rules and commuting ciphers") {
  CHECK(compare("import iterated_hash.", "ihash(k,append(cons(a,cons(b,nil)),c))",
                "compress(ihash(k,cons(a,cons(b,nil))),c)") == Outcome::Equal);
  CHECK(compare("import iterated_hash.", "ihash(k,cons(a,b))", "compress(k,a)") == Outcome::Different);
  CHECK(compare("import robust_hash.", "rhash(k,nil)", "iv") == Outcome::Equal);
  CHECK(compare("import robust_hash.", "ne_list(nil)", "true") == Outcome::Different);
  const std::string cipher = "import commuting_encryption.";
  CHECK(compare(cipher, "cdec(cenc(cenc(a,k),l),k)", "cenc(a,l)") == Outcome::Equal);
  CHECK(compare(cipher, "cenc(cenc(a,k),l)", "cenc(cenc(a,l),k)") == Outcome::Equal);
  CHECK(compare(cipher, "cenc(cenc(a,k),k)", "cenc(a,k)") == Outcome::Different);
}

TEST_CASE("the whole library combines into one canonical theory") {
  Model model = theoryOf(
      "import asymmetric_encryption. import blind_signatures. import block_cipher. import crc.\n"
      "import commuting_encryption. import diffie_hellman. import hashes. import iterated_hash.\n"
      "import key_pairs. import lists. import macs. import pairs. import probabilistic_encryption.\n"
      "import robust_hash. import signatures. import symmetric_encryption. import xor.");
  REQUIRE(model.theory.whyNotCanonical.empty());
  std::mt19937 random(Catch::rngSeed());
  CHECK(findCounterexample(model, random, 5000).empty());
}

TEST_CASE("random equations that are called canonical have normal forms that respect them") {
  const auto [library, extra] = GENERATE(table<std::string, std::vector<std::string>>({
      {"", {}},
      {"import crc.", {"xor/2", "crc/1"}},
      {"import diffie_hellman.", {"dh_key/2", "dh_share/1"}},
      {"import commuting_encryption.", {"cenc/2"}},
  }));
  std::vector<std::string> heads{"f/2", "g/1", "h/1", "m/2"};
  heads.insert(heads.end(), extra.begin(), extra.end());
  std::mt19937 random(Catch::rngSeed());
  int canonical = 0;
  for (int round = 0; round < 1500; ++round) {
    std::string text = library + "fun f/2. fun g/1. fun h/1. fun m/2.\n";
    for (auto count = 1 + random() % 3; count > 0; --count) {
      text += "equation " + randomTerm(random, heads, 3) + " = ";
      text += randomTerm(random, heads, static_cast<int>(random() % 3)) + ".\n";
    }
    Model model = theoryOf(text);
    if (!model.theory.whyNotCanonical.empty()) continue;
    ++canonical;
    INFO(text);
    REQUIRE(findCounterexample(model, random, 100) == "");
  }
  CHECK(canonical > 100);
}
