#include "core/syntax/koat/koat.hpp"

#include <gtest/gtest.h>

#include "core/syntax/printer.hpp"

namespace knaster {
namespace {

std::string koat_file(const std::string& rules) {
  return "(GOAL COMPLEXITY)\n(STARTTERM (FUNCTIONSYMBOLS f))\n(VAR a b u w N Z)\n(RULES\n" + rules + "\n)\n";
}

// Each equation must read back as itself.
std::string equations_for(const std::string& rules) {
  const std::vector<Equation> equations = parse_koat(koat_file(rules)).value;
  Scope scope;
  for (const Equation& equation : equations) scope.system.define(equation);
  std::string text;
  for (const Equation& equation : equations) {
    EXPECT_EQ(to_string(parse_equations(to_string(equation), scope).value.at(0)), to_string(equation));
    text += (text.empty() ? "" : "\n") + to_string(call(equation.name, variables(equation.variables))) + " = " +
            to_string(equation.body);
  }
  return text;
}

// The text that the error underlines, and its message.
std::string koat_error(const std::string& file) {
  try {
    parse_koat(file);
  } catch (const InputError& error) {
    return file.substr(error.span.begin, error.span.end - error.span.begin) + ": " + error.what();
  }
  return "no error";
}

TEST(Koat, ReadsEachFormOfRule) {
  const std::string countdown = "f(a) = { 1 + f(a-1) if a > 0; 0 otherwise }";
  EXPECT_EQ(equations_for("f(a) -> Com_1(f(a - 1)) :|: a > 0"), countdown);
  EXPECT_EQ(equations_for("f(a) -> f(a-1) [ a > 0 ]  # the same"), countdown);
  EXPECT_EQ(equations_for("f(a) -{2}> Com_2(f(a-1), f(a-2)) :|: a != 0 /\\ (a < 9 || a^2 = 100)"),
            "f(a) = { 2 + f(a-1) + f(a-2) if a != 0 and (a < 9 or a^2 = 100); 0 otherwise }");
  EXPECT_EQ(equations_for("f() -> end()"), "f(x) = 1");
}

TEST(Koat, TakesTheGreatestOfRulesAndOfFreshVariables) {
  EXPECT_EQ(equations_for("f(a) -> f(a-1) :|: a > 0\nf(b) -> end(b) :|: b <= 0"),
            "f(a) = { 1 + f(a-1) if a > 0; 1 otherwise }");
  EXPECT_EQ(equations_for("f(a) -> f(a-1) :|: a > 0\nf(b) -> f(a + u) :|: b > a + u"),
            "f(a) = max({ 1 + f(a-1) if a > 0; 0 otherwise }, max(1 + f(a1+u) for a1, u in Z if a > a1 + u))");
}

TEST(Koat, DropsWhatCannotAffectTheCost) {
  EXPECT_EQ(equations_for("f(a, b, w) -> f(a - b, b, w*w) :|: a > 0 && u > w"),
            "f(a, b) = { 1 + f(a-b, b) if a > 0; 0 otherwise }");
  EXPECT_EQ(equations_for("f(a, b) -> end(a, b) :|: u > a && u < b"), "f(a, b) = max(1 for u in Z if u > a and u < b)");
  std::string many = "a";
  for (int i = 0; i < 40; ++i) many += ", v" + std::to_string(i);
  EXPECT_EQ(equations_for("f(" + many + ") -> end(" + many + ") :|: a > 0"), "f(a) = { 1 if a > 0; 0 otherwise }");
}

TEST(Koat, ChangesOnlyNamesThatCannotBeTyped) {
  EXPECT_EQ(equations_for("f(N, Z) -> sum(N, Z)\nsum(N, Z) -> in.c(Z) :|: N > Z\nin.c(a) -> end(a) :|: a > 0"),
            "in_c(a) = { 1 if a > 0; 0 otherwise }\nsum1(N, Z) = { 1 + in_c(Z) if N > Z; 0 otherwise }\n"
            "f(N, Z) = 1 + sum1(N, Z)");
}

TEST(Koat, PointsAtEachMistake) {
  EXPECT_EQ(koat_error(koat_file("f(a) -> f(a, b)")), "f(a, b): f has 1 argument above, but 2 here");
  EXPECT_EQ(koat_error(koat_file("f(a, a) -> f(a, a)")),
            "a: the arguments on the left of a rule are distinct variables");
  EXPECT_EQ(koat_error(koat_file("f(a) -> f(a/2)")), "/: a rule has only `+`, `-`, `*` and `^`");
  EXPECT_EQ(koat_error(koat_file("f(a) -> f(a) :|: a + 1")), "a + 1: expected a comparison");
  EXPECT_EQ(koat_error(koat_file("f(a) -> f(2^a)")), "a: an exponent is a number from 0 to 64");
  EXPECT_EQ(koat_error(koat_file("f(a) -> Com_2(f(a))")), "Com_2: with these targets, this should be Com_1");
  EXPECT_EQ(koat_error(koat_file("g(a) -> g(a)")), "f: no rule has this location");
  EXPECT_EQ(koat_error("(VAR a)"), ": expected a section `(RULES ...)`, but the file ends");
  EXPECT_EQ(koat_error(koat_file("f(a) -> f(" + std::string(300, '('))),
            "(: this is nested more than 200 deep, the limit");
}

TEST(Choice, ShowsThatItIsNeverNegative) {
  EXPECT_EQ(to_string(parse_equations("least f(n) = 5 + max(-1 for k in Z if k >= 9)").value.at(0).body),
            "5 + max(max(0, -1) for k in Z if k >= 9)");
}

TEST(Choice, StandsOnlyInABody) {
  EXPECT_THROW(parse_claim("n < 0 for n <= max(k for k in Z if k <= 3)", {}), InputError);
  EXPECT_THROW(parse_equations("f(n) = n for n <= max(k for k in Z if k <= 3)"), InputError);
}

TEST(Choice, DeclaresEveryIndexOfALongList) {
  std::string others;
  for (int i = 0; i < 20; ++i) others += ", v" + std::to_string(i);
  const std::string text = "least f(n) = max(1 for Max" + others + " in Z if n - Max - v19 = 0)";
  EXPECT_EQ(to_string(parse_equations(text).value.at(0)), text);
}

TEST(Choice, MakesItsEquationLeast) {
  const auto read = parse_equations("f(n) = max(1 + f(j+k) for j, k in Z if j >= 0 and k >= 0 and j + k < n)");
  EXPECT_EQ(to_string(read.value.at(0)),
            "least f(n) = max(1 + f(j+k) for j, k in Z if j >= 0 and k >= 0 and j + k < n)");
  EXPECT_EQ(read.notes.size(), 1);
  EXPECT_THROW(parse_equations("f(n) = min(f(k) for k in Z if k < n)"), InputError);
  EXPECT_THROW(parse_equations("f(n) = 5 - max(k for k in Z if k < n)"), InputError);
}

}  // namespace
}  // namespace knaster
