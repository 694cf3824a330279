#include "repl/tutorial/lesson.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "repl/io/spelling.hpp"
#include "repl/io/text.hpp"
#include "repl/session/session.hpp"
#include "repl/tutorial/markdown.hpp"
#include "repl/wording/chains.hpp"

namespace knaster {
namespace {

using Entries = std::map<std::string, std::vector<Statement>, std::less<>>;

Failure mistake(const Statement& place, const std::string& message, std::string hint = "") {
  return {{.message = message, .hint = std::move(hint), .line = place.line, .file = place.file}};
}

// One entry for each word, which must name a command.
std::vector<Statement> split_commands(const std::vector<Statement>& entries, const std::vector<std::string>& commands) {
  std::vector<Statement> names;
  for (Statement entry : entries) {
    std::ranges::replace(entry.text, ',', ' ');
    for (Arguments words(entry.text, {0, entry.text.size()}); !words.empty();) {
      const std::string name(words.take_word().text());
      if (std::ranges::find(commands, name) == commands.end()) {
        throw mistake(entry, fmt::format("there is no command `{}`", name), did_you_mean(name, commands));
      }
      names.push_back({name, entry.line, entry.file});
    }
  }
  return names;
}

// Lines of `key: value`. A line that is indented further than the first continues the value.
Entries read_entries(const Statement& block, const std::vector<std::string>& keys) {
  Entries entries;
  Statement* last = nullptr;
  std::size_t margin = 0;
  Statement place = {"", block.line - 1, block.file};
  for (const std::string& whole : split_lines(block.text)) {
    ++place.line;
    const std::string_view line = trimmed(whole);
    if (line.empty()) continue;
    if (last == nullptr) margin = whole.find_first_not_of(' ');
    if (whole.find_first_not_of(' ') > margin) {
      last->text.append("\n").append(line);
      continue;
    }
    const std::size_t colon = line.find(':');
    const std::string key(trimmed(line.substr(0, colon)));
    if (std::ranges::count(keys, key) == 0 || colon == std::string::npos || trimmed(line.substr(colon + 1)).empty()) {
      throw mistake(place, "expected `KEY: VALUE`", fmt::format("the keys are {}", fmt::join(keys, ", ")));
    }
    last = &entries[key].emplace_back(place);
    last->text = trimmed(line.substr(colon + 1));
  }
  return entries;
}

Exercise parse_exercise(const Statement& block, const std::vector<std::string>& commands) {
  Entries entries = read_entries(block, {"prove", "goal", "expect", "stops", "use", "forbid", "hint", "answer"});
  Exercise exercise = {.prove = entries["prove"],
                       .goal = entries["goal"],
                       .expect = entries["expect"],
                       .stops = entries["stops"],
                       .use = split_commands(entries["use"], commands),
                       .forbid = split_commands(entries["forbid"], commands),
                       .hint = entries["hint"],
                       .answer = entries["answer"],
                       .line = block.line - 1};
  if (exercise.prove.empty() && exercise.goal.empty() && exercise.expect.empty() && exercise.use.empty() &&
      exercise.stops.empty()) {
    throw mistake(block, "the exercise asks for nothing", "give it `prove:`, `goal:`, `expect:` or `use:`");
  }
  const std::vector<std::string> faults = wording::fault_statuses();
  for (const Statement& entry : exercise.stops) {
    if (std::ranges::count(faults, entry.text) > 0) continue;
    throw mistake(entry, fmt::format("`{}` is no way for a link to fail", entry.text),
                  fmt::format("the ways are {}", fmt::join(faults, ", ")));
  }
  return exercise;
}

void parse_rules(const Statement& block, const std::vector<std::string>& commands, Lesson& lesson) {
  Entries entries = read_entries(block, {"forbid", "effort"});
  std::ranges::copy(split_commands(entries["forbid"], commands), std::back_inserter(lesson.forbid));
  for (const Statement& entry : entries["effort"]) {
    try {
      lesson.effort = Arguments(entry.text, {0, entry.text.size()}).integer(1, kMostEffort);
    } catch (const InputError& error) {
      throw mistake(entry, error.what());
    }
  }
}

// What may stand around a block, and says nothing on a terminal.
bool is_mere_markup(std::string_view line) {
  return line == ">" || line == "<details>" || line == "</details>" || line == "<!--" || line == "-->";
}

void add_block(const FencedBlock& block, const std::vector<std::string>& commands, Lesson& lesson) {
  const Statement fence = {"", block.first_line, lesson.file};
  const Statement content = {block.text, block.first_line + 1, lesson.file};
  if (!block.closed) throw mistake(fence, "this block is never closed with ```");
  Passage& passage = lesson.passages.back();
  if (block.kind == "rules") return parse_rules(content, commands, lesson);
  if (block.kind == "knaster") {
    passage.demonstration = split_script(content.text, content.file, content.line);
  } else if (block.kind == "exercise") {
    passage.exercise = parse_exercise(content, commands);
  } else if (const std::string hint = did_you_mean(block.kind, {"knaster", "exercise"}); !hint.empty()) {
    throw mistake(fence, fmt::format("there is no kind of block `{}`", block.kind), hint);
  } else {
    passage.prose += indented(block.text, "    ");
    return;
  }
  lesson.passages.emplace_back();
}

}  // namespace

std::size_t Lesson::exercise_count() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(passages, [](const Passage& p) { return p.exercise.has_value(); }));
}

Lesson parse_lesson(std::string_view text, const std::string& file, const std::vector<std::string>& commands) {
  const MarkdownOutline outline = outline_of(text);
  if (outline.title.empty()) {
    throw mistake({"", outline.title_end, file}, "a lesson starts with its title, as in `# Merge sort`");
  }
  Lesson lesson = {file, outline.title, {Passage{}}};
  int read = outline.title_end;  // Lines so far.
  const auto add_prose = [&](int last) {
    for (; read < last; ++read) {
      const std::string& line = outline.lines.at(static_cast<std::size_t>(read));
      lesson.passages.back().prose += is_mere_markup(trimmed(line)) ? "\n" : line + '\n';
    }
  };
  for (const FencedBlock& block : outline.blocks) {
    add_prose(block.first_line - 1);
    add_block(block, commands, lesson);
    read = block.last_line;
  }
  add_prose(static_cast<int>(outline.lines.size()));
  for (const FencedBlock& fence : outline.buried) {
    if (fence.kind != "exercise" && fence.kind != "knaster" && fence.kind != "rules") continue;
    lesson.warnings.push_back(
        mistake({"", fence.first_line, file},
                fmt::format("this `{}` block is indented so far that it is plain text", fence.kind),
                "indent its fences by at most three spaces more than the text before it")
            .diagnostic);
  }
  return lesson;
}

}  // namespace knaster
