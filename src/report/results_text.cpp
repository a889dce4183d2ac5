#include "report/results_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/explain.hpp"

namespace pibisim {
namespace {

constexpr std::size_t longestHeading = 40;

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(std::uint64_t number, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", grouped(number), number == 1 ? one : many);
}

std::string duration(double seconds) {
  if (seconds < 0.01) return fmt::format("{:.1f} ms", seconds * 1000);
  if (seconds < 1) return fmt::format("{:.0f} ms", seconds * 1000);
  const auto whole = static_cast<std::uint64_t>(seconds);
  return whole < 120 ? fmt::format("{:.1f} s", seconds) : fmt::format("{} min {} s", whole / 60, whole % 60);
}

std::string painted(Verdict verdict, std::string_view text, Palette palette) {
  if (verdict == Verdict::Unknown) return palette.yellow(text);
  return verdict == Verdict::Attack ? palette.red(text) : palette.green(text);
}

std::string title(const std::string& written) {
  return harmless(written.size() <= longestHeading ? written : written.substr(0, longestHeading - 3) + "...");
}

std::string question(const Query& query, const Result& result) {
  return fmt::format("{}({}{}{})", toString(result.kind), title(query.leftTitle),
                     query.rightTitle.empty() ? "" : ", ", title(query.rightTitle));
}

// What the verdict says, to someone who does not know the name of the relation.
std::string meaning(const Result& result) {
  if (result.verdict == Verdict::Unknown) return harmlessLines(result.reason, "    ");
  const bool attack = result.verdict == Verdict::Attack;
  switch (result.kind) {
    case QueryKind::Deducible:
      return attack ? "the attacker can deduce the message" : "the attacker cannot deduce the message";
    case QueryKind::StaticEquiv:
      return attack ? "a test tells the two frames apart" : "no test tells the two frames apart";
    case QueryKind::TraceEquiv:
      return attack ? "a trace tells the two processes apart"
                    : "no trace tells the two processes apart, whatever the attacker sends";
    default:
      return attack ? "a strategy tells the two processes apart"
                    : "no strategy tells the two processes apart, whatever the attacker sends";
  }
}

std::string describeStats(const Result& result) {
  const Stats& stats = result.stats;
  std::string text =
      fmt::format("  search: {}, {}, {}\n  solver: {}, {}, {}\n", counted(stats.states, "state", "states"),
                  counted(stats.transitions, "transition", "transitions"),
                  counted(stats.patterns, "input pattern", "input patterns"),
                  counted(stats.solverQueries, "query", "queries"),
                  counted(stats.solverCacheHits, "cache hit", "cache hits"), duration(stats.solverSeconds));
  std::string stages;
  for (const auto& [stage, seconds] : stats.stageSeconds) {
    stages += fmt::format("{}{} {}", stages.empty() ? "" : ", ", stage, duration(seconds));
  }
  if (!stages.empty()) text += fmt::format("  stages: {}\n", stages);
  for (const auto& [field, count] : stats.sharing) {
    std::string name = field;
    std::ranges::replace(name, '_', ' ');
    text += fmt::format("  {}: {}\n", name, count);
  }
  if (!result.method.empty()) text += fmt::format("  method: {}\n", result.method);
  return text;
}

std::string describeBriefly(const Query& query, const Result& result, Palette palette) {
  std::string text = painted(result.verdict, toString(result.verdict), palette);
  if (query.sessions) text += fmt::format(" for --sessions {} alone", *query.sessions);
  if (result.verdict == Verdict::Unknown) text += fmt::format(" ({})", harmless(result.reason));
  return text + '\n';
}

std::string describeFully(const Model& model, const Result& result, Palette palette) {
  std::string text = fmt::format(
      "  {} {} {}\n", painted(result.verdict, std::string(toString(result.verdict)) + ":", palette),
      meaning(result), palette.faint("(" + duration(result.seconds) + ")"));
  if (result.verdict == Verdict::Equivalent) {
    text += result.certified ? "  certified: a separate checker has accepted the proof\n"
                             : fmt::format("  {} {}\n", palette.yellow("not certified:"),
                                           harmless(result.whyNotCertified));
  }
  if (const auto sessions = model.queries[result.query].sessions) {
    text += fmt::format("  {} each ! stands for {} (--sessions {}); this holds for that instance alone\n",
                        palette.cyan("note:"), counted(*sessions, "copy", "copies"), *sessions);
  }
  return text;
}

}  // namespace

std::string describeResult(const std::string& file, const Model& model, const Result& result,
                           TextStyle style) {
  const Query& query = model.queries[result.query];
  const std::string heading =
      fmt::format("{}, query {}: {}", harmless(file), result.query + 1, question(query, result));
  const std::string stats = style.stats ? describeStats(result) : "";
  if (style.brief) return heading + ": " + describeBriefly(query, result, style.palette) + stats;
  const bool runs = result.kind != QueryKind::StaticEquiv && result.kind != QueryKind::Deducible;
  return style.palette.bold(heading) +
         (runs ? fmt::format(", {} semantics\n", toString(result.semantics)) : "\n") +
         describeFully(model, result, style.palette) + stats +
         (result.witness ? "\n" + explainAttack(model, result, style.palette.coloured) : "");
}

std::string describeUnread(const std::string& file, const std::string& reason, TextStyle style) {
  return fmt::format("{}: {} ({})\n", harmless(file), style.palette.yellow(toString(Verdict::Unknown)),
                     harmless(reason));
}

std::string describeTally(const Tally& tally, Palette palette) {
  std::string parts;
  const auto add = [&](std::size_t count, Verdict colour, std::string_view one, std::string_view many) {
    if (count > 0)
      parts += (parts.empty() ? ": " : ", ") + painted(colour, counted(count, one, many), palette);
  };
  add(tally.equivalent, Verdict::Equivalent, "equivalent", "equivalent");
  add(tally.attack, Verdict::Attack, "attack", "attacks");
  add(tally.unknown, Verdict::Unknown, "unknown", "unknown");
  if (tally.errors > 0) parts += "; " + palette.red(counted(tally.errors, "error", "errors"));
  return counted(tally.results(), "query", "queries") + parts + '\n';
}

std::string describeProgress(const Progress& progress, std::uint64_t bytes) {
  const double rate = progress.seconds > 0 ? static_cast<double>(progress.states) / progress.seconds : 0;
  return fmt::format("{}, {} a second, {} MiB, {}", counted(progress.states, "state", "states"),
                     grouped(static_cast<std::uint64_t>(rate)), grouped(bytes >> 20U),
                     duration(progress.seconds));
}

}  // namespace pibisim
