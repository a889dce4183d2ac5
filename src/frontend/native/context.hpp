// What every stage of the native front end shares: the model being built, diagnostics, and the meters
// that hold the limits on nesting and on expansion.
#pragma once

#include <string>
#include <unordered_map>

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim::native {

class Context {
 public:
  // One level of recursion, for as long as it lives.
  class [[nodiscard]] Level {
   public:
    Level(Context& context, SourceSpan span) : context_(context) {
      context.checkNesting(context.depth_ + 1, span);
      ++context.depth_;
    }
    ~Level() { --context_.depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    Context& context_;
  };

  Context(Model& model, const LoadOptions& options) : model_(model), options_(options) {}

  Model& model() const { return model_; }
  std::uint32_t sessions() const { return options_.sessions; }

  [[noreturn]] void fail(SourceSpan span, std::string message, std::string hint = {}) const;
  // "line 3", or "line 3 of FILE" if `span` is not in the file of `from`.
  std::string describePlace(SourceSpan span, SourceSpan from) const;

  void poll() const;
  // Counts work against the limit on expansion.
  void charge(SourceSpan span, std::size_t steps = 1);
  void checkNesting(std::size_t depth, SourceSpan span) const;

  // Declares Channel and Data. Until then both are Sort::Any.
  void useSorts();
  Sort channelSort() const { return channelSort_; }
  Sort dataSort() const { return dataSort_; }
  Sort sortOf(Term term) const { return model_.terms.sort(term, model_.signature); }
  const std::string& nameOf(Sort sort) const { return model_.signature[sort].name; }
  Symbol tuple(std::size_t arity, SourceSpan span);

 private:
  Model& model_;
  const LoadOptions& options_;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
  Sort channelSort_ = Sort::Any;
  Sort dataSort_ = Sort::Any;
  std::unordered_map<std::size_t, Symbol> tuples_;
};

// Sort::Any stands for a sort that is not known, or does not matter.
constexpr bool compatible(Sort one, Sort other) { return fits(one, other) || fits(other, one); }

// "1 argument", "2 arguments".
std::string countArguments(std::size_t count);

}  // namespace pibisim::native
