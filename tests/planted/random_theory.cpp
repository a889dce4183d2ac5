#include "planted/random_theory.hpp"

#include <algorithm>

#include "planted/critical_pairs.hpp"

namespace pibisim::planted {
namespace {

using Kind = Function::Kind;

// Whether two patterns may have a common instance, even if a repeated variable stood for different values.
bool compatible(const Expr& first, const Expr& second) {
  if (isPlaceholder(first) || isPlaceholder(second)) return true;
  return first.head == second.head &&
         std::equal(first.arguments.begin(), first.arguments.end(), second.arguments.begin(),
                    second.arguments.end(), compatible);
}

bool overlapsBelow(const Expr& outer, const Expr& inner) {
  return std::any_of(outer.arguments.begin(), outer.arguments.end(), [&](const Expr& part) {
    return !isPlaceholder(part) && (compatible(part, inner) || overlapsBelow(part, inner));
  });
}

std::vector<bool> sortsOfArguments(const Expr& term) {
  std::vector<bool> keys;
  for (const Expr& argument : term.arguments) keys.push_back(isKey(argument));
  return keys;
}

class TheoryDrawer {
 public:
  TheoryDrawer(const Family& family, Syntax syntax, Random& random)
      : family_(family), syntax_(syntax), random_(random) {}

  Algebra run() {
    algebra_.sorted = random_.percent(25);
    addBasics();
    for (std::size_t i = 2 + random_.below(2); i > 0; --i) addConstructor();
    for (unsigned i = 0; i < family_.xors; ++i) addSum(Kind::Xor);
    for (unsigned i = 0; i < family_.multisets; ++i) addSum(Kind::Multiset);
    for (unsigned i = 0; i < family_.permutations; ++i) addPermutation();
    const bool special = family_.xors + family_.multisets + family_.permutations > 0;
    for (std::size_t i = random_.below(3) + (special ? 0 : 1); i > 0; --i) addRules();
    if (algebra_.sorted && syntax_ == Syntax::Native) overload();
    return algebra_;
  }

 private:
  bool drawKey() { return algebra_.sorted && random_.percent(30); }
  std::string freshName(bool key, const char* stem) {
    return (key ? "k" : "") + (stem + std::to_string(++names_));
  }

  Function declare(Function function) { return algebra_.functions.emplace_back(std::move(function)); }

  void addBasics() {
    for (const char* name : {"a", "b", "d", "c", "c1", "c2", "c3", "c4", "c5", "c6"}) declare({name, {}});
    if (algebra_.sorted) declare({"ka", {}});
    declare({"s", {}, Kind::Plain, false});
    declare({"h", {false, false}});
    declare({"ch", {false}});
    declare({"clink", {false}, Kind::Plain, false});
    constants_.push_back(declare({"o", {}, Kind::Plain, random_.percent(85)}).name);
    if (algebra_.sorted) constants_.push_back(declare({"ko", {}, Kind::Plain, random_.percent(85)}).name);
    tuple_ = declare({"", {false, algebra_.sorted && random_.percent(50)}});
    const Expr pair{"", {{"X"}, {tuple_.takesKey[1] ? "K" : "Y"}}};
    for (const Expr& part : pair.arguments) {
      const Function projection = declare({freshName(isKey(part), "proj"), {false}, Kind::Projection});
      algebra_.laws.push_back({{projection.name, {pair}}, part, Law::Use::Rewrite, false});
    }
  }

  Function addConstructor() {
    Function function{freshName(drawKey(), "f"), {}, Kind::Plain, random_.percent(90)};
    for (std::size_t i = random_.percent(8) ? 3 : 1 + random_.below(2); i > 0; --i)
      function.takesKey.push_back(drawKey());
    return constructors_.emplace_back(declare(function));
  }

  Expr variable(bool key, unsigned reuse) {
    std::vector<Expr> known;
    std::copy_if(variables_.begin(), variables_.end(), std::back_inserter(known),
                 [&](const Expr& other) { return isKey(other) == key; });
    if (!known.empty() && random_.percent(reuse)) return random_.pick(known);
    return variables_.emplace_back(Expr{(key ? "K" : "X") + std::to_string(variables_.size() + 1)});
  }

  // Mostly a constructor; with `anyFunction`, as often any function that cannot fail.
  std::optional<Function> drawHead(bool key, bool anyFunction) {
    for (int attempt = 0; attempt < 8; ++attempt) {
      const Function& head = anyFunction && random_.percent(50) ? random_.pick(algebra_.functions)
                             : random_.percent(10)              ? tuple_
                                                                : random_.pick(constructors_);
      const Expr name{head.name};
      if (isKey(name) == key && !isChannel(name) && !head.mayFail() && !head.takesKey.empty()) return head;
    }
    return std::nullopt;
  }

