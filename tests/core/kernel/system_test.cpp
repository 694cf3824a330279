// The shortcuts that a system takes at plain unknowns, against walks that take none.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "core/kernel/shape.hpp"

namespace knaster {
namespace {

using Unknowns = std::set<std::string>;
constexpr unsigned kNames = 7;

std::string numbered(std::size_t number) { return "f" + std::to_string(number); }

// Mostly a plain equation that calls lower numbers, so that chains arise; sometimes anything.
Equation random_equation(std::minstd_rand& dice, std::size_t number) {
  Equation equation{numbered(number), {"n"}, dice() % 6 == 0 ? Term(Op::Sqrt, {variable("n")}) : variable("n")};
  for (auto calls = dice() % 3; calls > 0; --calls) {
    const std::size_t callee = dice() % (dice() % 8 == 0 ? kNames : number + 1);
    equation.body = equation.body + call(numbered(callee), {variable("n")});
  }
  if (dice() % 15 == 0) equation.parameters = {{"a" + std::to_string(number)}};
  if (dice() % 15 == 0) equation.sense = Sense::AtMost;
  equation.least = dice() % 15 == 0;
  return equation;
}

// Each grows from an earlier one, as with `undo`.
std::vector<System> random_history(std::minstd_rand& dice) {
  std::vector<System> versions(1);
  while (versions.size() < 14) {
    System next = dice() % 6 == 0 ? versions[dice() % versions.size()] : versions.back();
    next.define(random_equation(dice, (dice() % 4 == 0 ? dice() : next.names().size()) % kNames));
    versions.push_back(next);
  }
  return versions;
}

bool stands_in(const System& part, const System& whole) {
  return std::ranges::all_of(part.names(), [&](const std::string& name) {
    return whole.find(name) != nullptr && whole.at(name) == part.at(name);
  });
}

void expect_shortcuts_right(const System& system) {
  const Unknowns from_tops = system.reachable(system.tops());
  const Unknowns unusual_from_tops = system.reachable_unless_plain(system.tops());
  for (const std::string& name : system.names()) {
    EXPECT_TRUE(from_tops.contains(name));
    EXPECT_NE(unusual_from_tops.contains(name), system.is_plain(name));
    const Unknowns reached = system.reachable({name});
    EXPECT_EQ(system.group_of(name), system.leading_to({name}, reached));
    const Unknowns unusual = system.reachable_unless_plain({name});
    const Unknowns whole = integer_valued(system, {name});
    for (const std::string& each : reached) {
      const Equation* equation = system.find(each);
      const bool usual =
          equation != nullptr && equation->parameters.empty() && equation->sense == Sense::Equal && !equation->least;
      EXPECT_TRUE(usual || unusual.contains(each));
    }
    for (const std::string& each : system.names())
      EXPECT_EQ(IntegerValued(system, {name}).contains(each), whole.contains(each));
  }
}

TEST(System, PlainUnknownsHideNothing) {
  std::minstd_rand dice(1);
  int plain_callers = 0;
  for (int round = 0; round < 300; ++round) {
    for (const System& system : random_history(dice)) {
      expect_shortcuts_right(system);
      plain_callers += system.is_plain("f3") && system.reachable({"f3"}).size() > 2 ? 1 : 0;
    }
  }
  EXPECT_GT(plain_callers, 20);
}

TEST(System, APartStandsExactlyWhereItsEquationsDo) {
  std::minstd_rand dice(2);
  for (int round = 0; round < 300; ++round) {
    const std::vector<System> versions = random_history(dice);
    for (const System& system : versions) {
      const Unknowns roots = {numbered(dice() % kNames), numbered(dice() % kNames)};
      System part = system.part({*roots.begin()}, system.part({*roots.rbegin()}, {}));
      Unknowns wanted = system.reachable(roots);
      std::erase_if(wanted, [&](const std::string& name) { return system.find(name) == nullptr; });
      ASSERT_TRUE(std::ranges::equal(part.names(), wanted));
      expect_shortcuts_right(part);
      for (const System& other : versions) ASSERT_EQ(part.is_part_of(other), stands_in(part, other));
      part.define(random_equation(dice, 1));
      ASSERT_EQ(part.is_part_of(system), stands_in(part, system));
    }
  }
}

}  // namespace
}  // namespace knaster
