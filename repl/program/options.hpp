// The command line.
#pragma once

#include <string>
#include <vector>

namespace knaster {

// A script's path, `-` for standard input, or the text of a command.
struct Input {
  std::string text;
  bool is_command = false;
};

struct Options {
  std::vector<Input> inputs;
  std::string lesson;  // With --grade.
  bool interactive = false;
  bool json = false;
  bool cells = false;
  bool install_kernel = false;
  bool csv = false;
  bool strict = false;
  bool keep_going = false;
  bool help = false;
  bool version = false;
  int jobs = 0;  // With -j.
};

// Throws InputError.
Options parse_options(int count, char** words);
const char* usage_text();

}  // namespace knaster
