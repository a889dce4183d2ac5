// `check` with a checkpoint and under mpirun, as a user runs it. The ranks talk through shared memory alone.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "shell.hpp"
#include "support/decode.hpp"

using namespace pibisim;
using Catch::Contains;
using Json = nlohmann::json;

namespace {

// `ranks K COMMAND...` runs a command under mpirun. `half_way` waits until the checkpoint `run` is half as
// long as `whole`, or the job in the background has ended.
const std::string functions = R"sh(
mpi=(mpirun --quiet --oversubscribe --bind-to none --mca plm isolated --mca oob_tcp_if_include lo
     --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none)
if ((EUID == 0)); then mpi+=(--allow-run-as-root); fi
export TMPDIR=$PWD OMPI_MCA_btl_vader_backing_directory=$PWD
ranks() { "${mpi[@]}" -n "$@"; }
half_way() {
  touch run
  while (($(stat -c %s run) * 2 < $(stat -c %s whole))) && kill -0 $!; do sleep 0.01; done
}
)sh";

// Without the lockstep proof, the search has some seconds of work here.
const std::string hard = " check hard.dps --off lockstep --json --jobs 1";

struct Folder : ScratchFolder {
  Folder() {
    write("hard.dps", readModelBytes("tests/cluster/data/hard.dps"));
    write("bac.apc", readModelBytes("models/privacy/bac_readers.apc"));
    write("small.apc",
          "free c, a, b.\nquery obs_equiv(out(c,a), out(c,b)).\nquery obs_equiv(out(c,a), out(c,a)).");
    write("proof.apc",
          "import xor. free c, a, b.\nquery obs_equiv(new k; out(c,xor(a,k)), new k; out(c,xor(b,k))).");
  }

  ShellResult run(const std::string& script) const { return shell(*this, functions + script); }

  Json results(const std::string& script, int status) const {
    const ShellResult done = run(script);
    INFO(script << "\n" << done.out << done.errors);
    REQUIRE(done.status == status);
    return Json::parse(done.out)["results"];
  }

  Json proofStats(const std::string& script) const {
    const Json result = results(script, 0).at(0);
    CHECK(result["verdict"] == "equivalent");
    return result["stats"];
  }
};

// One uninterrupted run on the hard model.
struct Whole {
  std::string checkpoint;
  std::uint64_t states = 0;
};

const Whole& whole() {
  static const Whole once = [] {
    const Folder folder;
    const Json stats = folder.proofStats("pibisim" + hard + " --checkpoint whole");
    CHECK(stats["resumed_subproblems"] == 0);
    return Whole{folder.read("whole"), stats["states"]};
  }();
  return once;
}

// `script` starts a run with the checkpoint `run` and stops it; `resume` is the command that takes it up.
void stopAndResume(const std::string& script, const std::string& resume) {
  const Folder folder;
  folder.write("whole", whole().checkpoint);
  const ShellResult stopped = folder.run(script);
  INFO(stopped.out << stopped.errors);
  CHECK(stopped.status > 3);
  CHECK_THAT(stopped.out, !Contains("\"equivalent\"") && !Contains("\"attack\""));
  const Json stats = folder.proofStats(resume + " --checkpoint run");
  CHECK(stats["resumed_subproblems"] > 0);
  CHECK(stats["states"] < whole().states * 4 / 5);
}

std::vector<std::string> verdictsOf(const Json& results) {
  std::vector<std::string> verdicts;
  for (const Json& result : results)
    verdicts.push_back(result["file"].dump() + result["query"].dump() + result["kind"].dump() +
                       result["verdict"].dump());
  return verdicts;
}

}  // namespace

TEST_CASE("a run that is killed half-way resumes without redoing its work") {
  stopAndResume("pibisim" + hard + " --checkpoint run & half_way; kill -KILL $!; wait $!",
                "pibisim" + hard + " --jobs 2");
}

TEST_CASE("a finished proof is not redone, even if its last record is torn") {
  const Folder folder;
  folder.write("run", whole().checkpoint);
  const Json recalled = folder.proofStats("pibisim" + hard + " --checkpoint run");
  CHECK(recalled["states"] == 0);
  CHECK(recalled["resumed_subproblems"] > 1);
  CHECK(folder.read("run") == whole().checkpoint);
  const Json torn = folder.proofStats("truncate -s -1 run; pibisim" + hard + " --checkpoint run");
  CHECK(torn["states"] < whole().states / 100);
  CHECK(torn["resumed_subproblems"] == recalled["resumed_subproblems"].get<std::uint64_t>() - 1);
}

TEST_CASE("a resumed attack has a witness that verifies") {
  const Folder folder;
  const std::string command =
      "pibisim check bac.apc --json --off scout,lockstep --checkpoint run --witness w";
  const Json first = folder.results(command, 1);
  const Json second = folder.results("rm w; " + command, 1);
  CHECK(verdictsOf(first) == verdictsOf(second));
  for (const Json& result : second) CHECK(result["stats"]["resumed_subproblems"] > 0);
  CHECK(folder.run("pibisim verify bac.apc w").status == 0);
}

TEST_CASE("a search that was cut short leaves nothing that a later run takes for a proof") {
  const Folder folder;
  folder.write("cut.apc",
               "free c, a. fun h/1.\n"
               "query obs_equiv(in(c,x); if x = h(a) then out(c,a), in(c,x); if x = h(a) then out(c,c)).");
  const std::string command = "pibisim check cut.apc --json --off eager-first,scout --checkpoint run";
  CHECK(folder.results(command + " --depth 0", 3).at(0)["verdict"] == "unknown");
  CHECK(folder.results(command + " --depth 0", 3).at(0)["verdict"] == "unknown");
  CHECK(folder.results(command, 1).at(0)["verdict"] == "attack");
}

