#include "repl/session/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/override.hpp"
#include "core/eval/evaluator.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"
#include "repl/session/memory.hpp"
#include "repl/session/verdict.hpp"
#include "repl/wording/trace.hpp"

namespace knaster {
namespace {

void require_text(std::string_view text) {
  if (text.size() > kMaxCommandSize) throw LimitError("the command is longer than the limit of 1 MB");
  if (const std::size_t at = find_invalid_text(text); at != std::string_view::npos) {
    throw InputError(fmt::format("the byte 0x{:02X} is not text in UTF-8", static_cast<unsigned char>(text[at])),
                     {at, at + 1}, "save the file as UTF-8");
  }
}

// Puts the reply of one of a script's commands into that of the whole.
void quote_reply(Invocation& parent, const Statement& statement, Reply reply, bool echo) {
  if (echo) {
    const std::string continued = indented(trimmed(statement.text), kContinuedPrompt);
    parent.say(std::string(kPrompt) + continued.substr(kContinuedPrompt.size()), Tone::Faint);
    // The next step is the script's to show, and the command is on the screen.
    reply.suggestions.clear();
    for (Diagnostic& warning : reply.warnings) {
      warning.file.clear();
      warning.line = 1;
    }
  }
  std::string output = render_output(reply, parent.colour());
  if (output.empty()) return;
  output.pop_back();
  parent.say(std::move(output));
}

// A file that goes on after failures has the first one's error, and the worst one's exit status.
void inherit_error(Reply& whole, const Reply& part) {
  whole.unmet = part.unmet && (whole.ok() || whole.unmet);
  whole.internal = whole.internal || part.internal;
  if (whole.ok()) whole.error = part.error;
}

}  // namespace

Reply Session::execute(const Statement& statement) { return execute(statement, nullptr); }

Reply Session::execute(Handler handler) {
  const Command unnamed = {"", "", "", "", "", handler};
  return execute(Statement{}, &unnamed);
}

Reply Session::execute(const Statement& statement, const Command* unnamed) {
  const std::shared_ptr<State> before = state_;
  const bool was_settled = settled();
  undone_ = 0;
  renew_memory_reserve();
  resume(static_cast<double>(settings.timeout));
  std::optional<StageLog> stages;
  if (settings.trace != 0) stages.emplace();
  Result result = attempt(statement, unnamed);
  limit_.reset();
  if (stages && !stages->root().inner.empty()) result.reply.body.push_back({wording::trace(*stages), Tone::Faint});
  stages.reset();
  if (!result.failure) {
    for (std::size_t i = 0; i < undone_; ++i) {
      journal_.resize(steps_.back().entries);
      steps_.pop_back();
    }
    if (undone_ == 0 && state_ != before) {
      steps_.push_back({before, journal_.size(), std::string(trimmed(statement.text))});
      if (steps_.size() > kUndoDepth) steps_.pop_front();
    }
    if (undone_ == 0) journal_.insert(journal_.end(), result.entries.begin(), result.entries.end());
  }
  while (true) {
    resume();
    try {
      if (state_->goal) summarise(*state_->goal, result.reply);
      if (observer) observer({statement, result.reply, *before, *state_, was_settled});
      return std::move(result.reply);
    } catch (const Interrupted&) {
      continue;  // Ctrl-C came too late to stop the command.
    }
  }
}

Session::Result Session::attempt(const Statement& statement, const Command* unnamed) {
  const std::shared_ptr<State> before = state_;
  const Settings settings_before = settings;
  const bool expected_before = expected_;
  Result result;
  Reply& reply = result.reply;
  reply.line = statement.line;
  renew_effort();
  try {
    result.entries = dispatch(statement, reply, true, unnamed);
  } catch (const Failure& failure) {
    state_ = before;
    settings = settings_before;
    expected_ = expected_before;
    reply.body = failure.evidence;
    reply.warnings.clear();
    reply.value.reset();
    reply.sides.reset();
    reply.order.reset();
    reply.theorem.reset();
    reply.given.clear();
    if (failure.kind == Failure::Kind::Stopped) reply.replies.clear();
    reply.error = failure.diagnostic;
    reply.unmet = failure.kind == Failure::Kind::Unmet;
    reply.internal = failure.kind == Failure::Kind::Internal;
    result.failure = failure;
    if (keep_going && state_->goal && language.ends_goal(reply, *state_->goal)) writable().goal.reset();
  }
  return result;
}

Journal Session::dispatch(const Statement& written, Reply& reply, bool typed, const Command* unnamed) {
  const std::shared_ptr<const State> before = state_;
  const bool was_settled = settled();
  const long effort_before = settings.effort;
  const std::size_t depth = running_.size();
  Statement statement = written;
  try {
    statement.text = language.whole_text(written);
    require_text(statement.text);
    Arguments arguments(statement.text, {0, statement.text.size()});
    const Command& command = unnamed != nullptr ? *unnamed : language.recognise(arguments, *state_, reply);
    if (reply.command.empty()) reply.command = command.name;
    Invocation call(*this, command, statement.text, arguments, reply);
    call.typed_ = typed;
    running_.push_back({&statement, &call});
    (unnamed != nullptr ? unnamed->run : language.run)(call);
    running_.resize(depth);
    // `expect` changes no state, but a saved script needs it where it excuses the goal.
    if (state_ == before && (was_settled || !settled())) return {};
    if (!call.recorded_ && !call.verbatim_ && !call.shortcuts_) return std::move(call.parts_);
    JournalEntry entry = call.own_entry();
    if (entry.typed.empty() && !entry.reading) return {};
    entry.effort_before = effort_before;
    entry.effort_after = settings.effort;
    if (!entry.shortcuts.empty()) {
      entry.before = before;
      entry.after = state_;
    }
    return {std::move(entry)};
  } catch (...) {
    running_.resize(depth);
    throw current_failure(statement);
  }
}

Failure Session::current_failure(const Statement& statement) const {
  const auto here = [&](std::string message, std::string hint, Span span = {}) {
    return Diagnostic{std::move(message), std::move(hint), statement.text, span, statement.line, statement.file};
  };
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const Unmet& error) {
    return {here(error.what(), error.hint, error.span), Failure::Kind::Unmet};
  } catch (const InputError& error) {
    return {here(error.what(), error.hint, error.span)};
  } catch (const Undefined& error) {
    state_->note_failed_run(error);
    const Definition* definition = state_->definitions.find(error.function);
    if (definition == nullptr || error.span.end == 0) return {here(error.what(), "", error.span)};
    return {{error.what(), "", definition->text, error.span, definition->line, definition->file}};
  } catch (const Undecided&) {
    return {here("two irrational numbers are too close to tell apart", "they may be equal")};
  } catch (const OutOfEffort&) {
    return {here(fmt::format("out of effort: the limit is {}", settings.effort),
                 fmt::format("the equation may never end; if it does, try `set effort {}`", settings.effort * 10))};
  } catch (const Interrupted& stop) {
    if (has_run_out_of_memory()) return {here("out of memory; nothing was changed", ""), Failure::Kind::Stopped};
    if (!stop.by_clock) return {here("interrupted; nothing was changed", ""), Failure::Kind::Stopped};
    return {here(fmt::format("out of time: the limit is {} s", settings.timeout), "`set timeout 0` lifts it"),
            Failure::Kind::Stopped};
  } catch (const std::bad_alloc&) {
    return {here("out of memory; nothing was changed", "")};
  } catch (const std::exception& error) {
    return {here(fmt::format("internal error: {}", error.what()), "this is a bug in knaster; nothing was changed"),
            Failure::Kind::Internal};
  } catch (...) {
    return {here("internal error", "this is a bug in knaster; nothing was changed"), Failure::Kind::Internal};
  }
}

