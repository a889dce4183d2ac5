// Processes as plain trees, which are easy to mutate, to shrink and to print.
#pragma once

#include "property/expr.hpp"

namespace pibisim::property {

// Both `terms` and `next` are in the order of the text.
struct Proc {
  enum class Kind : std::uint8_t {
    Nil,
    Parallel,   // P | Q
    Choice,     // P + Q
    Replicate,  // !^2 P
    Phase,      // phase 1; P
    New,        // new n; P
    In,         // in(channel, x); P
    Out,        // out(channel, message); P
    If,         // if M = N then P else Q
    Let,        // let pattern = M in P else Q
    Export,     // {M/w} | P, whose terms are w and M
    Insert,     // insert t(M,N); P, whose term is the tuple
    Get,        // get t(pattern,pattern) in P else Q
  };

  Kind kind = Kind::Nil;
  std::vector<Expr> terms{};
  std::vector<Proc> next{};

  bool isTest() const { return kind == Kind::If || kind == Kind::Let || kind == Kind::Get; }
  bool isAction() const { return kind == Kind::In || kind == Kind::Out; }
  bool operator==(const Proc&) const = default;
};

Proc parallel(Proc left, Proc right);
Proc choice(Proc left, Proc right);
Proc restrict(const std::string& name, Proc body);
Proc output(Expr channel, Expr message, Proc next = {});

// The identifiers that the first step binds for next[0].
std::vector<std::string> binders(const Proc& proc);
// The terms that the first step evaluates.
std::vector<Expr*> evaluated(Proc& proc);

struct Site {
  Proc* node = nullptr;
  std::vector<std::string> scope;  // What is bound above the node.
};

// Every node, each before those below it.
std::vector<Site> sitesOf(Proc& root);

bool mentions(const Proc& proc, const std::string& identifier);
// Of binding occurrences too.
Proc renamed(Proc proc, const Substitution& renaming);
std::size_t sizeOf(const Proc& proc);
std::string toText(const Proc& proc);

}  // namespace pibisim::property
