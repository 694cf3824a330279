#include "core/kernel/master.hpp"

#include <gtest/gtest.h>

#include "core/base/effort.hpp"
#include "core/kernel/orders.hpp"
#include "core/syntax/parser.hpp"
#include "tactics/prover/growth/direct.hpp"
#include "tactics/synthesis/growth/divide.hpp"

namespace knaster {
namespace {

constexpr const char* kHalves = "f(n) = { 1 if n = 1; 2*f(floor(n/2)) + n otherwise } for n >= 1";

// An equation and a claim, with the form that the equation has when the claim's order is that of this case.
struct MasterTrial {
  MasterTrial(const std::string& equation, const std::string& text, int sign, std::optional<Term> exponent = {}) {
    system.define(parse_equations(equation, {}).value.at(0));
    claim = parse_claim(text, {system}).value;
    form = division_of(system.at("f"), "n").value();
    form.sign = sign;
    form.exponent = std::move(exponent);
    form.claimed = power_log_of(claim.bounds[0].value, variable("n")).value();
  }

  [[nodiscard]] std::optional<MasterCertificate> certificate() const {
    const auto premises = master_premises(system, claim.bounds[0], form);
    if (!premises) return std::nullopt;
    const auto conditions = prove_directly(system, premises->conditions, {});
    const auto sign = prove_directly(system, premises->sign, {.ranks = {{"f", {variable("n")}}}});
    const auto recurrence = sign ? prove_directly(system, premises->recurrence, {.premises = {*sign}}) : std::nullopt;
    if (!conditions || !recurrence) return std::nullopt;
    return MasterCertificate{form, *sign, *recurrence, *conditions};
  }
  [[nodiscard]] bool accepts(const std::optional<MasterCertificate>& part) const {
    return part && std::holds_alternative<Theorem>(OrderRules::by_master_theorem(system, claim, {*part}));
  }
  [[nodiscard]] bool proves() const { return accepts(certificate()); }

  System system;
  Claim claim;
  MasterForm form;
  EffortLimit limit{kDefaultEffort};
};

std::string halves_with(const std::string& step) { return "f(n) = { 1 if n <= 3; " + step + " otherwise } for n >= 1"; }

TEST(Master, GivesEachRowOfItsTable) {
  EXPECT_TRUE(MasterTrial(kHalves, "f(n) = Theta(n*log2(n))", 0).proves());
  EXPECT_TRUE(MasterTrial(kHalves, "f(n) = O(n^2)", 0).proves());
  EXPECT_TRUE(MasterTrial(halves_with("4*f(ceil(n/2)) + n"), "f(n) = Theta(n^2)", 1, 2).proves());
  EXPECT_TRUE(MasterTrial(halves_with("f(floor(n/2)) + n"), "f(n) = Theta(n)", -1).proves());
  EXPECT_TRUE(MasterTrial(halves_with("2*f(floor(n/2)) + n/ln(n)"), "f(n) = Theta(n*ln(ln(n)))", 0).proves());
  EXPECT_TRUE(MasterTrial(halves_with("2*f(floor(n/2)) + n/ln(n)^2"), "f(n) = Theta(n)", 0).proves());
}

TEST(Master, RejectsTheWrongCaseOrOrder) {
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) = Theta(n)", -1).proves());
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) = Theta(n)", 1, 1).proves());
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) = Theta(n^2)", 1, 2).proves());
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) = O(n)", 0).proves());
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) = Omega(n^2)", 0).proves());
  EXPECT_FALSE(MasterTrial(kHalves, "f(n) ~ n*log2(n)", 0).proves());
  MasterTrial misread(kHalves, "f(n) = Theta(n^2)", 0);
  misread.form.claimed = {1, 1};
  EXPECT_FALSE(misread.proves());
}

