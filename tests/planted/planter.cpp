#include "planted/planter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "planted/steps.hpp"

namespace pibisim::planted {
namespace {

using property::output;

// Restricts the name, mostly just above the steps that use it.
void restrictName(Proc& process, const std::string& name, Random random) {
  const auto uses = [&](const Proc& next) { return mentions(next, name); };
  if (!uses(process)) return;
  Proc* place = &process;
  while (!uses({place->kind, place->terms, {}}) && place->kind != Proc::Kind::Replicate &&
         std::ranges::count_if(place->next, uses) == 1 && random.percent(85)) {
    place = &*std::ranges::find_if(place->next, uses);
  }
  *place = property::restrict(name, std::move(*place));
}

// Plays some steps, and then makes the two sides part.
class Planter : public Steps {
 public:
  using Steps::Steps;

  void plantAttack(unsigned steps) {
    play_.discreet = random_.percent(40);
    play_.exporting = isNative() && random_.percent(15);
    for (std::size_t i = play_.exporting ? 1 + random_.below(2) : 0; i > 0; --i) sendAnything(thread());
    play_.exporting = play_.exporting && random_.percent(50);
    if (random_.percent(15)) pad();
    for (std::size_t i = random_.percent(35) ? 1 + random_.below(2) : 0; i > 0; --i) fork(thread());
    const bool linked = play_.inputsLeft > 0 && !play_.discreet && random_.percent(45);
    if (linked) receiveLinkedInputs(thread());
    for (std::size_t i = random_.below(1 + steps / (linked || play_.discreet ? 4 : 2)); i > 0; --i)
      step(thread());
    (this->*drawEnding())();
    if (isNative() && random_.percent(10)) addRivalAnswer();
    finish();
  }

  void drawFrames(unsigned steps) {
    play_.exporting = true;
    play_.discreet = random_.percent(30);
    for (std::size_t i = random_.below(steps / 2); i > 0; --i) sendAnything(thread());
    if (random_.percent(70)) writeTest();
    if (play_.outputs.empty() || random_.percent(30)) sendAnything(thread());
    renameInOutput(0);
    planted_.attack = {};
    planted_.ending = "frames";
    finish();
  }

 private:
  using Ending = void (Planter::*)();

  Ending drawEnding() {
    struct Choice {
      Ending ending;
      unsigned weight;
    };
    const bool discreet = play_.discreet;
    const std::array<Choice, 7> choices{{{&Planter::endInBarbs, discreet ? 10U : 45U},
                                         {&Planter::endAfterChange, discreet ? 5U : 12U},
                                         {&Planter::endOnDeducedChannel, discreet ? 15U : 3U},
                                         {&Planter::endInCollision, discreet ? 10U : 25U},
                                         {&Planter::endInRebuiltHash, discreet ? 35U : 3U},
                                         {&Planter::endInTest, discreet ? 25U : 20U},
                                         {&Planter::endInSorts, planted_.algebra.sorted ? 2U : 0U}}};
    return random_.pickWeighted(choices).ending;
  }

  // The right side is the left one with this replacement.
  template <class Part>
  void differ(Part& place, Part other) {
    std::swap(place, other);
    planted_.right = planted_.left;
    place = std::move(other);
  }

  // The output that the attack ends with.
  Proc& writeBarb() {
    Party& party = thread();
    if (random_.percent(30)) failTest(party);
    passTest(party);
    if (random_.percent(25)) passTest(party);
    if (random_.percent(50)) party.channel = party.channelRecipe = {"c3"};
    *party.end = output(party.channel, {"d"});
    planted_.attack.steps.push_back({Step::Kind::Receive, party.channelRecipe, {"w"}});
    planted_.attack.test = {{"w"}, {"d"}};
    return *party.end;
  }

  void endInBarbs() {
    planted_.ending = "barbs";
    Proc& barb = writeBarb();
    const std::array others{Proc{}, output(barb.terms[0], {"o"}), output({"c4"}, {"d"}),
                            output({"c4"}, {"d"})};
    differ(barb, random_.pick(others));
  }

  // Both sides have the barb, but a test or a message on the way to it differs.
  void endAfterChange() {
    planted_.ending = "a barb after a change";
    writeBarb();
    std::vector<property::Site> sites = sitesOf(planted_.left);
    std::erase_if(sites, [](const property::Site& site) {
      return site.node->terms.size() < 2 || site.node->kind == Proc::Kind::In;
    });
    Expr& part = drawPart(random_.pick(sites).node->terms[1]);
    differ(part, play_.drawValue(isKey(part), random_.below(2)));
  }

