// Small helpers for UTF-8 text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace knaster {

std::string_view trimmed(std::string_view text);
// Without their line ends. A last line end starts no further line.
std::vector<std::string> split_lines(std::string_view text);
// With "\n" for each "\r\n" and "\r".
std::string with_unix_line_ends(std::string_view bytes);
// Puts `prefix` before each line that is not empty.
std::string indented(std::string_view text, std::string_view prefix);
// Breaks each line that is wider than `width` at spaces, outside `code` if that fits. Its indentation is repeated.
std::string wrapped(std::string_view text, std::size_t width);
// "1 theorem", "2 theorems".
std::string counted(std::size_t count, std::string_view noun);

// The offset of the first byte that is not UTF-8 text, or npos.
std::size_t find_invalid_text(std::string_view text);
// With U+FFFD for bad bytes and for control characters, which could drive a terminal. Line ends stay.
std::string printable(std::string_view text);
// The columns that it fills on a terminal.
std::size_t display_width(std::string_view text);
// With plain spaces for all other kinds, and without characters of no width that word processors leave behind.
std::string with_plain_spaces(std::string_view text);

}  // namespace knaster
