// A theory with an evaluator of its own, which shares no code with the checker.
//
// The laws of a generated theory converge, so the values and `apply` form an algebra in which every stated
// equation holds; a test checks that. So terms with different values really differ. Each step of `apply` is
// an instance of a law, so terms with one value really are equal.
#pragma once

#include "property/expr.hpp"

namespace pibisim::planted {

using property::Expr;
using property::Substitution;

// An identifier says its sort: it starts with k or K if it is a key, and with c if it is a channel. A theory
// without sorts has no keys.
inline bool isKey(const Expr& expr) { return expr.head.starts_with('k') || expr.head.starts_with('K'); }
inline bool isChannel(const Expr& expr) { return expr.head.starts_with('c'); }

struct Function {
  enum class Kind : std::uint8_t {
    Plain,
    Destructor,
    Projection,  // Of a tuple: built in, and the attacker's alone.
    Xor,
    Multiset,  // Associative and commutative.
  };

  std::string name;            // Empty for a tuple.
  std::vector<bool> takesKey;  // For each argument.
  Kind kind = Kind::Plain;
  bool isPublic = true;
  bool ordered = false;  // Its rules may overlap, and the first that matches applies.
  std::string unit{};    // Of an XOR operator.

  bool mayFail() const { return kind == Kind::Destructor || kind == Kind::Projection; }
};

// Its variables are in capitals.
struct Law {
  enum class Use : std::uint8_t {
    Rewrite,   // From left to right.
    Exchange,  // A permutation: the lesser of the two forms is the value.
    Sum,       // Of an XOR or multiset operator, whose values are sorted sums.
  };

  Expr left;
  Expr right;
  Use use = Use::Rewrite;
  bool stated = true;  // Else it is built in, or follows from the others.
};

struct Algebra {
  std::vector<Function> functions;  // With the constants and the free names.
  std::vector<Law> laws;
  std::map<std::string, std::string> overloads;  // The name under which the model knows a function.
  bool sorted = false;

  const Function* find(const std::string& name) const;
  // Of a term whose arguments are values. Nothing if a destructor fails, or an argument has the wrong sort.
  std::optional<Expr> apply(Expr term) const;
  // An identifier that is not bound stands for itself.
  std::optional<Expr> evaluate(const Expr& term, const Substitution& bound = {}) const;
  // Nothing if it fails, or has anything but handles and public symbols.
  std::optional<Expr> evaluateRecipe(const Expr& recipe, const Substitution& frame) const;
};

// Extends `bound`, and respects sorts.
bool match(const Expr& pattern, const Expr& value, Substitution& bound);

// A total order.
bool precedes(const Expr& first, const Expr& second);

}  // namespace pibisim::planted
