// Runs commands one at a time. A command that fails leaves the state as it was; one that changes it is a step for
// `undo`, and leaves the lines that `save` writes.
#pragma once

#include <deque>

#include "core/base/effort.hpp"
#include "repl/io/script.hpp"
#include "repl/session/language.hpp"

namespace knaster {

inline constexpr long kMostEffort = 1'000'000'000;

struct Settings {
  long effort = kDefaultEffort / kMillisecond;  // For each command.
  long timeout = 0;                             // In seconds; 0 is none.
  long digits = 20;
  long width = 100;
  long colour = 0;
  long trace = 0;
};

// An error whose place is known, perhaps in another text than the running command's.
struct Failure {
  enum class Kind : std::uint8_t { BadInput, Unmet, Stopped, Internal };
  Diagnostic diagnostic;
  Kind kind = Kind::BadInput;
  std::vector<Paragraph> evidence = {};  // Inside a script: why its goal is not proved.
};

// A command that has run, on its own or in a file.
struct CommandEvent {
  const Statement& statement;
  const Reply& reply;
  const State& before;
  const State& after;
  bool was_settled;
};

// How `run_script` runs commands.
struct Manner {
  bool echo = false;    // Each is shown before its reply.
  bool listed = false;  // They are the user's, with replies and events of their own, and `keep_going` applies.
};

class Session {
 public:
  explicit Session(const Language& commands, State start = {})
      : language(commands), state_(std::make_shared<State>(std::move(start))) {}

  // Never throws: an error is in the reply.
  Reply execute(const Statement& statement);
  // The same for a handler that no command names.
  Reply execute(Handler handler);

  [[nodiscard]] const State& state() const { return *state_; }
  // False while the goal is neither proved nor followed by `expect`.
  [[nodiscard]] bool settled() const;
  [[nodiscard]] bool finished() const { return finished_; }

  // From here on the commands are a pupil's: they cannot undo what came before, leave the lesson or write files.
  void start_grading();
  [[nodiscard]] bool grading() const { return grading_; }

  const Language& language;
  Settings settings;
  // A file goes on after a command that fails, and a goal is dropped if that command was to replace it.
  bool keep_going = false;
  // Puts a question to the user, if there is one to ask.
  std::function<bool(const std::string&)> confirm;
  std::function<void(const CommandEvent&)> observer;

  // The rest is for handlers.

  // The command that is running: the innermost one, inside `load`.
  [[nodiscard]] const Statement& statement() const { return *running_.back().statement; }
  // Whether a command of the file with this real path is running.
  [[nodiscard]] bool is_running(const std::string& path) const;
  // A text's commands. With `keep_going`, a bracket that is left open costs only its own.
  [[nodiscard]] std::vector<Statement> split(std::string_view text, const std::string& file, int first_line = 1) const;
  // Runs commands as parts of `parent`, each with its own effort.
  void run_script(Invocation& parent, const std::vector<Statement>& statements, Manner manner);
  // Steps back, and returns the command that was undone. Throws InputError if there is none.
  std::string undo();
  // The work so far, with that of the files that are still running.
  [[nodiscard]] Journal journal() const;
  // Where the lines lead from `start`, with the session left as it is. Null if one fails, or if the count of effort
  // passes `deadline` before the last has begun.
  std::shared_ptr<const State> rehearse(const State& start, long effort, const Lines& lines, std::int64_t deadline);
  // Gives the running command this much effort afresh; by default that of the settings.
  void renew_effort(std::optional<long> effort = {});
  // Says whether an `expect` has followed the goal as it stands.
  // For a script that was run by other means than `import`. It is no step for `undo`.
  void note_imported(const std::string& path) { writable().imported.insert(path); }
  void set_expected(bool expected) { expected_ = expected; }
  void finish() { finished_ = true; }

 private:
  friend class Invocation;

  struct Step {
    std::shared_ptr<State> before;
    std::size_t entries;  // Of the journal, before.
    std::string command;
  };
  struct Frame {
    const Statement* statement;
    const Invocation* invocation;
  };
  struct Result {
    Reply reply = {};
    Journal entries = {};
    std::optional<Failure> failure = {};
  };
  static constexpr std::size_t kUndoDepth = 200;
  static constexpr int kMaxScriptDepth = 32;

  Reply execute(const Statement& statement, const Command* unnamed);
  // Runs a whole command, which changes nothing if it fails.
  Result attempt(const Statement& statement, const Command* unnamed = nullptr);
  // Returns what replays it. Throws only Failure.
  Journal dispatch(const Statement& written, Reply& reply, bool typed, const Command* unnamed = nullptr);
  // The exception that is being handled, as a Failure of this statement.
  [[nodiscard]] Failure current_failure(const Statement& statement) const;
  [[nodiscard]] std::vector<Paragraph> evidence() const;
  State& writable();

  std::shared_ptr<State> state_;
  std::deque<Step> steps_;
  std::size_t undone_ = 0;  // Steps that the running command has taken back.
  Journal journal_;
  std::optional<EffortLimit> limit_;
  std::vector<Frame> running_;  // The outermost first.
  int script_depth_ = 0;
  std::set<std::string> written_;  // Files that may be replaced unasked.
  bool expected_ = false;
  bool finished_ = false;
  bool grading_ = false;
};

}  // namespace knaster