std::vector<Paragraph> Session::evidence() const {
  if (settled() || !state_->goal->tried) return {};
  Reply said;
  describe(state_->goal->outcome, said, static_cast<int>(settings.width));
  return said.body;
}

void Session::run_script(Invocation& parent, const std::vector<Statement>& statements, Manner manner) {
  if (script_depth_ >= kMaxScriptDepth) {
    throw LimitError(fmt::format("scripts load each other deeper than the limit of {}", kMaxScriptDepth));
  }
  const Override<int> deeper(script_depth_, script_depth_ + 1);
  const Override<bool> unfinished(finished_, false);  // `quit` ends only the script.
  for (const Statement& statement : statements) {
    if (finished_) break;
    const std::shared_ptr<const State> before = state_;
    const bool was_settled = settled();
    auto [reply, entries, failure] = attempt(statement);
    if (failure && failure->kind == Failure::Kind::Stopped) throw *failure;
    renew_effort(Settings{}.effort);
    if (manner.listed) {
      if (state_->goal) summarise(*state_->goal, reply);
      if (observer) observer({statement, reply, *before, *state_, was_settled});
      parent.reply.replies.push_back(reply);
    }
    if (failure && !(manner.listed && keep_going)) {
      if (failure->evidence.empty()) failure->evidence = evidence();
      throw *failure;
    }
    if (!reply.ok()) inherit_error(parent.reply, reply);
    parent.parts_.insert(parent.parts_.end(), entries.begin(), entries.end());
    quote_reply(parent, statement, std::move(reply), manner.echo);
  }
}

