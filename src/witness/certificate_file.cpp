#include "witness/certificate_file.hpp"

#include <array>
#include <unordered_map>

#include "support/budget.hpp"
#include "witness/saved_json.hpp"

namespace pibisim {
namespace {

using namespace saved;

constexpr FileKind certificateFileKind{"certificate", "certificates", certificateFormat};
constexpr std::array<std::string_view, 5> proofWords{"identity", "frames", "lockstep", "bisimulation",
                                                     "traces"};
constexpr std::array<std::string_view, 5> predicateWords{"att", "msg", "input", "table", "received"};
constexpr std::array<std::string_view, 3> groupingWords{"evaluate", "unfold", "pair"};
constexpr std::uint32_t mostOwnSymbols = 1U << 30U;

class CertificateWriter {
 public:
  CertificateWriter(const Model& model, const proof::Certificate& certificate)
      : signature_(model.signature), terms_(certificate.terms) {}

  std::vector<std::string> termRows;

  // The symbol, applied to the first term.
  Json dataRow(Symbol symbol) {
    if (termRows.empty()) termRows.push_back(dumped({{"variable", 0}}));
    return applicationRow(signature_, symbol, std::vector<std::size_t>(signature_[symbol].arity, 0));
  }

  Json clauseRow(const proof::Clause& clause) {
    Json row = Json::object();
    for (const proof::Fact& fact : clause.facts) row["if"].push_back(factRow(fact));
    for (const auto& [left, right] : clause.disequations)
      row["differ"].push_back(rowsOf(std::array{left, right}));
    if (clause.conclusion.predicate != proof::Predicate::Bad) row["then"] = factRow(clause.conclusion);
    if (clause.selected) row["selected"] = *clause.selected;
    return row;
  }

  Json nodeRow(const proof::GameNode& node) {
    Json row = Json::object();
    for (const proof::Split& split : node.splits) {
      row["splits"].push_back(
          {{"state", split.state}, {"holes", rowsOf(split.holes)}, {"patterns", rowsOf(split.patterns)}});
    }
    if (!node.answer.empty()) row["answer"] = node.answer;
    if (!node.next.empty()) row["next"] = node.next;
    if (!node.cases.empty()) row["cases"] = node.cases;
    return row;
  }

 private:
  Json factRow(const proof::Fact& fact) {
    Json row{{"fact", predicateWords[static_cast<std::size_t>(fact.predicate)]},
             {"of", rowsOf(std::array{fact.left, fact.right})}};
    if (fact.phase != 0) row["phase"] = fact.phase;
    return row;
  }

  Json rowsOf(TermSpan terms) {
    Json numbers = Json::array();
    for (const Term term : terms) {
      if (!numbers_.contains(term)) {
        std::string row = dumped(termRow(term));
        numbers_[term] = termRows.size();
        termRows.push_back(std::move(row));
      }
      numbers.push_back(numbers_[term]);
    }
    return numbers;
  }

  Json termRow(Term term) {
    const std::uint32_t index = terms_.index(term);
    if (terms_.isApply(term)) {
      const Json arguments = rowsOf(terms_.arguments(term));
      if (index < signature_.symbols.size())
        return applicationRow(signature_, terms_.symbol(term), arguments);
      return {{"own", index - signature_.symbols.size()}, {"to", arguments}};
    }
    const TermKind kind = terms_.kind(term);
    Json row{{kind == TermKind::Hole ? "hole" : kind == TermKind::Name ? "name" : "variable", index}};
    if (terms_.level(term) != 0) row["level"] = terms_.level(term);
    if (const Sort sort = terms_.sort(term, signature_); sort != Sort::Any)
      row["sort"] = signature_[sort].name;
    return row;
  }

  const Signature& signature_;
  const TermStore& terms_;
  std::unordered_map<Term, std::size_t> numbers_;
};

// Each element of the list `key`, if it is there.
template <class Visit>
void forEachRow(const Field& parent, const std::string& key, const Visit& visit) {
  if (!parent.value.is_object()) parent.refuse("expected an object");
  if (!parent.has(key)) return;
  const Field list = parent[key];
  for (std::size_t i = 0; i < list.size(); ++i) visit(list.at(i));
}

class CertificateReader {
 public:
  CertificateReader(const Model& model, const Field& entry) : signature_(model.signature) {
    certificate.kind = entry["proof"].word<proof::ProofKind>(proofWords);
    proof::LockstepProof& lockstep = certificate.lockstep;
    forEachRow(entry, "terms", [&](const Field& row) { terms_.push_back(readTerm(row)); });
    forEachRow(entry, "data", [&](const Field& row) {
      lockstep.data.insert(
          certificate.terms.symbol(readApplication(row, signature_, terms_, certificate.terms)));
    });
    forEachRow(entry, "groupings", [&](const Field& row) {
      lockstep.groupings[row["site"].number(0)] = {row["do"].word<proof::Grouping::Kind>(groupingWords),
                                                   numberOrZero(row, "thread"), numbers(row, "partners"),
                                                   numbers(row, "originals")};
    });
    forEachRow(entry, "precise", [&](const Field& site) { lockstep.preciseInputs.insert(site.number(0)); });
    forEachRow(entry, "clauses", [&](const Field& row) { lockstep.clauses.push_back(readClause(row)); });
    forEachRow(entry, "nodes", [&](const Field& row) { certificate.nodes.push_back(readNode(row)); });
  }

  proof::Certificate certificate;