  // `reuse` is the percentage of variables that repeat an earlier one.
  Expr pattern(bool key, unsigned depth, unsigned reuse) {
    const std::optional<Function> head = depth == 0 ? std::nullopt : drawHead(key, random_.percent(10));
    if (!head) return random_.percent(7) ? Expr{constants_[key ? 1 : 0]} : variable(key, reuse);
    Expr term{head->name};
    for (const bool argument : head->takesKey)
      term.arguments.push_back(pattern(argument, random_.percent(35) ? depth - 1 : 0, reuse));
    return term;
  }

  Expr builtFrom(const std::vector<Expr*>& parts, bool key, unsigned depth) {
    if (const std::optional<Function> head = depth == 0 ? std::nullopt : drawHead(key, true)) {
      Expr term{head->name};
      for (const bool argument : head->takesKey)
        term.arguments.push_back(builtFrom(parts, argument, random_.percent(20) ? depth - 1 : 0));
      return term;
    }
    for (int attempt = 0; attempt < 8; ++attempt) {
      const Expr& part = *random_.pick(parts);
      if (isKey(part) == key && (part.isLeaf() || random_.percent(30))) return part;
    }
    return {constants_[key ? 1 : 0]};
  }

  Expr rightSide(Expr left, bool key) {
    if (random_.percent(10)) return {constants_[key ? 1 : 0]};
    std::vector<Expr*> parts = subexpressions(left);
    parts.erase(parts.begin());
    return builtFrom(parts, key, family_.beyondSubterms && random_.percent(60) ? 2 : 0);
  }

  bool isIndependent(const Expr& left, bool ordered) const {
    return !overlapsBelow(left, left) &&
           std::none_of(algebra_.laws.begin(), algebra_.laws.end(), [&](const Law& law) {
             // Ordered rules may overlap, unless the earlier one hides the later.
             Substitution bound;
             return (ordered ? match(law.left, left, bound) : compatible(left, law.left)) ||
                    overlapsBelow(left, law.left) || overlapsBelow(law.left, left);
           });
  }

  void addRules() {
    const std::size_t shape = random_.below(100);
    if (shape < 15) return addProjections();
    if (shape < 30) return addCipher();
    if (shape < 35) return addSimplification();
    if (shape < 38 && family_.beyondSubterms) return addRecursion();
    if (shape >= 82) return addOverlappingRules();
    addOpener();
  }

  // A new function with up to three rules. Their right sides use earlier functions alone, so rewriting ends.
  void addOpener() {
    Function head{freshName(drawKey(), "g"), {}, random_.percent(45) ? Kind::Destructor : Kind::Plain};
    head.ordered = syntax_ == Syntax::ProVerif && random_.percent(50);
    if (head.ordered) head.kind = Kind::Destructor;
    // There is no proof if the attacker may apply ordered rules that overlap.
    head.isPublic = random_.percent(head.ordered ? 40 : 88);
    for (std::size_t i = random_.percent(10) ? 3 : 1 + random_.below(2); i > 0; --i)
      head.takesKey.push_back(drawKey());
    const std::size_t before = algebra_.laws.size();
    for (std::size_t i = head.ordered || random_.percent(35) ? 2 + random_.below(2) : 1; i > 0; --i) {
      variables_.clear();
      Expr left{head.name};
      const bool catchesAll = head.ordered && i == 1 && random_.percent(70);
      for (const bool key : head.takesKey) {
        const bool first = left.arguments.empty();
        const bool deep = !catchesAll && random_.percent(first ? (head.ordered ? 70 : 90) : 30);
        left.arguments.push_back(pattern(key, deep ? 2 : 0, catchesAll ? 0 : first ? 10 : 70));
      }
      if (isIndependent(left, head.ordered)) algebra_.laws.push_back({left, rightSide(left, isKey(left))});
    }
    if (algebra_.laws.size() > before) declare(head);
  }

  // A rule that takes a function, which may have other laws, to a part of its arguments.
  void addSimplification() {
    variables_.clear();
    const bool key = drawKey();
    const std::optional<Function> head = drawHead(key, true);
    if (!head) return;
    Expr left{head->name};
    for (const bool argument : head->takesKey)
      left.arguments.push_back(pattern(argument, random_.below(2), 40));
    const Expr right = variable(key, 100);
    const bool occurs = !allLeaves(left, [&](const std::string& leaf) { return leaf != right.head; });
    if (occurs && isIndependent(left, false)) algebra_.laws.push_back({left, right});
  }

