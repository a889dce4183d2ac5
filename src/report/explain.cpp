#include "report/explain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/narrator.hpp"
#include "report/palette.hpp"
#include "report/strategy.hpp"

namespace pibisim {
namespace {

constexpr std::size_t pageWidth = 100;
constexpr std::size_t labelWidth = 34;
constexpr std::ptrdiff_t mostLines = 240;
constexpr std::size_t deepestIndent = 30;
constexpr std::size_t longestTitle = 200;

std::string spaces(std::size_t count) { return std::string(count, ' '); }

class Explanation {
 public:
  Explanation(const Model& model, const Result& result, const Witness& witness, Palette palette)
      : model_(model),
        query_(model.queries[result.query]),
        result_(result),
        witness_(witness),
        palette_(palette),
        naming_(model, query_, witness),
        formula_(witness, naming_),
        sides_(sideNames(query_)) {}

  std::string text() {
    if (result_.kind == QueryKind::Deducible) {
      writeRecipe();
    } else {
      writeEquivalence();
    }
    if (!naming_.holes().empty()) paragraph(2, "Names that start with # are fresh names of the attacker's.");
    return std::move(text_);
  }

 private:
  std::string nameOf(Side side) const { return harmless(sides_[indexOf(side)]); }
  bool isGame() const { return result_.kind == QueryKind::ObsEquiv; }

  void line(std::size_t indent, const std::string& text) {
    text_ += spaces(text.empty() ? 0 : indent) + text + '\n';
  }

  // Breaks lines at spaces. The later ones are indented by `hanging` more.
  void paragraph(std::size_t indent, const std::string& text, std::size_t hanging = 0) {
    std::string rest = harmless(text);
    for (std::size_t margin = indent;; margin = indent + hanging) {
      std::size_t end =
          rest.size() + margin <= pageWidth ? std::string::npos : rest.rfind(' ', pageWidth - margin);
      if (rest.size() + margin > pageWidth && (end == std::string::npos || end < labelWidth)) {
        end = rest.find(' ', labelWidth);
      }
      line(margin, rest.substr(0, end));
      if (end == std::string::npos) return;
      rest.erase(0, end + 1);
    }
  }

  void writeRecipe() {
    const std::string secret = naming_.print(model_.terms, query_.secret, [&](Term leaf) {
      return model_.variableNames[model_.terms.index(leaf)];
    });
    line(2, fmt::format("The attacker computes {} from the frame with the recipe", harmless(secret)));
    line(4, palette_.bold(harmless(naming_.print(witness_.terms, witness_[witness_.root].left))));
  }

  void writeEquivalence() {
    if (sides_[0] != query_.leftTitle) {
      for (const Side side : {Side::Left, Side::Right}) {
        const std::string& title = side == Side::Left ? query_.leftTitle : query_.rightTitle;
        const std::string shown =
            title.size() > longestTitle ? title.substr(0, longestTitle) + " ..." : title;
        if (!title.empty()) paragraph(2, fmt::format("{} is {}", nameOf(side), shown), 2);
      }
    }
    const std::optional<AttackMoves> strategy = strategyOf(model_, result_, naming_, formula_);
    if (strategy) {
      paragraph(2, introduction(strategy->front()));
      line(0, "");
      writePlay(*strategy, 0, 2, strategy->front().side);
      if (cut_) paragraph(2, "... The rest of the strategy is left out.");
      if (!isGame() && !cut_) return;
      line(0, "");
    } else {
      paragraph(2, "There are too many runs to spell this attack out.");
    }
    paragraph(2, fmt::format("As a formula, which holds on {} and not on {}:", nameOf(witness_.holdsOn),
                             nameOf(opposite(witness_.holdsOn))));
    for (const std::string& text : formula_.lines()) paragraph(4, text, 2);
  }

  std::string introduction(const AttackMove& first) const {
    if (first.kind == AttackMove::Kind::Test) return "A test tells the two frames apart, before any step.";
    if (isGame()) {
      return "In each round the attacker takes a step on one side, and the other side must answer with the "
             "same step. The attacker wins like this, whatever the answers:";
    }
    return fmt::format("{} has this trace, and no run of {} looks the same:", nameOf(first.side),
                       nameOf(opposite(first.side)));
  }

