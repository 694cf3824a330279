// Everything that `undo` steps back over.
#pragma once

#include "core/syntax/parser.hpp"
#include "tactics/base/context.hpp"
#include "tactics/base/outcome.hpp"
#include "tactics/strategy/endless.hpp"

namespace knaster {

struct HandWork;

struct Goal {
  Outcome outcome;                               // Its claim, and what the latest tactic found.
  bool tried = false;                            // Whether any tactic has run on it.
  bool stored = false;                           // By `qed`. It stays the goal, for `explain`, `plot` and `export`.
  Claim proposed = {};                           // As it was proposed, before any repair or fit.
  mutable int hints_given = 0;                   // Asking for a hint is no step for `undo`.
  std::shared_ptr<const HandWork> by_hand = {};  // The chains that `calc` was given for it.

  [[nodiscard]] const Claim& claim() const { return outcome.claim; }
  [[nodiscard]] Status status() const { return tried ? outcome.status() : Status::Open; }
};

// Its copies share one string: a file may define thousands of unknowns.
class SharedText {
 public:
  SharedText(std::string text)
      : text_(std::make_shared<const std::string>(std::move(text))) {}  // NOLINT(google-explicit-constructor)
  operator const std::string&() const { return *text_; }                // NOLINT(google-explicit-constructor)
  operator std::string_view() const { return *text_; }                  // NOLINT(google-explicit-constructor)

 private:
  std::shared_ptr<const std::string> text_;
};

// The command that defined an unknown. The spans in its equation point into `text`.
struct Definition {
  SharedText text;
  int line = 1;
  std::string file = {};
};

struct Sitting;
struct Undefined;

// Cheap to copy, as each step for `undo` keeps one.
struct State {
  System system;
  SharedMap<std::string, Definition> definitions;
  std::string latest;  // The unknown that was defined last.
  SharedMap<std::string, Abbreviation> abbreviations;
  TheoremStore theorems;
  SharedMap<std::string, std::vector<Term>> ranks;
  std::set<std::string> assumed;
  std::set<std::string> imported;  // The real paths of the files that `import` has read.
  Substitution witnesses;
  std::optional<Goal> goal;
  std::shared_ptr<const Sitting> sitting;  // The lesson that is being played, if any.
  // Runs that were seen to come back to themselves. Copies share them, as a command that meets one fails.
  std::shared_ptr<std::vector<EndlessRun>> cycles = std::make_shared<std::vector<EndlessRun>>();

  void note_failed_run(const Undefined& failure) const;
  // With a new memory.
  [[nodiscard]] Context context() const;
  [[nodiscard]] Scope scope(std::vector<std::string> variables = {}) const;
};

}  // namespace knaster
