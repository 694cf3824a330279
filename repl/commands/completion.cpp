#include "repl/commands/completion.hpp"

#include <algorithm>

#include "core/syntax/costs.hpp"
#include "core/syntax/root_sums.hpp"
#include "repl/commands/library.hpp"
#include "repl/commands/table.hpp"

namespace knaster {
namespace {

using Words = std::vector<std::string>;

void append(Words& words, const Words& more) { words.insert(words.end(), more.begin(), more.end()); }

Words defined_names(const State& state) {
  Words words = state.system.names();
  std::erase_if(words, is_choice_of_size);
  std::erase_if(words, is_root_sum);
  for (const std::string& name : state.abbreviations.keys()) words.push_back(name);
  return words;
}

Words expression_words(const State& state) {
  Words words = defined_names(state);
  append(words, {"floor", "ceil", "abs", "sqrt", "exp", "ln", "log2", "min", "max", "sum", "binomial", "lower", "upper",
                 "otherwise", "for", "Omega", "Theta"});
  return words;
}

Completions candidates(Arguments line, bool started, const State& state) {
  if (line.empty()) {
    Words words = command_names();
    append(words, defined_names(state));
    return {words};
  }
  const Command* command = find_command(line.take_word().text());
  if (command == nullptr) return {expression_words(state)};
  const std::string& name = command->name;
  if (name == "show" && line.empty()) return {topic_names()};
  if (name == "show") return {line.take("library") ? library_names() : state.system.names()};

  Words words = command->keywords;
  if (name == "help") append(words, command_names());
  if (name == "load" || name == "import") append(words, library_names());
  const bool files = command->usage.find("FILE") != std::string::npos;
  // After a command that has keywords, an empty word asks for those.
  if (!files && name != "help" && name != "set" && (started || words.empty())) append(words, expression_words(state));
  return {words, files};
}

}  // namespace

Completions complete(std::string_view before, std::string_view word, const State& state) {
  Completions found = candidates(Arguments(before, {0, before.size()}), !word.empty(), state);
  std::erase_if(found.words, [&](const std::string& candidate) { return !candidate.starts_with(word); });
  std::ranges::sort(found.words);
  found.words.erase(std::unique(found.words.begin(), found.words.end()), found.words.end());
  return found;
}

}  // namespace knaster
