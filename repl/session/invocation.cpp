#include "repl/session/invocation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/syntax/printer.hpp"
#include "repl/io/files.hpp"
#include "repl/io/spelling.hpp"
#include "repl/io/text.hpp"
#include "repl/session/certify.hpp"
#include "repl/session/session.hpp"
#include "repl/session/verdict.hpp"
#include "repl/wording/wording.hpp"

namespace knaster {
namespace {

bool is_decided(Status status) {
  return status == Status::Proved || status == Status::Conditional || status == Status::Refuted;
}

// Ways to the outcome that spare the search for its proof, or at least that for its claim.
std::vector<Lines> shortcuts_to(const Outcome& outcome, bool claim_is_goal) {
  if (!outcome.proved()) return {};
  std::vector<Lines> ways;
  if (!outcome.commands.empty()) ways.emplace_back();
  for (const TacticCall& each : outcome.commands) ways.back().push_back(wording::command(each));
  if (claim_is_goal) return ways;
  ways.push_back({"auto"});
  for (Lines& way : ways) way.insert(way.begin(), "propose " + to_string(outcome.claim));
  return ways;
}

}  // namespace

Invocation::Invocation(Session& owner, const Command& entry, std::string_view text, Arguments rest, Reply& answer)
    : session(owner), command(entry), arguments(rest), reply(answer), text_(text) {}

const State& Invocation::state() const {
  if (lent_.empty() || lent_.back() != session.state_) lent_.push_back(session.state_);
  return *session.state_;
}

State& Invocation::change() {
  verbatim_ = true;
  return session.writable();
}

const Goal& Invocation::goal() const {
  const State& current = state();
  if (current.goal) return *current.goal;
  const Bound example = bound_on(subject(), Relation::AtMost, variable("..."));
  throw InputError("there is no goal", {}, fmt::format("set one with `propose {}`", to_string(example)));
}

const Equation& Invocation::unknown(const Arguments& name) const {
  const State& current = state();
  if (name.text().find('=') != std::string_view::npos) {
    throw InputError("expected the name of an unknown", name.span(),
                     fmt::format("type the equation on a line of its own, and then `{}`", command.name));
  }
  if (current.latest.empty()) {
    throw InputError("there is no equation yet", name.empty() ? Span{} : name.span(),
                     "type one, such as `T(n) = 2T(n/2) + n, T(1) = 1`, or pick one from `show library`");
  }
  const std::string wanted = name.empty() ? current.latest : std::string(name.text());
  if (const Equation* equation = current.system.find(wanted)) return *equation;
  const std::vector<std::string> names = current.system.names();
  throw InputError(fmt::format("no equation defines `{}`", wanted), name.span(),
                   did_you_mean(wanted, names, fmt::format("there are equations for {}", fmt::join(names, ", "))));
}

const Equation& Invocation::subject() const {
  const State& current = state();
  if (current.goal) {
    const Claim& claim = current.goal->claim();
    if (!claim.bounds.empty()) return current.system.at(claim.bounds.front().function);
    if (const std::set<std::string> names = claim.functions(); !names.empty()) return current.system.at(*names.begin());
  }
  return unknown(Arguments(text_, {}));
}

Scope Invocation::open_scope() const {
  const State& current = state();
  if (!current.goal) return current.scope(subject().variables);
  const Claim& claim = current.goal->claim();
  return current.scope(claim.proposition ? claim.proposition->names() : claim.bounds.front().variables);
}

void Invocation::install(const Equation& built_in) {
  if (state().system.find(built_in.name) == nullptr) change().system.define(built_in);
}

void Invocation::require(const Arguments& part) const {
  if (!part.empty()) return;
  throw misuse(fmt::format("`{}` needs more here", command.name), {part.span().begin, part.span().begin + 1});
}

InputError Invocation::misuse(const std::string& message, Span place) const {
  return InputError(message, place, fmt::format("write `{}`", fmt::join(split_lines(command.usage), "`\nor `")));
}

bool Invocation::colour() const { return session.settings.colour != 0; }

int Invocation::width() const { return static_cast<int>(session.settings.width); }

void Invocation::apply(Outcome outcome) {
  // The tactic may have used up all the effort, and writing its numbers takes some.
  session.renew_effort();
  outcome = certified(state(), std::move(outcome));
  session.renew_effort();
  reached_ = outcome.status();
  describe(outcome, reply, width());
  const std::optional<Goal>& old = state().goal;
  const bool same_claim = old && old->claim() == outcome.claim;
  if (same_claim && is_decided(old->status()) && !is_decided(outcome.status())) {
    reply.notes.push_back(fmt::format("the goal stays {}, as it was before", to_string(old->status())));
    return;
  }

  shortcuts_ = shortcuts_to(outcome, same_claim);
  const bool continues = old && (same_claim || !old->stored) && old->claim().functions() == outcome.claim.functions();
  Claim proposed = continues ? old->proposed : outcome.claim;
  const bool stored = same_claim && old->stored && old->status() == outcome.status();
  session.expected_ = false;
  Goal goal{std::move(outcome), true, stored, std::move(proposed)};
  if (same_claim) goal.by_hand = old->by_hand;
  session.writable().goal = std::move(goal);
}

void Invocation::run(const std::string& other) {
  const Statement& place = session.statement();
  const Journal entries = session.dispatch({other, place.line, place.file}, reply, false);
  parts_.insert(parts_.end(), entries.begin(), entries.end());
}

void Invocation::record(FileUse reading, std::optional<Lines> contents) {
  recorded_ = JournalEntry{{}, std::move(reading)};
  if (contents) recorded_->shortcuts = {std::move(*contents)};
}

JournalEntry Invocation::own_entry() const {
  if (recorded_) return *recorded_;
  JournalEntry entry{{std::string(trimmed(text_))}};
  const bool is_shortest = !shortcuts_ || shortcuts_->empty() || shortcuts_->front() == entry.typed;
  if (!is_shortest && !verbatim_) entry.shortcuts = *shortcuts_;
  return entry;
}

void Invocation::write_file(const std::string& path, const std::string& content, bool force) {
  if (session.grading())
    return say(fmt::format("did not write {}: a script that is being graded writes no files", path));
  const std::string real = real_path(path);
  if (!force && !session.written_.contains(real) && file_exists(path)) {
    if (!session.confirm) {
      throw InputError(fmt::format("{} already exists", path), {},
                       "choose another name, or put `--force` before it to replace the file");
    }
    if (!session.confirm(fmt::format("{} already exists. Replace it?", path))) {
      say(fmt::format("kept {} as it was", path));
      return;
    }
  }
  write_atomically(path, content);
  session.written_.insert(real);
  say("wrote " + path);
}

}  // namespace knaster
