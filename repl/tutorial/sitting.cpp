#include "repl/tutorial/sitting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/override.hpp"
#include "repl/io/bundle.hpp"
#include "repl/io/text.hpp"
#include "repl/session/session.hpp"
#include "repl/tutorial/course.hpp"
#include "repl/tutorial/marking.hpp"
#include "repl/tutorial/progress.hpp"

namespace knaster {
namespace {

// As in Markdown, the lines of a paragraph run together, and those of a list, a table or indented code do not.
std::string run_together(std::string_view prose) {
  std::string text;
  bool in_paragraph = false;
  for (const std::string& line : split_lines(prose)) {
    const bool is_item =
        line.starts_with("- ") || line.starts_with("* ") || line.find(". ") == line.find_first_not_of("0123456789");
    const bool is_plain = !line.empty() && std::string_view(" |#>").find(line.front()) == std::string_view::npos;
    if (!text.empty()) text += in_paragraph && is_plain && !is_item ? ' ' : '\n';
    text += line;
    in_paragraph = is_plain;
  }
  return text;
}

// With colour, `code` is bold.
void say_prose(Invocation& call, std::string_view markdown) {
  constexpr int kReadableWidth = 88;
  const std::string filled =
      wrapped(run_together(markdown), static_cast<std::size_t>(std::min(call.width(), kReadableWidth)));
  std::string text;
  bool in_code = false;
  for (std::size_t at = 0; at < filled.size(); in_code = !in_code) {
    const std::size_t end = std::min(filled.find('`', at), filled.size());
    text += paint(filled.substr(at, end - at), in_code ? Tone::Heading : Tone::Plain, call.colour());
    if (end < filled.size()) text += '`';
    at = end + 1;
  }
  if (!text.empty()) call.say(std::move(text));
}

// The last paragraph before an exercise is its task. Returns the prose before the task, and the task.
std::pair<std::string_view, std::string_view> divide(const Passage& passage) {
  const std::string_view prose = trimmed(passage.prose);
  if (!passage.exercise) return {prose, ""};
  const std::size_t gap = prose.rfind("\n\n");
  if (gap == std::string_view::npos) return {"", prose};
  return {trimmed(prose.substr(0, gap)), trimmed(prose.substr(gap))};
}

void run_own_commands(Invocation& call, Sitting& sitting, const std::vector<Statement>& commands) {
  const State whole = call.state();
  const State start = without_private_names(whole, sitting.own);
  call.change() = start;
  call.session.run_script(call, commands, {.echo = true});
  rejoin(call.change(), start, whole, sitting.own);
}

void present(Invocation& call, Sitting& sitting, const Passage& passage) {
  if (const std::string_view prose = divide(passage).first; !prose.empty()) {
    call.say("");
    say_prose(call, prose);
  }
  if (passage.demonstration.empty()) return;
  call.say("");
  run_own_commands(call, sitting, passage.demonstration);
}

void conclude(Invocation& call, const Sitting& sitting) {
  call.say("");
  call.say(sitting.skipped == 0
               ? "Lesson complete."
               : fmt::format("End of the lesson, with {} skipped.", counted(sitting.skipped, "exercise")),
           Tone::Good);
  if (!sitting.number || sitting.rehearsal || call.session.grading()) return;
  const bool last = !lesson_after(*sitting.number);
  say_prose(call, last ? "That was the last one. `tutorial stop` leaves it." : "`tutorial next` starts the next one.");
  if (sitting.skipped > 0) return;
  try {
    mark_finished(std::string(bundled_lessons()[*sitting.number - 1].name));
  } catch (const InputError& error) {
    call.reply.warnings.push_back({fmt::format("your progress was not kept: {}", error.what()), error.hint});
  }
}

bool names(const std::vector<Statement>& commands, const std::string& name) {
  return std::ranges::find(commands, name, &Statement::text) != commands.end();
}

// Whether the command looks like an attempt at the exercise, which deserves a word if it falls short.
bool is_attempt(const Invocation& call, const State& before) {
  const State& state = call.state();
  if (&state == &before || call.command.name == "qed") return false;
  if (call.command.name == "equation") return true;
  if (call.command.name == "calc" && !before.sitting->exercise()->stops.empty())
    return call.reached() || (!call.reply.links->empty() && call.reply.links->back().status != "proved");
  const bool names_the_goal = !before.sitting->exercise()->goal.empty();
  return state.goal && (state.goal->status() == Status::Proved || (names_the_goal && state.goal->tried));
}

// A proved goal needs no repair, so a second try would be stuck with the first one's result.
bool has_repaired_already(const State& state, const State& given) {
  return state.goal && given.goal && state.goal->outcome.proved() && !given.goal->outcome.proved() &&
         state.goal->proposed == given.goal->proposed;
}

// Moves the reply's notes and suggestions into its body, so that they come before the lesson's next words.
void close_reply(Invocation& call) {
  Reply remarks;
  remarks.notes = std::exchange(call.reply.notes, {});
  remarks.warnings = std::exchange(call.reply.warnings, {});
  remarks.suggestions = std::exchange(call.reply.suggestions, {});
  for (std::string& line : split_lines(render_output(remarks, call.colour()))) call.say(std::move(line));
}

void mark(Invocation& call, const Sitting& sitting, const State& before) {
  const std::optional<Shortfall> missing = shortfall(sitting, call);
  // In a hand-in the command may be the answer to another exercise.
  if (missing && call.session.grading()) return;
  if (missing && !is_attempt(call, before)) return;
  close_reply(call);
  if (missing) {
    return call.say(wrapped(fmt::format("Not yet: {}.", missing->why), static_cast<std::size_t>(call.width())),
                    Tone::Doubtful);
  }
  call.say(fmt::format("Exercise {} is solved.", sitting.solved + sitting.skipped + 1), Tone::Good);
  if (call.command.name != "calc") call.record({std::string(trimmed(call.text()))});
  accept_solution(call, sitting);
}

// A file's commands are limited one by one.
void run_within_limit(Invocation& call, const Lesson& lesson) {
  long& effort = call.session.settings.effort;
  const std::string& name = call.command.name;
  if (!lesson.effort || name == "load" || name == "import") return call.command.run(call);
  if (name == "set") {
    const long before = effort;
    call.command.run(call);
    if (effort != before && effort > *lesson.effort) {
      call.reply.notes.push_back(fmt::format("in this lesson a command gets an effort of at most {}", *lesson.effort));
    }
    return;
  }
  if (effort <= *lesson.effort) return call.command.run(call);
  const Override<long> capped(effort, *lesson.effort);
  call.session.renew_effort();
  try {
    call.command.run(call);
  } catch (const OutOfEffort&) {
    throw InputError(fmt::format("out of effort: this lesson's limit is {}", *lesson.effort));
  }
}

}  // namespace

bool Sitting::forbids(const std::string& command) const {
  if ((command == "prove" || command == "have") && forbids("auto")) return true;
  if (command == "import" && forbids("load")) return true;
  return names(lesson->forbid, command) || (exercise() != nullptr && names(exercise()->forbid, command));
}

void accept_solution(Invocation& call, Sitting sitting) {
  const Statement& place = call.session.statement();
  adopt_definitions(sitting, call.state());
  sitting.solved_by.emplace(sitting.solved + sitting.skipped, CommandPlace(place.file, place.line));
  const bool had_tactic = call.reached().has_value();
  ++sitting.solved;
  const auto next =
      std::find_if(sitting.lesson->passages.begin() + static_cast<std::ptrdiff_t>(++sitting.passage),
                   sitting.lesson->passages.end(), [](const Passage& each) { return each.exercise.has_value(); });
  const bool forbids_some = next != sitting.lesson->passages.end() && !next->exercise->forbid.empty();
  sitting.may_reuse_proof = !forbids_some || (had_tactic && !names(next->exercise->forbid, call.command.name));
  play(call, std::move(sitting));
}

void skip_exercise(Invocation& call, Sitting sitting) {
  // What follows may build on the answer.
  call.change() = *sitting.given;
  const std::size_t said = call.reply.body.size();
  run_own_commands(call, sitting, sitting.exercise()->answer);
  if (call.session.grading()) call.reply.body.resize(said);
  sitting.may_reuse_proof = false;
  ++sitting.skipped;
  ++sitting.passage;
  play(call, std::move(sitting));
}

const Exercise* Sitting::exercise() const {
  return passage < lesson->passages.size() ? &*lesson->passages[passage].exercise : nullptr;
}

void say_task(Invocation& call, const Sitting& sitting) {
  const std::size_t number = sitting.solved + sitting.skipped + 1;
  call.say(fmt::format("Exercise {} of {}", number, sitting.lesson->exercise_count()), Tone::Heading);
  say_prose(call, divide(sitting.lesson->passages[sitting.passage]).second);
}

void play(Invocation& call, Sitting sitting) {
  const std::size_t said = call.reply.body.size();
  call.change().sitting.reset();  // The lesson's own commands are not marked.
  for (const std::vector<Passage>& passages = sitting.lesson->passages; sitting.passage < passages.size();
       ++sitting.passage) {
    present(call, sitting, passages[sitting.passage]);
    if (passages[sitting.passage].exercise) break;
  }
  if (sitting.exercise() != nullptr) {
    call.say("");
    say_task(call, sitting);
  } else {
    conclude(call, sitting);
  }
  if (call.session.grading()) call.reply.body.resize(said);
  sitting.given = std::make_shared<State>(call.state());
  sitting.hints_given = 0;
  call.change().sitting = std::make_shared<Sitting>(std::move(sitting));
}

bool give_hint(Invocation& call, const Sitting& sitting) {
  const std::vector<Statement>& hints = sitting.exercise()->hint;
  if (sitting.hints_given >= hints.size()) return false;
  say_prose(call, hints[sitting.hints_given++].text);
  if (sitting.hints_given < hints.size()) call.say("  `hint` says more.", Tone::Faint);
  return true;
}

void run_in_lesson(Invocation& call) {
  const State& before = call.state();
  if (!before.sitting) return call.command.run(call);
  const Sitting& sitting = *before.sitting;
  const std::string& name = call.command.name;
  const Exercise* exercise = sitting.exercise();
  if (name == "tutorial" && sitting.examiner) return sitting.examiner(call);
  // The rules of a sheet also hold for what a hand-in does after its last exercise.
  if ((exercise == nullptr && !call.session.grading()) || name == "tutorial" || name == "undo")
    return call.command.run(call);
  if (sitting.forbids(name)) {
    throw InputError(fmt::format("this exercise is to be done without `{}`", name), {},
                     "`tutorial` repeats the task, and `tutorial hint` gives a nudge");
  }
  if (!call.typed()) return call.command.run(call);
  if (exercise == nullptr) return run_within_limit(call, *sitting.lesson);
  // Once the exercise's own hints are spent, a chain in progress gets its next link.
  const bool helps_chain =
      before.goal && before.goal->by_hand && sitting.hints_given >= exercise->hint.size() && exercise->stops.empty();
  if (name == "hint" && !exercise->hint.empty() && !names(exercise->use, name) && !helps_chain)
    return call.run("tutorial hint");
  if (name == "repair" && has_repaired_already(before, *sitting.given)) {
    call.change().goal = sitting.given->goal;
    call.reply.notes.emplace_back("this starts again from the exercise's claim");
  }
  run_within_limit(call, *sitting.lesson);
  std::erase_if(call.reply.suggestions,
                [&](const std::string& each) { return sitting.forbids(each.substr(0, each.find(' '))); });
  // An exercise may ask for this very command, so `save` keeps it in place of the proof that it found.
  if (name != "load" && name != "import" && name != "calc") call.record({std::string(trimmed(call.text()))});
  if (sitting.examiner) return sitting.examiner(call);
  // A script that was loaded may have moved the lesson on already.
  if (call.state().sitting == before.sitting) mark(call, sitting, before);
}

}  // namespace knaster
