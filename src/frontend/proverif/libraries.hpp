// Finds ProVerif's libraries: files of declarations that are read before the model.
#pragma once

#include "frontend/proverif/context.hpp"

namespace pibisim::proverif {

// Adds the libraries that Model::reading names to the model's sources, or else default.pvl if there is one.
void addLibraries(Context& context);

// A hint that names a library beside the model which was not read, or "".
std::string hintAtLibrary(const Model& model);

}  // namespace pibisim::proverif
