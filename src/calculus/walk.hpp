// Walks over terms that visit each shared subterm once.
#pragma once

#include <functional>
#include <unordered_map>

#include "calculus/term.hpp"

namespace pibisim {

// The distinct subterms of the roots, each after its own subterms.
Terms subtermsOf(const TermStore& terms, TermSpan roots);

// The distinct leaves of one kind, from left to right.
Terms leavesOf(const TermStore& terms, Term term, TermKind kind);

// One more than the greatest index of a variable in the term; 0 if there is none.
std::uint32_t variableBound(const TermStore& terms, Term term);

// Replaces each leaf of one kind by its image, without normalising.
Term replaceLeaves(TermStore& terms, Term term, TermKind kind, const std::function<Term(Term)>& image);

// Replaces the outermost subterms that have an image, without normalising, and adds the results to `images`.
using TermImages = std::unordered_map<Term, Term>;
Term replaceSubterms(TermStore& terms, Term term, TermImages& images);

}  // namespace pibisim
