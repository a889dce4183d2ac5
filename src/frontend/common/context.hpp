// What every stage of every front end shares: the model being built, diagnostics, and the meters that hold
// the limits of support/input_limits.hpp.
#pragma once

#include <map>
#include <set>
#include <string>

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim {

class ReadContext {
 public:
  // One level of a recursive walk, for as long as it lives. It counts as a step too.
  class [[nodiscard]] Level {
   public:
    Level(ReadContext& context, SourceSpan span);
    ~Level() { --context_.depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    ReadContext& context_;
  };

  ReadContext(Model& model, const LoadOptions& options) : model_(model), options_(options) {}

  Model& model() const { return model_; }
  std::uint32_t sessions() const { return options_.sessions; }

  [[noreturn]] void fail(SourceSpan span, std::string message, std::string hint = {}) const;
  // Each message is recorded once, at its first place.
  void note(SourceSpan span, const std::string& message);
  // "line 3", or "line 3 of FILE" if `span` is not in the file of `from`.
  std::string describePlace(SourceSpan span, SourceSpan from) const;

  void poll() const;
  // Counts work against the limit on expansion, and polls.
  void charge(SourceSpan span, std::size_t steps = 1);
  // Throws if `count` of these things is past the limit.
  void limit(SourceSpan span, std::size_t count, std::size_t most, const char* things) const;
  void checkNesting(std::size_t depth, SourceSpan span) const;

  // The tuple symbol of this arity, whose projections count as work when it is new.
  Symbol tuple(std::size_t arity, Sort sort, SourceSpan span);

 private:
  Model& model_;
  const LoadOptions& options_;
  std::set<std::string> noted_;
  std::map<std::size_t, Symbol> tuples_;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
};

// "1 argument", "2 arguments".
std::string countArguments(std::size_t count);

// What --language or the file name's ending says. Any other ending is native.
Language languageOf(std::string_view path, const Reading& reading = {});
// Whether the path ends in this lower-case extension, in any case.
bool hasExtension(std::string_view path, std::string_view extension);

}  // namespace pibisim
