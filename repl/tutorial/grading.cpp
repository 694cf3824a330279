#include "repl/tutorial/grading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/syntax/printer.hpp"
#include "repl/io/text.hpp"
#include "repl/tutorial/marking.hpp"

namespace knaster {
namespace {

// A command that was aimed at the exercise, and fell short.
struct NearMiss {
  CommandPlace place;
  Shortfall::Nearness nearness;
  std::string why;
};

// What a hand-in does for one exercise.
struct Findings {
  std::vector<CommandPlace> solutions = {};
  std::optional<State> solved = {};  // After the first of them.
  std::vector<NearMiss> near_misses = {};
  std::map<CommandPlace, std::string> errors = {};
  std::string obstacle = {};  // Why it could not be marked at all.
  bool was_run = false;
};

bool is_settled_for_good(const Goal& goal) { return goal.outcome.proved() || goal.status() == Status::Refuted; }

// One run of the hand-in against one exercise.
class Examination {
 public:
  // With `restarts`, the goal that the sheet has set comes back whenever an answer seems to be over: after a verdict,
  // `tutorial skip`, `abort`, or one of these commands.
  Examination(const State& start, const std::set<CommandPlace>* restarts, Findings& findings)
      : start_(start), sitting_(*start.sitting), restarts_(restarts), findings_(findings) {
    sitting_.may_reuse_proof = false;
  }

  void run(const Language& language, const std::vector<Statement>& hand_in) {
    Sitting held = sitting_;
    held.examiner = [this](Invocation& call) { examine(call); };
    State state = start_;
    state.sitting = std::make_shared<Sitting>(std::move(held));
    Session session(language, std::move(state));
    session.start_grading();
    session.keep_going = true;
    session.observer = [this](const CommandEvent& event) { note_error(event); };
    for (const Statement& statement : hand_in) {
      if (!session.finished()) session.execute(statement);
    }
    findings_.was_run = true;
  }

 private:
  void examine(Invocation& call) {
    const CommandPlace place(call.session.statement().file, call.session.statement().line);
    const std::string& name = call.command.name;
    if (name != "tutorial") judge(call, place);
    if (restarts_ == nullptr) return;
    const std::optional<Goal>& goal = call.state().goal;
    const bool is_over = (name == "tutorial" && call.arguments.text() == "skip") || name == "abort" ||
                         restarts_->contains(place) || (call.reached() && goal && is_settled_for_good(*goal));
    if (!is_over || !std::ranges::all_of(start_.goal->claim().functions(), [&](const std::string& unknown) {
          return call.state().system.find(unknown) != nullptr &&
                 call.state().system.at(unknown) == start_.system.at(unknown);
        })) {
      return;
    }
    call.change().goal = start_.goal;
    was_met_ = false;
  }

  void judge(const Invocation& call, const CommandPlace& place) {
    const State& state = call.state();
    const std::optional<Shortfall> missing = shortfall(sitting_, call);
    const Exercise& exercise = *sitting_.exercise();
    const bool names_claim = !exercise.prove.empty() || !exercise.goal.empty();
    const bool defines = !names_claim && call.command.name == "equation";
    const bool is_news = !std::exchange(was_met_, !missing) || call.reached() || defines || !exercise.use.empty();
    if (!missing && is_news) {
      findings_.solutions.push_back(place);
      if (!findings_.solved) findings_.solved = state;
    }
    if (!missing || missing->nearness == Shortfall::Nearness::Unrelated) return;
    const bool sets_goal =
        state.goal && (call.reached() || call.command.name == "propose" || call.command.name == "calc");
    if (!sets_goal && !defines) return;
    // A goal that is merely proposed says less than the verdict that may follow.
    if (sets_goal && !state.goal->tried && missing->nearness != Shortfall::Nearness::SameClaim) return;
    const std::string verdict =
        sets_goal ? fmt::format("`{}` is {}; ", to_string(state.goal->claim()), to_string(state.goal->status())) : "";
    findings_.near_misses.push_back({place, missing->nearness, verdict + missing->why});
  }

  void note_error(const CommandEvent& event) {
    const Reply& reply = event.reply;
    if (reply.ok() || !reply.replies.empty()) return;
    const CommandPlace place(event.statement.file, event.statement.line);
    findings_.errors.emplace(place, reply.error->message);
    if (reply.internal) findings_.obstacle = fmt::format("line {}: {}", place.second, reply.error->message);
    if (!sitting_.forbids(reply.command) || reply.command == "load" || reply.command == "import") return;
    const std::optional<Shortfall> missing = shortfall(sitting_, event.before);
    if (missing && missing->nearness != Shortfall::Nearness::Unrelated && !event.was_settled) {
      findings_.near_misses.push_back({place, missing->nearness, reply.error->message});
    }
  }

