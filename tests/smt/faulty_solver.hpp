// The specs of solvers that go wrong on purpose.
#pragma once

#include <filesystem>
#include <string>

namespace pibisim::test {

// `fault` is the arguments of the script faulty-solver.
inline std::string faultySolver(const std::string& fault) {
  return "smtlib:\"" + std::filesystem::absolute("tests/smt/faulty-solver").string() + "\" " + fault;
}

}  // namespace pibisim::test
