// undo, save, import, set and quit.
#include "repl/session/session.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "repl/commands/library.hpp"
#include "repl/commands/table.hpp"
#include "repl/io/text.hpp"
#include "repl/session/verdict.hpp"

namespace knaster {
namespace {

struct Option {
  std::string_view name;
  long Settings::*value;
  long least;
  long most;  // An option from 0 to 1 is a switch.
  std::string_view meaning;
};

constexpr std::array<Option, 6> kOptions = {{
    {"effort", &Settings::effort, 1, kMostEffort, "work for each command, counted in units of about a millisecond"},
    {"timeout", &Settings::timeout, 0, 1'000'000, "seconds for each command by the clock; 0 is no limit"},
    {"digits", &Settings::digits, 1, 50, "significant digits of an irrational value"},
    {"width", &Settings::width, 40, 1000, "columns for text and plots"},
    {"colour", &Settings::colour, 0, 1, "colour in replies"},
    {"trace", &Settings::trace, 0, 1, "list the stages that a command tried, what came of each, and its effort"},
}};

std::vector<std::string> option_names() {
  std::vector<std::string> names;
  for (const Option& option : kOptions) names.emplace_back(option.name);
  return names;
}

void show_option(Invocation& call, const Option& option) {
  const long value = call.session.settings.*option.value;
  const std::string text = option.most > 1 ? std::to_string(value) : value != 0 ? "on" : "off";
  call.say(fmt::format("{:8} {:>6}  {}", option.name, text, option.meaning));
}

long read_value(const Arguments& text, const Option& option) {
  if (option.most > 1) return text.integer(option.least, option.most);
  if (text.text() != "on" && text.text() != "off") throw InputError("expected `on` or `off`", text.span());
  return text.text() == "on" ? 1 : 0;
}

void set(Invocation& call) {
  if (call.arguments.empty()) {
    for (const Option& option : kOptions) show_option(call, option);
    return;
  }
  const Arguments word = call.arguments.take_word();
  const auto* option = std::ranges::find(kOptions, word.text() == "color" ? "colour" : word.text(), &Option::name);
  if (option == kOptions.end()) {
    throw InputError(fmt::format("there is no setting `{}`", word.text()), word.span(),
                     did_you_mean(word.text(), option_names(), "`set` lists the settings; `let` names a constant"));
  }
  call.arguments.take("=");
  if (!call.arguments.empty()) call.session.settings.*option->value = read_value(call.arguments, *option);
  show_option(call, *option);
}

void undo(Invocation& call) {
  call.arguments.finish();
  const std::vector<std::string> lines = split_lines(call.session.undo());
  call.say(fmt::format("undid `{}{}`", lines.front(), lines.size() > 1 ? " ..." : ""));
  if (const std::optional<Goal>& goal = call.state().goal) {
    call.reply.body.push_back(headline(*goal));
  }
}

void save(Invocation& call) {
  const bool force = call.arguments.take("--force");
  call.require(call.arguments);
  const std::string path = call.arguments.take_path();
  if (call.session.grading()) return call.write_file(path, "", force);  // It only says that it writes nothing.
  Lines lines = replay_of(call.session, path);
  if (lines.empty()) throw InputError("there is nothing to save yet");
  const std::optional<Goal>& goal = call.state().goal;
  const std::string expectation = goal && !goal->stored ? "expect " + to_string(goal->status()) : lines.back();
  if (expectation != lines.back()) lines.push_back(expectation);
  call.write_file(path, fmt::format("{}\n", fmt::join(lines, "\n")), force);
}

void quit(Invocation& call) {
  call.arguments.finish();
  call.session.finish();
}

}  // namespace

Area session_area() {
  return {"Session",
          {{"undo", "undo", "step back over the last change",
            "Commands that only look, and commands that failed, are not steps. It reaches back 200 steps.",
            "let c = 1\n"
            "let c = 2\n"
            "undo\n"
            "expect c = 1",
            undo},
           {"save",
            "save [--force] FILE",
            "write the work so far as a script",
            "The script leads to the same equations, theorems, goal and effort. Where the commands that a search\n"
            "found do that too, they take its place. A file that this session did not write is replaced only\n"
            "with --force, or after a question at the prompt.",
            "load hanoi\n"
            "propose H(n) <= 2^n\n"
            "auto\n"
            "save hanoi.kn",
            save,
            {"--force"}},
           {"import",
            "import [--proof] NAME\nimport [--cost] FILE",
            "load a file, unless it has been imported already",
            "For a development in several files, each of which imports what it needs. `save` keeps the line.",
            "import hanoi\n"
            "import hanoi\n"
            "expect H(10) = 1023",
            import_once,
            {"--proof", "--cost"},
            false},
           {"set", "set [NAME [VALUE]]", "list or change the settings",
            "Effort is counted, not timed, so a script gives the same result on every machine. A timeout adds a\n"
            "clock, and gives that up. The other settings are digits, width, colour and trace.",
            "set effort 60000\n"
            "set digits 6\n"
            "set",
            set, option_names()},
           {"quit", "quit", "leave knaster", "So do `exit` and Ctrl-D. Ctrl-C only stops the running command.", "quit",
            quit}}};
}

}  // namespace knaster