  // At some point before the difference, the left side may also go on as the right one does.
  void addRivalAnswer() {
    Proc* left = &planted_.left;
    Proc* right = &planted_.right;
    while (left->kind == right->kind && left->terms == right->terms && *left != *right &&
           (left->kind == Proc::Kind::Export || random_.percent(70))) {
      const std::size_t branch = left->next[0] == right->next[0] ? 1 : 0;
      left = &left->next[branch];
      right = &right->next[branch];
    }
    if (left->kind == Proc::Kind::Export) return;
    const bool beside = random_.percent(15);
    const auto join = beside ? property::parallel : property::choice;
    *left = random_.percent(50) ? join(*left, *right) : join(*right, *left);
    if (beside || random_.percent(50)) *right = join(*right, *right);
  }

  void endOnDeducedChannel() {
    planted_.ending = "a deduced channel";
    Party& party = thread();
    changeChannel(party);
    const bool sends = random_.percent(60);
    *party.end = sends ? output(party.channel, {"d"}) : Proc{Proc::Kind::In, {party.channel, {"y"}}, {{}}};
    planted_.attack.steps.push_back(
        {sends ? Step::Kind::Receive : Step::Kind::Send, party.channelRecipe, {sends ? "w" : "a"}});
    differ(*party.end, Proc{});
  }

  // Two hashes under a secret are equal on the left, and only if the attacker makes them so.
  void endInCollision() {
    planted_.ending = "a collision";
    play_.exporting = false;
    const std::array parties{&thread(), &thread()};
    std::array<Expr, 2> terms = equalTerms(*parties[0], *parties[1]);
    std::array<Expr*, 2> sealed{};
    for (std::size_t i = 0; i < 2; ++i) {
      if (isNative() && random_.percent(15)) choose(*parties[i]);
      if (isKey(terms[i])) terms[i] = {"", {{"a"}, terms[i]}};
      // Nothing else has the value of a seal.
      planted_.attack.test.push_back(play_.send(*parties[i], {{"h", {terms[i], {"n8"}}}, {"n8"}}));
      sealed[i] = &play_.outputs.back()->terms[1];
      if (random_.percent(30)) play_.send(*parties[i], {{"a"}, {"a"}});
    }
    Expr& changed = *random_.pick(sealed);
    if (random_.percent(60)) return differ(changed.arguments[1], {"n9"});
    differ(changed.arguments[0], {random_.percent(50) ? "d" : "b"});
  }

  // A hash looks like a name, unless the attacker can build what is hashed.
  void endInRebuiltHash() {
    planted_.ending = "a rebuilt hash";
    play_.exporting = false;
    Party& party = thread();
    const Expr value = compoundValue();
    const bool hashed = value.isLeaf() || random_.percent(70);
    const auto seal = [&](const Expr& term) { return hashed ? Expr{"h", {term, {"d"}}} : term; };
    const bool recipeFirst = random_.percent(50);
    Expr recipe = recipeFirst ? play_.spell(play_.attacker, value, 2) : Expr{};
    const Expr handle = play_.send(party, {seal(spell(party, value)), {"n8"}});
    Proc& sent = *play_.outputs.back();
    if (!recipeFirst) recipe = play_.spell(play_.attacker, value, 2);
    planted_.attack.test = {handle, seal(recipe)};
    differ(sent.terms[1], {"n9"});
  }

  // A name is data on one side, and a key on the other.
  void endInSorts() {
    planted_.ending = "names of two sorts";
    Proc& barb = writeBarb();
    barb.terms[1] = {"n9"};
    planted_.attack.test = std::vector(2, Expr{"h", {{"w"}, {"a"}}});
    differ(barb.terms[1], {"kn9"});
  }

  // Mostly the attacker builds the two sides of a law, from whatever parts it has to be sent.
  void writeTest() {
    const Law& law = *play_.drawLaw();
    Substitution bound;
    for (Expr left = law.left; const Expr* part : subexpressions(left)) {
      if (isPlaceholder(*part) && random_.percent(25)) bound[part->head] = {isKey(*part) ? "kn3" : "n3"};
    }
    const Expr form = play_.drawInstance(law, bound);
    const Expr value = planted_.algebra.evaluate(form).value_or(Expr{"n3"});
    const auto side = [&](const Expr& shape) {
      const bool builds =
          !shape.isLeaf() && play_.mayApply(play_.attacker, shape.head) && random_.percent(85);
      return builds ? play_.spellForm(play_.attacker, shape, 1) : play_.spell(play_.attacker, value, 2);
    };
    planted_.attack.test = {side(form), side(substitute(law.right, bound))};
  }

