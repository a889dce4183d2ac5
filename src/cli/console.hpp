// The process's standard streams and signals.
#pragma once

#include <atomic>
#include <string>
#include <string_view>

#include "report/palette.hpp"
#include "support/source.hpp"

namespace pibisim {

enum class Stream : std::uint8_t { In, Out, Error };

bool isTerminal(Stream stream);
// A terminal, not one made by mpirun, and TERM is not "dumb".
bool obeysEscapes(Stream stream);
// Colour where escapes are obeyed, unless NO_COLOR is set.
Palette paletteFor(Stream stream);

// Unbuffered. Throws InputError if the text cannot be written, as on a full disk.
void printToStdout(std::string_view text);
void printToStderr(std::string_view text);
void printDiagnostic(const Diagnostic& diagnostic);
inline void printError(const std::string& message) { printDiagnostic(diagnose({}, {}, message)); }

// From now on, the first Ctrl-C or SIGTERM only sets this flag, which is for Limits::interrupt.
const std::atomic<bool>& catchInterrupts();

}  // namespace pibisim
