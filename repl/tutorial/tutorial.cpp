#include "repl/tutorial/tutorial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "repl/io/bundle.hpp"
#include "repl/io/files.hpp"
#include "repl/io/spelling.hpp"
#include "repl/io/text.hpp"
#include "repl/session/session.hpp"
#include "repl/tutorial/course.hpp"
#include "repl/tutorial/marking.hpp"
#include "repl/tutorial/progress.hpp"
#include "repl/tutorial/sitting.hpp"

namespace knaster {
namespace {

Lesson bundled_lesson(const Invocation& call, std::size_t number) {
  const BundledFile& file = bundled_lessons().at(number - 1);
  return parse_lesson(file.text, fmt::format("{}/{}.md", file.folder, file.name),
                      call.session.language.command_names());
}

// Lessons can be played without a place to keep progress.
std::set<std::string> progress(Invocation& call) {
  try {
    return finished_lessons();
  } catch (const InputError& error) {
    call.reply.warnings.push_back({fmt::format("your progress cannot be read: {}", error.what()), error.hint});
    return {};
  }
}

bool is_finished(std::size_t number, const std::set<std::string>& finished) {
  return finished.contains(std::string(bundled_lessons().at(number - 1).name));
}

void list_lessons(Invocation& call) {
  const std::set<std::string> finished = progress(call);
  for (const Chapter& chapter : chapters()) {
    call.say(std::string(chapter.title), Tone::Heading);
    for (const std::size_t number : chapter.lessons) {
      call.say(fmt::format("{:4} {:2}  {}", is_finished(number, finished) ? "done" : "", number,
                           bundled_lesson(call, number).title));
    }
  }
  call.say("`tutorial` takes them in this order, and `tutorial NUMBER` starts any one.", Tone::Faint);
}

void say_chapter(Invocation& call, std::size_t number) {
  for (const Chapter& chapter : chapters()) {
    const auto place = std::ranges::find(chapter.lessons, number);
    if (place == chapter.lessons.end()) continue;
    call.say(fmt::format("Chapter {}, {}: part {} of {}", &chapter - chapters().data() + 1, chapter.title,
                         place - chapter.lessons.begin() + 1, chapter.lessons.size()),
             Tone::Faint);
  }
}

Sitting prepare(const Invocation& call, Lesson lesson, std::optional<std::size_t> number) {
  const State& state = call.state();
  return {std::make_shared<Lesson>(std::move(lesson)),
          state.sitting ? state.sitting->outside : std::make_shared<State>(state), number};
}

// The lesson that the arguments name, by its number or its file.
Sitting choose(Invocation& call) {
  call.require(call.arguments);
  const Span place = call.arguments.span();
  std::string name = call.arguments.take_path();
  // A `#` that is in no file's name starts a comment after all.
  if (const std::string cut(trimmed(std::string_view(name).substr(0, name.find('#'))));
      !file_exists(name) && file_exists(cut))
    name = cut;
  if (!name.empty() && std::ranges::all_of(name, [](unsigned char c) { return std::isdigit(c) != 0; })) {
    const std::size_t count = bundled_lessons().size();
    const std::size_t number = name.size() < 9 ? std::stoul(name) : 0;
    if (number < 1 || number > count) {
      throw InputError(fmt::format("the lessons are numbered from 1 to {}", count), place,
                       "`tutorial list` shows them");
    }
    return prepare(call, bundled_lesson(call, number), number);
  }
  if (!file_exists(name)) {
    throw InputError(fmt::format("there is no lesson `{}`", name), place,
                     did_you_mean(name, call.command.keywords, "give a file, or a number from `tutorial list`"));
  }
  return prepare(call, parse_lesson(read_text_file(name), name, call.session.language.command_names()), std::nullopt);
}

void start(Invocation& call, const Sitting& sitting) {
  const Lesson& lesson = *sitting.lesson;
  call.say(sitting.number ? fmt::format("Lesson {} of {}: {}", *sitting.number, bundled_lessons().size(), lesson.title)
                          : lesson.title,
           Tone::Heading);
  if (sitting.number) say_chapter(call, *sitting.number);
  if (!call.state().sitting && !call.state().latest.empty()) {
    call.say("Your work so far is put aside until `tutorial stop`.", Tone::Faint);
  }
  call.change() = State{};
  call.reply.warnings.insert(call.reply.warnings.end(), lesson.warnings.begin(), lesson.warnings.end());
  call.record(
      {sitting.number ? fmt::format("tutorial {}", *sitting.number) : fmt::format("tutorial \"{}\"", lesson.file)});
  play(call, sitting);
}

// The lesson after the one at hand, or else the first that is not finished.
void start_next(Invocation& call) {
  const std::shared_ptr<const Sitting>& current = call.state().sitting;
  std::optional<std::size_t> next;
  if (current && current->number) {
    next = lesson_after(*current->number);
  } else {
    const std::set<std::string> finished = progress(call);
    next = course_order().front();
    while (next && is_finished(*next, finished)) next = lesson_after(*next);
  }
  if (!next) return list_lessons(call);
  start(call, prepare(call, bundled_lesson(call, *next), *next));
}

const Sitting& at_exercise(const Invocation& call) {
  const std::shared_ptr<const Sitting>& sitting = call.state().sitting;
  if (!sitting || sitting->exercise() == nullptr)
    throw InputError("no exercise is at hand", {}, "`tutorial` starts a lesson");
  return *sitting;
}

void hint(Invocation& call) {
  const Sitting& sitting = at_exercise(call);
  if (give_hint(call, sitting)) return;
  const bool has_answer = !sitting.exercise()->answer.empty();
  call.say(fmt::format("There are no more hints. {}`tutorial skip` goes on.",
                       has_answer ? "`tutorial answer` shows a solution, and " : ""));
}

void answer(Invocation& call) {
  const std::vector<Statement>& lines = at_exercise(call).exercise()->answer;
  if (lines.empty()) return call.say("This exercise comes without an answer.");
  call.say("Type:");
  for (const Statement& line : lines) call.say(indented(line.text, "  "), Tone::Heading);
}

void skip(Invocation& call) {
  Sitting sitting = at_exercise(call);
  call.say("Skipped.", Tone::Doubtful);
  skip_exercise(call, std::move(sitting));
}

void stop(Invocation& call) {
  const std::shared_ptr<const Sitting>& sitting = call.state().sitting;
  if (!sitting) throw InputError("no lesson is being played", {}, "`tutorial` starts one");
  call.change() = *sitting->outside;
  call.say("left the lesson");
}

// Plays the exercise at hand with its own answer, which must solve it with its last command and no sooner.
void rehearse_exercise(Invocation& call) {
  const Sitting& sitting = at_exercise(call);
  const Exercise& exercise = *sitting.exercise();
  const auto fault = [&](std::string_view what) {
    return Failure{{.message = fmt::format("exercise {} {}", sitting.solved + 1, what),
                    .line = exercise.line,
                    .file = sitting.lesson->file},
                   Failure::Kind::Unmet};
  };
  if (exercise.answer.empty()) throw fault("has no `answer:`");
  if (exercise.use.empty() && !shortfall(sitting, call.state())) throw fault("is solved from the start");
  for (const Statement& line : exercise.answer) {
    if (call.state().sitting.get() != &sitting) throw fault("is solved before its answer ends");
    call.session.run_script(call, {line}, {.echo = true});
  }
  if (call.state().sitting.get() != &sitting) return;
  const std::optional<Shortfall> missing = shortfall(sitting, call.state());
  throw fault("is not solved by its answer: " +
              (missing ? missing->why : "it ends with a command that `use:` does not name"));
}

void rehearse(Invocation& call) {
  const State& before = call.state();
  Sitting sitting = choose(call);
  sitting.rehearsal = true;
  start(call, sitting);
  while (call.state().sitting->exercise() != nullptr) rehearse_exercise(call);
  call.change() = before;
  call.record({});
}

}  // namespace

void tutorial(Invocation& call) {
  const std::string_view word = call.arguments.text();
  if (word == "skip") return skip(call);
  // A saved script starts by opening its lesson; when it is graded, the teacher has done so already.
  if (call.session.grading()) return;
  if (word == "list") return list_lessons(call);
  if (word == "hint") return hint(call);
  if (word == "answer") return answer(call);
  if (word == "stop") return stop(call);
  if (word == "next") return start_next(call);
  if (Arguments rest = call.arguments; rest.take_word().text() == "test") {
    call.arguments = rest;
    return rehearse(call);
  }
  if (!word.empty()) return start(call, choose(call));
  const std::shared_ptr<const Sitting>& sitting = call.state().sitting;
  if (sitting && sitting->exercise() != nullptr) return say_task(call, *sitting);
  start_next(call);
}

}  // namespace knaster