std::shared_ptr<const State> Session::rehearse(const State& start, long effort, const Lines& lines,
                                               std::int64_t deadline) {
  const Override<std::shared_ptr<State>> apart(state_, std::make_shared<State>(start));
  const Override<bool> unexpected(expected_, false);
  const Override<long> as_then(settings.effort, effort);
  for (const std::string& line : lines) {
    if (effort_spent() > deadline) return nullptr;
    const Result result = attempt({line});
    renew_effort(Settings{}.effort);
    if (!result.failure) continue;
    const Failure::Kind kind = result.failure->kind;
    if (kind == Failure::Kind::Stopped || kind == Failure::Kind::Internal) throw *result.failure;
    return nullptr;
  }
  return state_;
}

bool Session::is_running(const std::string& path) const {
  return std::ranges::any_of(running_, [&](const Frame& frame) {
    return !frame.statement->file.empty() && real_path(frame.statement->file) == path;
  });
}

std::vector<Statement> Session::split(std::string_view text, const std::string& file, int first_line) const {
  return split_leniently(text, file, first_line, keep_going ? language.command_names() : Lines{});
}

std::string Session::undo() {
  if (script_depth_ > 0) throw InputError("`undo` cannot step back inside a script that is being loaded");
  if (undone_ == steps_.size()) {
    const bool at_start = (steps_.empty() ? journal_.size() : steps_.front().entries) == 0;
    throw InputError(at_start ? "there is nothing to undo"
                              : fmt::format("`undo` reaches back only {} steps", kUndoDepth));
  }
  const Step& step = steps_[steps_.size() - ++undone_];
  state_ = step.before;
  expected_ = false;
  return step.command;
}

Journal Session::journal() const {
  Journal all = journal_;
  for (const Frame& frame : running_) {
    all.insert(all.end(), frame.invocation->parts_.begin(), frame.invocation->parts_.end());
  }
  return all;
}

void Session::start_grading() {
  grading_ = true;
  steps_.clear();
  journal_.clear();
}

bool Session::settled() const {
  const std::optional<Goal>& goal = state_->goal;
  return !goal || goal->stored || goal->status() == Status::Proved || expected_;
}

void Session::renew_effort(std::optional<long> effort) {
  limit_.emplace(effort.value_or(settings.effort) * kMillisecond);
}

State& Session::writable() {
  if (state_.use_count() > 1) state_ = std::make_shared<State>(*state_);
  return *state_;
}

}  // namespace knaster
