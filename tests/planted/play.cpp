#include "planted/play.hpp"

#include <algorithm>
#include <array>

namespace pibisim::planted {

Play::Play(Planted& planted, unsigned inputs, Random& random)
    : inputsLeft(inputs), planted_(planted), algebra_(planted.algebra), random_(random) {
  threads.push_back({{}, &planted.left, {"c"}});
}

bool Play::mayApply(const Party& party, const std::string& function) const {
  const Function* found = algebra_.find(function);
  if (isAttacker(party)) return found != nullptr && found->isPublic;
  return found == nullptr || found->kind != Function::Kind::Projection;
}

// Those with laws are likelier.
const Function* Play::drawFunction(const Party& party) {
  for (;;) {
    const Function& function =
        random_.percent(50) ? *algebra_.find(drawLaw()->left.head) : random_.pick(algebra_.functions);
    if (!function.takesKey.empty() && !isChannel({function.name}) && mayApply(party, function.name))
      return &function;
  }
}

// Those of tuples are less likely.
const Law* Play::drawLaw() {
  for (;;) {
    const Law& law = random_.pick(algebra_.laws);
    if (law.stated || law.use == Law::Use::Sum || random_.percent(15)) return &law;
  }
}

// Few values are in use, so that they often coincide.
Expr Play::drawValue(bool key, unsigned depth) {
  if (!values_.empty() && random_.percent(30)) {
    const std::vector<Expr*> parts = subexpressions(random_.pick(values_));
    const Expr& earlier = *random_.pick(parts);
    if (isKey(earlier) == key && earlier.head != "n4") return earlier;
  }
  if (depth > 0 && random_.percent(45)) {
    Expr term;
    if (random_.percent(50)) {
      Substitution bound;
      term = drawInstance(*drawLaw(), bound);
      if (random_.percent(70)) term = Expr(random_.pick(term.arguments));
    } else {
      const Function& function = *drawFunction(threads[0]);
      term.head = function.name;
      for (const bool argument : function.takesKey) term.arguments.push_back(drawValue(argument, depth - 1));
    }
    if (const std::optional<Expr> value = algebra_.evaluate(term); value && isKey(*value) == key)
      return *value;
  }

  return drawAtom(key);
}

Expr Play::drawAtom(bool key) {
  static constexpr std::array data{"a", "a", "a", "b", "b", "d", "o", "s", "n1", "n1", "n2"};
  static constexpr std::array keys{"ka", "ka", "ko", "kn1", "kn2"};
  if (key) return {random_.pick(keys)};
  if (discreet && random_.percent(40)) return {"h", {{"n4"}, {random_.percent(70) ? "a" : "b"}}};
  return {random_.pick(data)};
}

Expr Play::drawInstance(const Law& law, Substitution& bound) {
  return fillShape(law.left, bound, [&](const std::string& variable) {
    return drawValue(isKey({variable}), random_.percent(10) ? 1 : 0);
  });
}

bool Play::isComposable(const Expr& value) const {
  return std::ranges::count(attacker.known, value, &Spelling::value) > 0 ||
         (mayApply(attacker, value.head) &&
          std::ranges::all_of(value.arguments, [&](const Expr& part) { return isComposable(part); }));
}

const Spelling* Play::recall(const Party& party, const Expr& value) {
  const Spelling* chosen = nullptr;
  std::size_t seen = 0;
  for (const Spelling& known : party.known) {
    if (known.value == value && random_.below(++seen) == 0) chosen = &known;
  }
  return chosen;
}

// An instance of a law's left side that has this value.
std::optional<Expr> Play::disguise(const Party& party, const Expr& value) {
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Law& law = *drawLaw();
    Substitution bound;
    if (!mayApply(party, law.left.head) || !match(law.right, value, bound)) continue;
    // In a sum, the laws of the unit and of commutativity hide little.
    if (law.use == Law::Use::Sum && law.left.arguments[0].isLeaf() && random_.percent(60)) continue;
    if (Expr form = drawInstance(law, bound); algebra_.evaluate(form) == value) return form;
  }
  return std::nullopt;
}

Expr Play::spellForm(Party& party, const Expr& form, unsigned depth) {
  Expr term{form.head};
  for (const Expr& argument : form.arguments)
    term.arguments.push_back(spell(party, algebra_.evaluate(argument).value_or(argument), depth));
  return term;
}

