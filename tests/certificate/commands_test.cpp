// `check --certify`, `check --certificate` and `verify`, as a user runs them.
#include <catch2/catch.hpp>

#include "shell.hpp"
#include "support/decode.hpp"

namespace pibisim {
namespace {

struct SampleFolder : ScratchFolder {
  SampleFolder() {
    write("sample.apc", readModelBytes("tests/certificate/sample.apc"));
    write("format_1.json", readModelBytes("tests/certificate/format_1.json"));
    write("pad.apc",
          "import xor. free c, a, b. query obs_equiv(new k; out(c,xor(a,k)), new k; out(c,xor(b,k))).");
  }

  void expect(int status, const std::string& text, const std::string& script) const {
    const ShellResult result = shell(*this, script);
    CAPTURE(script);
    CHECK(result.status == status);
    CHECK_THAT(result.out + result.errors, Catch::Contains(text));
  }
};

}  // namespace

TEST_CASE_METHOD(SampleFolder, "a result says whether it is certified, and why not") {
  expect(0, "certified: a separate checker has accepted the proof", "pibisim check sample.apc --query 3");
  expect(0, "5", "pibisim check sample.apc --json --certify always | grep -c '\"certified\":true'");
  expect(0, R"("certified":false,"why_not_certified":"--certify is off")",
         "pibisim check sample.apc --json --certify off");
  expect(0, "not certified: the checker does not cover processes under XOR", "pibisim check pad.apc");
  expect(3, "a proof was found, but it is not certified", "pibisim check pad.apc --certify always");
}

TEST_CASE_METHOD(SampleFolder, "a proof from a checkpoint is checked like any other") {
  expect(0, "not certified", "pibisim check sample.apc --query 4 --certify off --checkpoint one.ckpt");
  expect(0, R"("certified":true)", "pibisim check sample.apc --query 4 --checkpoint one.ckpt --json");
  expect(0, "not certified", "pibisim check pad.apc --checkpoint two.ckpt");
  expect(3, "it is not certified", "pibisim check pad.apc --checkpoint two.ckpt --certify always");
}

TEST_CASE_METHOD(SampleFolder, "verify accepts what check saves, on its own model alone") {
  expect(0, "equivalent", "pibisim check sample.apc --off eager-first --certificate proof.json");
  for (const std::string file : {"proof.json", "format_1.json"}) {
    expect(0, "5",
           "set -o pipefail; pibisim verify sample.apc " + file +
               " | grep -c 'the certificate proves the query'");
    expect(1, "5",
           "set -o pipefail; sed 's/h(k)/k/' sample.apc | pibisim verify - " + file +
               " | grep -c 'is rejected'");
  }
  expect(0, "query 5, trace_equiv, classic semantics: the certificate proves",
         "pibisim verify sample.apc proof.json --solver 'smtlib:cvc5 --incremental'");
  expect(3, "unknown: the solver failed", "pibisim verify sample.apc proof.json --solver smtlib:false");
  expect(1, "holds no certificate",
         R"(echo '{"format": 1, "certificates": []}' | pibisim verify sample.apc -)");
  expect(0, "no certified proof to save",
         "pibisim check pad.apc --certificate none.json && test ! -e none.json");
}

TEST_CASE_METHOD(SampleFolder, "a malformed certificate is bad input") {
  const auto edited = [](const std::string& edit) {
    return "sed '" + edit + "' format_1.json | pibisim verify sample.apc -";
  };
  expect(2, "malformed certificate file: this is not JSON",
         "head -c 900 format_1.json | pibisim verify sample.apc -");
  expect(2, "this certificate file has format 2", edited(R"(s/"format": 1/"format": 2/)"));
  expect(2, "both witnesses and certificates", edited(R"(s/"format": 1,/& "witnesses": [],/)"));
  expect(2, "unknown word", edited(R"(s/"lockstep"/"faith"/)"));
  expect(2, "the model has no symbol", edited(R"(s/"senc"/"aenc"/)"));
  expect(2, "this is the number of no earlier row", edited(R"(s/"next":\[/&999,/)"));
  expect(2, "expected two rows", edited(R"(s/"of":\[/&0,/)"));
}

TEST_CASE_METHOD(SampleFolder, "--certificate refuses what it cannot do") {
  expect(2, "nothing to save", "pibisim check sample.apc --certificate proof.json --certify off");
  expect(2, "several files", "pibisim check sample.apc pad.apc --certificate proof.json");
  expect(2, "would overwrite the model", "pibisim check sample.apc --certificate sample.apc");
}

}  // namespace pibisim
