#include "support/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>

#include "support/source.hpp"

namespace pibisim {
namespace {

namespace fs = std::filesystem;

// Where the links lead, whether or not a file is there yet.
fs::path followLinks(const std::string& path) {
  constexpr int maxLinks = 40;
  fs::path current = path;
  for (int links = 0; links < maxLinks; ++links) {
    std::error_code noLink;
    const fs::path next = fs::read_symlink(current, noLink);
    if (noLink) return current;
    current = current.parent_path() / next;
  }
  cannotWrite(path, ELOOP);
}

bool isOpenAs(int descriptor, const struct stat& file) {
  struct stat stream {};
  return fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev && stream.st_ino == file.st_ino;
}

// Gives errno's value, or 0.
int writeAndClose(int descriptor, std::string_view contents) {
  const int error = writeAll(descriptor, contents) ? 0 : errno;
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

void replace(const std::string& path, std::string_view contents, mode_t permissions) {
  const fs::path target = followLinks(path);
  const std::string stem = target.parent_path() / (".pibisim-" + std::to_string(getpid()) + "-");
  std::string temporary;
  int descriptor = -1;
  for (unsigned attempt = 0; descriptor < 0; ++attempt) {
    temporary = stem + std::to_string(attempt);
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
    if (descriptor < 0 && errno != EEXIST) cannotWrite(path, errno);
  }
  int error = writeAndClose(descriptor, contents);
  if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  unlink(temporary.c_str());
  cannotWrite(path, error);
}

}  // namespace

void writeFileAtomically(const std::string& path, std::string_view contents) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return replace(path, contents, 0666);
  // A standard stream may be redirected to a regular file, whose earlier output must stay.
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (!isOpenAs(stream, file)) continue;
    if (!writeAll(stream, contents)) cannotWrite(path, errno);
    return;
  }
  if (S_ISREG(file.st_mode)) {
    if (access(path.c_str(), W_OK) != 0) cannotWrite(path, errno);
    return replace(path, contents, file.st_mode & 0777U);
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (const int error = descriptor < 0 ? errno : writeAndClose(descriptor, contents))
    cannotWrite(path, error);
}

bool isSameFile(const std::string& path, const std::string& other) {
  std::error_code error;
  return fs::is_regular_file(path, error) && fs::equivalent(path, other, error);
}

void cannotWrite(const std::string& path, int error) {
  throw InputError("cannot write '" + path + "': " + std::generic_category().message(error));
}

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

}  // namespace pibisim
