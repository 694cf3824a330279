#include "repl/tutorial/marking.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/eval/evaluator.hpp"
#include "repl/session/hand_work.hpp"
#include "repl/session/session.hpp"
#include "repl/tutorial/comparison.hpp"
#include "repl/wording/chains.hpp"

namespace knaster {
namespace {

using Nearness = Shortfall::Nearness;

// For each requirement, whatever effort the pupil has set.
constexpr std::int64_t kMarkingEffort = 2'000 * kMillisecond;

// A requirement that cannot yet be read or evaluated, perhaps because it names what the pupil is to define, is not met.
template <typename Test>
bool passes(Test test) {
  try {
    return within(kMarkingEffort, test).value_or(false);
  } catch (const InputError&) {
    return false;
  } catch (const Undefined&) {
    return false;
  } catch (const Undecided&) {
    return false;
  }
}

std::set<std::string> unknowns_of(const Claim& claim) { return claim.functions(); }
std::set<std::string> unknowns_of(const Term& condition) { return names_of(condition, Op::Call); }
std::size_t hole_count(const Claim& claim) { return claim.holes().size(); }
std::size_t hole_count(const Term& condition) { return names_of(condition, Op::Hole).size(); }

// Reads a requirement with the lesson's own names, and with only those of the pupil's unknowns that it cannot do
// without. So the pupil can supply the L that is asked for, but not a new meaning for `Theta`.
template <typename T>
std::optional<T> read_requirement(Reading<T> (*parse)(std::string_view, const Scope&), const Statement& text,
                                  const Sitting& sitting, const State& state) {
  const auto read_with = [&](const std::set<std::string>& names) -> std::optional<T> {
    Scope scope = sitting.own.scope;
    if (state.goal) scope.goal = state.goal->claim();
    for (const std::string& name : names) {
      if (state.system.find(name) != nullptr && !scope.abbreviations.contains(name))
        scope.system.define(state.system.at(name));
    }
    try {
      Reading<T> reading = parse(text.text, scope);
      const auto is_replaced = [&](const Equation& built_in) {
        const Equation* present = state.system.find(built_in.name);
        return present != nullptr && *present != built_in;
      };
      if (std::ranges::any_of(reading.definitions, is_replaced)) return std::nullopt;
      return std::move(reading.value);
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  std::optional<T> reading = read_with({});
  if (reading && hole_count(*reading) == 0) return reading;
  const std::vector<std::string> all = state.system.names();
  const std::optional<T> widest = read_with({all.begin(), all.end()});
  if (!widest) return reading;
  std::set<std::string> needed = unknowns_of(*widest);
  for (const std::string& name : unknowns_of(*widest)) {
    needed.erase(name);
    const std::optional<T> without = read_with(needed);
    if (!without || hole_count(*without) > hole_count(*widest)) needed.insert(name);
  }
  return read_with(needed);
}

// False only if the exercise asks for nothing but values of other unknowns.
bool may_concern(const Exercise& exercise, const std::string& name) {
  const auto concerns = [&](const Statement& wanted) {
    const auto has = [&](const std::string& text) { return wanted.text.find(text) != std::string::npos; };
    return !has("(") || has(name + "(") || has("lower(") || has("upper(");
  };
  return !exercise.goal.empty() || !exercise.prove.empty() || !exercise.use.empty() || !exercise.stops.empty() ||
         std::ranges::any_of(exercise.expect, concerns);
}

std::optional<Shortfall> replaced_equation(const Sitting& sitting, const State& state) {
  const System& given = sitting.given->system;
  for (const std::string& root : sitting.own.scope.system.names()) {
    if (!may_concern(*sitting.exercise(), root)) continue;
    for (const std::string& name : given.reachable({root})) {
      const Equation* now = state.system.find(name);
      if (given.find(name) == nullptr || (now != nullptr && *now == given.at(name))) continue;
      return Shortfall{
          fmt::format("the exercise is about the lesson's {}, which has been replaced; `undo` brings it back", name),
          Nearness::SameUnknown};
    }
  }
  return std::nullopt;
}

// What a proof owes to values that neither the pupil nor the lesson has stated, or to an earlier exercise.
std::optional<Shortfall> flaw_of_proof(const Sitting& sitting, const Goal& goal) {
  const Theorem& theorem = *goal.outcome.theorem;
  for (const std::string& name : theorem.system().names()) {
    const Equation& equation = theorem.system().at(name);
    const bool is_lessons = sitting.own.scope.system.find(name) != nullptr && !sitting.own.by_pupil.contains(name);
    const auto open = std::ranges::find_first_of(equation.given, goal.outcome.given);
    if (is_lessons || open == equation.given.end()) continue;
    return Shortfall{fmt::format("the proof rests on {}, which your {} leaves open; state it in the equation",
                                 open->subject.empty() ? "a value" : open->subject, name),
                     Nearness::SameClaim};
  }
  const std::optional<Goal>& old = sitting.given->goal;
  const bool inherited = old && old->outcome.theorem && &old->outcome.theorem->certificate() == &theorem.certificate();
  if (inherited && !sitting.may_reuse_proof && sitting.exercise()->use.empty()) {
    return Shortfall{"the exercise asks for a proof of its own"};
  }
  return std::nullopt;
}

Nearness nearness_of(const State& state, const std::optional<Claim>& wanted) {
  if (!state.goal || !wanted) return Nearness::Unrelated;
  const Claim& stated = state.goal->claim();
  if (passes([&] { return is_as_strong(state.system, stated, *wanted); })) return Nearness::SameClaim;
  return std::ranges::includes(stated.functions(), wanted->functions()) ? Nearness::SameUnknown : Nearness::Unrelated;
}

const HandWork* hand_work_of(const State& state) { return state.goal ? state.goal->by_hand.get() : nullptr; }

// Why the chains, if there are any, have not settled the goal.
std::optional<std::string> state_of_chains(const State& state) {
  const HandWork* work = hand_work_of(state);
  if (work == nullptr || state.goal->outcome.found()) return std::nullopt;
  if (work->latest.end == calc::CheckedChain::End::Broken) return wording::headline(work->latest);
  return work->latest.end == calc::CheckedChain::End::Reached ? "the chains leave a case open"
                                                              : "the chain is not finished";
}

std::optional<Shortfall> unstopped(const Sitting& sitting, const State& state, const Statement& wanted) {
  const HandWork* work = hand_work_of(state);
  const bool is_new = work != nullptr && work != hand_work_of(*sitting.given);
  const bool is_broken = is_new && work->latest.end == calc::CheckedChain::End::Broken;
  if (is_broken && wording::status(work->latest.links.back().fault) == wanted.text) return std::nullopt;
  return Shortfall{is_broken ? "that link fails, but it is not the error that the exercise is about"
                             : "the exercise asks for the chain just as the proof has it, with the link that fails",
                   is_new ? Nearness::SameClaim : Nearness::Unrelated};
}

// A chain is the pupil's own step unless a theorem that was proved on the way does the work of the hypothesis.
std::optional<Shortfall> borrowed_step(const Sitting& sitting, const State& state) {
  const HandWork& work = *hand_work_of(state);
  std::vector<calc::CheckedChain> chains = work.earlier;
  chains.push_back(work.latest);
  for (const calc::CheckedChain& chain : chains) {
    const auto assumes = [](const calc::Link& link) { return !link.uses.empty(); };
    const bool inducts = std::ranges::any_of(chain.links, assumes) || std::ranges::any_of(chain.implied, assumes);
    for (const calc::Link& link : chain.links) {
      if (!link.stored) continue;
      const NamedTheorem* given = sitting.given->theorems.find(link.stored->name);
      if (given != nullptr && given->theorem.claim() == link.stored->theorem.claim()) continue;
      if (inducts && !passes([&] { return establishes(state.context(), link.stored->theorem, state.goal->claim()); }))
        continue;
      return Shortfall{fmt::format("the chain quotes {}, where the step should use the hypothesis", link.stored->name),
                       Nearness::SameClaim};
    }
  }
  return std::nullopt;
}

std::optional<Shortfall> unproved(const Sitting& sitting, const State& state, const Statement& text) {
  const std::optional<Claim> wanted = read_requirement(parse_claim, text, sitting, state);
  if (!state.goal || state.goal->status() != Status::Proved) {
    return Shortfall{state_of_chains(state).value_or("the exercise asks for a proved goal"),
                     nearness_of(state, wanted)};
  }
  if (!wanted) {
    return Shortfall{fmt::format("the claim at {}:{} cannot be read; it may need an unknown that is not defined yet",
                                 text.file, text.line)};
  }
  if (!passes([&] { return establishes(state.context(), *state.goal->outcome.theorem, *wanted); })) {
    return Shortfall{"what you proved is true, but the exercise asks for another claim, or a stronger one",
                     nearness_of(state, wanted)};
  }
  return flaw_of_proof(sitting, *state.goal);
}

std::optional<Shortfall> unexpected(const Sitting& sitting, const State& state, const Statement& text) {
  const Exercise& exercise = *sitting.exercise();
  const std::string wanted = text.text == "not inductive" ? "not-inductive" : text.text;
  if (state.goal && to_string(state.goal->status()) == wanted) {
    return state.goal->outcome.proved() ? flaw_of_proof(sitting, *state.goal) : std::nullopt;
  }
  const std::optional<Term> condition = read_requirement(parse_condition, text, sitting, state);
  if (condition && passes([&] { return Evaluator(state.system).holds(*condition); })) return std::nullopt;
  // The goal has met the other requirements by now.
  const bool names_claim = !exercise.goal.empty() || !exercise.prove.empty();
  const bool defines = condition && unknowns_of(*condition).contains(state.latest);
  return Shortfall{fmt::format("the exercise expects `{}`", text.text), names_claim ? Nearness::SameClaim
                                                                        : defines   ? Nearness::SameUnknown
                                                                                    : Nearness::Unrelated};
}

}  // namespace

std::optional<Shortfall> shortfall(const Sitting& sitting, const State& state) {
  const Exercise& exercise = *sitting.exercise();
  if (auto replaced = replaced_equation(sitting, state)) return replaced;
  for (const Statement& text : exercise.goal) {
    const std::optional<Claim> wanted = read_requirement(parse_claim, text, sitting, state);
    if (state.goal && wanted && passes([&] { return says_the_same(state.system, state.goal->claim(), *wanted); }))
      continue;
    return Shortfall{fmt::format("the goal should be {}", text.text),
                     std::min(nearness_of(state, wanted), Nearness::SameUnknown)};
  }
  for (const Statement& text : exercise.prove) {
    if (auto missing = unproved(sitting, state, text)) return missing;
  }
  for (const Statement& text : exercise.expect) {
    if (auto missing = unexpected(sitting, state, text)) return missing;
  }
  for (const Statement& text : exercise.stops) {
    if (auto missing = unstopped(sitting, state, text)) return missing;
  }
  return std::nullopt;
}

std::optional<Shortfall> shortfall(const Sitting& sitting, const Invocation& call) {
  call.session.renew_effort(kMostEffort);
  const State& state = call.state();
  const Exercise& exercise = *sitting.exercise();
  if (auto missing = shortfall(sitting, state); missing || exercise.use.empty()) return missing;
  const bool asks_more = !exercise.prove.empty() || !exercise.goal.empty() || !exercise.expect.empty();
  if (std::ranges::find(exercise.use, call.command.name, &Statement::text) == exercise.use.end()) {
    return Shortfall{fmt::format("this exercise is about `{}`", exercise.use.front().text),
                     asks_more ? Nearness::SameClaim : Nearness::Unrelated};
  }
  if (asks_more && call.command.name == "calc" && exercise.stops.empty()) {
    if (!call.reached()) return Shortfall{"`calc` has to get there by itself", Nearness::SameClaim};
    if (auto borrowed = borrowed_step(sitting, state)) return borrowed;
  }
  // A goal keeps its verdict when a later tactic gets less far.
  if (asks_more && call.reached() && state.goal && *call.reached() != state.goal->status()) {
    return Shortfall{fmt::format("`{}` has to get there by itself", call.command.name), Nearness::SameClaim};
  }
  return std::nullopt;
}

void adopt_definitions(Sitting& sitting, const State& state) {
  const Exercise& exercise = *sitting.exercise();
  std::set<std::string> names;
  const auto note = [&](auto parse, const std::vector<Statement>& texts) {
    for (const Statement& text : texts) {
      if (const auto reading = read_requirement(parse, text, sitting, state)) names.merge(unknowns_of(*reading));
    }
  };
  note(parse_claim, exercise.prove);
  note(parse_claim, exercise.goal);
  note(parse_condition, exercise.expect);
  Scope& scope = sitting.own.scope;
  for (const Statement& command : exercise.use) {
    if (command.text == "equation" || command.text == "load" || command.text == "import") names.insert(state.latest);
    if (command.text != "let") continue;
    for (const std::string& name : state.abbreviations.keys()) {
      if (!scope.abbreviations.contains(name)) scope.abbreviations.set(name, *state.abbreviations.find(name));
    }
  }
  for (const std::string& name : names) {
    if (state.system.find(name) == nullptr || scope.system.find(name) != nullptr) continue;
    scope.system.define(state.system.at(name));
    sitting.own.by_pupil.insert(name);
  }
}

}  // namespace knaster
