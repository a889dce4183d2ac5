// What the stages of the ProVerif reader share besides: the refusal of a construct by its name.
#pragma once

#include "frontend/common/context.hpp"

namespace pibisim::proverif {

class Context : public ReadContext {
 public:
  using ReadContext::ReadContext;

  // For a construct of ProVerif's that has no faithful counterpart here.
  [[noreturn]] void refuse(SourceSpan span, const std::string& construct, std::string hint = {}) const {
    fail(span, "unsupported ProVerif construct: " + construct, std::move(hint));
  }
};

}  // namespace pibisim::proverif
