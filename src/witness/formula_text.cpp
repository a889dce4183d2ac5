#include "witness/formula_text.hpp"

#include "trusted/shape.hpp"
#include "witness/words.hpp"

namespace pibisim {
namespace {

constexpr std::size_t longestText = 6000;
// Sharing is not looked for among more subformulas than the text could show.
constexpr std::size_t mostUses = 100000;

bool isCompound(const Witness& witness, const Formula& formula) {
  if (formula.kind == FormulaKind::Not) return !witness[formula.parts[0]].parts.empty();
  return !formula.parts.empty();
}

std::size_t sizeAfter(const Formula& formula, std::size_t frameSize) {
  return formula.kind == FormulaKind::Can && extendsFrame(formula.label.action) ? frameSize + 1 : frameSize;
}

}  // namespace

std::string printLabel(const Label& label, const RecipePrinter& print, const std::string& received) {
  std::string word(wordFor(label.action));
  if (label.action == Action::Silent) return word;
  if (label.action == Action::Phase) return word + " " + std::to_string(label.phase);
  const std::string message = label.action == Action::Input ? print(label.message) : received;
  return word + "(" + print(label.channel) + "," + message + ")";
}

std::string printTest(const Formula& test, const RecipePrinter& print) {
  if (test.kind == FormulaKind::Equal) return print(test.left) + " = " + print(test.right);
  return (test.kind == FormulaKind::Succeeds ? "succeeds(" : "reveals(") + print(test.left) + ")";
}

FormulaText::FormulaText(const Witness& witness, const Naming& naming) : witness_(witness), naming_(naming) {
  const Use root{witness.root, naming.firstFrameSize()};
  count(root);
  named_.push_back(root);
  for (std::size_t i = 0; i < named_.size(); ++i) {
    if (written_ > longestText) {
      lines_.emplace_back("...");
      break;
    }
    std::string text = i == 0 ? "" : names_[named_[i]] + " := ";
    write(named_[i], text);
    written_ += text.size();
    lines_.push_back(std::move(text));
  }
}

std::string FormulaText::oneLine() const {
  std::string text = lines_[0];
  for (std::size_t i = 1; i < lines_.size(); ++i) text += (i == 1 ? " where " : "; ") + lines_[i];
  return text;
}

std::string FormulaText::nameOf(FormulaId id, std::size_t frameSize) const {
  const auto found = names_.find({id, frameSize});
  return found == names_.end() ? "" : found->second;
}

void FormulaText::count(Use use) {
  if (uses_.size() >= mostUses || ++uses_[use] > 1) return;
  const Formula& formula = witness_[use.first];
  for (const FormulaId part : formula.parts) count({part, sizeAfter(formula, use.second)});
}

void FormulaText::write(Use use, std::string& text) {
  const Formula& formula = witness_[use.first];
  const RecipePrinter print = [&](Term recipe) { return naming_.print(witness_.terms, recipe); };
  switch (formula.kind) {
    case FormulaKind::Not:
      text += "not ";
      return writePart({formula.parts[0], use.second}, text);
    case FormulaKind::Can:
      text.append("<").append(printLabel(formula.label, print, naming_.handle(use.second))).append("> ");
      return writePart({formula.parts[0], sizeAfter(formula, use.second)}, text);
    case FormulaKind::And:
      if (formula.parts.empty()) text += "true";
      for (const FormulaId& part : formula.parts) {
        if (&part != formula.parts.data()) text += " and ";
        const bool last = written_ + text.size() > longestText;
        writePart({part, use.second}, text);
        if (last) return;
      }
      return;
    default:
      text += printTest(formula, print);
  }
}

void FormulaText::writePart(Use use, std::string& text) {
  const Formula& formula = witness_[use.first];
  if (written_ + text.size() > longestText) {
    text += "...";
  } else if (uses_[use] > 1 && isCompound(witness_, formula)) {
    const auto [entry, isNew] =
        names_.try_emplace(use, std::string("F").append(std::to_string(named_.size())));
    if (isNew) named_.push_back(use);
    text += entry->second;
  } else if (formula.kind == FormulaKind::Equal || formula.parts.size() > 1) {
    text += '(';
    write(use, text);
    text += ')';
  } else {
    write(use, text);
  }
}

}  // namespace pibisim
