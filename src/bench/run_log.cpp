#include "bench/run_log.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>

#include "support/decode.hpp"
#include "support/enum_names.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace pibisim::bench {
namespace {

using Json = nlohmann::ordered_json;

constexpr int format = 1;
constexpr std::string_view lineStart = "{\"format\":";

Json toJson(const Run& run) {
  const Measurement& measurement = run.measurement;
  return {{"format", format},
          {"solver", run.solver.name},
          {"spec", run.solver.spec},
          {"version", run.solver.version},
          {"build", toString(run.solver.build)},
          {"task", run.task},
          {"digest", run.digest},
          {"expected", run.expected},
          {"repetition", run.repetition},
          {"timeout", run.timeout},
          {"outcome", toString(measurement.outcome)},
          {"answer", measurement.answer},
          {"reason", measurement.reason},
          {"seconds", measurement.seconds},
          {"solver_seconds", measurement.solverSeconds},
          {"solver_queries", measurement.queries},
          {"peak_bytes", measurement.peakBytes}};
}

// Throws InputError, or one of the library's exceptions for a missing or mistyped field.
Run fromJson(const Json& json) {
  if (json.at("format") != format) {
    throw InputError("this version of pibisim reads format " + std::to_string(format));
  }
  const auto text = [&](const char* key) { return json.at(key).get<std::string>(); };
  const auto number = [&](const char* key) {
    const auto value = json.at(key).get<double>();
    if (value < 0 || value > 1e15) throw InputError(std::string(key) + " is out of range");
    return value;
  };
  const auto count = [&](const char* key) { return static_cast<std::uint64_t>(number(key)); };
  const std::optional<Build> build = parseEnum<Build>(buildNames, text("build"));
  const std::optional<Outcome> outcome = parseEnum<Outcome>(outcomeNames, text("outcome"));
  if (!build || !outcome) throw InputError(build ? "unknown outcome" : "unknown build");
  return {{text("solver"), text("spec"), text("version"), *build},
          text("task"),
          text("digest"),
          text("expected"),
          static_cast<std::uint32_t>(count("repetition")),
          number("timeout"),
          {*outcome, text("answer"), text("reason"), number("seconds"), number("solver_seconds"),
           count("solver_queries"), count("peak_bytes")}};
}

struct Contents {
  std::vector<Run> runs;
  std::size_t bytes = 0;  // Those before a line that was cut short.
  bool endsLine = true;
};

Contents parse(const std::string& path) {
  const std::string text = readFile(path);
  Contents contents;
  for (std::uint32_t number = 1; contents.bytes < text.size(); ++number) {
    const std::size_t end = text.find('\n', contents.bytes);
    const std::string_view line = std::string_view(text).substr(contents.bytes, end - contents.bytes);
    const bool isLast = end == std::string::npos;
    if (isLast && lineStart.starts_with(line.substr(0, lineStart.size())) && !Json::accept(line)) break;
    const auto refuse = [&](const std::string& why) {
      return InputError(diagnose({{path, text}}, {0, number, 1, 1}, "not a result of pibisim bench", why));
    };
    try {
      if (line.find_first_not_of(" \r") != std::string_view::npos) {
        contents.runs.push_back(fromJson(Json::parse(line)));
      }
    } catch (const Json::parse_error&) {
      throw refuse("each line must be one JSON object");
    } catch (const Json::exception& error) {
      const std::string_view what = error.what();  // After the library's code in brackets.
      throw refuse(std::string(what.substr(what.find(' ') + 1)));
    } catch (const InputError& error) {
      throw refuse(error.what());
    }
    contents.bytes = isLast ? text.size() : end + 1;
    contents.endsLine = !isLast;
  }
  return contents;
}

std::string csvField(const Json& value) {
  if (!value.is_string()) return value.dump();
  const auto& text = value.get_ref<const std::string&>();
  const bool isFormula = text.find_first_of("=+-@\t\r") == 0;  // A spreadsheet would run it.
  return (isFormula ? "\"'" : "\"") + escaped(text, "\"", {"\"\""}) + '"';
}

}  // namespace

std::vector<Run> readRuns(const std::string& path) { return parse(path).runs; }

RunLog::RunLog(std::string path) : path_(std::move(path)) {
  if (path_.empty()) return;
  file_ = Descriptor(open(path_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (!file_.isOpen()) cannotWrite(path_, errno);
  if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError("another benchmark is writing to '" + path_ + "'");
  }
  Contents contents = parse(path_);
  if (ftruncate(file_.get(), static_cast<off_t>(contents.bytes)) != 0) cannotWrite(path_, errno);
  if (!contents.endsLine && !writeAll(file_.get(), "\n")) cannotWrite(path_, errno);
  runs_ = std::move(contents.runs);
}

void RunLog::append(Run run) {
  const std::string line = toJson(run).dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  if (file_.isOpen() && !writeAll(file_.get(), line)) cannotWrite(path_, errno);
  runs_.push_back(std::move(run));
}

std::string toCsv(const std::vector<Run>& runs) {
  std::string csv;
  const Json columns = toJson({});
  for (const auto& column : columns.items()) csv += column.key() + ',';
  csv.back() = '\n';
  for (const Run& run : runs) {
    for (const Json& value : toJson(run)) csv += csvField(value) + ',';
    csv.back() = '\n';
  }
  return csv;
}

}  // namespace pibisim::bench
