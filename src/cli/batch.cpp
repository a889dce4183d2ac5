#include "cli/batch.hpp"

#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <future>
#include <utility>

#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "support/deep_stack.hpp"

namespace pibisim {
namespace {

constexpr std::chrono::milliseconds tick(100);
constexpr unsigned ticksOfGrace = 7;

// Memory that an earlier query has freed must not count against the next one.
void returnFreedMemory(const Limits& limits) {
  if (limits.bytes) malloc_trim(0);
}

struct Loaded {
  std::shared_ptr<const Model> model;  // Null if a limit ran out.
  double seconds = 0;
};

Loaded load(const std::string& file, const Batch& batch, CheckOutput& output) {
  returnFreedMemory(batch.options.limits);
  const Budget budget(batch.options.limits);
  std::string reason;
  try {
    auto model = std::make_shared<const Model>(loadModel(file, batch.load.within(budget)));
    return {std::move(model), budget.elapsedSeconds()};
  } catch (const Undecided& error) {
    reason = error.what();
  } catch (const std::bad_alloc&) {
    reason = "out of memory";
  }
  output.addUnread(file, batch.query, reason + ", while the model was read", budget.elapsedSeconds());
  return {};
}

// Reading counts against the first query's time, in whole tenths of a second.
Limits remaining(Limits limits, double spent) {
  if (limits.seconds && spent >= 0.1) {
    limits.seconds = std::max(std::ceil((*limits.seconds - spent) * 10) / 10, 0.1);
  }
  return limits;
}

Result decide(const Model& model, std::size_t query, const CheckOptions& options, cluster::Leader* leader,
              CheckOutput& output) {
  if (leader == nullptr) return checkQuery(model, query, options);
  Result result = leader->decide(model, query, options);
  if (const std::string failure = leader->takeCheckpointFailure(); !failure.empty())
    output.addError(diagnose({}, {}, failure));
  return result;
}

void checkFile(const std::string& file, const Batch& batch, CheckOutput& output) {
  Loaded loaded = load(file, batch, output);
  if (!loaded.model) return;
  const Model& model = *loaded.model;
  output.beginModel(file, loaded.model);
  CheckOptions options = batch.options;
  options.onProgress = [&output](const Progress& progress) { output.setProgress(progress); };
  if (model.queries.empty()) {
    throw InputError(diagnose(model.sources, {}, "the model has no equivalence query to check",
                              "add one, such as 'query obs_equiv(P,Q).'"));
  }
  const std::size_t first = queryIndex(model, batch.query.value_or(1));
  const std::size_t end = batch.query ? first + 1 : model.queries.size();
  if (!batch.checkpointPath.empty()) {
    if (const auto warning = batch.leader->useCheckpoint(batch.checkpointPath, model, batch.options))
      printDiagnostic(*warning);
  }
  for (std::size_t query = first; query < end; ++query) {
    if (batch.options.limits.interrupted()) return;
    options.limits = remaining(batch.options.limits, std::exchange(loaded.seconds, 0));
    returnFreedMemory(options.limits);
    output.beginQuery(query);
    try {
      output.addResult(decide(model, query, options, batch.leader, output));
    } catch (const InputError& error) {
      output.addError(error.diagnostic());
    }
  }
}

void checkFiles(const Batch& batch, CheckOutput& output) {
  for (const std::string& file : batch.files) {
    if (batch.options.limits.interrupted()) return;
    try {
      checkFile(file, batch, output);
    } catch (const InputError& error) {
      output.addError(error.diagnostic());
    } catch (const std::exception& error) {
      output.addUnread(file, batch.query, std::string("internal error: ") + error.what(), 0);
    }
  }
}

}  // namespace

ExitStatus runBatch(const Batch& batch, CheckOutput& output) {
  std::packaged_task<void()> work([&] { checkFiles(batch, output); });
  std::future<void> done = work.get_future();
  const DeepThread worker(std::ref(work));
  for (unsigned lateTicks = 0; done.wait_for(tick) == std::future_status::timeout;) {
    output.redrawProgress();
    if (batch.options.limits.interrupted() && ++lateTicks > ticksOfGrace)
      std::_Exit(static_cast<int>(output.finish(true)));
  }
  done.get();
  return output.finish(batch.options.limits.interrupted());
}

}  // namespace pibisim
