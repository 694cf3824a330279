// The one table of what each operator is like.
#pragma once

#include <array>
#include <limits>
#include <string_view>

#include "core/term/term.hpp"

namespace knaster {

// How a value moves when one operand rises, wherever it is defined and whatever the other operands are.
enum class Slope : std::uint8_t { Rises, Falls, Depends };

enum class Integrality : std::uint8_t { Always, IfOperandsAre, Depends };

struct Operator {
  Op op;
  std::string_view spelling;  // A function's name or a symbol, in core notation.
  std::size_t least_operands;
  std::size_t most_operands;
  Slope first;   // In the first operand,
  Slope others;  // and in each of the rest.
  Integrality integrality;

  [[nodiscard]] constexpr Slope slope(std::size_t operand) const { return operand == 0 ? first : others; }
};

inline constexpr std::size_t kAnyNumber = std::numeric_limits<std::size_t>::max();

inline constexpr auto kOperators = [] {
  constexpr Slope kUp = Slope::Rises, kDown = Slope::Falls, kEither = Slope::Depends;
  constexpr Integrality kWhole = Integrality::Always, kKept = Integrality::IfOperandsAre, kAny = Integrality::Depends;
  return std::to_array<Operator>({
      {Op::Number, "", 0, 0, kEither, kEither, kAny},
      {Op::Variable, "", 0, 0, kEither, kEither, kAny},
      {Op::Hole, "?", 0, 0, kEither, kEither, kAny},
      {Op::Pi, "pi", 0, 0, kEither, kEither, kAny},
      {Op::Root, "root", 0, 0, kEither, kEither, kAny},
      {Op::Call, "", 1, kAnyNumber, kEither, kEither, kAny},
      {Op::Add, "+", 2, kAnyNumber, kUp, kUp, kKept},
      {Op::Multiply, "*", 2, kAnyNumber, kEither, kEither, kKept},
      {Op::Negate, "-", 1, 1, kDown, kDown, kKept},
      {Op::Divide, "/", 2, 2, kEither, kEither, kAny},
      {Op::Quotient, "//", 2, 2, kEither, kEither, kWhole},
      {Op::Remainder, "%", 2, 2, kEither, kEither, kKept},
      {Op::Power, "^", 2, 2, kEither, kEither, kAny},
      {Op::Factorial, "!", 1, 1, kUp, kUp, kWhole},
      {Op::Floor, "floor", 1, 1, kUp, kUp, kWhole},
      {Op::Ceil, "ceil", 1, 1, kUp, kUp, kWhole},
      {Op::Abs, "abs", 1, 1, kEither, kEither, kKept},
      {Op::Sqrt, "sqrt", 1, 1, kUp, kUp, kAny},
      {Op::Sin, "sin", 1, 1, kEither, kEither, kAny},
      {Op::Cos, "cos", 1, 1, kEither, kEither, kAny},
      {Op::Exp, "exp", 1, 1, kUp, kUp, kAny},
      {Op::Ln, "ln", 1, 1, kUp, kUp, kAny},
      {Op::Log, "log", 2, 2, kEither, kEither, kAny},
      {Op::Binomial, "binomial", 2, 2, kEither, kEither, kWhole},
      {Op::Min, "min", 1, kAnyNumber, kUp, kUp, kKept},
      {Op::Max, "max", 1, kAnyNumber, kUp, kUp, kKept},
      {Op::Sum, "sum", 3, 3, kUp, kEither, kKept},
      {Op::Product, "prod", 3, 3, kEither, kEither, kKept},
      {Op::RangeMin, "min", 3, 3, kUp, kEither, kKept},
      {Op::RangeMax, "max", 3, 3, kUp, kEither, kKept},
      {Op::Cases, "", 2, kAnyNumber, kEither, kEither, kAny},
      {Op::True, "true", 0, 0, kEither, kEither, kAny},
      {Op::False, "false", 0, 0, kEither, kEither, kAny},
      {Op::Less, "<", 2, 2, kDown, kUp, kAny},
      {Op::LessEqual, "<=", 2, 2, kDown, kUp, kAny},
      {Op::Equal, "=", 2, 2, kEither, kEither, kAny},
      {Op::NotEqual, "!=", 2, 2, kEither, kEither, kAny},
      {Op::GreaterEqual, ">=", 2, 2, kUp, kDown, kAny},
      {Op::Greater, ">", 2, 2, kUp, kDown, kAny},
      {Op::And, "and", 2, kAnyNumber, kUp, kUp, kAny},
      {Op::Or, "or", 2, kAnyNumber, kUp, kUp, kAny},
      {Op::Not, "not", 1, 1, kDown, kDown, kAny},
      {Op::IsInteger, "in Z", 1, 1, kEither, kEither, kAny},
  });
}();

static_assert(
    [] {
      for (std::size_t i = 0; i < kOperators.size(); ++i) {
        if (kOperators[i].op != static_cast<Op>(i)) return false;
      }
      return kOperators.back().op == Op::IsInteger;
    }(),
    "each Op has one row, in the order of the enumeration");

constexpr const Operator& operator_of(Op op) { return kOperators[static_cast<std::size_t>(op)]; }

}  // namespace knaster
