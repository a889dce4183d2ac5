#include "frontend/proverif/read.hpp"

#include "frontend/common/lint.hpp"
#include "frontend/proverif/libraries.hpp"
#include "frontend/proverif/queries.hpp"
#include "frontend/proverif/reader.hpp"
#include "frontend/proverif/settings.hpp"

namespace pibisim::proverif {
namespace {

// As in ProVerif, a setting in a file overrides one on the command line.
void readScript(Context& context, Script& script) try {
  const Model& model = context.model();
  for (const auto& [name, value] : model.reading.settings)
    applySetting(context, script, {name, {}}, {value, {}});
  Scope scope(context, script);
  for (std::uint32_t file = 1; file < model.sources.size(); ++file)
    Reader(context, script, scope, file).readLibrary();
  Reader(context, script, scope, 0).readMainFile();
} catch (const InputError& error) {
  Diagnostic diagnostic = error.diagnostic();
  if (const std::string hint =
          diagnostic.message.starts_with("undeclared") ? hintAtLibrary(context.model()) : "";
      !hint.empty()) {
    diagnostic.hint += diagnostic.hint.empty() ? hint : " Or, " + hint;
  }
  throw InputError(std::move(diagnostic));
}

}  // namespace

Model readProVerif(SourceFile source, const LoadOptions& options) {
  Model model;
  model.reading = options.reading;
  model.sources.push_back(std::move(source));
  Context context(model, options);
  addLibraries(context);
  Script script;
  readScript(context, script);
  model.semantics = script.passiveAttacker          ? Semantics::Eavesdrop
                    : script.directOnPublicChannels ? Semantics::Classic
                                                    : Semantics::Private;
  writeQueries(context, script);
  warnOfUnmentioned(model);
  return model;
}

}  // namespace pibisim::proverif
