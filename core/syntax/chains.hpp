// Chains `E REL E REL E ... for COND`, as on paper or in a LaTeX `align`.
#pragma once

#include "core/syntax/parser.hpp"

namespace knaster {

struct WrittenChain {
  struct Link {
    Op relation;             // A comparison other than `!=`.
    bool congruent = false;  // Its Equal is `≡`.
    bool dotted = false;     // Its left side spells a range out, as `1 + ... + n + (n+1)` does.
  };
  std::vector<Term> terms;
  std::vector<Link> links;  // One fewer.
  std::optional<Term> modulus = {};
  Term condition = truth(true);
};

// Letters that the scope lacks are free. Reasons in words, at the ends of lines, are passed over. With `modular`,
// `a = b mod m` is a congruence, unless the chain begins with a remainder.
Reading<WrittenChain> parse_chain(std::string_view text, const Scope& scope, bool modular);

// Whether the line is the rest of a chain: it begins with a relation or with `for`.
bool continues_chain(std::string_view line);
// Whether a chain that ends in this line goes on: it ends with a relation or with `\\`.
bool leaves_chain_open(std::string_view line);

}  // namespace knaster
