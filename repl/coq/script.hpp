// A proof script while it is written. Far more is written than a proof needs, and a step may be a gap: only what the
// theorems use is printed, and only a gap in that is an error.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "repl/coq/library.hpp"

namespace knaster::coq {

// A proof term. Mostly it is the name of a hypothesis.
using Evidence = std::string;

// A step that has no proof in Coq. The message names it.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The proof of one goal.
struct Block {
  struct Line {
    std::vector<std::string> names;  // What it introduces. A line that names nothing is always kept.
    std::string tactic;
    std::shared_ptr<Block> proof = {};  // Of the goal that the tactic opens.
    std::string gap = {};               // Why there is no tactic.
  };
  struct Side {
    std::string hypothesis;
    std::shared_ptr<Block> block;
  };

  std::vector<Line> lines = {};
  std::string ending = {};       // The tactic that ends the goal, or splits it
  std::vector<Side> sides = {};  // into these two.
};

class Script {
 public:
  struct Lemma {
    std::string name;
    std::string statement;
    std::string subject;  // What it is the proof of, in the user's notation.
    std::shared_ptr<Block> proof;
  };

  // It may use the lemmas that were added before it.
  void add(Lemma lemma) { lemmas_.push_back(std::move(lemma)); }
  // The lemmas that the words lead to. Their words are added. Throws Unsupported.
  [[nodiscard]] std::string print(Words& words) const;

 private:
  std::vector<Lemma> lemmas_;
};

void add_words(Words& words, std::string_view text);
// A proof of the conjunction of all of them.
Evidence together(const std::vector<Evidence>& proofs);
// The proof of one of `count` conjuncts.
Evidence conjunct(Evidence proof, std::size_t index, std::size_t count);

}  // namespace knaster::coq
