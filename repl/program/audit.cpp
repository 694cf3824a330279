#include "repl/program/audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/syntax/printer.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

Diagnostic at_command(const Statement& place, std::string message, std::string hint = "") {
  const Span whole = Arguments(place.text, {0, place.text.size()}).span();
  return {std::move(message), std::move(hint), place.text, whole, place.line, place.file};
}

// These work the goal into another claim, which is then what it has become.
bool mends_goal(const std::string& command) { return command == "repair" || command == "fit" || command == "auto"; }

bool has_failed_part(const Reply& reply) { return !std::ranges::all_of(reply.replies, &Reply::ok); }

std::string place_of(const Diagnostic& diagnostic) {
  if (diagnostic.file.empty() && diagnostic.source.empty()) return "";
  return fmt::format("{}{}", diagnostic.file.empty() ? "line " : printable(diagnostic.file) + ':',
                     diagnostic.position().first);
}

}  // namespace

void Audit::observe(const CommandEvent& event) {
  const Reply& reply = event.reply;
  if (!reply.ok() && !has_failed_part(reply)) rows_.push_back({*reply.error});
  if (!reply.replies.empty()) return;  // The file's commands were seen one by one.
  follow_goal(event);
  goal_has_failed_ = goal_has_failed_ || reply.unmet;
  if (reply.theorem) note_theorem(event);
  if (!reply.theorem && event.after.theorems.size() < event.before.theorems.size()) note_dropped_theorems(event);
}

void Audit::follow_goal(const CommandEvent& event) {
  const std::optional<Goal>& old = event.before.goal;
  const std::optional<Goal>& now = event.after.goal;
  if (old && now && (old->claim() == now->claim() || mends_goal(event.reply.command))) {
    if (old->claim() != now->claim() || old->status() != now->status()) goal_has_failed_ = false;
    return;
  }
  // A lesson moves from goal to goal by its own rules.
  const bool is_excused = event.was_settled || goal_has_failed_ || event.reply.command == "undo" ||
                          event.before.sitting || event.after.sitting;
  if (strict_ && old && !is_excused) {
    const std::string status = to_string(old->status());
    fault(at_command(goal_place_, fmt::format("the goal is left {}, not proved: {}", status, to_string(old->claim())),
                     fmt::format("prove it, or follow it with `expect {}`", status)));
  }
  goal_place_ = event.statement;
  goal_has_failed_ = false;
}

void Audit::note_theorem(const CommandEvent& event) {
  const std::string& name = *event.reply.theorem;
  const NamedTheorem* stored = event.after.theorems.find(name);
  if (stored == nullptr) return;  // A lesson has moved on.
  const Theorem& theorem = stored->theorem;
  const std::vector<std::string>& given = event.reply.given;
  const bool conditional = !theorem.assumptions().empty();
  const std::string status = conditional ? "conditional" : "proved";
  rows_.push_back({at_command(event.statement, to_string(theorem.claim())), name, status, given});
  if (!strict_) return;
  if (conditional) {
    fault(at_command(
        event.statement,
        fmt::format("{} is conditional: it holds if {} terminates", name, fmt::join(theorem.assumptions(), " and ")),
        "prove that with `terminates`, in place of `assume`"));
  }
  if (!given.empty()) {
    fault(at_command(event.statement, fmt::format("{} holds only given {}", name, fmt::join(given, " and ")),
                     "state that in the equation"));
  }
  const NamedTheorem* earlier = event.before.theorems.find(name);
  if (earlier != nullptr && earlier->theorem.claim() != theorem.claim()) {
    fault(
        at_command(event.statement,
                   fmt::format("the name {} is used again: it stood for {}", name, to_string(earlier->theorem.claim())),
                   "choose another name"));
  }
}

void Audit::note_dropped_theorems(const CommandEvent& event) {
  std::vector<std::string> dropped;
  for (const NamedTheorem& old : event.before.theorems.all()) {
    if (event.after.theorems.find(old.name) != nullptr) continue;
    dropped.push_back(old.name);
    const std::string claim = to_string(old.theorem.claim());
    for (SummaryRow& row : rows_) {
      if (!row.theorem.empty() && row.place.message == claim) row.status = "dropped";
    }
  }
  const std::string& command = event.reply.command;
  if (!strict_ || command == "undo" || command == "tutorial" || event.before.sitting) return;
  fault(at_command(event.statement,
                   fmt::format("this drops {}: {}", counted(dropped.size(), "theorem"), fmt::join(dropped, ", ")),
                   "give the new equation a name of its own"));
}

void Audit::note_undefined_unknowns(const State& state) {
  for (const std::string& name : state.system.names()) {
    const Definition* definition = state.definitions.find(name);
    std::set<std::string> reported;
    for (const Term& call : subterms(state.system.at(name).body, Op::Call)) {
      if (state.system.find(call.name()) != nullptr || !reported.insert(call.name()).second) continue;
      Diagnostic diagnostic = {fmt::format("{} calls {}, which is never defined", name, call.name())};
      if (definition != nullptr) {
        diagnostic = {diagnostic.message, "", definition->text, call.span(), definition->line, definition->file};
      }
      fault(diagnostic);
    }
  }
}

void Audit::note_unread(const std::string& input) {
  if (strict_) fault({fmt::format("`quit` ended the run before {}", input), "remove it from the script"});
}

std::vector<Diagnostic> Audit::close(const Session& session, bool reached_end) {
  const std::optional<Goal>& goal = session.state().goal;
  if (!reached_end) return faults_;
  if (!session.settled() && !goal_has_failed_) {
    const std::string message = fmt::format("the last goal is {}, not proved", to_string(goal->status()));
    Diagnostic diagnostic = at_command(goal_place_, message);
    if (diagnostic.file.empty()) diagnostic.span = {};
    fault(diagnostic);
  }
  if (strict_) note_undefined_unknowns(session.state());
  return faults_;
}

void Audit::fault(Diagnostic diagnostic) {
  rows_.push_back({diagnostic});
  faults_.push_back(std::move(diagnostic));
}

std::vector<Paragraph> as_table(const std::vector<SummaryRow>& rows) {
  std::size_t width = 0;
  for (const SummaryRow& row : rows) width = std::max(width, display_width(place_of(row.place)));
  std::vector<Paragraph> table;
  std::size_t theorems = 0;
  std::size_t failures = 0;
  for (const auto& [place, theorem, status, given] : rows) {
    failures += theorem.empty() ? 1 : 0;
    theorems += theorem.empty() || status == "dropped" ? 0 : 1;
    std::string text =
        theorem.empty() ? place.message.substr(0, place.message.find('\n')) : theorem + ": " + place.message;
    if (!given.empty()) text += fmt::format(", given {}", fmt::join(given, " and "));
    table.push_back(
        {fmt::format("{:{}}  {:11}  {}", place_of(place), width, theorem.empty() ? "failed" : status, printable(text)),
         theorem.empty()                       ? Tone::Bad
         : status == "proved" && given.empty() ? Tone::Plain
                                               : Tone::Doubtful});
  }
  table.push_back({fmt::format("{}, {}", counted(theorems, "theorem"), counted(failures, "failure")),
                   failures == 0 ? Tone::Good : Tone::Bad});
  return table;
}

}  // namespace knaster
