#include "cluster/identity.hpp"

#include "cluster/wire.hpp"
#include "support/checksum.hpp"

namespace pibisim::cluster {
namespace {

// These only choose what is tried when. Any other reduction may change the positions or their digests.
bool onlySchedules(bool Reductions::*flag) {
  return flag == &Reductions::lazy || flag == &Reductions::lockstep || flag == &Reductions::eagerFirst ||
         flag == &Reductions::bisimilarityFirst || flag == &Reductions::scout;
}

}  // namespace

Identity identityOf(const Model& model, const CheckOptions& options) {
  std::string texts;
  for (const SourceFile& source : model.sources) putText(texts, source.text);
  std::string choices;
  putText(choices, toString(options.semantics.value_or(model.semantics)));
  // The libraries are among the sources.
  if (model.reading.language) putText(choices, toString(*model.reading.language));
  for (const auto& [name, value] : model.reading.settings) {
    putText(choices, name);
    putText(choices, value);
  }
  putNumber(choices, options.presolve ? 1 : 0);
  for (const Query& query : model.queries) {
    putText(choices, toString(options.kind.value_or(query.kind)));
    putNumber(choices, query.sessions.value_or(0));
  }
  for (const ReductionInfo& reduction : allReductions) {
    if (!onlySchedules(reduction.flag)) putNumber(choices, options.reductions.*reduction.flag ? 1 : 0);
  }
  return {engineDigest(), checksumOf(texts), checksumOf(choices)};
}

}  // namespace pibisim::cluster
