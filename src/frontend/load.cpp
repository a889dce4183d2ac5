#include "frontend/load.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "calculus/process_walk.hpp"
#include "calculus/rewriter.hpp"
#include "frontend/common/context.hpp"
#include "frontend/common/lint.hpp"
#include "frontend/native/elaborate.hpp"
#include "frontend/proverif/read.hpp"
#include "support/decode.hpp"
#include "support/deep_stack.hpp"
#include "support/suggest.hpp"
#include "theory/analyse.hpp"

namespace pibisim {
namespace {

[[noreturn]] void refuseFile(const std::string& path, std::string message) {
  throw InputError(diagnose({{path, {}}}, {}, std::move(message)));
}

// A frame holds messages, so the destructors in it must succeed.
void checkFrames(Model& model) {
  Rewriter rewriter(model.signature, model.theory, model.terms);
  for (const Query& query : model.queries) {
    const auto require = [&](Term term, const std::string& what) {
      if (rewriter.normalise(term) != Term::None) return;
      throw InputError(
          diagnose(model.sources, query.span, what + " is not a message: a destructor in it fails"));
    };
    for (const Terms* frame : {&query.left.frame, &query.right.frame}) {
      for (std::size_t i = 0; i < frame->size(); ++i)
        require((*frame)[i], "the value of " + quote(query.domain[i]));
    }
    if (query.secret != Term::None) require(query.secret, "the secret");
  }
}

}  // namespace

Model readModel(SourceFile source, const LoadOptions& options) {
  const std::string path = source.path;
  if (source.text.find_first_not_of(" \t\n") == std::string::npos) refuseFile(path, "the file is empty");
  try {
    Model model =
        (hasExtension(path, ".pv") ? proverif::readProVerif : native::readNative)(std::move(source), options);
    checkUnfoldedSizes(model);
    analyseTheory(model);
    checkFrames(model);
    warnOfDeadCode(model);
    std::ranges::stable_sort(model.remarks, {}, [](const Diagnostic& remark) {
      return std::tuple(remark.span.file, remark.span.line, remark.span.column);
    });
    return model;
  } catch (const OutOfBudget&) {
    throw;
  } catch (const Undecided& limit) {
    refuseFile(path, limit.what());
  }
}

Model loadModel(const std::string& path, const LoadOptions& options) {
  return loadModelText(path, readModelBytes(path), options);
}

Model loadModelText(const std::string& path, std::string bytes, const LoadOptions& options) {
  Model model;
  runOnDeepStacks(1, [&](std::size_t) {
    SourceFile source = decodeSource(path, std::exchange(bytes, {}));
    model = readModel(std::move(source), options);
  });
  return model;
}

}  // namespace pibisim
