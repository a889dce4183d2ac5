#include "trusted/proof/check_proof.hpp"

#include "calculus/walk.hpp"
#include "smt/attacker_rules.hpp"
#include "trusted/proof/closure.hpp"
#include "trusted/proof/game_check.hpp"
#include "trusted/proof/texts.hpp"

namespace pibisim::proof {
namespace {

void checkFrames(const Goal& goal, const OracleMaker& makeOracle) {
  TermStore terms = goal.model.terms;
  Rewriter rewriter(goal.model.signature, goal.model.theory, terms);
  const std::string why = smt::attackerRulesOf(rewriter).whyNotCovered;
  if (!why.empty()) throw Undecided(why);
  // The only variables here are restricted names.
  const auto nameFor = [&](Term x) {
    return terms.name(terms.index(x), terms.sort(x, goal.model.signature));
  };
  const auto valuesOf = [&](Terms written) {
    for (Term& term : written) {
      term = rewriter.normalise(replaceLeaves(terms, term, TermKind::Variable, nameFor));
      require(term != Term::None, "a term of the query fails");
    }
    return written;
  };
  const std::unique_ptr<Oracle> oracle = makeOracle(rewriter);
  const Terms left = valuesOf(goal.query.left.frame);
  if (goal.kind == QueryKind::StaticEquiv)
    return requireEquivalent(*oracle, left, valuesOf(goal.query.right.frame));
  const Term secret = valuesOf({goal.query.secret})[0];
  const Answer answer = oracle->deducible(left, secret);
  if (answer == Answer::Unknown) throw Undecided("the solver cannot decide deducibility in this theory");
  require(answer == Answer::No, "the solver deduces the secret");
}

bool canProve(ProofKind proof, QueryKind kind) {
  switch (kind) {
    case QueryKind::Deducible:
      return proof == ProofKind::Frames;
    case QueryKind::StaticEquiv:
      return true;
    case QueryKind::TraceEquiv:
      return proof != ProofKind::Frames;
    case QueryKind::ObsEquiv:
      return proof != ProofKind::Frames && proof != ProofKind::Traces;
    default:
      throw Undecided("the checker does not cover " + std::string(toString(kind)));
  }
}

}  // namespace

bool sidesHaveOneText(const Goal& goal, Allowance& allowance) {
  TermStore terms = goal.model.terms;
  Texts texts(goal.model, goal.query, terms, allowance);
  return texts.spelling(goal.query.left) == texts.spelling(goal.query.right);
}

void checkProof(const Goal& goal, const Certificate& certificate, const SolverOptions& solver,
                SolverStats& stats, Allowance& allowance) {
  const bool asksSecret = goal.kind == QueryKind::Deducible;
  require(canProve(certificate.kind, goal.kind) && asksSecret == (goal.query.kind == QueryKind::Deducible),
          "it is a proof of another kind of query");
  require(asksSecret || goal.query.left.frame.size() == goal.query.right.frame.size(),
          "the frames differ in length");
  const OracleMaker oracleFor = [&](Rewriter& rewriter) {
    return makeOracle(rewriter, solver, stats, allowance.budget());
  };
  switch (certificate.kind) {
    case ProofKind::Identity:
      return require(sidesHaveOneText(goal, allowance), "the sides do not have the same text");
    case ProofKind::Frames:
      return checkFrames(goal, oracleFor);
    case ProofKind::Lockstep:
      return checkLockstep(goal.model, goal.query, certificate, allowance);
    default:
      return checkGame(goal.model, goal.query, goal.semantics, certificate, oracleFor, allowance);
  }
}

}  // namespace pibisim::proof
