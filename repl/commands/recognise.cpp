#include "repl/commands/recognise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/syntax/costs.hpp"
#include "repl/commands/by_hand.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

// What people try first.
constexpr auto kNearMisses = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"claim", "propose"},
    {"goal", "propose"},
    {"theorem", "propose"},
    {"lemma", "propose"},
    {"induction", "check"},
    {"verify", "check"},
    {"define", "equation"},
    {"def", "load FILE.py"},
    {"print", "eval"},
    {"list", "show"},
    {"next", "tutorial next"},
    {"skip", "tutorial skip"},
    {"answer", "tutorial answer"},
});

template <typename T>
std::optional<T> try_reading(Reading<T> (*parse)(std::string_view, const Scope&), std::string_view text,
                             const Scope& scope) {
  try {
    return parse(text, scope).value;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string first_word(std::string_view text) {
  const auto* end = std::ranges::find_if_not(text, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
  return {text.begin(), end};
}

void refuse_misspelling(const Arguments& line, const std::string& word) {
  const std::string_view rest = line.text().substr(word.size());
  const std::size_t next = rest.find_first_not_of(' ');
  const bool stands_alone =
      rest.empty() || (next > 0 && std::string_view("([=:+-*/^<>").find(rest[next]) == std::string_view::npos);
  if (word.empty() || std::isalpha(static_cast<unsigned char>(word[0])) == 0 || !stands_alone) return;
  std::string hint = did_you_mean(word, command_names());
  for (const auto& [typed, meant] : kNearMisses) {
    if (word == typed) hint = fmt::format("did you mean `{}`?", meant);
  }
  if (hint.empty() && word.size() < 3 && !rest.empty()) return;  // A product, such as `n lg n`.
  throw InputError(fmt::format("there is no command `{}`", word), {line.span().begin, line.span().begin + word.size()},
                   hint.empty() ? "`help` lists the commands" : hint);
}

// Whether the call is at one of the first points of an unknown that was given too few base cases.
bool may_be_missing_base_case(const Term& call, const State& state) {
  const auto is_early = [](const Term& argument) { return argument.is(Op::Number) && argument.number() <= 2; };
  const Definition* definition = state.definitions.find(call.name());
  if (definition == nullptr || !std::ranges::all_of(call.args(), is_early)) return false;
  std::string_view text = definition->text;
  if (first_word(text) == "equation") text.remove_prefix(first_word(text).size());
  try {
    return std::ranges::any_of(parse_equations(text, state.scope()).notes,
                               [](const std::string& note) { return note.starts_with("a base case is missing"); });
  } catch (const InputError&) {
    return false;
  }
}

// Such as `Base case: T(1) = 0. Recurrence: ...`.
bool is_labelled_equation(std::string_view text, const Scope& scope) {
  const bool labelled = text.find(':') != std::string_view::npos || text.find("ecurrence") != std::string_view::npos;
  return labelled && try_reading(parse_equations, text, scope);
}

// Whether the line uses the word for something of the user's own: `import(n) = n + 1`.
bool is_users_name(const std::string& word, std::string_view line, const State& state) {
  const std::string_view rest = line.substr(word.size());
  if (rest.starts_with('(') || rest.starts_with('[') || trimmed(rest).starts_with('=')) return true;
  return state.definitions.contains(word) || state.abbreviations.contains(word);
}

std::string_view bare_command(const Arguments& line, const State& state, Reply& reply) {
  const Scope scope = state.scope();
  const std::string_view text = line.text();
  const std::string word = first_word(text);
  if (syntax::declares_cost(text, scope)) return "equation";
  const bool known = state.abbreviations.contains(word) || state.definitions.contains(word);
  if (!known && !try_reading(parse_expression, text, scope) && !try_reading(parse_condition, text, scope) &&
      !is_labelled_equation(text, scope)) {
    refuse_misspelling(line, word);
  }
  const LineKind kind = classify_line(line.in_place(), scope);
  if (kind == LineKind::Equation) return "equation";
  if (kind == LineKind::Claim) {
    reply.notes.emplace_back("read as a claim; put `equation` before it to replace the equation");
    return "propose";
  }
  const Term condition = try_reading(parse_condition, text, scope).value_or(truth(true));
  const bool gives_value = condition.is(Op::Equal) || condition.is(Op::LessEqual) || condition.is(Op::GreaterEqual);
  if (gives_value && condition[0].is(Op::Call) && !contains(condition[1], Op::Call)) {
    if (condition.is(Op::Equal) && may_be_missing_base_case(condition[0], state)) return "equation";
    reply.notes.push_back(fmt::format("read as a question; `equation {}` would make it a base case", text));
  }
  return "eval";
}

// Whether the word ends as the name of a file does: in `.kn`, say, or in a closing quote.
bool ends_file_name(std::string_view word) {
  if (word.ends_with('"') || word.ends_with('\'')) return true;
  const std::size_t dot = word.rfind('.');
  return dot != std::string_view::npos && dot + 1 < word.size() &&
         std::ranges::all_of(word.substr(dot + 1), [](unsigned char c) { return std::isalpha(c) != 0; });
}

}  // namespace

std::string with_whole_file_name(const Statement& statement) {
  const std::string& text = statement.text;
  const std::string& comment = statement.comment;
  const Command* command = comment.empty() ? nullptr : find_command(first_word(trimmed(text)));
  if (command == nullptr || command->usage.find("FILE") == std::string::npos) return text;
  const std::string rest = comment.substr(0, comment.find(" #", comment.find('#')));
  const std::string_view after = trimmed(rest).substr(0, trimmed(rest).find(' '));
  const std::string before = text.substr(text.rfind(' ') + 1);
  const bool is_word = before == command->name || std::ranges::count(command->keywords, before) > 0 ||
                       before.find_first_not_of("0123456789") == std::string::npos;
  const bool in_quotes = std::ranges::count(text, '\'') == 1 && rest.find('\'') != std::string::npos;
  if (in_quotes && text.find(" '") != std::string::npos) return text + rest;
  if (ends_file_name(before) || text.find(" of ") != std::string::npos) return text;
  return ends_file_name(after) || (comment.starts_with('#') && !is_word) ? text + rest : text;
}

bool ends_goal(const Reply& failed, const Goal& goal) {
  const std::string& name = failed.command;
  if (name == "propose" || name == "prove") return true;
  return goal.outcome.proved() && (name.empty() || name == "solve" || name == "guess" || name == "terminates");
}

const Command& recognise(Arguments& line, const State& state, Reply& reply) {
  if (line.text() == "exit" && line.take("exit")) return *find_command("quit");
  if (line.take("?")) return *find_command("help");
  if (is_rest_of_chain(line.text(), state)) return *find_command("calc");
  const std::string word = first_word(line.text());
  // An unknown may have the name of a command: `fit(n) = fit(n-1) + 1`.
  const std::string applied = word + '(';
  const bool is_call = line.text().starts_with(applied) &&
                       (state.definitions.contains(word) || line.text().find(applied, 1) != std::string_view::npos);
  const Command* command = find_command(word);
  if (command != nullptr && !is_call && (command->reserved || !is_users_name(word, line.text(), state))) {
    line.take(word);
    return *command;
  }
  return *find_command(bare_command(line, state, reply));
}

}  // namespace knaster