Expr Play::spell(Party& party, const Expr& value, unsigned depth) {
  if (const Spelling* known = recall(party, value); known != nullptr && random_.percent(depth > 0 ? 55 : 85))
    return known->term;
  if (depth > 0 && random_.percent(isAttacker(party) && isComposable(value) ? 5 : 55)) {
    if (const std::optional<Expr> form = disguise(party, value)) return spellForm(party, *form, depth - 1);
  }
  if (!isAttacker(party)) {
    const unsigned wish = discreet ? (isComposable(value) ? 45 : 4) : value.isLeaf() ? 15 : 40;
    const bool asks = !exporting && inputsLeft > 0 && value.head != "n4" && random_.percent(wish);
    return asks ? receive(party, value, depth) : spellForm(party, value, depth);
  }
  // A name that is sent bare is no secret any more, so a message is more often sent whole.
  const bool givesAway = std::ranges::any_of(
      value.arguments, [&](const Expr& part) { return part.isLeaf() && !isComposable(part); });
  if (mayApply(party, value.head) && random_.percent(isComposable(value) ? 97
                                                     : !givesAway        ? 65
                                                     : discreet          ? 0
                                                                         : 12))
    return spellForm(party, value, depth);
  Party& thread = random_.pick(threads);
  return send(thread, {spell(thread, value, random_.percent(25) ? depth : 0), value});
}

std::pair<Expr, std::optional<Expr>> Play::probe(Party& party) {
  Spelling subject{{"a"}, {"a"}};
  if (const std::size_t size = party.known.size(); size > 0)
    subject = party.known[std::max(random_.below(size), random_.below(size))];
  Expr form;
  // By a law with a part that matches, or else by any function.
  for (int attempt = random_.percent(60) ? 4 : 0; attempt > 0 && form.isLeaf(); --attempt) {
    const Law& law = *drawLaw();
    const Expr& part = random_.pick(law.left.arguments);
    Substitution bound;
    if (!part.isLeaf() && mayApply(party, law.left.head) && match(part, subject.value, bound))
      form = drawInstance(law, bound);
  }
  if (form.isLeaf()) {
    const Function& function = *drawFunction(party);
    form.head = function.name;
    for (const bool key : function.takesKey) form.arguments.push_back(drawValue(key, 0));
    if (Expr& place = random_.pick(form.arguments); isKey(place) == isKey(subject.value))
      place = subject.value;
  }
  Expr term = spellForm(party, form, 0);
  const std::optional<Expr> value = algebra_.evaluate(form);
  if (value) party.known.push_back({term, *value});
  return {std::move(term), value};
}

Proc& Play::append(Party& thread, Proc node, std::size_t branch) {
  exporting = exporting && node.kind == Proc::Kind::Export;
  Proc& placed = *thread.end = std::move(node);
  thread.end = &placed.next[branch];
  return placed;
}

Expr Play::freshName(const Expr& value, const char* stem) {
  return {(isKey(value) ? "k" : "") + (stem + std::to_string(++variables_))};
}

Expr Play::bind(Party& thread, const Expr& value) {
  values_.push_back(value);
  return thread.known.emplace_back(Spelling{freshName(value, "x"), value}).term;
}

Expr Play::receive(Party& thread, const Expr& value, unsigned depth) {
  --inputsLeft;
  Expr recipe = spell(attacker, value, std::min(depth, 1U));
  Expr variable = bind(thread, value);
  append(thread, {Proc::Kind::In, {thread.channel, variable}, {{}}});
  planted_.attack.steps.push_back({Step::Kind::Send, thread.channelRecipe, std::move(recipe)});
  // An output makes the next input's frame longer than this one's.
  if (random_.percent(30)) {
    const Expr filler = random_.percent(50) ? Expr{"s"} : drawValue(false, 0);
    send(thread, {filler, filler});
  }
  return variable;
}

Expr Play::send(Party& thread, const Spelling& message) {
  Expr handle = freshName(message.value, "w");
  if (exporting) {
    outputs.push_back(&append(thread, {Proc::Kind::Export, {handle, message.term}, {{}}}));
    thread.known.push_back({handle, message.value});
  } else {
    outputs.push_back(&append(thread, property::output(thread.channel, message.term)));
    planted_.attack.steps.push_back({Step::Kind::Receive, thread.channelRecipe, handle});
  }
  values_.push_back(message.value);
  attacker.known.push_back({handle, message.value});
  return handle;
}

void Play::fork(Party& thread, const std::optional<Expr>& channel) {
  const std::size_t side = random_.below(2);
  Proc& both = append(thread, property::parallel({}, {}), side);
  threads.push_back({thread.known, &both.next[1 - side], channel.value_or(thread.channel),
                     channel.value_or(thread.channelRecipe)});
}

}  // namespace pibisim::planted