TEST(Master, RejectsAFormThatIsNotTheEquations) {
  MasterTrial rate(kHalves, "f(n) = Theta(n)", -1);
  rate.form.calls[0].rate = ratio(1, 3);
  EXPECT_FALSE(rate.proves());
  rate.form.slack = variable("n");
  EXPECT_FALSE(rate.proves());
  MasterTrial weight(kHalves, "f(n) = Theta(n)", -1);
  weight.form.calls[0].weight = 1;
  EXPECT_FALSE(weight.proves());
  MasterTrial cost(kHalves, "f(n) = Theta(n^2)", -1);
  cost.form.costs[0].size.degree = 2;
  EXPECT_FALSE(cost.proves());
}

// Each form is the equation's, and would give a false order.
TEST(Master, RejectsCallsThatDoNotShrinkAndCostsThatDoNotLead) {
  const Term n = variable("n");
  MasterTrial by_one(halves_with("f(floor(n/2)) + 1"), "f(n) = Theta(ln(n))", 0);
  EXPECT_TRUE(by_one.proves());
  by_one.system.define(parse_equations(halves_with("f(n - 1) + 1"), {}).value.at(0));
  by_one.form.calls = {{1, 1, n - 1}};
  by_one.form.slack = 1;
  EXPECT_FALSE(by_one.proves());

  MasterTrial absent(kHalves, "f(n) = Theta(n^2)", -1);
  absent.form.costs = {{0, n * n, {2}}, {1, n, {1}}};
  EXPECT_FALSE(absent.proves());
  absent.form.costs = {{1, n * n, {2}}, {-1, n * n, {2}}, {1, n, {1}}};
  EXPECT_FALSE(absent.proves());

  MasterTrial outgrown(halves_with("f(floor(n/2)) + n + n^2"), "f(n) = Theta(n)", -1);
  outgrown.form.costs = {{1, n, {1}}, {1, n * n, {2}}};
  EXPECT_FALSE(outgrown.proves());

  MasterTrial tied(kHalves, "f(n) = Theta(n)", -1, 1);
  tied.form.by_exponent = true;
  EXPECT_FALSE(tied.proves());
}

TEST(Master, RejectsANegativeWeight) {
  MasterTrial split(kHalves, "f(n) = Theta(n*log2(n))", 0);
  split.form.calls.push_back(split.form.calls[0]);
  split.form.calls[0].weight = split.form.calls[1].weight = 1;
  EXPECT_TRUE(split.proves());
  split.form.calls[0].weight = 3;
  split.form.calls[1].weight = -1;
  EXPECT_FALSE(split.proves());
}

TEST(Master, NeedsItsSigns) {
  // The first is 0 everywhere, and the second 1.
  EXPECT_FALSE(
      MasterTrial("f(n) = { 0 if n = 1; 2*f(floor(n/2)) otherwise } for n >= 1", "f(n) = Theta(n)", 1, 1).proves());
  EXPECT_FALSE(MasterTrial(halves_with("2*f(floor(n/2)) - 1"), "f(n) = Theta(n)", 1, 1).proves());
  EXPECT_FALSE(
      MasterTrial("f(n) <= { 1 if n = 1; f(floor(n/2)) + n otherwise } for n >= 1", "f(n) = Theta(n)", -1).proves());
}

TEST(Master, CoversOnlyTheParametersOfItsCase) {
  const std::string general = "f(n) = { 1 if n = 1; a*f(floor(n/2)) + n otherwise } for n >= 1";
  const MasterTrial light(general, "f(n) = Theta(n) for a < 2", -1);
  const auto certificate = light.certificate();
  EXPECT_TRUE(light.accepts(certificate));
  const MasterTrial all(general, "f(n) = Theta(n) for a <= 2", -1);
  EXPECT_FALSE(all.proves());
  EXPECT_FALSE(all.accepts(certificate));
  EXPECT_FALSE(
      MasterTrial("f(n) = { 1 if n = 1; a*f(floor(n/2)) + n^2 otherwise } for n >= 1", "f(n) = Theta(n) for a < 2", -1)
          .accepts(certificate));
}

}  // namespace
}  // namespace knaster
