#include "frontend/native/imports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <set>

#include "frontend/native/parse_file.hpp"
#include "support/decode.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

namespace fs = std::filesystem;

// Those of $PIBISIM_THEORIES, then that of an installed program, then those of a build tree.
std::vector<fs::path> theoryFolders() {
  std::vector<fs::path> folders;
  const char* setting = std::getenv("PIBISIM_THEORIES");
  for (std::string_view rest = setting != nullptr ? setting : ""; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    if (!folder.empty()) folders.emplace_back(folder);
    rest.remove_prefix(std::min(rest.size(), folder.size() + 1));
  }
  std::error_code error;
  if (const fs::path program = fs::read_symlink("/proc/self/exe", error); !error) {
    for (const char* relative : {"../share/pibisim/theories", "../theories", "../../theories"}) {
      folders.push_back((program.parent_path() / relative).lexically_normal());
    }
  }
#ifdef PIBISIM_SOURCE_THEORIES
  folders.emplace_back(PIBISIM_SOURCE_THEORIES);
#endif
  return folders;
}

std::string hintForTheory(std::string_view name, const std::vector<fs::path>& folders) {
  std::set<std::string> known;
  for (const fs::path& folder : folders) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
      if (entry->path().extension() == ".apc") known.insert(entry->path().stem().string());
    }
  }
  if (known.empty()) return "the library of theories was not found: set PIBISIM_THEORIES to its folder";
  std::string hint = didYouMean(name, std::vector<std::string_view>(known.begin(), known.end()));
  if (!hint.empty()) return hint;
  for (const std::string& theory : known) hint += (hint.empty() ? "the theories are " : ", ") + theory;
  return hint;
}

bool isFile(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

// The same for every way of naming one file.
std::string identityOf(const fs::path& path) {
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  return (error ? path : canonical).string();
}

class Importer {
 public:
  Importer(Context& context, Program& program)
      : context_(context), program_(program), sources_(context.model().sources) {
    sources_.reserve(input_limits::importedFiles + 1);  // The syntax tree points into the sources.
  }

  std::uint32_t parse(SourceFile source) {
    const auto file = static_cast<std::uint32_t>(sources_.size());
    files_.emplace(identityOf(source.path), file);
    bytes_ += source.text.size();
    sources_.push_back(std::move(source));
    program_.visibleFiles.push_back({file});
    open_.push_back(file);
    parseFile(context_, program_, file, [&](const ImportDeclaration& declaration) {
      const std::uint32_t imported = import(declaration);
      const auto& theirs = program_.visibleFiles[imported];
      program_.visibleFiles[file].insert(theirs.begin(), theirs.end());
    });
    open_.pop_back();
    return file;
  }

 private:
  fs::path locate(const ImportDeclaration& declaration) const {
    const auto& [text, span] = declaration.target;
    const fs::path home = fs::path(sources_[span.file].path).parent_path();
    if (declaration.isPath) {
      if (!hasExtension(text, ".apc") && !hasExtension(text, ".dps")) {
        context_.fail(span, "an imported file's name must end in .apc or .dps",
                      "a theory of the library is named without quotes");
      }
      fs::path path = home / text;
      if (isFile(path)) return path;
      context_.fail(span, "there is no file " + quote(text),
                    "the path starts at the importing file's folder");
    }
    const std::string name = std::string(text) + ".apc";
    const std::vector<fs::path> folders = theoryFolders();
    for (const fs::path& folder : folders) {
      if (fs::path path = folder / name; isFile(path)) return path;
    }
    context_.fail(span, "there is no theory " + quote(text),
                  isFile(home / name) ? fmt::format("for your own file, write 'import \"{}\".'", name)
                                      : hintForTheory(text, folders));
  }

  std::uint32_t import(const ImportDeclaration& declaration) {
    constexpr std::size_t stepsPerLookUp = 500;
    const SourceSpan span = declaration.target.span;
    context_.charge(span, stepsPerLookUp);
    const fs::path path = locate(declaration);
    if (const auto known = files_.find(identityOf(path)); known != files_.end()) {
      refuseCycle(known->second, span);
      return known->second;
    }
    context_.limit(span, sources_.size(), input_limits::importedFiles, "imported files");
    SourceFile source = decodeSource(path.string(), readModelBytes(path.string()));
    if (bytes_ + source.text.size() > input_limits::fileBytes) {
      context_.fail(span, fmt::format("with this import the model is larger than the limit of {} MiB",
                                      input_limits::fileBytes >> 20U));
    }
    return parse(std::move(source));
  }

  void refuseCycle(std::uint32_t file, SourceSpan span) const {
    std::string chain;
    for (auto link = std::ranges::find(open_, file); link != open_.end(); ++link) {
      chain += sources_[*link].path + " -> ";
    }
    if (!chain.empty()) context_.fail(span, "the imports form a cycle", chain + sources_[file].path);
  }

  Context& context_;
  Program& program_;
  std::vector<SourceFile>& sources_;
  std::map<std::string, std::uint32_t> files_;
  std::vector<std::uint32_t> open_;
  std::size_t bytes_ = 0;
};

}  // namespace

Program parseProgram(Context& context, SourceFile source) {
  Program program;
  Importer(context, program).parse(std::move(source));
  return program;
}

}  // namespace pibisim::native
