// The results of a run as one page that needs no other file and no network.
#pragma once

#include <span>
#include <string>

#include "check/check.hpp"

namespace pibisim {

struct CheckedQuery {
  std::shared_ptr<const Model> model;
  Result result;
};

std::string htmlReport(std::span<const CheckedQuery> results);

}  // namespace pibisim
