// Syntactic unification and matching, with bindings that can be taken back.
#pragma once

#include "methods/lockstep/clause.hpp"
#include "methods/lockstep/term_walker.hpp"

namespace pibisim::lockstep {

// Terms bound to terms, in order. Applications are bound too, once they are dealt with, which keeps
// the work linear in the number of distinct subterms.
class Bindings {
 public:
  // Takes back, when it ends, all that was bound while it lived.
  class Trial {
   public:
    explicit Trial(Bindings& bindings) : bindings_(bindings), start_(bindings.trail_.size()) {}
    ~Trial() { bindings_.undo(start_); }
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;

    // Valid until the next binding.
    TermSpan bound() const { return TermSpan(bindings_.trail_).subspan(start_); }

   private:
    Bindings& bindings_;
    std::size_t start_;
  };

  // None if unbound.
  Term valueOf(Term term) const {
    const auto at = static_cast<std::size_t>(term);
    return at < values_.size() ? values_[at] : Term::None;
  }
  // Changes whenever the bindings do.
  std::uint64_t version() const { return version_; }

 protected:
  void bind(Term term, Term value);

 private:
  void undo(std::size_t size);

  Terms values_;
  Terms trail_;
  std::uint64_t version_ = 0;
};

// A call that fails may leave bindings behind, so it belongs inside a Trial.
class Unifier : public Bindings {
 public:
  Unifier(TermStore& terms, Effort& effort)
      : terms_(terms), effort_(effort), applier_(terms, effort), searcher_(terms, effort) {}

  // Of a hole and a variable, it is the hole that is bound.
  bool unify(Term first, Term second);
  // An equal term whose root is not bound.
  Term resolve(Term term) const;
  Term apply(Term term);
  Fact apply(Fact fact);

 private:
  bool occurs(Term leaf, Term term);
  Term substitute(Term term);

  TermStore& terms_;
  Effort& effort_;
  TermWalker applier_;
  TermWalker searcher_;
  std::uint64_t appliedVersion_ = 0;
};

// Binds the variables of patterns. Those of the targets count as constants, and may be the same ones.
class Matcher : public Bindings {
 public:
  Matcher(const TermStore& terms, Effort& effort) : terms_(terms), effort_(effort) {}

  bool match(Term pattern, Term target);
  bool match(const Fact& pattern, const Fact& target) {
    return match(pattern.left, target.left) && match(pattern.right, target.right);
  }

 private:
  const TermStore& terms_;
  Effort& effort_;
};

}  // namespace pibisim::lockstep
