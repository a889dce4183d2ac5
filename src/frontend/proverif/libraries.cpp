#include "frontend/proverif/libraries.hpp"

#include <algorithm>
#include <filesystem>

#include "support/decode.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

namespace fs = std::filesystem;

// In the current folder, where ProVerif looks, or else in `otherFolder`. Empty if it is in neither.
std::string findLibrary(const std::string& name, const fs::path& otherFolder) {
  std::error_code error;
  for (const fs::path& path : {fs::path(name), otherFolder / name}) {
    if (fs::is_regular_file(path, error)) return path.string();
  }
  return {};
}

}  // namespace

void addLibraries(Context& context) {
  Model& model = context.model();
  std::vector<std::string>& names = model.reading.libraries;
  if (names.empty()) {
    std::error_code error;
    const std::string path =
        findLibrary("default.pvl", fs::read_symlink("/proc/self/exe", error).parent_path());
    if (path.empty()) return;
    context.note({}, "the library " + path + " is read first, as no other is named");
    names = {path};
  }
  context.limit({}, names.size(), input_limits::importedFiles, "libraries");
  std::size_t bytes = model.sources[0].text.size();
  for (const std::string& given : names) {
    const std::string name = hasExtension(given, ".pvl") ? given : given + ".pvl";
    const std::string path = findLibrary(name, fs::path(model.sources[0].path).parent_path());
    if (path.empty())
      context.fail({}, "there is no library " + quote(name),
                   "its path starts at the current folder, or at the model's");
    model.sources.push_back(decodeSource(path, readModelBytes(path)));
    context.limit({}, bytes += model.sources.back().text.size(), input_limits::fileBytes,
                  "bytes in a model and its libraries");
  }
}

std::string hintAtLibrary(const Model& model) {
  const fs::path folder = fs::path(model.sources[0].path).parent_path();
  std::set<std::string> unread;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    const auto isThis = [&](const SourceFile& source) { return fs::path(source.path).filename() == name; };
    if (hasExtension(name, ".pvl") && std::ranges::none_of(model.sources, isThis)) unread.insert(name);
  }
  if (unread.empty()) return {};
  return "if a library declares it, name that: --lib " + (folder / *unread.begin()).string() +
         (unread.size() > 1 ? ", or another beside it" : "");
}

}  // namespace pibisim::proverif