  // Mostly a variable or a restricted name.
  Expr& drawPart(Expr& term) {
    const std::vector<Expr*> parts = subexpressions(term);
    Expr* part = random_.pick(parts);
    for (int i = random_.percent(75) ? 8 : 0; i > 0 && planted_.algebra.find(part->head) != nullptr; --i)
      part = random_.pick(parts);
    return *part;
  }

  // Puts a fresh name in the place of a part of one of the outputs from `first` on.
  void renameInOutput(std::size_t first) {
    if (first == play_.outputs.size()) return differ(planted_.left, planted_.left);
    Proc& changed = *play_.outputs[first + random_.below(play_.outputs.size() - first)];
    Expr& part = drawPart(changed.terms[1]);
    differ(part, {isKey(part) ? "kn9" : "n9"});
  }

  void endInTest() {
    planted_.ending = "a test";
    const std::size_t earlier = play_.outputs.size();
    writeTest();
    renameInOutput(earlier);
  }

  // Puts f(n,x) for a name n throughout its scope. If f is a hash or a cipher this is as good as a name, and
  // yet the frames differ in their structure, and depend on the input x.
  void maskNames(Proc& process) {
    const std::vector<property::Site> sites = sitesOf(process);
    for (const property::Site& site : sites) {
      if (site.node->kind != Proc::Kind::New || random_.percent(40)) continue;
      const Expr& name = site.node->terms[0];
      std::vector<Expr> inputs;
      for (const std::string& bound : site.scope) {
        if (bound.starts_with('x')) inputs.push_back({bound});
      }
      const Expr other = inputs.empty() ? Expr{"a"} : random_.pick(inputs);
      const Function& head = *planted_.algebra.find(random_.percent(75) ? play_.drawLaw()->left.head : "h");
      if (isKey(name) || isKey({head.name}) || head.mayFail() || std::ranges::count(head.takesKey, true) > 0)
        continue;
      Expr mask{head.name, std::vector(head.takesKey.size(), other)};
      mask.arguments[random_.percent(75) ? 0 : mask.arguments.size() - 1] = name;
      for (const property::Site& inner : sitesOf(site.node->next[0])) {
        for (Expr* term : evaluated(*inner.node)) *term = substitute(*term, {{name.head, mask}});
      }
    }
  }

  void finish() {
    for (const char* name : {"n1", "n2", "n3", "n4", "n8", "n9", "kn1", "kn2", "kn3", "kn9"}) {
      const Random places(random_.next());
      restrictName(planted_.left, name, places);
      restrictName(planted_.right, name, places);
    }
    if (random_.percent(25)) maskNames(planted_.left);
    if (random_.percent(25)) maskNames(planted_.right);
    if (random_.percent(50)) std::swap(planted_.left, planted_.right);
  }
};

Planted drawSetting(const Range& range, unsigned proverifShare, Random& random) {
  static constexpr std::array semantics{Semantics::Classic, Semantics::Classic, Semantics::Private,
                                        Semantics::Eavesdrop};
  Planted planted;
  planted.family = range.family != nullptr ? range.family : &random.pickWeighted(families());
  planted.syntax = random.percent(proverifShare) ? Syntax::ProVerif : Syntax::Native;
  if (planted.syntax == Syntax::Native) planted.semantics = random.pick(semantics);
  planted.algebra = drawTheory(*planted.family, planted.syntax, random);
  return planted;
}

}  // namespace

Planted plantAttack(std::uint64_t seed, const Range& range) {
  Random random(Random(seed).next());
  const Planted setting = drawSetting(range, 15, random);
  for (;;) {
    Planted planted = setting;
    // Without normal forms the checker can follow few inputs.
    const std::size_t inputs =
        setting.family->multisets > 0 ? random.below(2) : 1 + random.below(range.steps / 2);
    Planter(planted, static_cast<unsigned>(inputs), random).plantAttack(range.steps);
    if (planted.attack.steps.size() <= range.steps * 3 / 2 && separates(planted)) return planted;
  }
}

Planted drawFrames(std::uint64_t seed, const Range& range) {
  Random random(~Random(seed).next());
  const Planted setting = drawSetting(range, 0, random);
  for (;;) {
    Planted planted = setting;
    Planter(planted, 0, random).drawFrames(range.steps);
    if (planted.left != planted.right && frameOf(planted.algebra, planted.left) &&
        frameOf(planted.algebra, planted.right)) {
      return planted;
    }
  }
}

}  // namespace pibisim::planted
