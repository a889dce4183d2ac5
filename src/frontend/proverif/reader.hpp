// The declarations of one ProVerif file or library. Each is checked as it is read.
#pragma once

#include "frontend/proverif/parser.hpp"
#include "frontend/proverif/typing.hpp"

namespace pibisim::proverif {

class Reader {
 public:
  // Reads the model's source number `file` into the script.
  Reader(Context& context, Script& script, Scope& scope, std::uint32_t file);

  void readLibrary();
  void readMainFile();

 private:
  // declarations.cpp
  void declaration();
  void setting(const Word& keyword);
  void type(const Word& keyword);
  void names(const Word& keyword);
  void relation(const Word& keyword);
  void function(const Word& keyword);
  void destructor(const Word& keyword);
  void equations(const Word& keyword);
  void macro(const Word& keyword);
  Type typeName();
  void applyOptions(Definition& definition, const std::vector<std::string_view>& allowed);
  void rules(Definition* destructor);
  Node* rule();
  std::vector<const Definition*> variables();
  const Node* checkedProcess();

  // read_templates.cpp
  void define(const Word& keyword);
  void expand(const Word& keyword);

  // read_claims.cpp
  void skip(const Word& keyword);
  void proof(const Word& keyword);
  void query(const Word& keyword);
  void claim(const Word& keyword);
  std::vector<Token> tokensUntil(std::string_view end);
  bool acceptVariables();
  SecrecyClaim secretQuery();
  void checkClaim(SecrecyClaim& claim);

  // read_restrictions.cpp
  void postpone(const Word& keyword);
  void readPostponed();
  void restrictions(const Word& keyword);
  void restriction(const std::vector<Token>& tokens, Restriction& result);

  Context& context_;
  Script& script_;
  Scope& scope_;
  TokenStream tokens_;
  Parser parser_;
  Typing typing_;
};

}  // namespace pibisim::proverif
