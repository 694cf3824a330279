// Lessons are Markdown files: a title, prose, `knaster` blocks that are run, and `exercise` blocks for the pupil.
#pragma once

#include <optional>

#include "repl/io/script.hpp"
#include "repl/session/reply.hpp"

namespace knaster {

// Each field is the key of its name in an `exercise` block.
struct Exercise {
  std::vector<Statement> prove;   // Claims that must follow from the goal, which must be proved.
  std::vector<Statement> goal;    // The goal must say the same as this claim.
  std::vector<Statement> expect;  // Statuses and conditions, as for the command.
  std::vector<Statement> stops;   // The latest chain must stop at a link with this status.
  std::vector<Statement> use;     // The command that completes it must be one of these.
  std::vector<Statement> forbid;  // Commands that are refused.
  std::vector<Statement> hint;
  std::vector<Statement> answer;
  int line = 1;  // Of its opening fence.
};

// Prose, and what follows it.
struct Passage {
  std::string prose = {};
  std::vector<Statement> demonstration = {};
  std::optional<Exercise> exercise = {};
};

struct Lesson {
  std::string file;
  std::string title = {};
  std::vector<Passage> passages = {};
  // From a `rules` block, for all of its exercises.
  std::vector<Statement> forbid = {};
  std::optional<long> effort = {};
  std::vector<Diagnostic> warnings = {};

  [[nodiscard]] std::size_t exercise_count() const;
};

// `commands` are the names that an exercise may use or forbid. Throws Failure.
Lesson parse_lesson(std::string_view text, const std::string& file, const std::vector<std::string>& commands);

}  // namespace knaster
