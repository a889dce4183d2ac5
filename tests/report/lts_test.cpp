// `pibisim lts`. The Aldebaran files are judged by a plain weak bisimulation check that sees only their text.
#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "frontend/load.hpp"
#include "report/lts_view.hpp"
#include "shell.hpp"

using namespace pibisim;
using Catch::Contains;

namespace {

const std::string declarations = "free a, b, c. fun h/1. fun senc/2. reduc sdec(senc(x,y),y) -> x.\n";

class Automaton {
 public:
  explicit Automaton(const std::string& text) {
    std::istringstream lines(text);
    std::string line;
    std::getline(lines, line);
    std::size_t transitions = 0;
    std::size_t states = 0;
    REQUIRE(std::sscanf(line.c_str(), "des (0,%zu,%zu)", &transitions, &states) == 2);
    edges_.resize(states);
    for (; std::getline(lines, line); --transitions) {
      const std::size_t open = line.find('"');
      const std::size_t close = line.find('"', open + 1);
      const std::size_t target = std::stoul(line.substr(close + 2));
      REQUIRE(target < states);
      edges_.at(std::stoul(line.substr(1))).emplace_back(line.substr(open + 1, close - open - 1), target);
    }
    REQUIRE(transitions == 0);
  }

  static bool bisimilar(const Automaton& one, std::size_t p, const Automaton& other, std::size_t q) {
    return one.answers(p, other, q) && other.answers(q, one, p);
  }

 private:
  // Whether `other` answers each step from p. The graphs are acyclic, so the recursion ends.
  bool answers(std::size_t p, const Automaton& other, std::size_t q) const {
    return std::ranges::all_of(edges_[p], [&](const auto& edge) {
      std::set<std::size_t> targets;
      other.reach(q, edge.first, targets);
      return std::ranges::any_of(targets,
                                 [&](std::size_t to) { return bisimilar(*this, edge.second, other, to); });
    });
  }

  void reach(std::size_t from, const std::string& wanted, std::set<std::size_t>& targets) const {
    if (wanted == "tau") targets.insert(from);
    for (const auto& [label, target] : edges_[from]) {
      if (label == "tau" || label == wanted) reach(target, label == "tau" ? wanted : "tau", targets);
    }
  }

  std::vector<std::vector<std::pair<std::string, std::size_t>>> edges_;
};

quotient::Classes classesOf(const Model& model) {
  const Budget budget;
  return quotient::classesOf(model, 0, model.semantics, 10000, budget).value();
}

ShellResult lts(const std::string& query, const std::string& script) {
  const ScratchFolder folder;
  folder.write("m.apc", declarations + query);
  return shell(folder, script);
}

}  // namespace

TEST_CASE("the two sides' Aldebaran files are weakly bisimilar exactly if the processes are") {
  const auto [sides, bisimilar] = GENERATE(table<std::string, bool>({
      {"out(c,a), out(c,b)", false},
      {"new k; out(c,k), new k; out(c,h(k))", true},
      {"new k; out(c,senc(a,k)); out(c,k), new k; out(c,senc(b,k)); out(c,k)", false},
      {"out(c,a) | out(c,a), out(c,a); out(c,a)", true},
      {"new d; (out(d,a) | in(d,x); out(c,x)), out(c,a)", true},
      {"in(c,x); (out(c,a) + out(c,b)), (in(c,x); out(c,a)) + (in(c,x); out(c,b))", false},
      {"in(c,x); if x = h(a) then out(c,a), in(c,x); if x = h(b) then out(c,a)", false},
      {"in(c,x); if x = a then out(c,x), in(c,x); if x = a then out(c,a)", true},
      {"{a/x}, {b/x}", false},
      {"new k; {k/x}, new k; {h(k)/x}", true},
  }));
  const bool merged = GENERATE(false, true);
  INFO(sides << (merged ? ", quotient" : ""));
  const Model model = loadModelText("m.apc", declarations + "query obs_equiv(" + sides + ").");
  const quotient::Classes classes = classesOf(model);
  const auto exported = [&](Side side) {
    return Automaton(quotient::toAldebaran({classes, {side, merged}}, "tau"));
  };
  CHECK(classes.doubt.empty());
  CHECK(classes.bisimilar() == bisimilar);
  CHECK(Automaton::bisimilar(exported(Side::Left), 0, exported(Side::Right), 0) == bisimilar);
}

