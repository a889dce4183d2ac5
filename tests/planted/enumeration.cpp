// Recipes with the same values in both frames are interchangeable, so only the first is kept. The *basic*
// ones are the handles, two constants, and whatever gives a part of a frame. Each function is applied to
// basic recipes, and then with one argument that is any recipe, the smallest first.
#include "planted/enumeration.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <set>
#include <span>

namespace pibisim::planted {
namespace {

// In characters. A rule that repeats a variable can double a value at each step.
constexpr std::size_t longestValues = 200;

class Enumeration {
 public:
  Enumeration(const Algebra& algebra, std::size_t effort) : algebra_(algebra), effort_(effort) {}

  std::vector<Expr> run(const Substitution& left, const Substitution& right) {
    for (const auto& [handle, value] : left) {
      for (Expr entry : {value, right.at(handle)}) {
        for (const Expr* part : subexpressions(entry)) parts_.insert(*part);
      }
    }
    for (const Function& function : algebra_.functions) {
      const Expr name{function.name};
      const bool used = parts_.contains(name) || name.head == "a" || name.head == "ka" || name.head == "o";
      if (function.takesKey.empty() && function.isPublic && used) add(name, {name, name}, true);
    }
    for (const auto& [handle, value] : left) add({handle}, {value, right.at(handle)}, true);
    while (!open_.empty() && !finished()) {
      const Entry& entry = *open_.front();
      open_.pop_front();
      if (entry.basic) basic_.push_back(&entry);
      for (const Function& function : algebra_.functions) {
        if (!function.isPublic || isChannel({function.name}) || !(entry.basic || isOfUse(function, entry)))
          continue;
        for (std::size_t place = 0; place < function.takesKey.size(); ++place) {
          std::vector<const Entry*> arguments;
          combine(function, place, &entry, arguments);
        }
      }
    }
    return test_;
  }

 private:
  struct Entry {
    Expr recipe;
    std::array<Expr, 2> values;
    bool basic = false;
  };
  struct Order {
    bool operator()(const Expr& first, const Expr& second) const { return precedes(first, second); }
  };

  bool finished() const { return effort_ == 0 || !test_.empty(); }

  // Whether the function has laws, or a frame applies it to the entry.
  bool isOfUse(const Function& function, const Entry& entry) const {
    const auto appliesIt = [&](const Expr& part) {
      return part.head == function.name &&
             std::ranges::find_first_of(part.arguments, entry.values) != part.arguments.end();
    };
    return std::ranges::any_of(
               algebra_.laws, [&](const Law& law) { return law.stated && law.left.head == function.name; }) ||
           std::ranges::any_of(parts_, appliesIt);
  }

  void add(const Expr& recipe, const std::array<Expr, 2>& values, bool basic) {
    for (std::size_t side = 0; side < 2; ++side) {
      const auto known = byValue_[side].find(values[side]);
      if (known == byValue_[side].end()) continue;
      if (known->second->values != values) test_ = {recipe, known->second->recipe};
      return;
    }
    const Entry& entry = entries_.emplace_back(Entry{recipe, values, basic});
    for (std::size_t side = 0; side < 2; ++side) byValue_[side].emplace(values[side], &entry);
    if (basic) {
      open_.push_front(&entry);
    } else if (toText(values[0]).size() + toText(values[1]).size() <= longestValues) {
      open_.push_back(&entry);
    }
  }

  void combine(const Function& function, std::size_t place, const Entry* const entry,
               std::vector<const Entry*>& arguments) {
    if (finished()) return;
    const std::size_t index = arguments.size();
    if (index == function.takesKey.size()) return apply(function, arguments);
    for (const Entry* argument :
         index == place ? std::span(&entry, 1) : std::span<const Entry* const>(basic_)) {
      if (isKey(argument->values[0]) != function.takesKey[index]) continue;
      arguments.push_back(argument);
      combine(function, place, entry, arguments);
      arguments.pop_back();
    }
  }

  void apply(const Function& function, const std::vector<const Entry*>& arguments) {
    const auto over = [&](const auto& part) {
      Expr term{function.name};
      for (const Entry* argument : arguments) term.arguments.push_back(part(*argument));
      return term;
    };
    --effort_;
    const std::optional<Expr> left = algebra_.apply(over([](const Entry& entry) { return entry.values[0]; }));
    const std::optional<Expr> right =
        algebra_.apply(over([](const Entry& entry) { return entry.values[1]; }));
    if (!left && !right) return;
    const Expr recipe = over([](const Entry& entry) { return entry.recipe; });
    if (left && right) return add(recipe, {*left, *right}, parts_.contains(*left) || parts_.contains(*right));
    test_ = {recipe, recipe};
  }

  const Algebra& algebra_;
  std::size_t effort_;
  std::set<Expr, Order> parts_;  // Of both frames.
  std::deque<Entry> entries_;
  std::array<std::map<Expr, const Entry*, Order>, 2> byValue_;
  std::deque<const Entry*> open_;
  std::vector<const Entry*> basic_;
  std::vector<Expr> test_;
};

}  // namespace

std::vector<Expr> findTest(const Algebra& algebra, const Substitution& left, const Substitution& right,
                           std::size_t effort) {
  return Enumeration(algebra, effort).run(left, right);
}

}  // namespace pibisim::planted
