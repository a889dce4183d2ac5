// pibisim-random: long runs of the property tests. See docs/testing.md.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "cli/command.hpp"
#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "planted/examine.hpp"
#include "planted/model_text.hpp"
#include "planted/planter.hpp"
#include "property/campaign.hpp"
#include "property/peer.hpp"

namespace pibisim::property {
namespace {

constexpr std::uint32_t anyCount = std::numeric_limits<std::uint32_t>::max();

// The options that decide which pairs are generated.
class PairsCommand : public Command {
 protected:
  void describePairs(Usage& usage) {
    usage.number("--seed", campaign_.firstSeed, 0, anyCount, "The seed of the first pair (default: 1)");
    usage.number("--count", campaign_.count, 1, anyCount,
                 fmt::format("Pairs (default: {})", campaign_.count));
    usage.number("--steps", campaign_.generator.steps, 2, 30, "The most steps in a process (default: 6)");
    std::vector<std::string> names;
    for (const Toolkit& toolkit : toolkits()) names.push_back(toolkit.name);
    const auto chosen = [this](std::size_t index) { campaign_.generator.toolkit = &toolkits()[index]; };
    usage.choice("--theory", names, chosen, "Use this theory alone");
    usage.flag("--planted", planted_, "Pairs with a planted attack, in generated theories");
    usage.flag("--frames", frames_, "Pairs of frames for enumerated tests, in generated theories");
    names.clear();
    for (const planted::Family& family : planted::families()) names.emplace_back(family.name);
    usage.choice(
        "--family", names, [this](std::size_t index) { family_ = &planted::families()[index]; },
        "With --planted or --frames: generate theories of this kind alone");
  }

  planted::Range range() const { return {campaign_.generator.steps, family_}; }

  Campaign campaign_;
  bool planted_ = false;
  bool frames_ = false;
  const planted::Family* family_ = nullptr;
};

class RunCommand : public PairsCommand {
 public:
  RunCommand() { campaign_.jobs = availableCores(); }

  Usage usage() override {
    Usage usage{"run", "Check properties of the verdicts on generated pairs",
                "Each violation is shrunk and printed as a model. The exit status is 1 if there is any."};
    describePairs(usage);
    addJobsOption(usage, campaign_.jobs, "Pairs at a time");
    usage.flag("--cheap", campaign_.cheap, "Check most properties on a small share of the pairs");
    usage.list("--only", "PROPERTY", only_, "Check this property alone; may be repeated");
    usage.text("--peer", "PATH", peer_, "Compare trace verdicts with this DeepSec binary instead");
    usage.positiveReal("--timeout", "SECONDS", campaign_.seconds, "For each query (default: 10)");
    usage.number("--failures", campaign_.mostFailures, 1, anyCount, "Stop after this many (default: 10)");
    usage.flag("--unknowns", listUnknowns_, "List the pairs that had an unknown verdict");
    usage.flag("--verbose", verbose_, "Print each seed as it starts, to find one that crashes");
    usage.examples = {{"A long run", "run --cheap --count 100000"},
                      {"Planted attacks", "run --planted --count 200000"},
                      {"Against a peer", "run --peer ~/bin/deepsec --count 10000"}};
    return usage;
  }

  ExitStatus run() override {
    selectProperties();
    if (planted_ || frames_) {
      campaign_.examine = [this](std::uint64_t seed, const Campaign& campaign) {
        return (planted_ ? planted::examineAttack : planted::examineFrames)(seed, campaign, range());
      };
    }
    campaign_.interrupt = &catchInterrupts();
    campaign_.onFailure = [](const Failure& failure) { printToStdout(describe(failure) + "\n"); };
    if (verbose_)
      campaign_.onStart = [](std::uint64_t seed) { printToStderr(fmt::format("seed {}\n", seed)); };
    const Findings findings = property::run(campaign_);
    if (listUnknowns_) {
      for (const std::string& unknown : findings.unknowns) printToStdout(unknown + "\n");
    }
    for (const auto& [event, count] : findings.counts) printToStdout(fmt::format("{:9}  {}\n", count, event));
    printToStdout(fmt::format("{:9}  violations\n", findings.failures.size()));
    if (!findings.failures.empty()) return ExitStatus::Negative;
    return *campaign_.interrupt ? ExitStatus::Unknown : ExitStatus::Success;
  }

 private:
  void selectProperties() {
    std::vector<Property> selected;
    for (const std::string& name : only_) {
      const auto found = std::ranges::find(campaign_.properties, name, &Property::name);
      if (found == campaign_.properties.end()) throw InputError("there is no property '" + name + "'");
      selected.push_back(*found);
    }
    if (!peer_.empty()) {
      selected.push_back(agreesWithPeer(peer_, campaign_.seconds));
      campaign_.generator = inPeerLanguage(campaign_.generator);
    }
    if (!selected.empty()) campaign_.properties = std::move(selected);
  }

  std::vector<std::string> only_;
  std::string peer_;
  bool listUnknowns_ = false;
  bool verbose_ = false;
};

class ShowCommand : public PairsCommand {
 public:
  ShowCommand() { campaign_.count = 1; }

  Usage usage() override {
    Usage usage{"show", "Print generated pairs as models"};
    describePairs(usage);
    usage.flag("--for-peer", forPeer_, "The pairs that 'run --peer' uses");
    usage.examples = {{"Look at one pair", "show --seed 42"}};
    return usage;
  }

  ExitStatus run() override {
    const GeneratorOptions options = forPeer_ ? inPeerLanguage(campaign_.generator) : campaign_.generator;
    for (std::uint64_t seed = campaign_.firstSeed; seed < campaign_.firstSeed + campaign_.count; ++seed) {
      if (planted_ || frames_) {
        const planted::Planted pair = (planted_ ? planted::plantAttack : planted::drawFrames)(seed, range());
        const std::string attack = planted_ ? ": " + toText(pair.attack) : "";
        printToStdout(fmt::format("(* Seed {}{} *)\n{}", seed, attack, modelText(pair)));
        continue;
      }
      const QueryKind kind = forPeer_ ? QueryKind::TraceEquiv : QueryKind::ObsEquiv;
      printToStdout(fmt::format("// Seed {}\n{}", seed, modelText(generatePair(seed, options), kind)));
    }
    return ExitStatus::Success;
  }

 private:
  bool forPeer_ = false;
};

}  // namespace
}  // namespace pibisim::property

int main(int argc, char** argv) {
  using namespace pibisim;
  Tool program{"pibisim-random",
               "Tests pibisim on generated pairs of processes.",
               [] { return std::string("pibisim-random " PIBISIM_VERSION); },
               {}};
  program.commands.push_back(std::make_unique<property::RunCommand>());
  program.commands.push_back(std::make_unique<property::ShowCommand>());
  return static_cast<int>(runCommandLine(program, argc, argv));
}
