// Random equations over every operation, run by the evaluator and by a naive interpreter.
#include <gtest/gtest.h>

#include <random>

#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/syntax/printer.hpp"
#include "tests/core/eval/naive.hpp"

namespace knaster {
namespace {

class Terms {
 public:
  explicit Terms(unsigned seed) : generator_(seed) {}

  Equation equation() {
    const Term base = number(1);
    return {"f", {"n", "m"}, Term(Op::Cases, {compare(variable("n"), Op::Less, 2), base, truth(true), number(3)})};
  }

 private:
  int below(int limit) { return static_cast<int>(generator_() % static_cast<unsigned>(limit)); }
  template <typename T>
  T one_of(const std::vector<T>& choices) {
    return choices[static_cast<std::size_t>(below(static_cast<int>(choices.size())))];
  }

  Term leaf() {
    const int kind = below(12);
    if (kind == 0) return cln::ash(1, one_of<int>({31, 61, 62, 63})) - 1;
    if (kind == 1) return ratio(below(9) - 2, 3);
    return kind < 5 ? Term(below(7) - 1) : variable(one_of(names_));
  }

  Term recursion() {
    const Term n = variable("n");
    const Term name = variable(names_.back());
    const Term first = one_of<Term>({n - 1, n - 2, Term(Op::Quotient, {n, 2}), name, n - name, n - name - 1});
    return call("f", {first, one_of<Term>({variable("m"), 0, 1})});
  }

  Term range(int depth) {
    const Term first = one_of<Term>({0, 1, 1, variable("m")});
    const Term last = below(4) == 0 ? number(1) : variable("n") - 1;
    names_.push_back(one_of<std::string>({"k", "k", "j", "m"}));
    const std::string index = names_.back();
    const Term body = number(depth - 1);
    names_.pop_back();
    return {one_of<Op>({Op::Sum, Op::Sum, Op::Sum, Op::RangeMin, Op::RangeMax}), {body, first, last}, index};
  }

  Term number(int depth) {
    const int kind = below(20);
    if (depth == 0 || kind == 0) return below(4) == 0 ? recursion() : leaf();
    if (kind < 5) return range(depth);
    if (kind < 7) return {Op::Cases, {condition(depth - 1), number(depth - 1), condition(0), number(depth - 1)}};
    if (kind < 10) {
      const Op op =
          one_of<Op>({Op::Negate, Op::Negate, Op::Factorial, Op::Floor, Op::Ceil, Op::Abs, Op::Sqrt, Op::Exp, Op::Ln});
      return {op, {number(depth - 1)}};
    }
    const Op op = kind < 16
                      ? one_of<Op>({Op::Add, Op::Add, Op::Multiply, Op::Divide})
                      : one_of<Op>({Op::Quotient, Op::Remainder, Op::Power, Op::Log, Op::Binomial, Op::Min, Op::Max});
    return {op, {number(depth - 1), number(depth - 1)}};
  }

  Term condition(int depth) {
    const int kind = below(8);
    if (kind == 0 || (depth == 0 && kind < 5)) return truth(true);
    if (kind == 1) return {Op::IsInteger, {number(depth)}};
    if (kind == 2) return {Op::Not, {condition(depth - 1)}};
    if (kind < 5) return {one_of<Op>({Op::And, Op::Or}), {condition(depth - 1), condition(depth - 1), condition(0)}};
    const Op op = one_of<Op>({Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual, Op::GreaterEqual, Op::Greater});
    return {op, {number(depth), leaf()}};
  }

  std::mt19937 generator_;
  std::vector<std::string> names_ = {"m", "n"};
};

struct Tally {
  int exact = 0;
  int irrational = 0;
  int undefined = 0;
};

void compare_at(Evaluator& evaluator, naive::Interpreter& interpreter, const Point& point, Tally& tally) {
  std::optional<naive::Real> expected;
  try {
    expected = interpreter.value(call("f", {point[0], point[1]}), {}, 5000);
  } catch (const naive::NoValue&) {
  } catch (const naive::GaveUp&) {
    return;
  }
  try {
    const EffortLimit limit(100 * kMillisecond);
    const Value value = evaluator.call("f", point);
    ASSERT_TRUE(expected) << "at " << to_string(point) << " it gives " << value.to_string();
    const auto [low, high] = value.enclosure();
    const Rational middle = cln::rational(*expected);
    const Rational slack = naive::is_exact(*expected) ? Rational(0) : (1 + cln::abs(middle)) / cln::ash(1, 150);
    ASSERT_TRUE(low - slack <= middle && middle <= high + slack) << "at " << to_string(point);
    ++(value.is_rational() ? tally.exact : tally.irrational);
  } catch (const Undefined& problem) {
    ASSERT_FALSE(expected) << "at " << to_string(point) << ": " << problem.what();
    ++tally.undefined;
  } catch (const LimitError&) {
    // The operands of a sum are taken in another order, so a limit can come before the one that has no value.
    ASSERT_FALSE(expected) << "at " << to_string(point);
  } catch (const OutOfEffort&) {
    ASSERT_FALSE(expected) << "at " << to_string(point);
  }
}

TEST(Evaluator, AgreesWithANaiveInterpreter) {
  Tally tally;
  for (unsigned seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    System system;
    system.define(Terms(seed).equation());
    SCOPED_TRACE(to_string(system.at("f")));
    Evaluator evaluator(system);
    naive::Interpreter interpreter(system);
    // Up and down, so that sums are both resumed and started again.
    for (const Point& point : std::vector<Point>{{3, 1}, {4, 1}, {2, 1}, {7, 0}, {0, 2}, {5, 3}, {8, 0}}) {
      compare_at(evaluator, interpreter, point, tally);
    }
  }
  EXPECT_GT(tally.exact, 3000);
  EXPECT_GT(tally.irrational, 200);
  EXPECT_GT(tally.undefined, 3000);
}

}  // namespace
}  // namespace knaster
