// The names by which a reader knows the messages of a frame and the attacker's fresh names.
//
// The entries of the first frame keep the names of their exported variables. A message that is received
// later is x1, x2, ... by its place in the frame, with another letter if the model uses those names.
#pragma once

#include <map>
#include <string>

#include "calculus/model.hpp"
#include "calculus/print.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

class Naming {
 public:
  Naming(const Model& model, const Query& query);
  // Calls the witness's fresh names #n1, #n2, ... in the order in which a reader meets them.
  Naming(const Model& model, const Query& query, const Witness& witness);

  std::string handle(std::size_t index) const;
  void nameHole(Term hole, std::string name) { holes_.emplace(hole, std::move(name)); }
  const std::map<Term, std::string>& holes() const { return holes_; }
  std::size_t firstFrameSize() const { return query_.left.frame.size(); }

  // `others` names the leaves that are neither handles nor holes.
  std::string print(const TermStore& terms, Term term, const LeafNamer& others = {}) const;

 private:
  const Signature& signature_;
  const Query& query_;
  std::string prefix_;
  std::map<Term, std::string> holes_;
};

}  // namespace pibisim
