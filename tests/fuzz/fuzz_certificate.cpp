// Reads any bytes as certificates for the broken variant of the tests' sample, in which every query has an
// attack. They must be refused, rejected or left open: to accept one, or any other exception, is a fault.
#include <cstdlib>

#include "frontend/load.hpp"
#include "support/decode.hpp"
#include "trusted/proof/check_proof.hpp"
#include "witness/certificate_file.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t effortForOneInput = 10 * effortPerMillisecond;

const Model& brokenSample(std::optional<std::uint32_t>, const Reading&) {
  static const Model model = [] {
    std::string text = readModelBytes("tests/certificate/sample.apc");
    for (std::size_t at = 0; (at = text.find("h(k)", at)) != std::string::npos;) text.replace(at, 4, "k");
    return loadModelText("sample.apc", text);
  }();
  return model;
}

void mustNotProve(const Model& model, const Claim& claim, const proof::Certificate& certificate) try {
  static const Budget budget;
  const Query& query = model.queries[claim.query];
  SolverStats stats;
  proof::Allowance allowance(effortForOneInput, budget);
  proof::checkProof({model, query, claim.kind, claim.semantics}, certificate, {}, stats, allowance);
  if (claim.kind == query.kind && claim.semantics == model.semantics) std::abort();
} catch (const proof::Rejected&) {
} catch (const Undecided&) {
}

}  // namespace
}  // namespace pibisim

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pibisim;
  try {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    readCertificates(decodeSource("input.json", bytes), brokenSample, mustNotProve);
  } catch (const InputError&) {
  }
  return 0;
}