TEST_CASE("what is not this run's checkpoint is refused and left untouched") {
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"proof.apc --checkpoint run", "another model"},
      {"small.apc --checkpoint run --semantics private", "--semantics"},
      {"small.apc --checkpoint small.apc", "is not a checkpoint"},
      {"small.apc proof.apc --checkpoint run", "several files"},
      {"small.apc --checkpoint run --html ./run", "would overwrite the checkpoint"},
      {"small.apc --checkpoint missing/run", "cannot open the checkpoint"},
  }));
  const Folder folder;
  REQUIRE(folder.run("pibisim check small.apc --checkpoint run").status == 1);
  const std::string before = folder.read("run") + folder.read("small.apc");
  const ShellResult refused = folder.run("pibisim check " + arguments);
  CHECK(refused.status == 2);
  CHECK(refused.out.empty());
  CHECK_THAT(refused.errors, Contains(message));
  CHECK(folder.read("run") + folder.read("small.apc") == before);
}

TEST_CASE("a checkpoint that cannot grow is reported, and the results still stand") {
  const ShellResult full =
      Folder().run("trap '' XFSZ; ulimit -f 1; pibisim check bac.apc -q --off lockstep --checkpoint run");
  CHECK(full.status == 2);
  CHECK_THAT(full.errors, Contains("cannot write the checkpoint"));
  CHECK_THAT(full.out, Contains("attack") && Contains("equivalent"));
}

TEST_CASE("under a launcher, a program without the plug-in says so, or works alone if asked") {
  const Folder folder;
  const std::string command =
      "mkdir -p bin; cp \"$PIBISIM\" bin; OMPI_COMM_WORLD_SIZE=2 bin/pibisim check small.apc";
  const ShellResult refused = folder.run(command);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains("built without MPI"));
  CHECK(folder.run(command + " --no-mpi").status == 1);
}

TEST_CASE("ranks give the output and the exit status of a local run", "[.mpi]") {
  const std::string launch = GENERATE("ranks 2 ", "ranks 4 ");
  const Folder folder;
  const std::string batch = "pibisim check small.apc bac.apc proof.apc --json --off lockstep,scout";
  CHECK(verdictsOf(folder.results(launch + batch, 1)) == verdictsOf(folder.results(batch, 1)));
  for (const std::string arguments :
       {"- -q < small.apc", "proof.apc missing.apc -q", "proof.apc -q --solver none"}) {
    INFO(arguments);
    const std::string command = "pibisim check " + arguments;
    const ShellResult local = folder.run(command);
    const ShellResult shared = folder.run(launch + command);
    CHECK(shared.status == local.status);
    CHECK(shared.out == local.out);
    CHECK(shared.errors == local.errors);
  }
  CHECK(
      folder.run(launch + "pibisim check bac.apc --off scout --witness w; pibisim verify bac.apc w").status ==
      0);
  CHECK(folder.results(launch + "pibisim" + hard + " --timeout 0.01", 3).at(0)["verdict"] == "unknown");
}

TEST_CASE("ranks share the work of one proof", "[.mpi]") {
  const int ranks = GENERATE(2, 4);
  const Json stats = Folder().proofStats("ranks " + std::to_string(ranks) + " pibisim" + hard);
  CHECK(stats["ranks"] == ranks);
  CHECK(stats["received_subproblems"] > 0);
  CHECK(stats["remote_states"] > 0);
  CHECK(stats["states"] < whole().states);
}

TEST_CASE("ranks that were given different files check nothing", "[.mpi]") {
  const ShellResult refused = Folder().run("ranks 1 pibisim check proof.apc : -n 1 pibisim check small.apc");
  CHECK(refused.status == 2);
  CHECK(refused.out.empty());
  CHECK_THAT(refused.errors, Contains("--no-mpi"));
}

TEST_CASE("a rank with other options takes no part", "[.mpi]") {
  const ShellResult done =
      Folder().run("ranks 1 pibisim" + hard + " : -n 1 pibisim" + hard + " --semantics classic");
  CHECK(done.status == 0);
  CHECK_THAT(done.errors, Contains("rank 1 cannot help"));
  CHECK(Json::parse(done.out)["results"][0]["stats"]["received_subproblems"] == 0);
}

TEST_CASE("a run that loses a rank prints no verdict, and resumes with or without MPI", "[.mpi]") {
  const auto [victim, resume] =
      GENERATE(table<std::string, std::string>({{"0", "ranks 2 pibisim"}, {"1", "pibisim"}}));
  stopAndResume("ranks 2 bash -c 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec \"$@\"' - pibisim" + hard +
                    " --checkpoint run & half_way; kill -KILL $(< pid" + victim + "); wait $!",
                resume + hard);
}

TEST_CASE("a checkpoint of release 0.1.0 is kept, and its proofs are not trusted") {
  const Folder folder;
  const std::string saved = readModelBytes("tests/cluster/data/release-0.1.0.checkpoint");
  folder.write("old", saved);
  folder.write("m.apc", readModelBytes("tests/cluster/data/release-0.1.0.apc"));
  const std::string command = "pibisim check m.apc --checkpoint old --json";
  const ShellResult first = folder.run(command);
  CHECK(first.status == 1);
  CHECK_THAT(first.errors, Contains("another version of pibisim, so its results are not trusted"));
  const Json proof = Json::parse(first.out)["results"][1];
  CHECK(proof["verdict"] == "equivalent");
  CHECK(proof["stats"]["resumed_subproblems"] == 0);
  CHECK(folder.results(command, 1)[1]["stats"]["resumed_subproblems"] == 1);
  CHECK(readModelBytes(folder / "old") == saved);
}
