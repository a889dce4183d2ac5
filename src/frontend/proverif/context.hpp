// What all stages of the ProVerif reader share: errors, notes, and the limits on their work.
#pragma once

#include <set>
#include <string>

#include "calculus/model.hpp"
#include "support/budget.hpp"

namespace pibisim::proverif {

class Context {
 public:
  Context(Model& model, const Budget& budget) : model_(model), budget_(budget) {}

  Model& model() const { return model_; }

  [[noreturn]] void fail(SourceSpan span, std::string message, std::string hint = {}) const;
  // For a construct of ProVerif's that has no faithful counterpart here.
  [[noreturn]] void refuse(SourceSpan span, const std::string& construct, std::string hint = {}) const;
  // Each message is recorded once, at its first place.
  void remark(Diagnostic::Severity severity, SourceSpan span, const std::string& message,
              std::string hint = {});

  // Counts work against input_limits::expansionSteps, and polls the budget.
  void spend(SourceSpan span, std::size_t steps = 1);
  // Throws if `count` of these things is past the limit.
  void limit(SourceSpan span, std::size_t count, std::size_t most, const char* things) const;

  // One level of a recursive walk, which counts as a step too.
  class Level {
   public:
    Level(Context& context, SourceSpan span);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --context_.depth_; }

   private:
    Context& context_;
  };

 private:
  Model& model_;
  const Budget& budget_;
  std::set<std::string> remarked_;
  std::size_t steps_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace pibisim::proverif
