#include "cluster/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <system_error>
#include <thread>

#include "cluster/wire.hpp"
#include "support/checksum.hpp"
#include "support/output_file.hpp"

namespace pibisim::cluster {
namespace {

constexpr std::uint64_t lengthBytes = 8;
constexpr std::uint64_t checksumBytes = 32;
constexpr std::uint64_t largeFile = std::uint64_t{512} << 20U;
// The ranks of a run that was just killed may linger for a moment.
constexpr int lockAttempts = 30;
constexpr std::chrono::milliseconds lockPause(100);

constexpr std::string_view otherVersion = "is a checkpoint of another version of pibisim";

struct HeaderPart {
  std::string text;
  std::string_view otherwise;  // What a file is in which this part differs.
};

std::vector<HeaderPart> headerFor(const Identity& identity) {
  return {
      {"pibisim checkpoint ", "is not a checkpoint"},
      {fmt::format("{}\n", Checkpoint::format), "is a checkpoint in a format that this version cannot read"},
      {fmt::format("model {}\n", identity.model), "is the checkpoint of another model"},
      {fmt::format("engine {}\n", identity.engine), otherVersion},
      {fmt::format("options {}\n", identity.options),
       "is a checkpoint of this model with another --as, --semantics, --sessions, --language, --set, "
       "--presolve or --off"}};
}

[[noreturn]] void refuse(const std::string& path, std::string_view why, std::string hint = {}) {
  const Diagnostic diagnostic = diagnose({}, {}, fmt::format("'{}' {}", path, why), std::move(hint));
  if (why == otherVersion) throw Checkpoint::OtherVersion(diagnostic);
  throw InputError(diagnostic);
}

}  // namespace

Checkpoint::Checkpoint(std::string path, const Identity& identity)
    : path_(std::move(path)),
      file_(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666)) {
  if (!file_.isOpen()) throw InputError(cannot("open"));
  lock();
  struct stat status {};
  if (fstat(file_.get(), &status) != 0) throw InputError(cannot("read"));
  if (!S_ISREG(status.st_mode)) refuse(path_, "is not a regular file, so it cannot be a checkpoint");
  firstSize_ = static_cast<std::uint64_t>(status.st_size);

  // A file that ends within the header is new, or its run was killed at once.
  std::string header;
  for (const HeaderPart& part : headerFor(identity)) {
    if (!part.text.starts_with(bytesAt(header.size(), part.text.size())))
      refuse(path_, part.otherwise,
             "it was left as it is; to start afresh, name another file or remove this one");
    header += part.text;
  }
  if (firstSize_ < header.size()) {
    if (!writeAll(file_.get(), std::string_view(header).substr(firstSize_)))
      throw InputError(cannot("write"));
  } else if (const std::uint64_t end = scan(header.size()); end < firstSize_) {
    if (ftruncate(file_.get(), static_cast<off_t>(end)) != 0) throw InputError(cannot("write"));
  }
}

std::string Checkpoint::cannot(std::string_view verb) const {
  const std::string why = std::generic_category().message(errno);
  return fmt::format("cannot {} the checkpoint '{}': {}", verb, path_, why);
}

// Some cluster file systems have no locks; there the file is used without one.
void Checkpoint::lock() const {
  for (int attempt = 1; flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++attempt) {
    if (attempt == lockAttempts) refuse(path_, "is in use by another run");
    std::this_thread::sleep_for(lockPause);
  }
}

// Fewer bytes where the file ended when it was opened.
std::string Checkpoint::bytesAt(std::uint64_t offset, std::uint64_t count) const {
  std::string bytes(std::min(count, firstSize_ - std::min(offset, firstSize_)), '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        pread(file_.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got < 0 && errno != EINTR) throw InputError(cannot("read"));
    if (got == 0) bytes.resize(done);
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return bytes;
}

std::optional<std::string> Checkpoint::payloadAt(std::uint64_t offset) const {
  if (offset + lengthBytes + checksumBytes > firstSize_) return std::nullopt;
  const std::uint64_t length = Reader(bytesAt(offset, lengthBytes)).word();
  if (length > firstSize_ - offset - lengthBytes - checksumBytes) return std::nullopt;
  std::string payload = bytesAt(offset + lengthBytes, length);
  if (bytesAt(offset + lengthBytes + length, checksumBytes) != checksumOf(payload)) return std::nullopt;
  return payload;
}

// Gives the end of the last sound record.
std::uint64_t Checkpoint::scan(std::uint64_t offset) {
  while (const std::optional<std::string> payload = payloadAt(offset)) {
    try {
      index(offset, *payload);
    } catch (const Malformed&) {
      refuse(path_, "has a record that pibisim did not write");
    }
    offset += lengthBytes + payload->size() + checksumBytes;
  }
  return offset;
}

void Checkpoint::index(std::uint64_t offset, std::string_view payload) {
  Reader reader(payload);
  const std::uint64_t kind = reader.number();
  Contents& contents = queries_[reader.number()];
  if (kind == static_cast<std::uint64_t>(RecordKind::Entries)) {
    contents.records.push_back(offset);
    for (; !reader.rest().empty(); ++contents.entries) reader.entry();
    return;
  }
  const std::optional<QueryKind> proved = parseQueryKind(reader.text());
  if (kind != static_cast<std::uint64_t>(RecordKind::Proof) || !proved) throw Malformed();
  contents.proof = {*proved, std::string(reader.text())};
}

std::optional<Checkpoint::Proof> Checkpoint::proofOf(std::size_t query) const {
  return queries_.contains(query) ? queries_.at(query).proof : std::nullopt;
}

std::uint64_t Checkpoint::entryCount(std::size_t query) const {
  return queries_.contains(query) ? queries_.at(query).entries : 0;
}

void Checkpoint::readEntries(std::size_t query, const std::function<bool(std::string_view)>& visit) const {
  if (!queries_.contains(query)) return;
  for (const std::uint64_t offset : queries_.at(query).records) {
    const std::optional<std::string> payload = payloadAt(offset);
    if (!payload) refuse(path_, "was changed by another program during this run");
    Reader reader(*payload);
    reader.number();
    reader.number();
    if (!visit(reader.rest())) return;
  }
}

std::uint8_t Checkpoint::leastCost() const {
  const auto doublings = std::bit_width((firstSize_ + appended_) / largeFile);
  return static_cast<std::uint8_t>(doublings == 0 ? 0 : 6 + 2 * doublings);
}

void Checkpoint::append(RecordKind kind, std::size_t query, std::string_view body) {
  if (!failure_.empty()) return;
  std::string payload;
  putNumber(payload, static_cast<std::uint64_t>(kind));
  putNumber(payload, query);
  payload += body;
  std::string record;
  putWord(record, payload.size());
  record.append(payload).append(checksumOf(payload));
  appended_ += record.size();
  if (!writeAll(file_.get(), record)) failure_ = cannot("write");
}

void Checkpoint::addEntries(std::size_t query, std::string_view entries) {
  if (!entries.empty()) append(RecordKind::Entries, query, entries);
}

void Checkpoint::addProof(std::size_t query, const Proof& proof) {
  std::string body;
  putText(body, toString(proof.kind));
  putText(body, proof.method);
  append(RecordKind::Proof, query, body);
}

}  // namespace pibisim::cluster
