// Tells two frames apart by trying small recipes on both.
#pragma once

#include "planted/algebra.hpp"

namespace pibisim::planted {

// Two recipes that succeed with one value in one frame alone; none if `effort` applications show none.
std::vector<Expr> findTest(const Algebra& algebra, const Substitution& left, const Substitution& right,
                           std::size_t effort);

}  // namespace pibisim::planted
