// From a file to a model that is ready to check: the front end of the language that the file name's ending
// says, the limits on its size, the analysis of its theory, and the warnings.
#pragma once

#include <string>

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim {

// Both give a model with its theory analysed, or throw InputError. The path "-" is standard input.
Model loadModel(const std::string& path, const LoadOptions& options = {});
Model loadModelText(const std::string& path, std::string bytes, const LoadOptions& options = {});
// The same for decoded text, on the caller's stack, which must be deep.
Model readModel(SourceFile source, const LoadOptions& options);

}  // namespace pibisim
