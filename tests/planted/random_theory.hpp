// Draws a theory: rules, equations, permutations and sums of random shapes, which give each term one value.
#pragma once

#include "planted/algebra.hpp"
#include "property/random.hpp"

namespace pibisim::planted {

using property::Random;

enum class Syntax : std::uint8_t { Native, ProVerif };

struct Family {
  const char* name;
  unsigned weight;
  bool beyondSubterms = false;  // A right side may be any term.
  unsigned permutations = 0;
  unsigned xors = 0;
  unsigned multisets = 0;
};

const std::vector<Family>& families();

// Every theory has the public names a, b and d, the private name s, the hash h/2 and tuples. With sorts it
// has the public key ka. The channels are c, c1 to c6, ch(M), and the private clink(M).
Algebra drawTheory(const Family& family, Syntax syntax, Random& random);

}  // namespace pibisim::planted