  const State& start_;
  Sitting sitting_;
  const std::set<CommandPlace>* restarts_;
  Findings& findings_;
  bool was_met_ = false;
};

// The state at the next exercise: after the pupil's solution if there is one, and else after the sheet's own answer.
// If there is none, `obstacle` says why.
std::optional<State> go_on(const Language& language, const State& start, const Findings& findings,
                           std::string& obstacle) {
  const Handler accept = [](Invocation& call) { accept_solution(call, *call.state().sitting); };
  const Handler skip = [](Invocation& call) { skip_exercise(call, *call.state().sitting); };
  for (const bool solved : {true, false}) {
    if (solved && !findings.solved) continue;
    State state = solved ? *findings.solved : start;
    state.sitting = start.sitting;
    Session session(language, std::move(state));
    session.start_grading();
    const Reply reply = session.execute(solved ? accept : skip);
    if (reply.ok()) return session.state();
    obstacle =
        fmt::format("the sheet cannot set it: {}:{}: {}", reply.error->file, reply.error->line, reply.error->message);
  }
  return std::nullopt;
}

std::vector<Findings> examine_all(const Language& language, const State& opening,
                                  const std::vector<Statement>& hand_in) {
  std::vector<Findings> all(opening.sitting->lesson->exercise_count());
  std::set<CommandPlace> answers;  // To the exercises so far.
  std::optional<State> start = opening;
  std::string obstacle;
  for (Findings& findings : all) {
    if (!start) {
      findings.obstacle = obstacle;
      continue;
    }
    Examination(*start, nullptr, findings).run(language, hand_in);
    if (start->goal && !start->goal->outcome.proved()) Examination(*start, &answers, findings).run(language, hand_in);
    answers.insert(findings.solutions.begin(), findings.solutions.end());
    if (&findings != &all.back()) start = go_on(language, *start, findings, obstacle);
  }
  return all;
}

using Credits = std::map<CommandPlace, std::size_t>;  // The exercise that each command answers.

bool find_credit(std::size_t exercise, const std::vector<Findings>& all, Credits& credits,
                 std::set<CommandPlace>& seen) {
  for (const CommandPlace& place : all[exercise].solutions) {
    if (!seen.insert(place).second) continue;
    if (credits.contains(place) && !find_credit(credits.at(place), all, credits, seen)) continue;
    credits[place] = exercise;
    return true;
  }
  return false;
}

// The first command that fails whichever exercise it is taken for.
std::string first_mistake(const std::vector<Findings>& all) {
  for (const auto& error : all.front().errors) {
    const auto fails_too = [&](const Findings& other) { return !other.was_run || other.errors.contains(error.first); };
    if (std::ranges::all_of(all, fails_too)) return fmt::format("line {} failed: {}", error.first.second, error.second);
  }
  return "";
}

// Whether the command states the very claim of another exercise, and so is no attempt at this one.
bool is_aimed_elsewhere(const NearMiss& miss, const std::vector<Findings>& all) {
  const auto is_nearer = [&](const NearMiss& other) {
    return other.place == miss.place && other.nearness > miss.nearness;
  };
  return std::ranges::any_of(all,
                             [&](const Findings& other) { return std::ranges::any_of(other.near_misses, is_nearer); });
}

std::string feedback_on(const Findings& findings, const std::vector<Findings>& all, const Credits& credits) {
  if (!findings.obstacle.empty()) return findings.obstacle;
  const NearMiss* nearest = nullptr;
  for (const NearMiss& miss : findings.near_misses) {
    if (credits.contains(miss.place) || is_aimed_elsewhere(miss, all)) continue;
    if (nearest == nullptr || miss.nearness >= nearest->nearness) nearest = &miss;
  }
  std::string text = "no answer was found";
  if (nearest != nullptr) {
    text = fmt::format("line {}: {}", nearest->place.second, nearest->why);
  } else if (!findings.solutions.empty()) {
    const CommandPlace& place = findings.solutions.front();
    text = fmt::format("line {} would solve it, but is the answer to exercise {}", place.second, credits.at(place) + 1);
  }
  const std::string mistake = first_mistake(all);
  if (!mistake.empty() && (nearest == nullptr || !mistake.ends_with(nearest->why))) text += "; " + mistake;
  std::ranges::replace(text, '\n', ' ');
  return printable(text);
}

}  // namespace

std::vector<Mark> grade(const Language& language, const State& opening, const State& played,
                        const std::vector<Statement>& hand_in) {
  const std::size_t count = opening.sitting->lesson->exercise_count();
  const std::map<std::size_t, CommandPlace>& in_order = played.sitting->solved_by;
  std::vector<Findings> all =
      in_order.size() == count ? std::vector<Findings>(count) : examine_all(language, opening, hand_in);
  Credits credits;
  for (const auto& [exercise, place] : in_order) {
    all[exercise].solutions.insert(all[exercise].solutions.begin(), place);
    credits[place] = exercise;
  }
  std::vector<Mark> marks(count);
  for (std::size_t exercise = 0; exercise < count; ++exercise) {
    std::set<CommandPlace> seen;
    marks[exercise].solved = in_order.contains(exercise) || find_credit(exercise, all, credits, seen);
  }
  for (std::size_t exercise = 0; exercise < count; ++exercise) {
    if (!marks[exercise].solved) marks[exercise].feedback = feedback_on(all[exercise], all, credits);
  }
  return marks;
}

}  // namespace knaster
