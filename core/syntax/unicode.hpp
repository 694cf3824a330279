// Mathematical Unicode to ASCII and LaTeX, remembering where each character came from.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.hpp"

namespace knaster::syntax {

struct Transliteration {
  std::string text;
  std::vector<Span> origins;  // One for each character of `text`.
};

// Throws InputError at a character that is not UTF-8 or has no reading. Comments are left out.
Transliteration transliterate(std::string_view source);

}  // namespace knaster::syntax
