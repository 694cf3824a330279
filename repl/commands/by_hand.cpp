#include "repl/commands/by_hand.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/syntax/printer.hpp"
#include "repl/commands/table.hpp"
#include "repl/io/text.hpp"
#include "repl/session/hand_work.hpp"
#include "repl/session/session.hpp"
#include "repl/tutorial/sitting.hpp"
#include "repl/wording/chains.hpp"

namespace knaster {
namespace {

using End = calc::CheckedChain::End;

const HandWork* work_of(const State& state) { return state.goal ? state.goal->by_hand.get() : nullptr; }

Scope scope_for_chains(const State& state, const calc::Task& task) {
  Scope scope = state.scope(task.whole.names());
  for (const Variable& each : task.parameters.variables) scope.variables.push_back(each.name);
  // A constant that the equation takes to be 1 is 1 here too.
  for (const std::string& name : state.system.reachable(task.claim.functions())) {
    for (const Given& given : state.system.at(name).given) {
      if (given.kind == Given::Kind::Constant && !scope.abbreviations.contains(given.subject))
        scope.abbreviations.set(given.subject, {given.subject, {}, parse_expression(given.value).value});
    }
  }
  return scope;
}

// Those that still stand: an unknown that only a link calls may have a new equation.
std::vector<calc::CheckedChain> finished_chains(const State& state, bool with_latest) {
  const HandWork* work = work_of(state);
  if (work == nullptr) return {};
  std::vector<calc::CheckedChain> chains = work->earlier;
  if (with_latest && work->latest.end == End::Reached) chains.push_back(work->latest);
  const auto is_stale = [&](const calc::Link& link) {
    return !std::ranges::all_of(link.warrant.theorems, [&](const Theorem& t) { return t.holds_in(state.system); });
  };
  std::erase_if(chains, [&](const calc::CheckedChain& chain) {
    return std::ranges::any_of(chain.links, is_stale) || std::ranges::any_of(chain.implied, is_stale);
  });
  return chains;
}

void say_lines(Invocation& call, const std::vector<std::string>& sentences) {
  for (const std::string& each : sentences)
    call.say(wrapped(indented(each, "  "), static_cast<std::size_t>(call.width())));
}

// `before` is the part of the chain that earlier commands gave.
HandWork checked_work(Invocation& call, const calc::Task& task, const std::string& before, const std::string& typed) {
  std::vector<calc::CheckedChain> earlier = finished_chains(call.state(), before.empty());
  const std::string text = before + typed;
  try {
    Reading<WrittenChain> reading =
        parse_chain(text, scope_for_chains(call.state(), task), task.courses[0].modulus.has_value());
    call.reply.notes.insert(call.reply.notes.end(), reading.notes.begin(), reading.notes.end());
    for (const Equation& built_in : reading.definitions) call.change().system.define(built_in);
    calc::CheckedChain latest =
        calc::check_chain(call.context(), task, reading.value, earlier.empty() ? task.ranks : earlier.back().ranks);
    return {std::move(earlier), std::move(latest), std::move(reading.value), text};
  } catch (InputError& error) {
    const bool is_here = error.span.begin >= before.size();
    error.span = is_here ? Span{error.span.begin - before.size(), error.span.end - before.size()} : Span{};
    throw;
  }
}

void finish_goal(Invocation& call, const calc::Task& task, const HandWork& work, const std::string& table) {
  const std::vector<calc::CheckedChain> chains = finished_chains(call.state(), true);
  const calc::Conclusion conclusion = calc::conclude(call.context(), task, chains);
  call.session.renew_effort();
  if (conclusion.outcome) {
    call.apply(*conclusion.outcome);
  } else {
    call.say(call.goal().outcome.proved() ? "the chain holds" : "the chain holds, but the goal needs more",
             Tone::Doubtful);
  }
  call.say(table);
  if (conclusion.outcome || !call.goal().outcome.proved())
    say_lines(call, wording::sentences(task, conclusion, work.earlier.size()));
}

// Someone at the prompt has seen the link fail, and means to correct it. A script's next line is just the next link.
bool corrects_bad_link(const Invocation& call, const HandWork& work) {
  return call.session.confirm && call.session.statement().file.empty() && work.latest.end == End::Broken &&
         std::ranges::none_of(work.written.links, &WrittenChain::Link::dotted);
}

void run_calc(Invocation& call) {
  if (!call.state().goal)
    throw InputError("there is no goal for a chain to prove", {}, "state it first, with `propose`");
  const calc::Task task = calc::task_of(call.context(), call.goal().claim());
  const HandWork* old = work_of(call.state());
  const bool continues = continues_chain(call.arguments.text());
  if (continues && old == nullptr) {
    throw InputError("there is no chain for this line to continue", call.arguments.span(),
                     fmt::format("begin one with `calc {}`", to_string(wording::first_term(task))));
  }
  const std::string typed = call.arguments.empty() ? to_string(wording::first_term(task)) : call.arguments.in_place();
  const bool corrects = continues && corrects_bad_link(call, *old) && !call.arguments.text().starts_with("for");
  const std::string before = corrects ? wording::good_links(old->written, old->latest) : continues ? old->text : "";
  const auto work = std::make_shared<const HandWork>(checked_work(call, task, continues ? before + '\n' : "", typed));
  if (corrects) call.record({fmt::format("calc {}\n{}", before, call.arguments.text())});
  // In a saved script, a blank line keeps it from continuing the answer before, instead of the lesson's own chain.
  if (continues && !corrects && call.state().sitting && old == work_of(*call.state().sitting->given))
    call.record({"", std::string(call.arguments.text())});
  call.change().goal->by_hand = work;
  const calc::CheckedChain& chain = work->latest;
  call.reply.links = wording::marks(task, chain);
  if (!chain.placement.inferred.is(Op::True))
    call.reply.notes.push_back("the chain is taken for " + to_string(chain.placement.inferred));
  const std::string table = wording::table(task, work->written, chain, call.width());
  if (chain.end == End::Reached) return finish_goal(call, task, *work, table);
  call.say(wording::headline(chain), chain.end == End::Broken ? Tone::Bad : Tone::Doubtful);
  call.say(table);
  say_lines(call, wording::sentences(task, chain));
  const auto needs_later_start = [](calc::Fault fault) {
    return fault == calc::Fault::OutsideClaim || fault == calc::Fault::NoValue;
  };
  if (corrects_bad_link(call, *work) && chain.goal_false_at.empty() && !needs_later_start(chain.links.back().fault))
    call.say(fmt::format("  A line that begins with a relation takes the place of link {}.", chain.links.size()),
             Tone::Faint);
}

}  // namespace

bool is_rest_of_chain(std::string_view line, const State& state) {
  const HandWork* work = work_of(state);
  if (line.starts_with("\\begin{")) return work != nullptr && work->written.links.empty();
  return continues_chain(line) && (work != nullptr || (state.goal && !line.starts_with("for")));
}

bool hint_at_chain(Invocation& call, int level) {
  const HandWork* work = work_of(call.state());
  if (work == nullptr || (call.goal().outcome.found() && work->latest.end == End::Reached)) return false;
  const Context context = call.context();
  const calc::Task task = calc::task_of(context, call.goal().claim());
  const calc::CheckedChain& chain = work->latest;
  if (chain.end == End::Reached) {
    const calc::Conclusion conclusion = calc::conclude(context, task, finished_chains(call.state(), true));
    if (conclusion.gaps.empty()) return false;
    call.say("Begin a chain for what is left: " + wording::opening(conclusion.gaps[0]));
    return true;
  }
  const std::optional<calc::NextLink> next = calc::find_next_link(context, task, chain);
  if (!next) {
    call.say(wrapped(wording::dead_end(task, chain), static_cast<std::size_t>(call.width())), Tone::Doubtful);
    return true;
  }
  work->hints_given = level == 0 ? work->hints_given + 1 : level;
  if (work->hints_given == 1) {
    call.say(wording::nudge(*next));
    call.say("`hint` again gives the link.", Tone::Faint);
    return true;
  }
  call.reply.value = wording::line(work->written, chain, *next);
  call.say("Type: " + *call.reply.value);
  return true;
}

Area by_hand_area() {
  return {"Prove",
          {{"calc",
            "calc [E RELATION E RELATION E ... [for CONDITION]]",
            "check your own chain for the induction step, link by link",
            "A chain runs from the goal's left side, at n or at n + 1, to its right side. Each link follows from\n"
            "one thing, with algebra: the equation or a definition, the hypothesis, or a stored theorem. The reply\n"
            "gives each link's reason, and stops at the first that fails. The goal is proved once the chains cover\n"
            "all but its base cases, which are evaluated. A line that begins or ends with a relation continues\n"
            "the chain, and LaTeX can be pasted. `calc` alone begins a chain, and `hint` offers the next link.",
            "H(n) = 2H(n-1) + 1, H(0) = 0\n"
            "propose H(n) = 2^n - 1\n"
            "calc H(n) = 2H(n-1) + 1\n"
            "          = 2(2^(n-1) - 1) + 1\n"
            "          = 2^n - 1 for n >= 1",
            run_calc,
            {},
            false}}};
}

}  // namespace knaster
