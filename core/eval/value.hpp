// The value of an expression: a machine integer until it overflows, then an exact rational, or an irrational.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "core/base/number.hpp"

namespace knaster {

class Ball;
class Poly;

// A comparison or a rounding of irrational numbers that neither balls nor algebra could settle.
struct Undecided {};

class Value {
 public:
  Value() = default;  // No value yet.
  explicit Value(const Rational& number);
  explicit Value(Ball enclosure);
  explicit Value(Poly constant);
  static bool fits(std::int64_t number) { return number >= -kSmallLimit && number < kSmallLimit; }
  static Value of(std::int64_t number) {
    Value value;
    value.word_ = fits(number) ? number * 2 + 1 : word_for(number);
    return value;
  }

  Value(const Value& other) : word_(other.word_) {
    if (is_boxed()) retain(word_);
  }
  Value(Value&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Value& operator=(Value other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Value() {
    if (is_boxed()) release(word_);
  }

  [[nodiscard]] bool empty() const { return word_ == 0; }
  [[nodiscard]] bool is_small() const { return (word_ & 1) != 0; }
  [[nodiscard]] std::int64_t small() const { return word_ >> 1; }
  // Whether it is held as a rational. A value held as a ball may happen to be one too.
  [[nodiscard]] bool is_rational() const;
  [[nodiscard]] Rational rational() const;
  // The constant in normal form, or null if it is not held as one.
  [[nodiscard]] const Poly* symbolic() const;
  [[nodiscard]] Ball ball(long precision) const;
  // Rationals below and above it; both are the value if it is rational. Throws Undecided if there are none.
  [[nodiscard]] std::pair<Rational, Rational> enclosure() const;
  [[nodiscard]] double to_double() const;
  // Exact if rational; otherwise at most `digits` significant digits, all of them correct.
  [[nodiscard]] std::string to_string(int digits = 20) const;
  // Roughly, the memory that it holds besides its own word.
  [[nodiscard]] std::size_t bytes() const;
  static constexpr std::size_t kBytesOfBox = 96;  // The least that is, unless it is small.

 private:
  struct Box;
  static constexpr std::int64_t kSmallLimit = std::int64_t{1} << 62;
  [[nodiscard]] bool is_boxed() const { return !is_small() && word_ != 0; }
  static Box* box_at(std::int64_t word);
  [[nodiscard]] Box* box() const { return box_at(word_); }
  void adopt(Box content);
  // These are static so that a value need not have an address, and can stay in a register.
  static std::int64_t word_for(std::int64_t large);
  static void retain(std::int64_t word);
  static void release(std::int64_t word);

  std::int64_t word_ = 0;  // Odd: an integer, doubled. Even: the address of a Box.
};

// Whether both are held as rationals, and are equal.
inline bool same_rational(const Value& a, const Value& b) {
  if (a.is_small() || b.is_small()) return a.is_small() && b.is_small() && a.small() == b.small();
  return a.is_rational() && b.is_rational() && a.rational() == b.rational();
}

}  // namespace knaster
