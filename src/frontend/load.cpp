#include "frontend/load.hpp"

#include <utility>

#include "frontend/read_model.hpp"
#include "support/decode.hpp"
#include "support/deep_stack.hpp"

namespace pibisim {

Model loadModel(const std::string& path, const LoadOptions& options) {
  return loadModelText(path, readModelBytes(path), options);
}

Model loadModelText(const std::string& path, std::string bytes, const LoadOptions& options) {
  Model model;
  runOnDeepStacks(1, [&](std::size_t) {
    SourceFile source = decodeSource(path, std::exchange(bytes, {}));
    model = readModel(std::move(source), options);
  });
  return model;
}

}  // namespace pibisim
