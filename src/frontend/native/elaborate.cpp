#include "frontend/native/elaborate.hpp"

#include "frontend/common/lint.hpp"
#include "frontend/native/build_rules.hpp"
#include "frontend/native/imports.hpp"
#include "frontend/native/queries.hpp"
#include "frontend/native/resolve.hpp"

namespace pibisim::native {
namespace {

class Elaborator {
 public:
  Elaborator(Context& context, Program& program)
      : context_(context),
        program_(program),
        globals_(context, program),
        expander_(context, globals_, program.passiveAttacker) {}

  void run() {
    for (Declaration& declaration : program_.declarations) {
      context_.poll();
      std::visit([this](auto& content) { declare(content); }, declaration);
    }
    // A passive attacker overhears what threads tell each other, unless the model says otherwise.
    if (program_.passiveAttacker && !semanticsSet_) context_.model().semantics = Semantics::Eavesdrop;
    // After all the rules, which a query may depend on wherever they stand.
    for (QueryDeclaration* query : queries_) {
      context_.model().queries.push_back(buildQuery(context_, globals_, expander_, *query));
    }
    // A file with no query is a library, which uses nothing.
    if (!queries_.empty()) globals_.reportUnused();
  }

 private:
  void declare(const SortDeclaration& declaration) { globals_.declareSort(declaration.name); }

  void declare(const SymbolDeclaration& declaration) {
    SymbolInfo info;
    info.kind = declaration.kind;
    info.arity = static_cast<std::uint32_t>(declaration.argumentSorts.size());
    info.isPublic = declaration.isPublic;
    for (const Identifier& sort : declaration.argumentSorts) {
      info.argumentSorts.push_back(globals_.sort(sort, context_.dataSort()));
    }
    info.resultSort = globals_.sort(declaration.symbol.sort, context_.dataSort());
    globals_.declareSymbol(declaration.symbol.name, std::move(info));
  }

  void declare(const DestructorDeclaration& declaration) {
    declareDestructor(context_, globals_, declaration);
  }

  void declare(const EquationDeclaration& declaration) {
    declareEquation(context_, globals_, declaration.equation);
  }

  void declare(Macro& macro) {
    resolveMacro(context_, globals_, program_, macro);
    if (program_.sorted) expander_.check(macro);
    globals_.declareMacro(macro);
  }

  void declare(QueryDeclaration& query) {
    for (Macro& process : query.processes) resolveMacro(context_, globals_, program_, process);
    queries_.push_back(&query);
  }

  void declare(const SemanticsDeclaration& declaration) {
    Model& model = context_.model();
    if (semanticsSet_ && model.semantics != declaration.semantics) {
      warn(model, declaration.span, "this replaces the earlier semantics, for every query of the file");
    }
    model.semantics = declaration.semantics;
    semanticsSet_ = true;
  }

  Context& context_;
  Program& program_;
  Globals globals_;
  Expander expander_;
  std::vector<QueryDeclaration*> queries_;
  bool semanticsSet_ = false;
};

}  // namespace

Model readNative(SourceFile source, const LoadOptions& options) {
  Model model;
  model.reading = options.reading;
  model.semantics =
      languageOf(source.path, model.reading) == Language::DeepSec ? Semantics::Private : Semantics::Classic;
  Context context(model, options);
  Program program = parseProgram(context, std::move(source));
  Elaborator(context, program).run();
  return model;
}

}  // namespace pibisim::native
