// Random transition systems. Each bound that is proved is held against the longest run that a plain search finds,
// which reads the rules themselves, and not the equations that the reader makes of them.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <array>
#include <numeric>

#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/syntax/koat/koat.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/strategy/loops/loops.hpp"
#include "tests/soundness/dice.hpp"
#include "tests/soundness/settings.hpp"

namespace knaster::soundness {
namespace {

constexpr std::size_t kProgramVariables = 3;
constexpr std::array kColumnNames = {"a", "b", "c", "u", "1"};  // u is chosen freely.
constexpr int kWidestChoice = 3;
constexpr int kWidestInput = 6;
constexpr int kInputsTried = 12;
constexpr long kLongestRun = 400;
constexpr long kLargestValue = 1'000'000;
constexpr std::size_t kMostStatesSeen = 4000;
constexpr long kEndless = 1'000'000'000;

using Values = std::array<long, kProgramVariables>;
using Form = std::array<long, kColumnNames.size()>;

struct RandomRule {
  int source;
  int target;
  std::array<Form, kProgramVariables> update;
  std::vector<Form> guards = {};  // Each is positive.
};

std::string text_of_form(const Form& form) {
  std::string text = "0";
  for (std::size_t i = 0; i < form.size(); ++i) {
    if (form[i] != 0) text += fmt::format(" + {}*{}", form[i], kColumnNames[i]);
  }
  return text;
}

// It mostly moves a variable towards the end that its guard sets, and does something to the others.
RandomRule random_rule(Dice& dice, int source, int target) {
  RandomRule rule{source, target, {}};
  for (std::size_t i = 0; i < kProgramVariables; ++i) {
    rule.update[i][i] = dice.one_in(6) ? 0 : 1;
    if (dice.one_in(5)) rule.update[i][dice.below(kProgramVariables + 1)] += dice.pick<long>({1, 1, -1});
    if (dice.one_in(4)) rule.update[i].back() = dice.between(-2, 2);
  }
  for (int count = dice.between(target > source ? 0 : 1, 2); count > 0; --count) {
    const std::size_t counter = dice.below(kProgramVariables);
    const int sign = dice.one_in(3) ? -1 : 1;
    Form& guard = rule.guards.emplace_back();
    guard[counter] = sign;
    guard.back() = dice.between(-2, 3);
    if (dice.one_in(2)) guard[dice.below(kProgramVariables + 1)] -= sign;
    if (count > 1 || dice.one_in(8)) continue;
    rule.update[counter] = {};
    rule.update[counter][counter] = 1;
    rule.update[counter].back() = -sign * dice.between(1, 2);
  }
  return rule;
}

std::vector<RandomRule> random_rules(Dice& dice) {
  const int locations = dice.between(1, 3);
  std::vector<RandomRule> rules;
  for (int i = 0; i < locations; ++i) rules.push_back(random_rule(dice, i, i + 1));
  // A nest: each rule counts one variable down, and adds to the next one or sets it.
  const std::size_t depth = dice.one_in(2) ? 0 : 2 + dice.below(2);
  for (std::size_t level = 0; level < depth; ++level) {
    const int location = dice.one_in(3) ? locations : 1;
    RandomRule rule{location, location, {}, {{}}};
    for (std::size_t i = 0; i < kProgramVariables; ++i) rule.update[i][i] = 1;
    rule.guards[0][level] = 1;
    rule.update[level].back() = -dice.between(1, 2);
    if (const std::size_t next = level + 1; next < kProgramVariables) {
      rule.update[next][next] = dice.between(0, 1);
      rule.update[next][dice.below(next)] = dice.pick<long>({1, 1, 2, -1});
    }
    rules.push_back(rule);
  }
  for (int count = depth == 0 ? dice.between(1, 3) : dice.between(0, 1); count > 0; --count) {
    const int source = dice.between(1, locations);
    rules.push_back(random_rule(dice, source, dice.between(1, source)));
  }
  return rules;
}

std::string file_of(const std::vector<RandomRule>& rules) {
  std::string text = "(STARTTERM (FUNCTIONSYMBOLS l0))\n(VAR a b c u)\n(RULES\n";
  for (const RandomRule& rule : rules) {
    text += fmt::format("  l{}(a, b, c) -> l{}({}, {}, {}) :|: TRUE", rule.source, rule.target,
                        text_of_form(rule.update[0]), text_of_form(rule.update[1]), text_of_form(rule.update[2]));
    for (const Form& guard : rule.guards) text += " && " + text_of_form(guard) + " > 0";
    text += '\n';
  }
  return text + ")\n";
}

class LongestRun {
 public:
  explicit LongestRun(const std::vector<RandomRule>& rules) : rules_(rules) {}