 private:
  static std::uint32_t numberOrZero(const Field& row, const std::string& key) {
    return row.has(key) ? row[key].number(0) : 0;
  }
  static proof::Numbers numbers(const Field& row, const std::string& key) {
    return row.rows(key, ~std::size_t{0});
  }

  Terms termsAt(const Field& row, const std::string& key) const {
    Terms found;
    for (const std::uint32_t number : row.rows(key, terms_.size())) found.push_back(terms_[number]);
    return found;
  }

  proof::Disequation twoTerms(const Field& list) const {
    if (list.size() != 2 || terms_.empty()) list.refuse("expected two rows of \"terms\"");
    return {terms_[list.at(0).number(0, terms_.size() - 1)], terms_[list.at(1).number(0, terms_.size() - 1)]};
  }

  Term readTerm(const Field& row) {
    constexpr std::array keys{"variable", "name", "hole", "own", "apply", "tuple"};
    if (std::ranges::count_if(keys, [&](const char* key) { return row.has(key); }) != 1) {
      row.refuse(R"(expected exactly one of "variable", "name", "hole", "own", "apply" and "tuple")");
    }
    TermStore& store = certificate.terms;
    const Sort sort = row.has("sort") ? readSort(row["sort"], signature_) : Sort::Any;
    const auto index = [&](const char* key) { return row[key].number(0, proof::variableLimit - 1); };
    if (row.has("variable")) return store.variable(index("variable"), sort);
    if (row.has("name")) return store.name(index("name"), sort);
    if (row.has("hole")) return store.hole(index("hole"), numberOrZero(row, "level"), sort);
    if (!row.has("own")) return readApplication(row, signature_, terms_, store);
    try {
      return store.apply(
          static_cast<Symbol>(signature_.symbols.size() + row["own"].number(0, mostOwnSymbols)),
          termsAt(row, "to"));
    } catch (const Undecided& tooDeep) {
      row.refuse(tooDeep.what());
    }
  }

  proof::Fact readFact(const Field& row) const {
    const auto [left, right] = twoTerms(row["of"]);
    return {row["fact"].word<proof::Predicate>(predicateWords), numberOrZero(row, "phase"), left, right};
  }

  proof::Clause readClause(const Field& row) const {
    proof::Clause clause;
    forEachRow(row, "if", [&](const Field& fact) { clause.facts.push_back(readFact(fact)); });
    forEachRow(row, "differ", [&](const Field& sides) { clause.disequations.push_back(twoTerms(sides)); });
    if (row.has("then")) clause.conclusion = readFact(row["then"]);
    if (row.has("selected")) clause.selected = row["selected"].number(0);
    return clause;
  }

  proof::GameNode readNode(const Field& row) const {
    const std::size_t earlier = certificate.nodes.size();
    proof::GameNode node{{}, numbers(row, "answer"), row.rows("next", earlier), row.rows("cases", earlier)};
    forEachRow(row, "splits", [&](const Field& split) {
      node.splits.push_back({split["state"].number(0), termsAt(split, "holes"), termsAt(split, "patterns")});
    });
    return node;
  }

  const Signature& signature_;
  Terms terms_;
};

}  // namespace

std::string savedCertificate(const Model& model, const Claim& claim, const proof::Certificate& certificate) {
  CertificateWriter writer(model, certificate);
  std::vector<std::pair<std::string, std::string>> fields;
  const auto addTable = [&](const char* key, const auto& items, const auto& rowOf) {
    std::vector<std::string> rows;
    rows.reserve(items.size());
    for (const auto& item : items) rows.push_back(dumped(rowOf(item)));
    if (!rows.empty()) fields.emplace_back(key, table(rows, "      "));
  };
  const proof::LockstepProof& lockstep = certificate.lockstep;
  addTable("data", lockstep.data, [&](Symbol symbol) { return writer.dataRow(symbol); });
  addTable("groupings", lockstep.groupings, [](const auto& entry) {
    const proof::Grouping& grouping = entry.second;
    Json row{{"site", entry.first}, {"do", groupingWords[static_cast<std::size_t>(grouping.kind)]}};
    if (grouping.kind == proof::Grouping::Kind::Evaluate) row["thread"] = grouping.thread;
    if (grouping.kind == proof::Grouping::Kind::Pair)
      row.update({{"partners", grouping.partners}, {"originals", grouping.originals}});
    return row;
  });
  if (!lockstep.preciseInputs.empty()) fields.emplace_back("precise", dumped(lockstep.preciseInputs));
  addTable("clauses", lockstep.clauses,
           [&](const proof::Clause& clause) { return writer.clauseRow(clause); });
  addTable("nodes", certificate.nodes, [&](const proof::GameNode& node) { return writer.nodeRow(node); });
  if (!writer.termRows.empty()) fields.insert(fields.begin(), {"terms", table(writer.termRows, "      ")});
  fields.insert(fields.begin(), {"proof", dumped(proofWords[static_cast<std::size_t>(certificate.kind)])});
  return entryText(model, claim, std::move(fields));
}

std::string fileOfCertificates(std::span<const std::string> entries) {
  return fileText(certificateFileKind, entries);
}

bool holdsCertificates(const SourceFile& file) {
  return file.text.find("\"certificates\"") < file.text.find("\"witnesses\"");
}

void readCertificates(const SourceFile& file, const ModelSource& models, const CertificateVisitor& visit) {
  readEntries(certificateFileKind, file, models,
              [&](const Model& model, const Claim& claim, const Field& entry) {
                visit(model, claim, CertificateReader(model, entry).certificate);
              });
}

}  // namespace pibisim
