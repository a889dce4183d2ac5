// A witness's formula as text of bounded length, in which a shared subformula stands once.
#pragma once

#include <functional>

#include "witness/naming.hpp"

namespace pibisim {

using RecipePrinter = std::function<std::string(Term)>;

// `received` stands for the message of an output.
std::string printLabel(const Label& label, const RecipePrinter& print, const std::string& received);
// Of an Equal, a Succeeds or a Reveals.
std::string printTest(const Formula& test, const RecipePrinter& print);

class FormulaText {
 public:
  FormulaText(const Witness& witness, const Naming& naming);

  // The formula, then a line "F1 := ..." for each shared subformula.
  const std::vector<std::string>& lines() const { return lines_; }
  std::string oneLine() const;
  // The name of a subformula that is shared among frames of this size, or "".
  std::string nameOf(FormulaId id, std::size_t frameSize) const;

 private:
  // The variable that an output binds depends on the size of the frame.
  using Use = std::pair<FormulaId, std::size_t>;

  void count(Use use);
  void write(Use use, std::string& text);
  void writePart(Use use, std::string& text);

  const Witness& witness_;
  const Naming& naming_;
  std::map<Use, std::size_t> uses_;
  std::map<Use, std::string> names_;
  std::vector<Use> named_;
  std::vector<std::string> lines_;
  std::size_t written_ = 0;
};

}  // namespace pibisim
