// Reads a recipe that someone typed: public symbols, tuples, the frame's variables, and fresh names of
// the attacker's, written #name or #name:sort.
#pragma once

#include <functional>

#include "frontend/common/scanner.hpp"
#include "trusted/concrete_evaluator.hpp"
#include "witness/naming.hpp"

namespace pibisim {

// Skips blanks and then `token`, or throws InputError.
void expect(Scanner& scanner, std::string_view token);

class RecipeReader {
 public:
  // The recipe that a further identifier stands for, or None.
  using Variables = std::function<Term(std::string_view)>;

  RecipeReader(ConcreteEvaluator& evaluator, Naming& naming) : evaluator_(evaluator), naming_(naming) {}

  // The frame's messages choose among overloads. Throws InputError.
  Term read(Scanner& scanner, const Terms& frame, const Variables& variables = {});

 private:
  struct Context {
    Scanner& scanner;
    const Terms& frame;
    const Variables& variables;
  };

  Term recipe(const Context& context, std::size_t depth);
  Terms arguments(const Context& context, std::size_t depth);
  Term freshName(Scanner& scanner);
  Term variable(const Context& context, const std::string& name);
  Term application(const Context& context, SourceSpan span, const std::string& name, const Terms& parts);

  ConcreteEvaluator& evaluator_;
  Naming& naming_;
  std::map<std::string, Term> freshNames_;
};

}  // namespace pibisim
