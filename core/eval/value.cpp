#include "core/eval/value.hpp"

#include <variant>

#include "core/algebra/poly.hpp"
#include "core/base/error.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostBytes = std::size_t{640} << 20;
constexpr long kLeastPrecision = 128;

std::size_t bytes_alive = 0;

// A constant in normal form gets the precision that its cancelling terms need.
Ball sharp_ball(const Value& value, long bits) {
  constexpr long kMostPrecision = 1 << 16;
  Ball ball = value.ball(2 * bits);
  while (value.symbolic() != nullptr && ball.precision() < kMostPrecision) {
    const auto ends = ball.ends();
    if (!ends || cln::ash(1, bits) * (ends->second - ends->first) <= cln::abs(ends->first)) break;
    ball = value.ball(4 * ball.precision());
  }
  return ball;
}

}  // namespace

struct Value::Box {
  std::variant<Rational, Ball, Poly> content;
  std::size_t bytes = 0;
  std::size_t references = 1;
};

Value::Value(const Rational& number) {
  if (const auto small = to_small(number); small && fits(*small)) {
    word_ = *small * 2 + 1;
    return;
  }
  const std::size_t bits = bit_size(number);
  require_size(static_cast<double>(bits));
  adopt({number, kBytesOfBox + bits / (is_integer(number) ? 8 : 4)});
}

Value::Value(Ball enclosure) {
  const std::size_t bytes = 2 * kBytesOfBox + static_cast<std::size_t>(enclosure.precision()) / 8;
  adopt({std::move(enclosure), bytes});
}

Value::Value(Poly constant) {
  if (const auto number = constant.rational()) {
    *this = Value(*number);
    return;
  }
  std::size_t bytes = kBytesOfBox;
  for (const auto& term : constant.terms()) bytes += 2 * kBytesOfBox + bit_size(term.second) / 4;
  adopt({std::move(constant), bytes});
}

void Value::adopt(Box content) {
  if (bytes_alive + content.bytes > kMostBytes) {
    throw LimitError("the numbers in use fill 640 MB, which is the limit", {},
                     "the equation may never end here; or try a smaller point");
  }
  word_ = reinterpret_cast<std::int64_t>(new Box(std::move(content)));
  bytes_alive += box()->bytes;
}

Value::Box* Value::box_at(std::int64_t word) {
  return reinterpret_cast<Box*>(word);
}  // NOLINT(performance-no-int-to-ptr)

std::int64_t Value::word_for(std::int64_t large) {
  Value value(Rational(to_integer(large)));
  return std::exchange(value.word_, 0);
}

void Value::retain(std::int64_t word) { ++box_at(word)->references; }

void Value::release(std::int64_t word) {
  Box* box = box_at(word);
  if (--box->references != 0) return;
  bytes_alive -= box->bytes;
  delete box;
}

std::size_t Value::bytes() const { return is_boxed() ? box()->bytes : 0; }

bool Value::is_rational() const {
  return is_small() || (is_boxed() && std::holds_alternative<Rational>(box()->content));
}

Rational Value::rational() const {
  if (is_small()) return to_integer(small());
  if (!is_rational()) throw std::logic_error("a value is not held as a rational");
  return std::get<Rational>(box()->content);
}

const Poly* Value::symbolic() const { return is_boxed() ? std::get_if<Poly>(&box()->content) : nullptr; }

Ball Value::ball(long precision) const {
  if (!is_boxed() || is_rational()) return {rational(), precision};
  return symbolic() != nullptr ? symbolic()->ball(precision) : std::get<Ball>(box()->content);
}

std::pair<Rational, Rational> Value::enclosure() const {
  if (is_rational()) return {rational(), rational()};
  if (const auto ends = sharp_ball(*this, kLeastPrecision).ends()) return *ends;
  throw Undecided{};
}

double Value::to_double() const {
  if (is_small()) return static_cast<double>(small());
  return is_rational() ? knaster::to_double(rational()) : sharp_ball(*this, kLeastPrecision).to_double();
}

std::string Value::to_string(int digits) const {
  if (is_rational()) return knaster::to_string(rational());
  const Ball enclosure = sharp_ball(*this, kLeastPrecision + 4L * digits);
  if (std::string text = enclosure.to_string(digits); !text.empty()) return text;
  const Ball last_place(cln::expt(Rational(10), -digits - 1), kLeastPrecision);
  const bool tiny = (enclosure.abs() - last_place).sign() == -1;
  return tiny ? "0." + std::string(static_cast<std::size_t>(digits), '0') : "(no digit is certain)";
}

}  // namespace knaster
