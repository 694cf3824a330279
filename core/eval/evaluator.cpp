#include "core/eval/evaluator.hpp"

#include <array>

#include "core/base/effort.hpp"
#include "core/eval/machine.hpp"

namespace knaster {
namespace {

// What one arithmetic leaves undecided is run again in the next.
constexpr std::array kArithmetics = {Arithmetic{128, false}, Arithmetic{256, true}, Arithmetic{1024, false},
                                     Arithmetic{16384, false}};
constexpr std::int64_t kLeastSymbolicEffort = 200 * kMillisecond;
constexpr std::int64_t kEffortOfRecognition = 30 * kMillisecond;
constexpr std::int64_t kCostOfThrowing = 40;

bool is_printable(const Value& value) {
  if (value.is_rational() || value.symbolic() != nullptr) return true;
  const auto [low, high] = value.enclosure();
  return cln::ash(1, 80) * (high - low) <= cln::abs(low);
}

}  // namespace

class Evaluator::State {
 public:
  explicit State(System system) : program{.system = std::move(system)} {}

  // Nothing if this arithmetic does not decide it.
  std::optional<Value> run(std::size_t level, Formula formula, const Point& point) {
    const Arithmetic& arithmetic = kArithmetics.at(level);
    std::unique_ptr<Machine>& machine = machines_.at(level);
    if (!machine) machine = std::make_unique<Machine>(program, arithmetic);
    try {
      if (!arithmetic.symbolic) return machine->run(formula.index, point);
      // Normal forms can grow without bound where more precision would do.
      return within(std::max(kLeastSymbolicEffort, effort_left() / 2),
                    [&] { return machine->run(formula.index, point); });
    } catch (const Undecided&) {
      spend(kCostOfThrowing);
    } catch (const LimitError&) {
      if (!arithmetic.symbolic) throw;
    }
    return std::nullopt;
  }

  Program program;
  std::map<std::pair<std::string, std::size_t>, Formula> calls;

 private:
  std::array<std::unique_ptr<Machine>, kArithmetics.size()> machines_;
};

Evaluator::Evaluator(System system) : state_(std::make_unique<State>(std::move(system))) {}
Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

Evaluator::Formula Evaluator::compile(const Term& term, const std::vector<std::string>& variables) {
  return {state_->program.add_formula(term, variables)};
}

Value Evaluator::value(Formula expression, const Point& point) {
  for (std::size_t level = 0; level < kArithmetics.size(); ++level) {
    if (auto result = state_->run(level, expression, point)) return *std::move(result);
  }
  throw Undecided{};
}

bool Evaluator::holds(Formula condition, const Point& point) {
  return same_rational(value(condition, point), Value::of(1));
}

Value Evaluator::value(const Term& closed) { return value(compile(closed, {}), {}); }

bool Evaluator::holds(const Term& closed) { return holds(compile(closed, {}), {}); }

Value Evaluator::precise_value(const Term& closed) { return precise_value(compile(closed, {}), {}); }

Value Evaluator::precise_value(Formula expression, const Point& point) {
  Value best = value(expression, point);
  for (std::size_t level = 1; level < kArithmetics.size() && !best.is_rational(); ++level) {
    // The search for a rational is a courtesy, so it must not use up the effort of a value that is already known.
    const bool optional = kArithmetics.at(level).symbolic;
    if (!optional && is_printable(best)) break;
    const auto attempt = [&] { return state_->run(level, expression, point); };
    const auto better = optional ? within(kEffortOfRecognition, attempt).value_or(std::nullopt) : attempt();
    if (better) best = *better;
  }
  return best;
}

Value Evaluator::call(const std::string& function, const Point& point) {
  auto found = state_->calls.find({function, point.size()});
  if (found == state_->calls.end()) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < point.size(); ++i) names.push_back(std::to_string(i));
    const Formula formula = compile(knaster::call(function, variables(names)), names);
    found = state_->calls.emplace(std::pair(function, point.size()), formula).first;
  }
  return value(found->second, point);
}

}  // namespace knaster
