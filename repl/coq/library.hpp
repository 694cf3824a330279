// The definitions and lemmas of library.v. A file gets those that it uses.
#pragma once

#include <set>
#include <string>

namespace knaster::coq {

using Words = std::set<std::string, std::less<>>;

struct LibraryPart {
  std::string preamble;
  std::string vocabulary;  // What statements are written in.
  std::string lemmas;
};

// The entries that these words name, and those that they use in turn.
LibraryPart library_for(Words words);
bool library_defines(std::string_view name);

}  // namespace knaster::coq
