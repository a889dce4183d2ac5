// What two runs must have in common for the position table entries of one to hold in the other.
#pragma once

#include "check/check.hpp"

namespace pibisim::cluster {

// Each part is a digest in hexadecimal.
struct Identity {
  std::string engine;   // The source code of the stages that read a model and decide it.
  std::string model;    // Its text and that of its imports, but not their paths.
  std::string options;  // Those that change the question, or the positions of the search.

  std::string joined() const { return engine + model + options; }
};

std::string engineDigest();
Identity identityOf(const Model& model, const CheckOptions& options);

}  // namespace pibisim::cluster
