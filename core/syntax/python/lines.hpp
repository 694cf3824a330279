// Python source as logical lines of tokens. Only what the reader needs: strings are opaque.
#pragma once

#include "core/syntax/lexer.hpp"

namespace knaster::syntax::python {

struct Line {
  std::size_t indent = 0;
  std::vector<Token> tokens;  // Ends with Kind::End. Keywords are names, and a string is the symbol `"`.
};

std::vector<Line> lines_of(std::string_view source);

}  // namespace knaster::syntax::python
