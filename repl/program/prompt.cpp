#include "repl/program/prompt.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <readline/history.h>
#include <readline/readline.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstring>

#include "repl/commands/completion.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

constexpr int kHistoryLines = 2000;

// What one call for a line brought. Without text and without `cancelled`, it is the end of the input.
struct Typed {
  std::optional<std::string> text;
  bool cancelled = false;
};

// readline's callbacks take no argument of ours.
const Session* completing = nullptr;
std::optional<Typed> typed;
volatile std::sig_atomic_t cancelled = 0;
volatile std::sig_atomic_t continued = 0;

void accept_line(char* line) {
  typed = line != nullptr ? Typed{line} : Typed{};
  rl_free(line);
  rl_callback_handler_remove();
}

void cancel_line() {
  rl_free_line_state();
  rl_callback_sigcleanup();
  rl_callback_handler_remove();
  typed = Typed{std::nullopt, true};
  print("\n");
}

// The shell may have had the terminal meanwhile.
void redraw_after_stop() {
  rl_deprep_terminal();
  rl_prep_terminal(1);
  rl_reset_screen_size();
  rl_forced_update_display();
}

// Whether a key has come; false after a signal. Signals are let through only inside `pselect`, so that none can slip in
// between the test and the wait.
bool await_key() {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &usual);
  fd_set input;
  FD_ZERO(&input);
  FD_SET(STDIN_FILENO, &input);
  const bool signalled = rl_pending_signal() != 0 || cancelled != 0 || continued != 0;
  // After any other error the read fails too, which ends the input.
  const bool ready =
      !signalled && (pselect(STDIN_FILENO + 1, &input, nullptr, nullptr, nullptr, &usual) > 0 || errno != EINTR);
  sigprocmask(SIG_SETMASK, &usual, nullptr);
  return ready;
}

// readline's handlers only note a signal. `rl_check_signals` then restores the terminal, passes the signal on to the
// handler from before, and takes the terminal again if the program is still there.
Typed read_line(const std::string& prompt) {
  const auto old_handler = std::signal(SIGINT, [](int) { cancelled = 1; });
  cancelled = 0;
  continued = 0;
  typed.reset();
  rl_reset_screen_size();
  rl_callback_handler_install(prompt.c_str(), accept_line);
  while (!typed) {
    const bool ready = await_key();
    rl_check_signals();
    if (cancelled != 0) {
      cancel_line();
    } else if (continued != 0) {
      continued = 0;
      redraw_after_stop();
    } else if (ready) {
      rl_callback_read_char();
    }
  }
  std::signal(SIGINT, old_handler);
  return *typed;
}

char* next_match(const char* word, int index) {
  static std::vector<std::string> matches;
  if (index == 0) {
    const std::string_view before(rl_line_buffer, static_cast<std::size_t>(rl_point) - std::strlen(word));
    Completions found = complete(before, word, completing->state());
    matches = std::move(found.words);
    for (int i = 0; found.files; ++i) {
      char* path = rl_filename_completion_function(word, i);
      if (path == nullptr) break;
      matches.emplace_back(path);
      rl_free(path);
    }
  }
  return static_cast<std::size_t>(index) < matches.size() ? strdup(matches[static_cast<std::size_t>(index)].c_str())
                                                          : nullptr;
}

// Commands are added to the file one by one, so that a crash loses none and two sessions can share it.
class History {
 public:
  History() {
    stifle_history(kHistoryLines);
    try {
      path_ = state_file("history", true);
      keep_private();
      history_truncate_file(path_.c_str(), kHistoryLines);
      read_history(path_.c_str());
    } catch (const InputError& error) {
      give_up(error.what());
    }
  }

  void add(const std::string& command) {
    const std::string line = on_one_line(command);
    const HIST_ENTRY* last = history_get(history_base + history_length - 1);
    if (last != nullptr && line == last->line) return;
    add_history(line.c_str());
    if (path_.empty()) return;
    if (const int code = append_history(1, path_.c_str()); code != 0) {
      give_up(fmt::format("cannot write {}: {}", path_, std::strerror(code)));
    }
  }

 private:
  // A file from an earlier version may be open to others.
  void keep_private() const {
    constexpr mode_t kOwnerOnly = S_IRUSR | S_IWUSR;
    const int file = open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, kOwnerOnly);
    if (file < 0) throw InputError(fmt::format("cannot write {}: {}", path_, std::strerror(errno)));
    struct stat status {};
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode)) fchmod(file, kOwnerOnly);
    close(file);
  }

  void give_up(const std::string& reason) {
    write_all(STDERR_FILENO, fmt::format("warning: the history will not be kept: {}\n", reason));
    path_.clear();
  }

  std::string path_;
};

std::string styled(std::string_view prompt, bool colour) {
  // \1 and \2 tell readline that the codes between them take no room.
  return colour ? fmt::format("\1\x1b[1;34m\2{}\1\x1b[0m\2", prompt) : std::string(prompt);
}

bool ask(const std::string& question) {
  const std::string answer = read_line(question + " [y/N] ").text.value_or("");
  return trimmed(answer) == "y" || trimmed(answer) == "Y" || trimmed(answer) == "yes";
}

void set_up_readline(const Session& session) {
  std::setlocale(LC_CTYPE, "");
  // In the C locale readline would take the bytes of `≤` for key codes.
  if (MB_CUR_MAX == 1 && std::setlocale(LC_CTYPE, "C.UTF-8") != nullptr) setenv("LC_ALL", "C.UTF-8", 1);
  completing = &session;
  rl_readline_name = "knaster";
  rl_persistent_signal_handlers = 1;
  rl_change_environment = 0;
  rl_completer_word_break_characters = " \t\n\"'()[]{},;+*^=<>";
  rl_completion_entry_function = next_match;
  rl_initialize();
  // Ctrl-C has nothing to stop while a reply is being printed.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGCONT, [](int) { continued = 1; });
}

}  // namespace

void run_prompt(Runner& runner) {
  Session& session = runner.session();
  set_up_readline(session);
  session.confirm = ask;
  History history;
  Assembler assembler;
  // Each command counts its lines from 1: no other number means anything on a screen.
  const auto run = [&](const std::optional<Statement>& statement) {
    if (!statement) return true;
    history.add(statement->text + statement->comment);
    runner.follow_terminal();
    return runner.run(Statement{.text = statement->text, .comment = statement->comment});
  };
  while (!session.finished()) {
    const Typed line =
        read_line(styled(assembler.waiting() ? kContinuedPrompt : kPrompt, session.settings.colour != 0));
    if (line.cancelled) {
      assembler.finish();
    } else if (!line.text && !assembler.waiting()) {
      return print("\n");
    } else if (trimmed(line.text.value_or("")).empty()) {
      run(assembler.finish());
    } else {
      // A paste arrives as one text of many lines. Like a script, it stops at an error.
      const std::vector<std::string> parts = split_lines(with_unix_line_ends(*line.text));
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (session.finished() || !run(assembler.add(parts[i], i + 1 < parts.size() ? parts[i + 1] : ""))) break;
      }
    }
  }
}

}  // namespace knaster
