// A short list of terms that lives on the stack.
#pragma once

#include <boost/container/small_vector.hpp>

#include "calculus/term.hpp"

namespace pibisim {

using FewTerms = boost::container::small_vector<Term, 12>;

inline TermSpan view(const FewTerms& terms) { return {terms.data(), terms.size()}; }

}  // namespace pibisim
