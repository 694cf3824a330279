// Follows a run, and keeps its theorems and its failures with their places.
#pragma once

#include "repl/session/session.hpp"

namespace knaster {

class Audit {
 public:
  explicit Audit(bool strict) : strict_(strict) {}

  void observe(const CommandEvent& event);
  // An error that belongs to no command.
  void add_failure(const Diagnostic& failure) { rows_.push_back({failure}); }
  // A script or a command that `quit` kept from running.
  void note_unread(const std::string& input);
  // Returns the faults that no command has reported, with those that show only if the run has reached its end.
  std::vector<Diagnostic> close(const Session& session, bool reached_end);

  // In the order in which they arose.
  [[nodiscard]] const std::vector<SummaryRow>& rows() const { return rows_; }

 private:
  void follow_goal(const CommandEvent& event);
  void note_theorem(const CommandEvent& event);
  void note_dropped_theorems(const CommandEvent& event);
  void note_undefined_unknowns(const State& state);
  void fault(Diagnostic diagnostic);

  bool strict_;
  std::vector<SummaryRow> rows_;
  std::vector<Diagnostic> faults_;
  Statement goal_place_;          // The command that set the goal.
  bool goal_has_failed_ = false;  // A `qed` or an `expect` has said so already.
};

// The rows as text, with a last line that counts them.
std::vector<Paragraph> as_table(const std::vector<SummaryRow>& rows);

}  // namespace knaster
