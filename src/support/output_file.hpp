// Writes files so that a reader sees the old contents or the new, never a part.
#pragma once

#include <string>
#include <string_view>

namespace pibisim {

// Writes a temporary file beside `path` and renames it. A symbolic link is followed. What is no regular
// file, such as a pipe or /dev/stdout, is written directly. Throws InputError.
void writeFileAtomically(const std::string& path, std::string_view contents);

// Whether both paths lead to one regular file.
bool isSameFile(const std::string& path, const std::string& other);

// Throws the InputError for this value of errno.
[[noreturn]] void cannotWrite(const std::string& path, int error);

// False, with errno set, if the descriptor did not take every byte.
bool writeAll(int descriptor, std::string_view bytes);

}  // namespace pibisim
