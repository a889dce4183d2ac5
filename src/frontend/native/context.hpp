// What the stages of the native front end share besides: the built-in sorts.
#pragma once

#include "frontend/common/context.hpp"

namespace pibisim::native {

class Context : public ReadContext {
 public:
  using ReadContext::ReadContext;

  // Declares Channel and Data. Until then both are Sort::Any.
  void useSorts() {
    channelSort_ = model().addSort("Channel");
    dataSort_ = model().addSort("Data");
  }
  Sort channelSort() const { return channelSort_; }
  Sort dataSort() const { return dataSort_; }
  Sort sortOf(Term term) const { return model().terms.sort(term, model().signature); }
  const std::string& nameOf(Sort sort) const { return model().signature[sort].name; }

 private:
  Sort channelSort_ = Sort::Any;
  Sort dataSort_ = Sort::Any;
};

// Sort::Any stands for a sort that is not known, or does not matter.
constexpr bool compatible(Sort one, Sort other) { return fits(one, other) || fits(other, one); }

}  // namespace pibisim::native
