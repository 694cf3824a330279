// Feeds a session, prints its replies, and keeps the exit status.
#pragma once

#include "repl/program/audit.hpp"
#include "repl/program/options.hpp"
#include "repl/session/session.hpp"

namespace knaster {

inline constexpr int kExitUnmet = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitInterrupted = 130;

// Standard output cannot be written. The program ends, since nobody would see its answers.
struct OutputLost {
  int code;
};
// Writes to standard output at once. Throws OutputLost.
void print(std::string_view text);
// Words the exception that is being handled, which ends the program, and returns the exit status.
int report_fatal_error();
// Whether the descriptor is a terminal that takes control codes.
bool is_capable_terminal(int descriptor);
// Whether colour is wanted there.
bool takes_colour(int descriptor);

class Runner {
 public:
  explicit Runner(const Options& options);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner() = default;

  // Each returns false once the run is to stop: at Ctrl-C, or without --keep-going at the first command that fails.
  bool run(const Statement& statement);
  bool run(const std::vector<Statement>& statements);
  bool run(const Input& input);
  // For an input that comes after `quit`.
  void pass_over(const Input& input);
  // Reads standard input to its end, or to `quit`.
  bool run_stream(bool stop_at_error);
  // The commands of a script or of -e. Throws InputError.
  std::vector<Statement> statements_of(const Input& input);

  void show(const Reply& reply);
  // Reports an error that belongs to no command.
  void report(const InputError& error);
  // Fits replies to the terminal's present width, unless the user has set one.
  void follow_terminal();

  // The exit status. Says what failed that no command has reported.
  int conclude();
  Session& session() { return session_; }
  [[nodiscard]] const Reply& last_reply() const { return last_reply_; }

 private:
  const Options& options_;
  Session session_;
  Audit audit_;
  Reply last_reply_;
  std::set<std::string> named_;  // The real paths of the scripts on the command line that have run.
  int status_ = 0;
  int next_command_line_ = 1;
  long terminal_width_ = Settings{}.width;
};

}  // namespace knaster
