#include "core/base/effort.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <utility>

namespace knaster {
namespace {

using Clock = std::chrono::steady_clock;

std::int64_t last_unit = std::numeric_limits<std::int64_t>::max() / 2;
std::atomic<bool> interrupted = false;
std::optional<Clock::time_point> deadline;
std::string activity;
std::function<void(const std::string&)> activity_observer;

}  // namespace

void effort_detail::poll() {
  if (interrupted) throw Interrupted{};
  if (deadline && Clock::now() > *deadline) throw Interrupted{true};
  if (spent > last_unit) throw OutOfEffort{};
  next_poll = std::min(spent + kMillisecond, last_unit + 1);
  if (activity_observer) activity_observer(activity);
}

std::int64_t effort_left() { return std::max<std::int64_t>(0, last_unit - effort_detail::spent); }

EffortLimit::EffortLimit(std::int64_t units) : enclosing_(last_unit) {
  if (units < effort_left()) last_unit = effort_detail::spent + units;
  effort_detail::next_poll = std::min(effort_detail::next_poll, last_unit + 1);
}

EffortLimit::~EffortLimit() { last_unit = enclosing_; }

void interrupt() { interrupted = true; }

void resume(double seconds) {
  interrupted = false;
  deadline.reset();
  activity.clear();
  if (seconds > 0) {
    const std::chrono::duration<double> wait(std::min(seconds, 1e9));
    deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
  }
}

void set_activity(std::string text) { activity = std::move(text); }

void observe_activity(std::function<void(const std::string&)> observer) { activity_observer = std::move(observer); }

}  // namespace knaster