  Expr termOver(const std::vector<Function>& heads, unsigned depth) {
    if (depth == 0) return random_.percent(7) ? Expr{"o"} : variable(false, 50);
    const Function& head = random_.pick(heads);
    Expr term{head.name, std::vector<Expr>(head.takesKey.size())};
    const std::size_t deep = random_.below(term.arguments.size());
    for (std::size_t i = 0; i < term.arguments.size(); ++i)
      term.arguments[i] = termOver(heads, i == deep || random_.percent(15) ? depth - 1 : 0);
    return term;
  }

  // Subterm rules over one or two new functions, which may overlap, as f(f(x)) = x does with itself.
  void addOverlappingRules() {
    std::vector<Function> heads;
    for (std::size_t i = 1 + random_.below(2); i > 0; --i) {
      const std::vector<bool> arguments(1 + random_.below(2));
      heads.push_back(declare({freshName(false, "g"), arguments, Kind::Plain, random_.percent(95)}));
    }
    const std::size_t first = algebra_.laws.size();
    for (int attempt = 0; attempt < 8 && algebra_.laws.size() < first + 3; ++attempt) {
      variables_.clear();
      Expr left = termOver(heads, random_.percent(85) ? 2 : 3);
      if (algebra_.evaluate(left) != left) continue;
      const std::vector<Expr*> parts = subexpressions(left);
      algebra_.laws.push_back({left, *parts[1 + random_.below(parts.size() - 1)]});
      if (!criticalPairsJoin(algebra_, first)) algebra_.laws.pop_back();
    }
  }

  Expr freshApplication(const Function& function) {
    variables_.clear();
    Expr term{function.name};
    for (const bool key : function.takesKey) term.arguments.push_back(variable(key, 0));
    return term;
  }

  void addProjections() {
    const Expr whole = freshApplication(addConstructor());
    const Kind kind = random_.percent(30) ? Kind::Destructor : Kind::Plain;
    Expr rebuilt{whole.head};
    const Expr any{isKey(whole) ? "K" : "X"};
    for (const Expr& part : whole.arguments) {
      const Function head =
          declare({freshName(isKey(part), "part"), {isKey(whole)}, kind, random_.percent(95)});
      algebra_.laws.push_back({{head.name, {whole}}, part});
      rebuilt.arguments.push_back({head.name, {any}});
    }
    // Surjective pairing overlaps the projections, and both ways give the same.
    if (kind == Kind::Plain && random_.percent(20)) algebra_.laws.push_back({rebuilt, any});
  }

  // Without redundancy the two equations overlap, and both ways give the same.
  void addCipher() {
    const Expr message{drawKey() ? "K1" : "X1"};
    const Expr key{drawKey() ? "K2" : "X2"};
    const bool keyFirst = random_.percent(30);
    const auto layer = [&](const std::string& name, const Expr& inner) {
      return keyFirst ? Expr{name, {key, inner}} : Expr{name, {inner, key}};
    };
    const std::vector<bool> sorts = sortsOfArguments(layer("", message));
    const Function enc = declare({freshName(isKey(message), "enc"), sorts, Kind::Plain, random_.percent(95)});
    const Function dec = declare({freshName(isKey(message), "dec"), sorts, Kind::Plain, random_.percent(95)});
    algebra_.laws.push_back({layer(dec.name, layer(enc.name, message)), message});
    if (random_.percent(60)) {
      algebra_.laws.push_back({layer(enc.name, layer(dec.name, message)), message});
    } else {
      constructors_.push_back(enc);
    }
  }

  // Like append.
  void addRecursion() {
    const std::string cons = declare({freshName(false, "f"), {false, false}}).name;
    const std::string walk = declare({freshName(false, "g"), {false, false}}).name;
    algebra_.laws.push_back(
        {{walk, {{cons, {{"X"}, {"Y"}}}, {"Z"}}}, {cons, {{"X"}, {walk, {{"Y"}, {"Z"}}}}}});
    if (const Expr end{walk, {{"o"}, {"Z"}}}; isIndependent(end, false))
      algebra_.laws.push_back({end, {"Z"}});
  }

  // Exchanges one or more pairs of variables of one sort.
  Expr exchanged(const Expr& left) {
    Substitution swaps;
    for (std::size_t i = random_.percent(75) ? 2 : 6; i > 0 && !variables_.empty(); --i) {
      const Expr& one = random_.pick(variables_);
      const Expr& other = random_.pick(variables_);
      if (one == other || isKey(one) != isKey(other) || swaps.contains(one.head) ||
          swaps.contains(other.head))
        continue;
      swaps.insert({{one.head, other}, {other.head, one}});
    }
    return substitute(left, swaps);
  }

