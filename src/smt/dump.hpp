// A folder of queries, one standalone SMT-LIB file for each. A file is named by a digest of its query,
// so threads and runs that share a folder write each query once.
#pragma once

#include <string>

#include "smt/script.hpp"

namespace pibisim::smt {

// Both throw InputError.
void prepareDumpFolder(const std::string& folder);
void dump(const std::string& folder, const DumpedQuery& query);

}  // namespace pibisim::smt
