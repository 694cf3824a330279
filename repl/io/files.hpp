// Files as people save them, and files that are written whole or not at all. Errors are InputError.
#pragma once

#include <string>
#include <string_view>

namespace knaster {

inline constexpr std::size_t kMaxFileSize = std::size_t{64} << 20;

// Whether a text that starts with these bytes is UTF-16, by its byte-order mark or its zero bytes.
bool is_utf16(std::string_view start);
// The bytes as UTF-8 with "\n" line ends. A byte-order mark is dropped and UTF-16 is converted.
std::string decode_text(std::string bytes);
std::string read_text_file(const std::string& path);

// Appends the next bytes of the descriptor; false at its end. `name` is for errors.
bool read_some(int descriptor, std::string& bytes, const std::string& name);
// Writes all of the text. False, with errno set, if that fails.
bool write_all(int descriptor, std::string_view text);

// Whatever its case: Windows may save `SORT.PY`. Give the extension in lower case, with its dot.
bool has_extension(std::string_view path, std::string_view extension);
bool file_exists(const std::string& path);
// Writes beside `path`, then renames, so that a failure leaves any old file as it was.
void write_atomically(const std::string& path, const std::string& content);
// The absolute path without symbolic links, by which two names of one file compare equal.
std::string real_path(const std::string& path);

// Where history and progress are kept: $XDG_STATE_HOME/knaster/NAME. With `create`, makes the directory.
std::string state_file(const std::string& name, bool create);

}  // namespace knaster
