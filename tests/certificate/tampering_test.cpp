// Certificates of the sample, against its broken variant and with parts taken out or put in.
#include <catch2/catch.hpp>

#include "certificate/certify.hpp"
#include "frontend/load.hpp"
#include "support/decode.hpp"
#include "witness/certificate_file.hpp"

namespace pibisim::proof {
namespace {

constexpr std::array sampleKinds{ProofKind::Identity, ProofKind::Frames, ProofKind::Lockstep,
                                 ProofKind::Bisimulation, ProofKind::Traces};

Model sampleModel(bool broken = false) {
  std::string text = readModelBytes("tests/certificate/sample.apc");
  for (std::size_t at = 0; broken && (at = text.find("h(k)", at)) != std::string::npos;)
    text.replace(at, 4, "k");
  return loadModelText("sample.apc", text);
}

Goal goalFor(const Model& model, ProofKind kind) {
  const Query& query = model.queries[static_cast<std::size_t>(kind)];
  return {model, query, query.kind, model.semantics};
}

Certificate certificateOf(const Goal& goal, ProofKind kind) {
  SolverStats stats;
  Certification made = certify(goal, kind, Allowance::unlimited, {}, stats, Budget());
  INFO(made.whyNot);
  REQUIRE(made.certificate.has_value());
  Certificate certificate = std::move(made.certificate).value_or(Certificate{});
  REQUIRE(certificate.kind == kind);
  return certificate;
}

// Empty if it is accepted.
std::string objectionTo(const Certificate& certificate, const Goal& goal) try {
  const Budget budget;
  SolverStats stats;
  Allowance allowance(Allowance::unlimited, budget);
  checkProof(goal, certificate, {}, stats, allowance);
  return {};
} catch (const Rejected& why) {
  return why.what();
}

// How many of the items cannot be left out, one at a time.
template <class Items>
std::size_t countNeeded(Items& items, const Certificate& certificate, const Goal& goal) {
  std::size_t needed = 0;
  const Items all = items;
  for (std::size_t i = 0; i < all.size(); ++i, items = all) {
    items.erase(std::next(items.begin(), static_cast<std::ptrdiff_t>(i)));
    needed += objectionTo(certificate, goal).empty() ? 0 : 1;
  }
  return needed;
}

}  // namespace

TEST_CASE("a certificate survives its file, and fails on the broken model") {
  const ProofKind kind = GENERATE(from_range(sampleKinds));
  CAPTURE(kind);
  const Model model = sampleModel();
  const Goal goal = goalFor(model, kind);
  const Claim claim{static_cast<std::size_t>(kind), goal.kind, goal.semantics};
  const SourceFile file{
      "proof.json",
      fileOfCertificates(std::array{savedCertificate(model, claim, certificateOf(goal, kind))})};
  for (const bool broken : {false, true}) {
    const Model other = sampleModel(broken);
    std::vector<bool> accepted;
    readCertificates(
        file, [&](auto, const Reading&) -> const Model& { return other; },
        [&](const Model&, const Claim&, const Certificate& read) {
          accepted.push_back(objectionTo(read, goalFor(other, kind)).empty());
        });
    CHECK(accepted == std::vector{!broken});
  }
}

TEST_CASE("the broken model gets no certificate") {
  const ProofKind kind = GENERATE(from_range(sampleKinds));
  const Model model = sampleModel(true);
  SolverStats stats;
  const Certification made = certify(goalFor(model, kind), kind, Allowance::unlimited, {}, stats, Budget());
  CHECK((made.refuted && !made.certificate));
}

TEST_CASE("a certificate proves no stronger relation than its own") {
  const Model model = sampleModel();
  for (const ProofKind kind : {ProofKind::Frames, ProofKind::Traces}) {
    Goal goal = goalFor(model, kind);
    const Certificate certificate = certificateOf(goal, kind);
    goal.kind = QueryKind::ObsEquiv;
    CHECK(objectionTo(certificate, goal) == "it is a proof of another kind of query");
  }
}

TEST_CASE("a lockstep proof needs its clauses and its pairing") {
  const Model model = sampleModel();
  const Goal goal = goalFor(model, ProofKind::Lockstep);
  Certificate certificate = certificateOf(goal, ProofKind::Lockstep);
  LockstepProof& proof = certificate.lockstep;
  // A few are only there as resolvents of clauses that were subsumed later.
  CHECK(countNeeded(proof.clauses, certificate, goal) * 10 >= proof.clauses.size() * 9);
  REQUIRE(proof.groupings.size() == 1);
  CHECK(countNeeded(proof.groupings, certificate, goal) == 1);

  const Term x = certificate.terms.variable(0);
  const Fact anything{Predicate::Attacker, 0, x, certificate.terms.variable(1)};
  const auto objectionWith = [&](Clause clause) {
    Certificate extended = certificate;
    extended.lockstep.clauses.push_back(std::move(clause));
    return objectionTo(extended, goal);
  };
  CHECK(objectionWith({}) == "a solved clause concludes that the sides part");
  CHECK(objectionWith({{anything}, {}, {}, 0}) == "the clauses are not closed under resolution");
  CHECK(objectionWith({{}, {}, anything}) == "the clauses are not closed under resolution");
  CHECK(objectionWith({{}, {}, {Predicate::Attacker, 7, x, x}}) == "a clause has a fact that cannot hold");
  CHECK(objectionWith({{}, {}, {Predicate::Received, 0, x, x}}) ==
        "a clause concludes what an input received");
  CHECK(objectionWith({{{Predicate::Received, 0, x, x}}, {}, {}, 0}) ==
        "a clause selects a hypothesis that cannot be resolved");

  proof.groupings.begin()->second.partners = {0, 0};
  CHECK(objectionTo(certificate, goal) == "a pairing is no bijection of the threads");
}

TEST_CASE("a relation needs each of its replies, positions, cases and patterns") {
  const ProofKind kind = GENERATE(ProofKind::Bisimulation, ProofKind::Traces);
  const Model model = sampleModel();
  const Goal goal = goalFor(model, kind);
  Certificate certificate = certificateOf(goal, kind);
  std::size_t splits = 0;
  std::size_t cases = 0;
  for (GameNode& node : certificate.nodes) {
    CHECK(countNeeded(node.cases, certificate, goal) == node.cases.size());
    CHECK(countNeeded(node.splits, certificate, goal) == node.splits.size());
    splits += node.splits.size();
    cases += node.cases.size();
    if (node.next.empty()) continue;
    const std::uint32_t last = node.next.back();
    node.next.pop_back();
    CHECK_FALSE(objectionTo(certificate, goal).empty());
    node.next.push_back(last);
  }
  CHECK(cases > 0);
  CHECK((splits > 0) == (kind == ProofKind::Bisimulation));
}

TEST_CASE("a pattern cannot speak of an input that is yet to come") {
  const Model model = sampleModel();
  const Goal goal = goalFor(model, ProofKind::Bisimulation);
  Certificate certificate = certificateOf(goal, ProofKind::Bisimulation);
  certificate.nodes.back().splits.push_back(
      {0, {certificate.terms.hole(0, 0)}, {certificate.terms.variable(0)}});
  CHECK(objectionTo(certificate, goal) == "a pattern is for no input of its position");
}

}  // namespace pibisim::proof