  std::string inWords(const AttackMove& move, Side previous) const {
    constexpr std::array byAction{"lets {} move silently", "sends to {}", "receives from {}", "overhears {}",
                                  "starts a new phase"};
    return (move.side == previous ? "the attacker " : "the attacker changes sides, and ") +
           fmt::format(fmt::runtime(byAction[static_cast<std::size_t>(move.action)]), nameOf(move.side));
  }

  void heading(std::size_t indent, std::size_t number, const std::string& text, const std::string& comment) {
    const std::size_t gap = text.size() + 3 < labelWidth ? labelWidth - text.size() : 3;
    line(indent, fmt::format("{:2}. {}{}{}", number + 1, palette_.bold(harmless(text)), spaces(gap),
                             palette_.cyan(comment)));
  }

  void say(std::size_t indent, Side side, const std::string& text) {
    paragraph(indent + 6, fmt::format("{}: {}", nameOf(side), text), nameOf(side).size() + 4);
  }

  void writeAnswers(std::size_t indent, const std::string& lead, const AttackMove::Reply& reply) {
    for (const std::string& answer : reply.answers) {
      if (&answer == reply.answers.data()) {
        paragraph(indent, lead + answer, lead.size() + 2);
      } else {
        paragraph(indent + lead.size(), "or " + answer, 2);
      }
    }
    if (reply.others > 0) line(indent + lead.size(), fmt::format("or {} more", reply.others));
  }

  void writeEnding(const AttackMove& move, std::size_t number, std::size_t indent) {
    if (move.kind == AttackMove::Kind::Test) {
      heading(indent, number, "test " + move.text,
              fmt::format("true on {}, false on {}", nameOf(move.side), nameOf(opposite(move.side))));
      say(indent, move.side, move.how);
      say(indent, opposite(move.side), move.howOther);
    } else if (move.kind == AttackMove::Kind::Repeat) {
      heading(indent, number, fmt::format("as from {}", move.sameAs + 1),
              fmt::format("the attacker plays {} on {}", move.text.empty() ? "the same" : move.text,
                          nameOf(move.side)));
    } else {
      cut_ = true;
    }
  }

  void writePlay(const AttackMoves& strategy, std::size_t number, std::size_t indent, Side previous) {
    const AttackMove& move = strategy[number];
    cut_ |= std::ranges::count(text_, '\n') > mostLines;
    if (cut_) return;
    if (move.kind != AttackMove::Kind::Step) return writeEnding(move, number, indent);
    const std::string defender = nameOf(opposite(move.side));
    heading(indent, number, move.text, inWords(move, previous));
    say(indent, move.side, move.how);
    if (move.replies.empty()) return line(indent + 6, palette_.red(defender + " cannot do this step."));
    if (move.replies.size() == 1 || !isGame()) {
      if (isGame()) writeAnswers(indent + 6, defender + ": ", move.replies[0]);
      if (move.replies.size() > 1)
        line(indent + 4, fmt::format("Each run of {} fails one of these:", defender));
      for (const AttackMove::Reply& reply : move.replies) writePlay(strategy, reply.next, indent, move.side);
      return;
    }
    for (const AttackMove::Reply& reply : move.replies) {
      if (cut_) return;
      writeAnswers(indent + 4, fmt::format("If {} answers: ", defender), reply);
      writePlay(strategy, reply.next, std::min(indent + 5, deepestIndent), move.side);
    }
  }

  const Model& model_;
  const Query& query_;
  const Result& result_;
  const Witness& witness_;
  Palette palette_;
  Naming naming_;
  FormulaText formula_;
  std::array<std::string, 2> sides_;
  std::string text_;
  bool cut_ = false;
};

}  // namespace

std::string explainAttack(const Model& model, const Result& result, bool colour) {
  return result.witness ? Explanation(model, result, *result.witness, Palette{colour}).text() : std::string();
}

}  // namespace pibisim
