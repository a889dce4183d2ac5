// Copies terms from a certificate into the checker's own store, and rejects those that are ill formed.
#pragma once

#include "trusted/proof/certificate.hpp"
#include "trusted/proof/unifier.hpp"

namespace pibisim::proof {

class Adoption {
 public:
  // `isAllowed` sees each subterm, in the checker's store, after its arguments.
  Adoption(const Signature& signature, const TermStore& from, TermStore& to,
           std::function<bool(Term)> isAllowed)
      : signature_(signature), from_(from), to_(to), isAllowed_(std::move(isAllowed)) {}

  Term operator()(Term term) {
    require(term != Term::None, "a term is missing");
    if (const Term* known = copies_.find(term)) return *known;
    const Term copy = from_.isApply(term) ? application(term) : leaf(term);
    require(isAllowed_(copy), "a term has a part that cannot stand there");
    copies_.insert(term, copy);
    return copy;
  }

 private:
  Term application(Term term) {
    Terms arguments;
    for (const Term argument : from_.arguments(term)) arguments.push_back((*this)(argument));
    require(from_.index(term) >= signature_.symbols.size() ||
                signature_[from_.symbol(term)].arity == arguments.size(),
            "a symbol has the wrong number of arguments");
    return to_.apply(from_.symbol(term), arguments);
  }

  Term leaf(Term term) {
    const Sort sort = from_.sort(term, signature_);
    const std::uint32_t index = from_.index(term);
    require(index < variableLimit && static_cast<std::size_t>(sort) < signature_.sorts.size() &&
                from_.kind(term) != TermKind::Handle,
            "a term has a leaf that is out of range");
    if (from_.kind(term) == TermKind::Hole) return to_.hole(index, from_.level(term), sort);
    return from_.kind(term) == TermKind::Name ? to_.name(index, sort) : to_.variable(index, sort);
  }

  const Signature& signature_;
  const TermStore& from_;
  TermStore& to_;
  std::function<bool(Term)> isAllowed_;
  FlatMap<Term, Term> copies_;
};

}  // namespace pibisim::proof
