// The witness file: JSON in which recipes and formulas are tables whose rows refer to earlier rows, so
// that sharing is kept and no cycle can be written. docs/witnesses.md describes it.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "calculus/model.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

constexpr std::uint32_t witnessFormat = 1;

// What a witness claims to refute, or a certificate to prove.
struct Claim {
  std::size_t query = 0;  // From 0.
  QueryKind kind = QueryKind::ObsEquiv;
  Semantics semantics = Semantics::Classic;
};

// One element of the file's list, as JSON text.
std::string savedWitness(const Model& model, const Claim& claim, const Witness& witness);
std::string fileOfWitnesses(std::span<const std::string> saved);

// Gives the model as read with this --sessions, if the witness records one, and with what else it records.
using ModelSource = std::function<const Model&(std::optional<std::uint32_t> sessions, const Reading&)>;
using WitnessVisitor = std::function<void(const Model&, const Claim&, const Witness&)>;

// Visits each witness in turn. Throws InputError at the first that is malformed or names what the model
// does not have. Whether an attacker may use its recipes is left to `replay`.
void readWitnesses(const SourceFile& file, const ModelSource& models, const WitnessVisitor& visit);

}  // namespace pibisim
