// The answer to one command. Text and JSON render the same value.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/error.hpp"

namespace knaster {

enum class Tone : std::uint8_t { Plain, Good, Bad, Doubtful, Faint, Heading };

// It may hold line breaks, and has none at its end.
struct Paragraph {
  std::string text;
  Tone tone = Tone::Plain;
};

// An error or a warning. If the span is not empty, it is underlined in `source`.
struct Diagnostic {
  std::string message;
  std::string hint = {};
  std::string source = {};
  Span span = {};
  int line = 1;           // Of the source's first line,
  std::string file = {};  // in this file, if it came from one.

  // Where the span begins: its line, and its column in characters. Both count from 1.
  [[nodiscard]] std::pair<int, int> position() const;
};

// Variables with their values, in order.
using NamedPoint = std::vector<std::pair<std::string, std::string>>;

// The sides of a goal, or of a solution: each a one-sided or exact claim.
struct Sides {
  std::optional<std::string> lower = {};
  std::optional<std::string> upper = {};
};

// One link of a chain: `proved` and its reason, or how it fails and why.
struct LinkMark {
  std::string status;
  std::string by;
  std::optional<NamedPoint> point = {};
};

struct Reply {
  std::vector<Paragraph> body;
  std::vector<std::string> notes;        // Readings that were assumed.
  std::vector<std::string> suggestions;  // Commands that can be pasted, and were tried.
  std::vector<Diagnostic> warnings;
  std::optional<std::string> value;            // For JSON only: say it in the body too.
  std::optional<Sides> sides;                  // For JSON only. If no command sets it, a two-sided goal does.
  std::optional<Sides> order;                  // For JSON only: the orders of growth of the sides.
  std::optional<std::string> theorem;          // For JSON only: the name under which the goal was stored.
  std::optional<std::string> complexity;       // For JSON only: the answer for a program, as termCOMP spells it.
  bool lists_replies = false;                  // JSON has `replies`, even if there are none.
  std::optional<std::vector<LinkMark>> links;  // For JSON only.

  // The session fills in the rest.
  std::string command;
  int line = 0;
  std::optional<Diagnostic> error;
  bool unmet = false;          // The error is a failed `qed` or `expect`, not bad input.
  bool internal = false;       // The error is a bug of ours.
  std::vector<Reply> replies;  // Those of a file's commands. Their text is in the body too.
  std::optional<std::string> status;
  std::optional<std::string> claim;
  std::vector<std::string> given;  // The values that the verdict rests on, and that nobody typed: "c = 1".
  std::optional<NamedPoint> counterexample;
  std::optional<NamedPoint> step_fails_at;

  [[nodiscard]] bool ok() const { return !error; }
};

// The text between the terminal's codes for the tone, or as it is without `colour`.
std::string paint(const std::string& text, Tone tone, bool colour);
// All but the error, and the error alone: whole lines, or nothing.
std::string render_output(const Reply& reply, bool colour);
std::string render_error(const Reply& reply, bool colour);
// An error that is no reply's own.
std::string render_failure(const Diagnostic& failure, bool colour);
// One line.
std::string render_json(const Reply& reply);
// A row of the table that ends a run under --keep-going or --strict.
struct SummaryRow {
  Diagnostic place;          // For a theorem, the message is its claim.
  std::string theorem = {};  // Its name; empty for a failure.
  std::string status = {};   // Of a theorem: proved, conditional or dropped.
  std::vector<std::string> given = {};
};
// What a hand-in earned for one exercise.
struct Mark {
  bool solved = false;
  std::string feedback = {};  // One line.
};
// One line each: the reply, with these as further fields.
std::string render_json(const Reply& reply, const std::vector<SummaryRow>& rows);
std::string render_json(const Reply& reply, const std::vector<Mark>& marks);
// One line, which follows the replies of a script under -j.
std::string render_script_result(const std::string& file, int exit_status);

}  // namespace knaster
