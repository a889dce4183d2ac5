// Libraries, settings and languages on the command line.
#include <catch2/catch.hpp>

#include "shell.hpp"

namespace pibisim {
namespace {

using Catch::Contains;

class Files {
 protected:
  Files() {
    folder.write("base.pvl", "free c: channel.\nconst a, b: bitstring.\n");
    folder.write("roles.pvl", "let P = in(c, x: bitstring); out(c, choice[a, b]).\n");
    folder.write("bad.pvl", "type key.\nfree k: kye.\n");
    folder.write("m.pv", "process P\n");
  }

  ShellResult run(const std::string& script) const { return shell(folder, script); }

  ScratchFolder folder;
};

TEST_CASE_METHOD(Files, "libraries are read in order, in either spelling, by every command") {
  CHECK(run("pibisim check --lib base.pvl --lib roles.pvl m.pv").status == 1);
  CHECK(run("pibisim check -lib base -lib roles m.pv").status == 1);
  CHECK(run("d=$PWD; cd /; pibisim check $d/m.pv -lib base -lib roles").status == 1);
  CHECK_THAT(run("pibisim check m.pv -lib roles -lib base").errors,
             Contains("roles.pvl:1:12: error: undeclared"));
  CHECK_THAT(run("pibisim check m.pv -lib bad").errors, Contains("bad.pvl:2:9: error"));
  CHECK_THAT(run("pibisim check m.pv -lib none").errors, Contains("there is no library 'none.pvl'"));
  CHECK_THAT(run("pibisim check m.pv -lib base -lib roles --html base.pvl").errors, Contains("overwrite"));
  for (const std::string command : {"theory", "lts", "simulate"}) {
    CHECK(run("pibisim " + command + " m.pv -lib base -lib roles").status == 0);
  }
}

TEST_CASE_METHOD(Files,
                 "default.pvl is read if no library is named, and a missing name points at the others") {
  CHECK_THAT(run("pibisim check m.pv").errors, Contains("--lib bad.pvl"));
  const ShellResult result = run("cat base.pvl roles.pvl >default.pvl; pibisim check m.pv");
  CHECK(result.status == 1);
  CHECK_THAT(result.errors, Contains("default.pvl is read first"));
  CHECK(run("pibisim check m.pv -lib base").status == 2);
}

TEST_CASE_METHOD(Files, "a setting on the command line yields to one in a file") {
  const std::string check = "pibisim check -lib base -lib roles ";
  CHECK(run(check + "-set attacker passive m.pv").status == 0);
  CHECK(run(check + "m.pv --set attacker=passive").status == 0);
  CHECK(
      run("echo 'set attacker = active. process P' >n.pv; " + check + "n.pv -set attacker passive").status ==
      1);
  CHECK_THAT(run(check + "m.pv -set atacker passive").errors, Contains("did you mean 'attacker'"));
  CHECK_THAT(run(check + "m.pv --json -set privateCommOnPublicTerms false").out,
             Contains(R"("semantics":"private")"));
}

TEST_CASE_METHOD(Files, "witnesses, certificates and checkpoints record how the model was read") {
  const std::string check = "pibisim check - <m.pv --language proverif -lib base -lib roles ";
  REQUIRE(run(check + "-set ignoreTypes false --witness w.json").status == 1);
  const ShellResult verified = run("pibisim verify - w.json <m.pv");
  CHECK(verified.status == 0);
  CHECK_THAT(verified.out, Contains("--lib base --lib roles --set ignoreTypes=false"));
  CHECK(run("pibisim verify m.pv w.json --set ignoreTypes=false --set attacker=passive").status == 1);
  REQUIRE(run(check + "-set attacker passive --certify always --certificate p.json").status == 0);
  CHECK(run("pibisim verify m.pv p.json").status == 0);
  CHECK(run("pibisim verify m.pv p.json --set attacker=active").status == 1);
  REQUIRE(run(check + "--semantics eavesdrop -set attacker passive --checkpoint k").status == 0);
  CHECK_THAT(run(check + "--semantics eavesdrop --checkpoint k").errors,
             Contains("with another") && Contains("--set"));
}

TEST_CASE_METHOD(Files, "a file of another kind is named for what it is") {
  CHECK_THAT(run("pibisim check base.pvl").errors, Contains("ProVerif library") && Contains("--lib"));
  CHECK_THAT(run("echo 'free c. process 0' >m.pi; pibisim check m.pi").errors, Contains("untyped"));
  CHECK_THAT(run("echo 'theory T begin end' >m.spthy; pibisim check m.spthy").errors, Contains("Tamarin"));
  folder.write("native.pi", "free c. query trace_equiv(out(c,c), out(c,c)).");
  CHECK_THAT(run("pibisim check native.pi --json").out, Contains(R"("semantics":"classic")"));
  CHECK_THAT(run("pibisim check native.pi --json --language deepsec").out,
             Contains(R"("semantics":"private")"));
  CHECK_THAT(run("pibisim check native.pi --lib base").errors, Contains("are for ProVerif models"));
}

}  // namespace
}  // namespace pibisim
