// pibisim lts: exports the full LTS of a small query, or its quotient.
#include <fmt/core.h>

#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "frontend/load.hpp"
#include "report/lts_view.hpp"
#include "support/output_file.hpp"

namespace pibisim {
namespace {

class LtsCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{"lts", "Export the labelled transition system of a query, or its quotient"};
    usage.details =
        "Exit status: 0 if the graph was written, 2 for bad input or usage, 3 if a limit ran out.";
    usage.examples = {
        {"Draw the classes of bisimilar states", "lts model.apc --quotient | dot -Tsvg > classes.svg"},
        {"Save one side for mCRL2", "lts model.apc --side left -o left.aut"}};
    usage.positional("MODEL", path_, "The model, or - for standard input");
    addQueryOption(usage, query_, "The query, counting from 1 (default: 1)");
    addSemanticsOption(usage, semantics_);
    addSessionsOption(usage, load_.sessions);
    addReadingOptions(usage, load_.reading);
    usage.flag("--quotient", view_.merged, "Merge the states that are labelled bisimilar");
    const auto setSide = [this](std::size_t choice) {
      view_.side = choice < 2 ? std::optional(static_cast<Side>(choice)) : std::nullopt;
    };
    usage.choice("--side", {"left", "right", "both"}, setSide, "Whose states to export (default: both)");
    usage.choice("--format", {"dot", "aut"}, format_,
                 "Graphviz or Aldebaran (default: aut for a FILE.aut, or else dot)");
    usage.choice("--silent", {"tau", "i"}, silent_,
                 "Aldebaran's silent label: tau for mCRL2 (the default), i for CADP");
    usage.text("-o,--output", "FILE", output_, "Where to write (default: standard output)");
    usage.number("--max-transitions", maxTransitions_, 1, 100000000,
                 fmt::format("Refuse a larger graph (default: {})", maxTransitions_));
    addLimitOptions(usage, limits_);
    return usage;
  }

  ExitStatus run() override {
    if (isSameFile(output_, path_))
      throw InputError(fmt::format("saving to '{}' would overwrite the model", output_));
    const Budget budget(limits_);
    const Model model = loadModel(path_, load_.within(budget));
    const std::size_t query = queryIndex(model, query_.value_or(1));
    if (model.queries[query].kind == QueryKind::Deducible) {
      throw InputError(diagnose(model.sources, model.queries[query].span,
                                "this query is about one frame, so it has no transition system",
                                "choose an equivalence query with --query"));
    }
    const auto classes =
        quotient::classesOf(model, query, semantics_.value_or(model.semantics), maxTransitions_, budget);
    if (!classes)
      throw Undecided(fmt::format(
          "the graph has more than {} transitions; raise --max-transitions, or use fewer sessions",
          maxTransitions_));
    const quotient::View view(*classes, view_);
    const bool aldebaran = format_.empty() ? output_.ends_with(".aut") : format_ == "aut";
    const std::string text =
        aldebaran ? toAldebaran(view, silent_) : toDot(view, model, model.queries[query]);
    if (output_ == "-") {
      printToStdout(text);
    } else {
      writeFileAtomically(output_, text);
    }
    if (!classes->doubt.empty()) {
      printDiagnostic(diagnose(model.sources, {}, "the graph may lack some behaviour: " + classes->doubt, {},
                               Diagnostic::Severity::Warning));
    }
    return ExitStatus::Success;
  }

 private:
  std::string path_;
  std::optional<std::uint32_t> query_;
  std::optional<Semantics> semantics_;
  LoadOptions load_;
  quotient::ViewOptions view_;
  std::string format_;
  std::string silent_ = "tau";
  std::string output_ = "-";
  std::uint32_t maxTransitions_ = 100000;
  Limits limits_{.seconds = {}, .bytes = std::uint64_t{2} << 30U};
};

}  // namespace

std::unique_ptr<Command> makeLtsCommand() { return std::make_unique<LtsCommand>(); }

}  // namespace pibisim
