// Counted effort. Every loop that can run long calls `spend`, so that work ends at the same place on every
// machine and can be interrupted. A unit is about a tenth of a microsecond.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace knaster {

inline constexpr std::int64_t kMillisecond = 10'000;
inline constexpr std::int64_t kDefaultEffort = 8'000 * kMillisecond;

// Neither derives from std::exception, so that a handler for errors cannot swallow them.
struct OutOfEffort {};
struct Interrupted {
  bool by_clock = false;
};

namespace effort_detail {
inline std::int64_t spent = 0;
inline std::int64_t next_poll = 0;
void poll();
}  // namespace effort_detail

// Throws OutOfEffort past the innermost EffortLimit, and Interrupted after `interrupt` or past the deadline.
inline void spend(std::int64_t units) {
  effort_detail::spent += units;
  if (effort_detail::spent >= effort_detail::next_poll) effort_detail::poll();
}
inline std::int64_t effort_spent() { return effort_detail::spent; }
std::int64_t effort_left();

// While it lives, at most `units` more may be spent, and no more than the enclosing limit allows.
class EffortLimit {
 public:
  explicit EffortLimit(std::int64_t units);
  EffortLimit(const EffortLimit&) = delete;
  EffortLimit& operator=(const EffortLimit&) = delete;
  ~EffortLimit();

 private:
  std::int64_t enclosing_;
};

// The result of `work`, or nothing if it needs more than `units` or than is left.
template <typename Work>
auto within(std::int64_t units, Work&& work) -> std::optional<decltype(work())> {
  try {
    const EffortLimit limit(units);
    return work();
  } catch (const OutOfEffort&) {
    return std::nullopt;
  }
}

// Safe in a signal handler. Every `spend` then throws until `resume`.
void interrupt();
// Clears an interruption, and sets the clock to `seconds` from now (0: no clock).
void resume(double seconds = 0);

// Says what long work is doing. The observer is called with the latest text about once a millisecond of effort.
void set_activity(std::string text);
void observe_activity(std::function<void(const std::string&)> observer);

}  // namespace knaster
