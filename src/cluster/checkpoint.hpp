// A file to which finished subproblems and proofs are appended. docs/cluster.md gives its format.
//
// Each record has a checksum, and the file counts up to the first record that fails it. So a run may be
// killed at any moment, and nothing is ever rewritten.
#pragma once

#include <map>

#include "cluster/identity.hpp"
#include "support/child_process.hpp"

namespace pibisim::cluster {

class Checkpoint {
 public:
  static constexpr int format = 1;

  struct Proof {
    QueryKind kind = QueryKind::ObsEquiv;
    std::string method;
  };

  // Thrown for a checkpoint of the same model from another version, whose proofs this one cannot vouch for.
  struct OtherVersion : InputError {
    using InputError::InputError;
  };

  // Creates the file or takes it up, and locks it. Throws InputError, with the file untouched, if it is no
  // checkpoint, has another identity or is in use.
  Checkpoint(std::string path, const Identity& identity);

  // What the file held when it was opened. `visit` is given lists of entries until it returns false.
  std::optional<Proof> proofOf(std::size_t query) const;
  void readEntries(std::size_t query, const std::function<bool(std::string_view)>& visit) const;
  std::uint64_t entryCount(std::size_t query) const;

  // The least cost of an entry that is worth adding. It rises once the file is larger than a position table,
  // which would drop the cheap entries anyway.
  std::uint8_t leastCost() const;
  // After a failure, nothing more is written.
  void addEntries(std::size_t query, std::string_view entries);
  void addProof(std::size_t query, const Proof& proof);
  const std::string& failure() const { return failure_; }

 private:
  enum class RecordKind : std::uint8_t { Entries, Proof };
  struct Contents {
    std::vector<std::uint64_t> records;  // The offsets of those with entries.
    std::uint64_t entries = 0;
    std::optional<Proof> proof;
  };

  void lock() const;
  std::uint64_t scan(std::uint64_t offset);
  void index(std::uint64_t offset, std::string_view payload);
  std::string bytesAt(std::uint64_t offset, std::uint64_t count) const;
  std::optional<std::string> payloadAt(std::uint64_t offset) const;
  void append(RecordKind kind, std::size_t query, std::string_view body);
  std::string cannot(std::string_view verb) const;

  std::string path_;
  Descriptor file_;
  std::uint64_t firstSize_ = 0;
  std::uint64_t appended_ = 0;
  std::map<std::size_t, Contents> queries_;
  std::string failure_;
};

}  // namespace pibisim::cluster
