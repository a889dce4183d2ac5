#include "frontend/load.hpp"

#include <algorithm>
#include <array>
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

[[noreturn]] void refuseFile(const std::string& path, std::string message, std::string hint = {}) {
  throw InputError(diagnose({{path, {}}}, {}, std::move(message), std::move(hint)));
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

struct ForeignEnding {
  std::string_view ending;
  const char* what;
  const char* advice;
};

constexpr std::array<ForeignEnding, 3> foreignEndings{
    {{".pvl", "a ProVerif library, which has no process to check",
      "name it beside a model: pibisim check MODEL.pv --lib FILE"},
     {".pi", "a model in ProVerif's old, untyped language, which is not read",
      "rewrite it with types as a .pv file, or say with --language what else it is"},
     {".spthy", "a Tamarin theory, which is not read",
      "Tamarin exports a theory of processes with --output-module=proverif or deepsec: check that file"}}};

Model readLanguage(SourceFile source, const LoadOptions& options) {
  const std::string path = source.path;
  const Reading& reading = options.reading;
  if (languageOf(path, reading) == Language::ProVerif)
    return proverif::readProVerif(std::move(source), options);
  try {
    Model model = native::readNative(std::move(source), options);
    if (reading.libraries.empty() && reading.settings.empty()) return model;
  } catch (const InputError&) {
    for (const ForeignEnding& foreign : foreignEndings) {
      if (!reading.language && hasExtension(path, foreign.ending))
        refuseFile(path, std::string("this looks like ") + foreign.what, foreign.advice);
    }
    if (reading.libraries.empty() && reading.settings.empty()) throw;
  }
  refuseFile(path, "--lib and --set are for ProVerif models, and this is not named as one",
             "pass --language proverif, or use 'import' and 'set' in a native model");
}

}  // namespace

Model readModel(SourceFile source, const LoadOptions& options) {
  const std::string path = source.path;
  if (source.text.find_first_not_of(" \t\n") == std::string::npos) refuseFile(path, "the file is empty");
  try {
    Model model = readLanguage(std::move(source), options);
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
