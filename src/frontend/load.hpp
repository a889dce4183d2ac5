// Reads a model, in the language that its file name's ending says.
#pragma once

#include <string>

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim {

// Both give a model with its theory analysed, or throw InputError. The path "-" is standard input.
Model loadModel(const std::string& path, const LoadOptions& options = {});
Model loadModelText(const std::string& path, std::string bytes, const LoadOptions& options = {});

}  // namespace pibisim
