// Files as people save them, and files that are written whole or not at all. Errors are InputError.
#pragma once

#include <string>

namespace knaster {

// The bytes as UTF-8 with "\n" line ends. A byte-order mark is dropped and UTF-16 is converted.
std::string decode_text(std::string bytes);
std::string read_text_file(const std::string& path);

bool file_exists(const std::string& path);
// Writes beside `path`, then renames, so that a failure leaves any old file as it was.
void write_atomically(const std::string& path, const std::string& content);

// Where history and progress are kept: $XDG_STATE_HOME/knaster/NAME. With `create`, makes the directory.
std::string state_file(const std::string& name, bool create);

}  // namespace knaster