TEST_CASE("states show their frames in the model's names, and where their threads wait") {
  const Model model = loadModelText(
      "m.apc", declarations +
                   "let P = !^2 new k;\n  out(c,h(k)).\nlet Q = !^2 new a; out(c,a).\nquery obs_equiv(P,Q).");
  const quotient::Classes classes = classesOf(model);
  REQUIRE(classes.states[0].threads.size() == 2);
  CHECK(classes.states[0].threads[0].line == 3);
  CHECK(classes.handles == std::vector<std::string>{"x1", "x2"});
  CHECK(classes.histories.back() == std::vector<std::string>{"out(c,x1)", "out(c,x2)"});
  std::set<std::vector<std::string>> frames;
  for (const std::uint32_t state : classes.blocks.back()) frames.insert(classes.states[state].frame);
  CHECK(frames.contains({"h(k)", "h(k[2])"}));
  CHECK(frames.contains({"a[2]", "a[3]"}));
}

TEST_CASE("the quotient has one node for each class, and no inert silent step") {
  const std::string query = "query obs_equiv(new d; (out(d,a) | in(d,x); out(c,x)), out(c,a)).";
  CHECK(lts(query, "pibisim lts m.apc --quotient -o q.aut && cat q.aut").out ==
        "des (0,3,3)\n(0,\"left !F0\",1)\n(0,\"right !F0\",1)\n(1,\"out(c,x1) !F1\",2)\n");
  CHECK(lts(query, "pibisim lts m.apc --side left --format aut --silent i").out ==
        "des (0,2,3)\n(0,\"i\",1)\n(1,\"out(c,x1) !F1\",2)\n");
  CHECK_THAT(lts(query, "pibisim lts m.apc --quotient").out,
             Contains("left -> s0;") && Contains("right -> s0;") &&
                 Contains("s0 -> s1 [label=\"out(c,x1)\"];") && Contains("x1 = a") && !Contains("tau"));
}

TEST_CASE("text from a model stays text in an export") {
  Model model = loadModelText("m.apc", declarations + "query obs_equiv(out(c,a), out(c,a)).");
  for (SymbolInfo& symbol : model.signature.symbols) {
    if (symbol.name == "c") symbol.name = "\"];\\N|&lt;\n";
  }
  const quotient::Classes classes = classesOf(model);
  const quotient::View view(classes, {Side::Left});
  CHECK_THAT(toDot(view, model, model.queries[0]),
             Contains("[label=\"out(\\\"];\\\\N|&amp;lt;\uFFFD,x1)\"];"));
  CHECK(toAldebaran(view, "tau") == "des (0,1,2)\n(0,\"out(_];_N_&lt;_,x1) !F1\",1)\n");
}

TEST_CASE("lts says what it cannot export") {
  const std::string large = "query obs_equiv(!^6 in(c,x); out(c,h(x)), !^6 in(c,x); out(c,x)).";
  const ShellResult tooLarge =
      lts(large, "echo old > g; pibisim lts m.apc --max-transitions 50 -o g; echo $?; cat g");
  CHECK(tooLarge.out == "3\nold\n");
  CHECK_THAT(tooLarge.errors, Contains("more than 50 transitions"));
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"--query 3", "there is no query 3"},
      {"--query 2", "no transition system"},
      {"-o m.apc", "would overwrite the model"},
      {"-o missing/g.dot", "missing/g.dot"},
  }));
  const ShellResult refused =
      lts("query obs_equiv(0,0). query deducible(new k; {h(k)/x}, k).", "pibisim lts m.apc " + arguments);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains(message));
}
