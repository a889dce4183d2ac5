// Answers a question from its text, from the cache, or by the solver: first with ground instances of the
// axioms and then, where those are not known to be enough, with the quantified axioms.
#include "smt/oracle.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <map>

#include "smt/attacker_rules.hpp"
#include "smt/backend.hpp"
#include "smt/deduction.hpp"
#include "smt/dump.hpp"
#include "smt/evaluation.hpp"
#include "smt/frame_map.hpp"
#include "smt/quantified.hpp"
#include "smt/question.hpp"

namespace pibisim {
namespace {

using smt::Question;
using smt::Status;

// The canonical questions, with their answers.
struct Workspace {
  // Past either limit the workspace starts afresh.
  static constexpr std::size_t maxNewTerms = 1U << 20U;
  static constexpr std::size_t maxAnswers = 1U << 18U;

  explicit Workspace(const Rewriter& source)
      : terms(source.terms()), rewriter(source.signature(), source.theory(), terms) {}
  bool isFull() const { return terms.size() > firstSize + maxNewTerms || answers.size() > maxAnswers; }

  TermStore terms;
  std::size_t firstSize = terms.size();
  Rewriter rewriter;
  smt::AttackerRules attacker = smt::attackerRulesOf(rewriter);
  std::map<Question, Answer> answers;
};

class SolverOracle final : public Oracle {
 public:
  SolverOracle(Rewriter& rewriter, SolverOptions options, SolverStats& stats, const Budget& budget)
      : source_(rewriter), options_(std::move(options)), stats_(stats), budget_(budget) {}

  Answer equal(TermSpan frame, Term leftRecipe, Term rightRecipe) override {
    if (leftRecipe == rightRecipe) return succeeds(frame, leftRecipe);
    return answer(smt::canonicalTest(source_, prepare(), frame, std::array{leftRecipe, rightRecipe}));
  }

  Answer succeeds(TermSpan frame, Term recipe) override {
    return answer(smt::canonicalTest(source_, prepare(), frame, std::array{recipe}));
  }

  Answer deducible(TermSpan frame, Term message) override {
    return answer(smt::canonicalDeduction(source_, prepare(), frame, message));
  }

  Answer equivalent(TermSpan left, TermSpan right) override {
    Answer result = Answer::Yes;
    for (Question& question : smt::canonicalEqualities(source_, prepare(), left, right)) {
      const Answer part = answer(std::move(question));
      if (part == Answer::No) return part;
      if (part == Answer::Unknown) result = part;
    }
    return result;
  }

 private:
  Rewriter& prepare() {
    budget_.poll();
    if (!workspace_ || workspace_->isFull()) workspace_ = std::make_unique<Workspace>(source_);
    return workspace_->rewriter;
  }

  Answer answer(Question question) {
    if (const auto cached = workspace_->answers.find(question); cached != workspace_->answers.end()) {
      ++stats_.cacheHits;
      return cached->second;
    }
    if (const std::optional<bool> trivial = smt::trivialAnswer(workspace_->rewriter, question)) {
      return *trivial ? Answer::Yes : Answer::No;
    }
    const Answer result = question.kind == smt::QuestionKind::Test        ? test(question)
                          : question.kind == smt::QuestionKind::Deduction ? deduce(question)
                                                                          : compare(question);
    workspace_->answers.emplace(std::move(question), result);
    return result;
  }

  Answer test(const Question& question) {
    smt::Encoding encoding(workspace_->rewriter);
    const bool evaluates = smt::encodeTest(encoding, question.frame, question.subjects, budget_);
    if (proves(encoding.problem())) return Answer::Yes;
    if (source_.theory().whyNotCanonical.empty()) return Answer::No;
    // The equations hold of messages, and would equate a failure with one.
    if (!evaluates) return Answer::Unknown;
    smt::assumeEquations(encoding, question.frame);
    return proves(encoding.problem()) ? Answer::Yes : Answer::Unknown;
  }

  Answer deduce(const Question& question) {
    smt::Encoding encoding(workspace_->rewriter);
    smt::Problem& problem = encoding.problem();
    const Term message = question.subjects[0];
    const smt::Locality locality = smt::encodeDeduction(encoding, question.frame, message, budget_);
    if (proves(problem)) return Answer::Yes;
    if (locality.holds) {
      if (!locality.proviso) return Answer::No;
      problem.conjecture(*locality.proviso);
      if (proves(problem)) return Answer::No;
      problem.conjecture(encoding.known(message));
    }
    Terms messages = question.frame;
    messages.push_back(message);
    smt::assumeEquations(encoding, messages);
    smt::assumeAttackerRules(encoding);
    return proves(problem) ? Answer::Yes : Answer::Unknown;
  }

  Answer compare(const Question& question) {
    const smt::AttackerRules& attacker = workspace_->attacker;
    if (!attacker.whyNotCovered.empty()) return Answer::Unknown;
    smt::Encoding encoding(workspace_->rewriter);
    const bool complete =
        smt::encodeFrameEquality(encoding, attacker.rules, question.frame, question.subjects, budget_);
    if (!proves(encoding.problem())) return Answer::No;
    return complete ? Answer::Yes : Answer::Unknown;
  }

  bool proves(const smt::Problem& problem) {
    constexpr std::uint64_t effortPerNode = 100;
    budget_.poll(effortPerNode * problem.nodes().size());
    Status status = Status::Unknown;
    const auto start = std::chrono::steady_clock::now();
    const auto record = [&] {
      const std::chrono::nanoseconds spent = std::chrono::steady_clock::now() - start;
      stats_.nanoseconds += static_cast<std::uint64_t>(spent.count());
      if (!options_.dumpFolder.empty()) smt::dump(options_.dumpFolder, {smt::toScript(problem), status});
    };
    if (!backend_) backend_ = smt::makeBackend(options_);
    ++stats_.queries;
    try {
      status = backend_->check(problem, budget_);
    } catch (const Undecided&) {
      record();  // The query on which a solver fails is the one to have.
      throw;
    }
    record();
    if (status == Status::Unknown && !problem.isQuantified()) {
      throw Undecided(std::string(smt::failurePrefix) + options_.spec +
                      " answered unknown to a quantifier-free question");
    }
    return status == Status::Unsat;
  }

  const Rewriter& source_;
  SolverOptions options_;
  SolverStats& stats_;
  const Budget& budget_;
  std::unique_ptr<Workspace> workspace_;
  std::unique_ptr<smt::Backend> backend_;
};

}  // namespace

std::unique_ptr<Oracle> makeOracle(Rewriter& rewriter, const SolverOptions& options, SolverStats& stats,
                                   const Budget& budget) {
  return std::make_unique<SolverOracle>(rewriter, options, stats, budget);
}

}  // namespace pibisim
