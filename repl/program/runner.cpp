#include "repl/program/runner.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "repl/commands/table.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

// While it lives, Ctrl-C stops the running command instead of the program.
class Interruptible {
 public:
  Interruptible() {
    pressed = 0;
    struct sigaction action {};
    action.sa_handler = [](int) {
      pressed = 1;
      interrupt();
    };
    sigaction(SIGINT, &action, &old_);
  }
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible() { sigaction(SIGINT, &old_, nullptr); }

  static inline volatile std::sig_atomic_t pressed = 0;

 private:
  struct sigaction old_ {};
};

// While it lives, work longer than a second shows on a terminal what it is doing.
class Progress {
 public:
  Progress() {
    static const bool visible = is_capable_terminal(STDERR_FILENO);
    if (visible) observe_activity([this](const std::string& activity) { update(activity); });
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    observe_activity(nullptr);
    if (shown_at_ > 0) write_all(STDERR_FILENO, "\r\x1b[K");
  }

 private:
  using Clock = std::chrono::steady_clock;

  void update(const std::string& activity) {
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    if (seconds < 1 || seconds < shown_at_ + 0.1) return;
    shown_at_ = seconds;
    const std::string doing = activity.empty() ? "working" : activity;
    write_all(STDERR_FILENO, fmt::format("\r{:.50} ({:.1f} s; Ctrl-C stops it)\x1b[K", doing, seconds));
  }

  Clock::time_point start_ = Clock::now();
  double shown_at_ = 0;
};

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

void print(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) throw OutputLost{errno};
}

int report_fatal_error() {
  std::string complaint;
  try {
    throw;
  } catch (const InputError& error) {
    complaint = fmt::format("{}\n  hint: {}", error.what(), error.hint.empty() ? "see `knaster --help`" : error.hint);
  } catch (const OutputLost& lost) {
    complaint = fmt::format("cannot write the output: {}", std::strerror(lost.code));
  } catch (const std::bad_alloc&) {
    complaint = "out of memory";
  } catch (const std::exception& error) {
    complaint = fmt::format("internal error: {}\n  hint: this is a bug in knaster", error.what());
  } catch (...) {
    complaint = "internal error\n  hint: this is a bug in knaster";
  }
  write_all(STDERR_FILENO, fmt::format("error: {}\n", printable(complaint)));
  return kExitBadInput;
}

bool is_capable_terminal(int descriptor) { return isatty(descriptor) != 0 && environment("TERM") != "dumb"; }

bool takes_colour(int descriptor) { return is_capable_terminal(descriptor) && environment("NO_COLOR").empty(); }

Runner::Runner(const Options& options) : options_(options), session_(all_commands()), audit_(options.strict) {
  session_.settings.colour = !options.json && takes_colour(STDOUT_FILENO) ? 1 : 0;
  session_.keep_going = options.keep_going;
  session_.observer = [this](const CommandEvent& event) { audit_.observe(event); };
  follow_terminal();
}

void Runner::follow_terminal() {
  constexpr long kNarrowest = 40;
  constexpr long kWidest = 160;
  winsize size{};
  if (options_.json || session_.settings.width != terminal_width_) return;
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return;
  session_.settings.width = terminal_width_ = std::clamp<long>(size.ws_col, kNarrowest, kWidest);
}

bool Runner::run(const Statement& statement) {
  Reply& reply = last_reply_;
  {
    const Interruptible interruptible;
    const Progress progress;
    reply = session_.execute(statement);
  }
  show(reply);
  if (Interruptible::pressed != 0) status_ = kExitInterrupted;
  return (reply.ok() || session_.keep_going) && Interruptible::pressed == 0;
}

void Runner::show(const Reply& reply) {
  if (!reply.ok()) status_ = std::max(status_, reply.unmet ? kExitUnmet : kExitBadInput);
  if (options_.json) return print(render_json(reply) + '\n');
  if (options_.csv && session_.grading()) return;
  const bool colour = session_.settings.colour != 0;
  print(render_output(reply, colour));
  write_all(STDERR_FILENO, render_error(reply, colour && takes_colour(STDERR_FILENO)));
}

void Runner::report(const InputError& error) {
  Reply reply;
  reply.error = Diagnostic{.message = error.what(), .hint = error.hint};
  audit_.add_failure(*reply.error);
  show(reply);
}

bool Runner::run(const std::vector<Statement>& statements) {
  return std::ranges::all_of(statements, [&](const Statement& next) { return session_.finished() || run(next); });
}

std::vector<Statement> Runner::statements_of(const Input& input) {
  if (input.is_command) {
    const int line = next_command_line_;
    next_command_line_ += 1 + static_cast<int>(std::ranges::count(input.text, '\n'));
    return session_.split(with_unix_line_ends(input.text), "", line);
  }
  if (has_extension(input.text, ".py") || has_extension(input.text, ".koat"))
    return {{fmt::format("load \"{}\"", input.text)}};
  if (input.text == "-") {
    std::string bytes;
    while (read_some(STDIN_FILENO, bytes, "standard input")) {
    }
    return session_.split(decode_text(std::move(bytes)), "");
  }
  std::vector<Statement> statements = session_.split(read_text_file(input.text), input.text);
  if (statements.empty())
    write_all(STDERR_FILENO, fmt::format("warning: {} holds no commands\n", printable(input.text)));
  return statements;
}

bool Runner::run(const Input& input) {
  if (!input.is_command && input.text == "-") return run_stream(true);
  try {
    if (input.is_command || !has_extension(input.text, ".kn")) return run(statements_of(input));
    // So `knaster *.kn` runs each file of a development once. A file that is named twice runs twice.
    const std::string path = real_path(input.text);
    if (session_.state().imported.contains(path) && !named_.contains(path)) return true;
    named_.insert(path);
    const bool goes_on = run(statements_of(input));
    session_.note_imported(path);
    return goes_on;
  } catch (const InputError& error) {
    report(error);
    return session_.keep_going;
  }
}

bool Runner::run_stream(bool stop_at_error) {
  LineReader reader(STDIN_FILENO, "standard input");
  Assembler assembler;
  try {
    for (bool more = true; more && !session_.finished();) {
      const std::optional<std::string> line = reader.next();
      more = line.has_value();
      const std::optional<Statement> statement = line ? assembler.add(*line) : assembler.finish();
      if (statement && !run(*statement) && stop_at_error) return false;
    }
  } catch (const InputError& error) {
    report(error);
    return false;
  }
  return true;
}

void Runner::pass_over(const Input& input) {
  audit_.note_unread(input.is_command ? fmt::format("`{}`", input.text) : input.text);
}

int Runner::conclude() {
  const bool reached_end = status_ == 0 || (session_.keep_going && status_ != kExitInterrupted);
  const std::vector<Diagnostic> faults = audit_.close(session_, reached_end);
  const bool colour = session_.settings.colour != 0;
  Reply summary;
  summary.command = "summary";
  summary.body = as_table(audit_.rows());
  if (!options_.json) {
    for (const Diagnostic& fault : faults)
      write_all(STDERR_FILENO, render_failure(fault, colour && takes_colour(STDERR_FILENO)));
    if (options_.keep_going) print('\n' + render_output(summary, colour));
  } else if (options_.keep_going || options_.strict) {
    print(render_json(summary, audit_.rows()) + '\n');
  }
  return std::max(status_, faults.empty() ? 0 : kExitUnmet);
}

}  // namespace knaster
