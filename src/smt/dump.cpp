#include "smt/dump.hpp"

#include <unistd.h>

#include <filesystem>

#include "support/checksum.hpp"
#include "support/output_file.hpp"
#include "support/source.hpp"

namespace pibisim::smt {

void prepareDumpFolder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError("cannot make the folder " + folder + ": " + error.message());
  if (access(folder.c_str(), W_OK | X_OK) != 0) throw InputError("cannot write to the folder " + folder);
}

void dump(const std::string& folder, const DumpedQuery& query) {
  prepareDumpFolder(folder);
  const std::string path = folder + '/' + std::string(logicOf(query.script.quantified)) + '-' +
                           checksumOf(query.script.commands) + ".smt2";
  if (query.status == Status::Unknown && access(path.c_str(), F_OK) == 0) return;
  writeFileAtomically(path, toFileText(query));
}

}  // namespace pibisim::smt
