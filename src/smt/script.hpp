// A problem as SMT-LIB 2.6 text, for a child process and for a dumped file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "smt/problem.hpp"

namespace pibisim::smt {

enum class Status : std::uint8_t { Sat, Unsat, Unknown };

std::string_view toString(Status status);
std::optional<Status> parseStatus(std::string_view text);

struct Script {
  bool quantified = false;
  std::string commands;  // Declarations, definitions and assertions, one on each line.
};

// Linear in the problem: shared terms are named.
Script toScript(const Problem& problem);

constexpr std::string_view logicOf(bool quantified) { return quantified ? "UF" : "QF_UF"; }

struct DumpedQuery {
  Script script;
  Status status = Status::Unknown;
};

// A standalone file, with its logic and status.
std::string toFileText(const DumpedQuery& query);
// Reads what toFileText wrote. Throws InputError, which names `path` and the line, for anything else.
DumpedQuery parseFileText(const std::string& path, std::string_view text);

}  // namespace pibisim::smt
