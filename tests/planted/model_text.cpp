#include "planted/model_text.hpp"

#include <set>

namespace pibisim::planted {
namespace {

void append(std::string& list, const char* separator, const std::string& item) {
  list += (list.empty() ? "" : separator) + item;
}

class ModelWriter {
 public:
  explicit ModelWriter(const Planted& planted)
      : planted_(planted),
        algebra_(planted.algebra),
        native_(planted.syntax == Syntax::Native),
        typed_(algebra_.sorted || !native_) {}

  std::string run() const {
    std::string text = preamble();
    for (const Function& function : algebra_.functions) {
      if (!function.name.empty() && !function.mayFail()) text += declaration(function) + privacy(function);
    }
    for (const Law& law : algebra_.laws) {
      if (law.stated && !algebra_.find(law.left.head)->mayFail()) text += "equation " + lawText(law) + ".\n";
    }
    for (const Function& function : algebra_.functions) {
      if (function.kind == Function::Kind::Destructor) text += destructor(function) + privacy(function);
    }
    const std::string left = "let P = " + toText(written(planted_.left)) + ".\n";
    const std::string right = "let Q = " + toText(written(planted_.right)) + ".\n";
    return text + left + right + (native_ ? "query obs_equiv(P,Q).\n" : "equivalence (P) (Q)\n");
  }

 private:
  std::string preamble() const {
    if (native_) {
      return "set semantics = " + std::string(toString(planted_.semantics)) +
             (algebra_.sorted ? ".\nsort Key.\n" : ".\n");
    }
    return std::string(algebra_.sorted ? "set ignoreTypes = false.\ntype key.\n" : "") +
           "table t(bitstring,bitstring).\n";
  }

  std::string sortOf(const Expr& term) const {
    if (native_) return isChannel(term) ? "Channel" : isKey(term) ? "Key" : "Data";
    return isChannel(term) ? "channel" : isKey(term) ? "key" : "bitstring";
  }

  std::string withSort(const std::string& name) const {
    return typed_ ? name + " : " + sortOf({name}) : name;
  }

  std::string nameOf(const std::string& function) const {
    const auto overload = algebra_.overloads.find(function);
    return overload == algebra_.overloads.end() ? function : overload->second;
  }

  Expr written(Expr term) const {
    if (algebra_.overloads.empty()) return term;
    for (Expr* part : subexpressions(term)) part->head = nameOf(part->head);
    return term;
  }

  static std::string privacy(const Function& function) { return function.isPublic ? ".\n" : " [private].\n"; }

  std::string declaration(const Function& function) const {
    if (function.takesKey.empty()) {
      const bool constant = function.name.find_first_of("oz") != std::string::npos;
      return (constant ? "const " : "free ") + withSort(function.name);
    }
    if (!typed_) return "fun " + function.name + "/" + std::to_string(function.takesKey.size());
    std::string sorts;
    for (const bool key : function.takesKey) append(sorts, ",", sortOf({key ? "k" : "a"}));
    return "fun " + nameOf(function.name) + "(" + sorts + ") : " + sortOf({function.name});
  }

  std::string lawText(Law law) const {
    std::set<std::string> variables;
    for (const Expr* part : subexpressions(law.left)) {
      if (isPlaceholder(*part)) variables.insert(part->head);
    }
    std::string binders;
    for (const std::string& variable : variables) append(binders, ", ", withSort(variable));
    return (typed_ && !binders.empty() ? "forall " + binders + "; " : "") + toText(written(law.left)) +
           " = " + toText(written(law.right));
  }

  std::string destructor(const Function& function) const {
    std::string rules;
    for (const Law& law : algebra_.laws) {
      if (law.left.head == function.name)
        append(rules, function.ordered ? "\n  otherwise " : ";\n  ", lawText(law));
    }
    return (function.ordered ? declaration(function) + " reduc " : "reduc ") + rules;
  }

  void annotate(Expr& pattern) const {
    if (pattern.isLeaf()) pattern.head = withSort(pattern.head);
    if (!pattern.isTuple()) return;
    for (Expr& part : pattern.arguments) annotate(part);
  }

  bool mayFail(Expr term) const {
    for (const Expr* part : subexpressions(term)) {
      if (!part->isLeaf() && algebra_.find(part->head)->mayFail()) return true;
    }
    return false;
  }

  Proc written(Proc process) const {
    for (const property::Site& site : sitesOf(process)) {
      Proc& node = *site.node;
      // In ProVerif, an `if` whose term fails takes neither branch.
      if (!native_ && node.kind == Proc::Kind::If && (mayFail(node.terms[0]) || mayFail(node.terms[1]))) {
        node.kind = Proc::Kind::Let;
        node.terms[0] = {"=", {node.terms[0]}};
      }
      if (!binders(node).empty()) annotate(node.terms[node.kind == Proc::Kind::In ? 1 : 0]);
      for (Expr& term : node.terms) term = written(std::move(term));
    }
    return process;
  }

  const Planted& planted_;
  const Algebra& algebra_;
  bool native_;
  bool typed_;
};

}  // namespace

std::string modelText(const Planted& planted) { return ModelWriter(planted).run(); }

}  // namespace pibisim::planted
