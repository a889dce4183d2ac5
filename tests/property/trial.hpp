// One generated pair under test: puts questions to the checker, and judges each `unknown`.
#pragma once

#include <map>

#include "check/check.hpp"
#include "property/pair.hpp"
#include "property/random.hpp"

namespace pibisim::property {

// A property does not hold. The message says how, with the options of `pibisim check` that show it.
class Violation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// How often each thing happened.
using Counts = std::map<std::string, std::uint64_t>;

class Trial {
 public:
  // `seconds` is for each query. A full unfolding, or a class beyond finite variants, gets a small part.
  Trial(Pair pair, std::uint64_t seed, double seconds, Counts& counts);

  const Pair& pair() const { return pair_; }
  const Model& model() const { return model_; }
  // A stream of its own for each purpose, so that a property draws the same when it runs alone.
  Random randomFor(std::string_view purpose) const;
  void count(const std::string& event) { ++counts_[event]; }

  // The options and the reason of each `unknown` so far.
  const std::vector<std::string>& unknowns() const { return unknowns_; }

  // With the default options; remembered.
  Verdict verdict(QueryKind kind);
  // All of these throw Violation for an `unknown` that the checker has no right to give.
  Verdict ask(QueryKind kind, const CheckOptions& options);
  Verdict askOf(const Pair& other, QueryKind kind, const CheckOptions& options);

 private:
  Verdict decide(const Model& model, QueryKind kind, CheckOptions options);

  Pair pair_;
  Model model_;
  std::uint64_t seed_;
  double seconds_;
  Counts& counts_;
  std::map<QueryKind, Verdict> verdicts_;
  std::vector<std::string> unknowns_;
};

// Beyond the subterm class an input may be refined without end, which would take most of a run's time.
std::optional<std::uint32_t> depthFor(TheoryClass theoryClass);

// Throws Violation if the text of the pair is refused.
Model loadPair(const Pair& pair);

// Such as "--as trace_equiv --off lockstep,eager-first".
std::string flagsOf(QueryKind kind, const CheckOptions& options);

}  // namespace pibisim::property
