// The checkpoint file, and the identity under which it is kept.
#include "cluster/checkpoint.hpp"

#include <catch2/catch.hpp>

#include "cluster/wire.hpp"
#include "frontend/load.hpp"
#include "scratch_folder.hpp"
#include "support/checksum.hpp"
#include "support/decode.hpp"

using namespace pibisim;
using namespace pibisim::cluster;
using Catch::Contains;

namespace {

const Identity identity{checksumOf("engine"), checksumOf("model"), checksumOf("options")};
const std::string won = encode(std::vector<SolvedPosition>{{{1, 2}, true, 7, {}}, {{3, 4}, true, 64, {}}});
const std::string lost = encode(std::vector<SolvedPosition>{{{~0ULL, 5}, false, 9, {0, 300, ~0U}}});

std::string sample() { return readModelBytes("tests/cluster/data/format-1.checkpoint"); }

std::string entriesOf(const Checkpoint& checkpoint, std::size_t query) {
  std::string all;
  checkpoint.readEntries(query, [&](std::string_view entries) {
    all += entries;
    return true;
  });
  return all;
}

}  // namespace

TEST_CASE("format 1 of the checkpoint is written and read as in its sample") {
  const ScratchFolder folder;
  {
    Checkpoint fresh(folder / "new", identity);
    fresh.addEntries(0, won);
    fresh.addEntries(1, lost);
    fresh.addProof(0, {QueryKind::TraceEquiv, "lazy refinement"});
  }
  CHECK(folder.read("new") == sample());

  const Checkpoint old(folder.write("old", sample()), identity);
  CHECK(old.entryCount(0) == 2);
  CHECK(entriesOf(old, 0) == won);
  const Checkpoint::Proof proof = old.proofOf(0).value_or(Checkpoint::Proof{});
  CHECK(proof.kind == QueryKind::TraceEquiv);
  CHECK(proof.method == "lazy refinement");
  CHECK_FALSE(old.proofOf(1));
  const std::string second = entriesOf(old, 1);
  const SolvedPosition entry = Reader(second).entry();
  CHECK(entry.key == Digest{~0ULL, 5});
  CHECK_FALSE(entry.complete);
  CHECK(entry.cost == 9);
  CHECK(entry.losses == std::vector<std::uint32_t>{0, 300, ~0U});
}

TEST_CASE("a checkpoint that is cut anywhere keeps its whole records, and takes more") {
  const ScratchFolder folder;
  const std::string whole = sample();
  const std::size_t firstEnd = whole.find(won) + won.size() + 32;
  for (std::size_t length = 0; length < whole.size(); ++length) {
    INFO(length);
    const std::string path = folder / "cut";
    std::ofstream(path) << whole.substr(0, length);
    Checkpoint(path, identity).addEntries(0, lost);
    const Checkpoint resumed(path, identity);
    CHECK(entriesOf(resumed, 0) == (length >= firstEnd ? won + lost : lost));
    CHECK_FALSE(resumed.proofOf(0));
  }
}

TEST_CASE("no damaged byte of a checkpoint is believed") {
  const ScratchFolder folder;
  const std::string whole = sample();
  const std::size_t headerEnd = whole.find(identity.options) + identity.options.size() + 1;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    INFO(at);
    std::string damaged = whole;
    damaged[at] ^= 0x10;
    std::ofstream(folder / "damaged") << damaged;
    if (at < headerEnd) {
      CHECK_THROWS_AS(Checkpoint(folder / "damaged", identity), InputError);
      CHECK(folder.read("damaged") == damaged);
    } else {
      CHECK_FALSE(Checkpoint(folder / "damaged", identity).proofOf(0));
      CHECK(folder.read("damaged").size() <= at);
    }
  }
}

TEST_CASE("a refused checkpoint is told apart by its fault") {
  const ScratchFolder folder;
  const std::string path = folder.write("saved", sample());
  const std::string other = checksumOf("other");
  CHECK_THROWS_WITH(Checkpoint(path, {other, identity.model, identity.options}), Contains("another version"));
  CHECK_THROWS_WITH(Checkpoint(path, {identity.engine, other, identity.options}), Contains("another model"));
  CHECK_THROWS_WITH(Checkpoint(path, {identity.engine, identity.model, other}), Contains("--semantics"));
  CHECK_THROWS_WITH(Checkpoint(folder.write("next", "pibisim checkpoint 2\n"), identity), Contains("format"));
  CHECK_THROWS_WITH(Checkpoint(folder.write("text", "hi\n"), identity), Contains("is not a checkpoint"));
  CHECK_THROWS_WITH(Checkpoint(folder.path(), identity), Contains("cannot open"));
  CHECK_THROWS_WITH(Checkpoint("/dev/null", identity), Contains("not a regular file"));
  const Checkpoint open(path, identity);
  CHECK_THROWS_WITH(Checkpoint(path, identity), Contains("in use"));
}

TEST_CASE("the identity covers the model, its imports and the options that change subproblems") {
  const ScratchFolder folder;
  const std::string text = "import \"part.apc\". query obs_equiv(!P, !P | 0).";
  const auto identify = [&](const std::function<void(CheckOptions&)>& change, std::uint32_t sessions = 2) {
    CheckOptions options;
    change(options);
    return identityOf(loadModelText(folder / "m.apc", text, {sessions}), options).joined();
  };
  const auto same = [](CheckOptions&) {};
  folder.write("part.apc", "free c. let P = out(c,c).");
  const std::string plain = identify(same);
  CHECK(plain == identify([](CheckOptions& options) {
          options.jobs = 7;
          options.limits.seconds = 1;
          options.reductions.lockstep = false;
          options.semantics = Semantics::Classic;
          options.kind = QueryKind::ObsEquiv;
        }));
  CHECK(plain != identify(same, 3));
  CHECK(plain != identify([](CheckOptions& options) { options.semantics = Semantics::Private; }));
  CHECK(plain != identify([](CheckOptions& options) { options.kind = QueryKind::TraceEquiv; }));
  CHECK(plain != identify([](CheckOptions& options) { options.reductions.forget = false; }));
  folder.write("part.apc", "free c. let P = in(c,x).");
  CHECK(plain != identify(same));
}
