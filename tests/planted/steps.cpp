#include "planted/steps.hpp"

#include <utility>

namespace pibisim::planted {
namespace {

using property::output;

bool hasVariable(const Expr& term) {
  return !allLeaves(term, [](const std::string& leaf) { return leaf.find('x') == std::string::npos; });
}

}  // namespace

Expr Steps::compoundValue() {
  Substitution bound;
  const std::optional<Expr> value = planted_.algebra.evaluate(play_.drawInstance(*play_.drawLaw(), bound));
  return value && !isKey(*value) && random_.percent(70) ? *value : play_.drawValue(false, 2);
}

bool Steps::isNative() const { return planted_.syntax == Syntax::Native; }

Party& Steps::thread() { return random_.pick(play_.threads); }

Expr Steps::anyValue(unsigned depth) {
  return play_.drawValue(planted_.algebra.sorted && random_.percent(25), depth);
}

Expr Steps::spell(Party& party, const Expr& value) {
  return play_.spell(party, value, random_.percent(25) ? 2 : random_.below(2));
}

Proc Steps::byway(const Party& party) {
  return random_.percent(80) ? Proc{} : output(party.channel, {random_.percent(50) ? "a" : "b"});
}

void Steps::branch(Party& party, Proc::Kind kind, std::vector<Expr> terms, std::size_t taken) {
  Proc node{kind, std::move(terms), {{}, {}}};
  node.next[1 - taken] = byway(party);
  play_.append(party, std::move(node), taken);
}

void Steps::fork(Party& party) {
  const std::size_t count = play_.threads.size();
  if (count < 3)
    play_.fork(party, random_.percent(75) ? std::optional(Expr{"c" + std::to_string(count)}) : std::nullopt);
}

void Steps::pad() {
  Proc busy{Proc::Kind::In, {{"c5"}, {"z"}}, {output({"c5"}, {"z"})}};
  if (random_.percent(30)) busy = output({"c5"}, {"a"});
  for (int i = isNative() && random_.percent(3) ? 2 : 0; i > 0; --i)
    busy = {Proc::Kind::Replicate, {}, {busy}};
  const std::size_t side = random_.below(2);
  play_.append(thread(), property::parallel({}, {}), side).next[1 - side] = busy;
}

void Steps::step(Party& party) {
  const std::size_t kind = random_.below(100);
  if (kind < 4) return changeChannel(party);
  if (kind < 22) return receiveAnything(party);
  if (kind < 36) return sendAnything(party);
  if (kind < 58) return passTest(party);
  if (kind < 76) return failTest(party);
  if (kind < 82) return takeApart(party);
  if (kind < 86) return relay(party);
  if (kind < 89) return fork(party);
  if (kind < 91) return startPhase();
  if (isNative()) return choose(party);
  useTable(party);
}

void Steps::receiveAnything(Party& party) {
  if (play_.inputsLeft == 0) return;
  play_.exporting = false;
  const bool derived = !play_.attacker.known.empty() && random_.percent(30);
  const std::optional<Expr> value = derived ? play_.probe(play_.attacker).second : std::nullopt;
  if (play_.inputsLeft > 0) play_.receive(party, value ? *value : anyValue(2), 1);
}

void Steps::receiveLinkedInputs(Party& party) {
  play_.exporting = false;
  Substitution bound;
  Expr form = play_.drawInstance(*play_.drawLaw(), bound);
  const std::vector<Expr*> parts = subexpressions(form);
  const std::optional<Expr> value = planted_.algebra.evaluate(form);
  if (!value || !play_.mayApply(party, form.head)) return;
  for (std::size_t i = random_.percent(80) ? 2 : 3; i > 0; --i) {
    const Expr& part = i == 1 ? random_.pick(form.arguments) : *random_.pick(parts);
    play_.inputsLeft = 1;
    play_.receive(party, planted_.algebra.evaluate(part).value_or(part), 0);
    if (i > 1 && random_.percent(70)) play_.send(party, {{"s"}, {"s"}});
  }
  for (std::size_t i = random_.below(3); i > 0; --i) failTest(party);
  branch(party, Proc::Kind::If, {play_.spellForm(party, form, 0), spell(party, *value)}, 0);
}

void Steps::sendAnything(Party& party) {
  if (random_.percent(35)) {
    if (const auto [term, value] = play_.probe(party); value) play_.send(party, {term, *value});
  } else {
    const Expr value = anyValue(2);
    play_.send(party, {spell(party, value), value});
  }
}

std::array<Expr, 2> Steps::equalTerms(Party& one, Party& other) {
  if (!one.known.empty() && random_.percent(45)) {
    if (const auto [term, value] = play_.probe(one); value) {
      one.known.pop_back();
      return {term, spell(other, *value)};
    }
  }
  if (random_.percent(35)) {
    const Law& law = *play_.drawLaw();
    Substitution bound;
    const Expr form = play_.drawInstance(law, bound);
    const std::optional<Expr> value = planted_.algebra.evaluate(form);
    if (value && play_.mayApply(one, form.head)) return {play_.spellForm(one, form, 1), spell(other, *value)};
  }
  const Expr value = !one.known.empty() && random_.percent(40) ? random_.pick(one.known).value : anyValue();
  return {play_.spell(one, value, 2), spell(other, value)};
}

void Steps::passTest(Party& party) {
  play_.exporting = false;
  for (int attempt = 0; attempt < 4; ++attempt) {
    std::array<Expr, 2> terms = equalTerms(party, party);
    const bool ground = !hasVariable(terms[0]) && !hasVariable(terms[1]);
    if (terms[0] == terms[1] ||
        (ground && (play_.inputsLeft > 0 || !party.known.empty()) && random_.percent(90)))
      continue;
    if (random_.percent(50)) std::swap(terms[0], terms[1]);
    return branch(party, Proc::Kind::If, {terms[0], terms[1]}, 0);
  }
}

void Steps::failTest(Party& party) {
  if (party.known.empty()) return receiveAnything(party);
  play_.exporting = false;
  const Spelling known = random_.pick(party.known);
  const auto [term, value] =
      random_.percent(75) ? play_.probe(party) : std::pair(known.term, std::optional(known.value));
  const Expr other = play_.drawValue(isKey(term), random_.below(2));
  if (value != other) branch(party, Proc::Kind::If, {term, play_.spell(party, other, 0)}, 1);
}

Expr Steps::patternFor(Party& party, const Expr& pair) {
  const std::size_t tested = random_.below(2);
  Expr pattern{"", {{}, {}}};
  pattern.arguments[tested] = {"=", {spell(party, pair.arguments[tested])}};
  pattern.arguments[1 - tested] = play_.bind(party, pair.arguments[1 - tested]);
  return pattern;
}

void Steps::takeApart(Party& party) {
  play_.exporting = false;
  if (random_.percent(50)) {
    const auto [term, value] = play_.probe(party);
    return branch(party, Proc::Kind::Let,
                  {value ? play_.bind(party, *value) : play_.freshName(term, "x"), term}, value ? 0 : 1);
  }
  const Expr pair{"", {anyValue(), anyValue()}};
  const Expr term = spell(party, pair);
  branch(party, Proc::Kind::Let, {patternFor(party, pair), term}, 0);
}

void Steps::relay(Party& sender) {
  if (play_.threads.size() == 1) fork(sender);
  Party& receiver = thread();
  if (&receiver == &sender) return;
  const Expr link = play_.drawValue(false);
  const Expr value = anyValue();
  const Expr message = spell(sender, value);
  const std::array channels{Expr{"clink", {spell(sender, link)}}, Expr{"clink", {spell(receiver, link)}}};
  play_.append(sender, output(channels[0], message));
  play_.append(receiver, {Proc::Kind::In, {channels[1], play_.bind(receiver, value)}, {{}}});
}

void Steps::changeChannel(Party& party) {
  play_.exporting = false;
  const Expr value = compoundValue();
  std::array terms{spell(party, value), play_.spell(play_.attacker, value, 2)};
  if (!isNative() || planted_.algebra.sorted || random_.percent(50))
    terms = {Expr{"ch", {terms[0]}}, Expr{"ch", {terms[1]}}};
  party.channel = terms[0];
  party.channelRecipe = terms[1];
}

void Steps::startPhase() {
  if (std::exchange(inPhaseOne_, true)) return;
  for (Party& party : play_.threads) play_.append(party, {Proc::Kind::Phase, {}, {{}}});
  planted_.attack.steps.push_back({Step::Kind::StartPhase});
}

void Steps::choose(Party& party) { branch(party, Proc::Kind::Choice, {}, random_.below(2)); }

void Steps::useTable(Party& writer) {
  const Expr row{"", {play_.drawValue(false), play_.drawValue(false)}};
  const Expr written = play_.spellForm(writer, row, 1);
  play_.append(writer, {Proc::Kind::Insert, {written}, {{}}});
  Party& reader = thread();
  if (random_.percent(70)) return branch(reader, Proc::Kind::Get, {patternFor(reader, row)}, 0);
  const Expr absent = spell(reader, play_.drawValue(false));
  branch(reader, Proc::Kind::Get, {{"", {{"=", {absent}}, play_.freshName({"a"}, "x")}}}, 1);
}

}  // namespace pibisim::planted
