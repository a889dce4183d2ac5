#include "frontend/read_model.hpp"

#include <algorithm>
#include <tuple>

#include "calculus/process_walk.hpp"
#include "calculus/rewriter.hpp"
#include "frontend/common/lint.hpp"
#include "frontend/native/elaborate.hpp"
#include "frontend/native/parse_file.hpp"
#include "frontend/proverif/read.hpp"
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

Model readLanguage(SourceFile source, const LoadOptions& options) {
  if (!native::hasExtension(source.path, ".pv")) return native::readNative(std::move(source), options);
  const Budget unlimited;
  const Budget& budget = options.budget != nullptr ? *options.budget : unlimited;
  Model model = readProVerif(std::move(source), options.sessions, budget);
  warnOfUnmentioned(model);
  return model;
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

}  // namespace pibisim