  // Some run is this long. One that comes back to a state is endless.
  long from(int location, const Values& values, long depth = 0) {
    const auto is_large = [](long value) { return std::abs(value) > kLargestValue; };
    if (depth > kLongestRun || lengths_.size() > kMostStatesSeen || std::ranges::any_of(values, is_large)) return 0;
    const auto [known, is_new] = lengths_.try_emplace({location, values}, kEndless);
    if (!is_new) return known->second;
    long longest = 0;
    for (const RandomRule& rule : rules_) {
      for (long choice = -kWidestChoice; rule.source == location && choice <= kWidestChoice; ++choice) {
        const Form point = {values[0], values[1], values[2], choice, 1};
        const auto at = [&](const Form& form) {
          return std::inner_product(form.begin(), form.end(), point.begin(), 0L);
        };
        if (!std::ranges::all_of(rule.guards, [&](const Form& guard) { return at(guard) > 0; })) continue;
        const Values next = {at(rule.update[0]), at(rule.update[1]), at(rule.update[2])};
        longest = std::max(longest, 1 + from(rule.target, next, depth + 1));
      }
    }
    return known->second = longest;
  }

 private:
  const std::vector<RandomRule>& rules_;
  std::map<std::pair<int, Values>, long> lengths_;
};

TEST(Programs, NoRunIsLongerThanItsBound) {
  const std::int64_t first = setting("KNASTER_SEED", 1);
  const std::int64_t cases = setting("KNASTER_CASES", 60);
  std::map<int, int> degrees;
  int attained = 0;
  int not_certified = 0;
  for (std::int64_t seed = first; seed < first + cases; ++seed) {
    Dice dice(static_cast<std::uint64_t>(seed));
    const std::vector<RandomRule> rules = random_rules(dice);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, file_of(rules)));
    Context context;
    for (const Equation& each : parse_koat(file_of(rules)).value) context.system.define(each);
    const ProgramBound found = [&] {
      const EffortLimit limit(setting("KNASTER_EFFORT", 100) * kMillisecond);
      return bound_program(context, "l0");
    }();
    if (found.reason.as<reason::Error>() != nullptr) ++not_certified;
    if (!found.upper) continue;
    ++degrees[found.degree];
    const Bound& bound = found.upper->theorem->claim().bounds.at(0);
    bool is_attained = false;
    for (int input = 0; input < kInputsTried; ++input) {
      Values values;
      Substitution point = {{"x", 0}};  // The argument of a start that needs none.
      for (std::size_t i = 0; i < values.size(); ++i)
        point[kColumnNames[i]] = to_integer(values[i] = dice.between(-kWidestInput, kWidestInput));
      const Rational most = Evaluator(System()).precise_value(substitute(bound.value, point)).rational();
      const Integer longest = to_integer(LongestRun(rules).from(0, values));
      ASSERT_TRUE(longest <= most) << fmt::format("{} at {}", to_string(bound), fmt::join(values, ", "));
      is_attained = is_attained || (longest == most && longest > to_integer(std::ssize(rules)));
    }
    attained += is_attained ? 1 : 0;
  }
  fmt::print("of {} programs, proved by degree: {}; attained in a loop: {}; found but not proved: {}\n", cases, degrees,
             attained, not_certified);
  if (cases >= 50) {
    EXPECT_GT(degrees[1], cases / 10);
    EXPECT_GT(degrees[2], 0);
    EXPECT_GT(attained, 0);
  }
}

}  // namespace
}  // namespace knaster::soundness
