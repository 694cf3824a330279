// Mathematical prose, written once and rendered as terminal text, LaTeX or Markdown.
#pragma once

#include <variant>

#include "core/term/claim.hpp"

namespace knaster::explain {

struct Run {
  std::string text;
  std::optional<std::string> latex = {};  // If it is mathematics.
  std::vector<std::size_t> sources = {};  // If it cites something: see sources.hpp.
};

// Words and formulas. `Phrase("Let ") + term + " be even."`
class Phrase {
 public:
  Phrase() = default;
  Phrase(std::string words) : runs_{{std::move(words)}} {}   // NOLINT(google-explicit-constructor)
  Phrase(const char* words) : Phrase(std::string(words)) {}  // NOLINT(google-explicit-constructor)
  Phrase(const Term& term);                                  // NOLINT(google-explicit-constructor)
  Phrase(const Claim& claim);                                // NOLINT(google-explicit-constructor)
  explicit Phrase(Run run) : runs_{std::move(run)} {}

  Phrase& operator+=(const Phrase& more);
  friend Phrase operator+(Phrase a, const Phrase& b) { return a += b; }
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] std::vector<Run>& runs() { return runs_; }
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool empty() const { return runs_.empty(); }

 private:
  std::vector<Run> runs_;
};

// "a", "a and b", "a, b and c".
Phrase series(const std::vector<Phrase>& items);
Run formula(const Term& term);
Run formula(const Claim& claim);
Run formula(const Equation& equation);

struct Prose {
  std::string heading;  // Such as "Base case". It may be empty.
  Phrase words;
  bool starts_part = false;  // A theorem or a lemma begins here.
};

// left <= right (reason) <= right (reason) ...
struct Chain {
  struct Link {
    Op relation;
    Term right;
    Phrase reason;
  };
  Term left;
  std::vector<Link> links = {};

  [[nodiscard]] const Term& end() const { return links.empty() ? left : links.back().right; }
};

struct Display {
  Run formula;
};
struct EndOfProof {};

using Block = std::variant<Prose, Display, Chain, EndOfProof>;
using Document = std::vector<Block>;

void add_to(Document& document, const Document& more);

std::string as_text(const Document& document, int width, bool colour);
// A whole file, which needs only amsmath and amssymb.
std::string as_latex(const Document& document);
std::string as_markdown(const Document& document);

}  // namespace knaster::explain
