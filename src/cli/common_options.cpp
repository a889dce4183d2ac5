#include "cli/common_options.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

namespace pibisim {
namespace {

constexpr std::uint32_t anyCount = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t mostJobs = 1024;

template <class Enum>
void addEnumOption(Usage& usage, std::string option, const std::vector<Enum>& values,
                   std::optional<Enum>& target, std::string help) {
  std::vector<std::string> words;
  words.reserve(values.size());
  for (const Enum value : values) words.emplace_back(toString(value));
  const auto chosen = [&target, values](std::size_t index) { target = values[index]; };
  usage.choice(std::move(option), words, chosen, std::move(help));
}

}  // namespace

void addQueryOption(Usage& usage, std::optional<std::uint32_t>& number, const std::string& help) {
  usage.number("--query", number, 1, anyCount, help);
}

void addKindOption(Usage& usage, std::optional<QueryKind>& kind) {
  addEnumOption(usage, "--as", {QueryKind::ObsEquiv, QueryKind::TraceEquiv, QueryKind::StaticEquiv}, kind,
                "Ask this relation of each query's two processes");
}

void addSemanticsOption(Usage& usage, std::optional<Semantics>& semantics) {
  addEnumOption(usage, "--semantics", {Semantics::Classic, Semantics::Private, Semantics::Eavesdrop},
                semantics, "Where threads may talk directly (default: as the model says)");
}

void addSessionsOption(Usage& usage, std::uint32_t& sessions) {
  usage.number("--sessions", sessions, 1, anyCount,
               fmt::format("Copies for each bare !P (default: {})", sessions));
}

void addReadingOptions(Usage& usage, Reading& reading) {
  addEnumOption(usage, "--language", {Language::Native, Language::DeepSec, Language::ProVerif},
                reading.language, "The model's language (default: as its file name ends)");
  usage.list("--lib", "FILE", reading.libraries, "Read this ProVerif library first; also -lib FILE");
  const auto readSetting = [&reading](const std::string& text) {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos) throw InputError("expected NAME=VALUE, as in attacker=passive");
    reading.settings.emplace_back(text.substr(0, sign), text.substr(sign + 1));
  };
  usage.options.push_back({Option::Kind::Repeated, "--set", "NAME=VALUE",
                           "A ProVerif setting; also -set NAME VALUE", readSetting});
}

void addLimitOptions(Usage& usage, Limits& limits) {
  usage.positiveReal("--timeout", "SECONDS", limits.seconds, "Time limit for each query");
  const auto readSize = [&limits](const std::string& text) { limits.bytes = parseSize(text); };
  usage.custom("--memory", "SIZE", readSize, "Memory limit, such as 2G or 512M");
}

void addJobsOption(Usage& usage, unsigned& jobs, const std::string& help) {
  usage.number("-j,--jobs", jobs, 1, mostJobs, fmt::format("{} (default here: {})", help, jobs));
}

void addSolverOptions(Usage& usage, SolverOptions& solver) {
  usage.text("--solver", "SPEC", solver.spec, "z3 (linked, the default), or smtlib:COMMAND");
  usage.positiveReal("--solver-timeout", "SECONDS", solver.replySeconds,
                     "How long an smtlib: solver may take over one question (default: 20)");
  usage.text("--dump-smt", "DIR", solver.dumpFolder, "Save each solver query as an SMT-LIB file");
}

unsigned availableCores() {
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  auto cores = static_cast<std::uint64_t>(known ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN));
  std::uint64_t quota = 0;
  std::uint64_t period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0) {
    cores = std::min(cores, (quota + period - 1) / period);
  }
  return static_cast<unsigned>(std::clamp<std::uint64_t>(cores, 1, mostJobs));
}

std::size_t queryIndex(const Model& model, std::uint32_t number) {
  const std::size_t count = model.queries.size();
  if (number >= 1 && number <= count) return number - 1;
  throw InputError(diagnose(model.sources, {},
                            fmt::format("there is no query {}: the model has {} {}", number, count,
                                        count == 1 ? "query" : "queries")));
}

}  // namespace pibisim