  void addPermutation() {
    for (int attempt = 0; attempt < 30; ++attempt) {
      variables_.clear();
      Expr left{freshName(drawKey(), "e")};
      for (std::size_t i = random_.percent(75) ? 2 : 1 + 2 * random_.below(2); i > 0; --i) {
        const bool key = drawKey();
        left.arguments.push_back(pattern(key, random_.percent(65) ? 2 : 0, 0));
      }
      if (left.arguments.size() == 2 && random_.percent(12)) {  // As in exp(exp(g,x),y).
        const Expr base{constants_[isKey(left) ? 1 : 0]};
        left.arguments[0] = {left.head, {base, pattern(isKey(left.arguments[1]), random_.below(2), 0)}};
        std::erase_if(variables_, [&](const Expr& variable) {
          return allLeaves(left, [&](const std::string& leaf) { return leaf != variable.head; });
        });
      }
      const Expr right = exchanged(left);
      if (right == left || variables_.size() > 5 || !isIndependent(left, false)) continue;
      declare({left.head, sortsOfArguments(left), Kind::Plain, random_.percent(95)});
      algebra_.laws.push_back({left, right, Law::Use::Exchange});
      return;
    }
  }

  void addSum(Kind kind) {
    const bool key = algebra_.sorted && random_.percent(20);
    Function plus{freshName(key, "plus"), {key, key}, kind, random_.percent(97)};
    if (kind == Kind::Xor) plus.unit = declare({freshName(key, "zero"), {}}).name;
    declare(plus);
    const Expr x{key ? "K1" : "X1"};
    const Expr y{key ? "K2" : "X2"};
    const Expr z{key ? "K3" : "X3"};
    const auto sum = [&](const Expr& one, const Expr& other) { return Expr{plus.name, {one, other}}; };
    const auto add = [&](const Expr& left, const Expr& right, bool stated) {
      algebra_.laws.push_back({left, right, Law::Use::Sum, stated});
    };
    add(sum(x, y), sum(y, x), true);
    add(sum(sum(x, y), z), random_.percent(70) ? sum(x, sum(y, z)) : sum(sum(z, y), x), true);
    if (kind != Kind::Xor) return;
    const std::size_t implied = random_.below(4);  // Any two of these give the third.
    add(sum(x, {plus.unit}), x, implied != 0);
    add(sum(x, x), {plus.unit}, implied != 1);
    add(sum(sum(x, y), y), x, implied != 2);
  }

  // Functions whose arguments differ in their sorts may share a name.
  void overload() {
    std::vector<std::string> taken{"", "h", "ch", "clink"};
    for (const Function& one : algebra_.functions) {
      for (const Function& other : algebra_.functions) {
        if (one.kind != other.kind || one.kind == Kind::Projection || one.isPublic != other.isPublic ||
            one.takesKey.size() != other.takesKey.size() || one.takesKey == other.takesKey ||
            std::count(taken.begin(), taken.end(), one.name) +
                    std::count(taken.begin(), taken.end(), other.name) >
                0 ||
            !random_.percent(40)) {
          continue;
        }
        algebra_.overloads.emplace(other.name, one.name);
        taken.insert(taken.end(), {one.name, other.name});
      }
    }
  }

  const Family& family_;
  Syntax syntax_;
  Random& random_;
  Algebra algebra_;
  Function tuple_;
  std::vector<Function> constructors_;
  std::vector<std::string> constants_;  // Of data, and of keys.
  std::vector<Expr> variables_;         // Of the law at hand.
  unsigned names_ = 0;
};

}  // namespace

const std::vector<Family>& families() {
  static const std::vector<Family> all{
      {.name = "subterm", .weight = 44},
      {.name = "other-rules", .weight = 12, .beyondSubterms = true},
      {.name = "permutation", .weight = 17, .permutations = 1},
      {.name = "two-permutations", .weight = 4, .beyondSubterms = true, .permutations = 2},
      {.name = "xor", .weight = 7, .xors = 1},
      {.name = "xor-rules", .weight = 3, .beyondSubterms = true, .xors = 1},
      {.name = "two-xors", .weight = 6, .xors = 2},
      {.name = "xor-permutation", .weight = 3, .beyondSubterms = true, .permutations = 1, .xors = 1},
      {.name = "unoriented", .weight = 4, .multisets = 1},
  };
  return all;
}

Algebra drawTheory(const Family& family, Syntax syntax, Random& random) {
  return TheoryDrawer(family, syntax, random).run();
}

}  // namespace pibisim::planted
