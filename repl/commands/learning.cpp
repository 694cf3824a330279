// help and tutorial.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "repl/commands/table.hpp"
#include "repl/io/text.hpp"
#include "repl/tutorial/tutorial.hpp"

namespace knaster {
namespace {

struct Page {
  std::string_view name;
  std::string_view text;
};

constexpr std::array<Page, 2> kPages = {{
    {"notation", R"(Expressions
  + - * / ^ !  a // b  a % b           exact, of any size: 0.1 is one tenth
  floor ceil abs sqrt exp ln log2 min max binomial log(x, base)      log and lg are base 2
  sum(E for k in A..B)                 also max and min; both ends are included
  { E if COND; E otherwise }           the first case that matches wins
  < <= = != >= >  and or not  n in Z   conditions; 0 <= k < n is a chain
Equations
  f(n) = { 0 if n = 0; f(n-1) + n otherwise }      a variable is >= 0 unless `for COND` mentions it
  T(n) = 2T(n/2) + n, T(1) = 1                     as in a textbook; T(n/2) takes the floor
  a_{n+2} = a_{n+1} + a_n, a_0 = 0, a_1 = 1        LaTeX and Unicode can be pasted
  T(n) <= T(n/5) + T(7n/10) + O(n)                 an inequation gives only upper bounds
Claims
  f(n) <= n^2    n <= f(n) <= n^2 for n >= 1    f(n) = n*(n+1)/2    T(n) = Theta(n log n)
  f(n) <= ?a*n^2 + ?b                              holes, for `fit` to fill)"},
    {"status", R"(open           proposed, and not yet tried
proved         the kernel accepted a proof: the equation terminates and the claim holds at every point
refuted        the claim is false; a point shows it, or for an order a proved bound the other way
not-inductive  the induction step fails at a point, but no counterexample to the claim was found
conditional    proved, if an unknown terminates as `assume terminates` said
unknown        none of these; the reply says what is left to prove, and why)"},
}};

std::vector<std::string> page_names() {
  std::vector<std::string> names;
  for (const Page& page : kPages) names.emplace_back(page.name);
  return names;
}

void list_commands(Invocation& call) {
  std::vector<std::string> titles;
  for (const Area& area : areas()) {
    if (std::ranges::find(titles, area.title) == titles.end()) titles.push_back(area.title);
  }
  for (const std::string& title : titles) {
    call.say(title, Tone::Heading);
    for (const Area& area : areas()) {
      if (area.title != title) continue;
      for (const Command& command : area.commands) call.say(fmt::format("  {:11} {}", command.name, command.summary));
    }
  }
  call.say("`help COMMAND` gives an example. See also `help notation` and `help status`.", Tone::Faint);
}

void describe_command(Invocation& call, const Command& command) {
  call.say(command.usage, Tone::Heading);
  std::string summary = command.summary;
  summary.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(summary.front())));
  call.say(indented(fmt::format("{}{}\n{}", summary, summary.ends_with('.') ? "" : ".", command.details), "  "));
  call.say("Example", Tone::Heading);
  call.say(indented(trimmed(command.example), "  "));
}

// Topics that a command's help covers.
using Alias = std::pair<std::string_view, std::string_view>;
constexpr std::array<Alias, 6> kAliases = {{{"python", "load"},
                                            {"latex", "export"},
                                            {"claim", "propose"},
                                            {"O", "propose"},
                                            {"Omega", "propose"},
                                            {"Theta", "propose"}}};

void help(Invocation& call) {
  if (call.arguments.empty()) return list_commands(call);
  const Arguments word = call.arguments.take_word();
  const auto* alias = std::ranges::find(kAliases, word.text(), &Alias::first);
  if (const Command* command = find_command(alias == kAliases.end() ? word.text() : alias->second))
    return describe_command(call, *command);
  if (const auto* page = std::ranges::find(kPages, word.text(), &Page::name); page != kPages.end()) {
    return call.say(std::string(page->text));
  }
  std::vector<std::string> names = command_names();
  std::ranges::copy(page_names(), std::back_inserter(names));
  throw InputError(fmt::format("there is no help on `{}`", word.text()), word.span(),
                   did_you_mean(word.text(), names, "`help` lists the commands"));
}

}  // namespace

Area learning_area() {
  return {"Learn",
          {{"tutorial",
            "tutorial [NUMBER | FILE.md | list | next]\ntutorial hint | answer | skip | stop\ntutorial test NUMBER | "
            "FILE.md",
            "learn knaster in short lessons, with exercises",
            "Alone, it starts the first lesson that you have not finished, or repeats the exercise at hand.\n"
            "You solve an exercise with ordinary commands, and the lesson goes on by itself. `hint` nudges,\n"
            "`tutorial answer` shows a solution, and `tutorial stop` brings back your work from before the lesson.\n"
            "`tutorial test` plays a lesson with its own answers, for those who write one.",
            "tutorial list",
            tutorial,
            {"list", "next", "hint", "answer", "skip", "stop", "test"}},
           {"help", "help [COMMAND | notation | status]", "list the commands, or explain one",
            "Every example can be pasted at the prompt.", "help check", help, page_names()}}};
}

}  // namespace knaster
