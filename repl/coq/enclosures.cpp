#include "repl/coq/enclosures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/effort.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr std::array kPrecisions = {24, 64, 256};
constexpr int kLargestArgument = 2000;  // Of exp, whose bounds have about as many bits.
constexpr int kSpareBits = 16;
const char* const kByNumbers = "ltac:(linear I)";

Rational two_to(long exponent) { return power_of(2, exponent); }

// The same sum as `exp_test` in library.v: whether it shows that c <= exp(q).
bool passes_exp_test(long squarings, long places, const Rational& q, const Rational& c) {
  const Integer unit = cln::ash(1, places);
  Integer value = unit + floor_of(q * unit / two_to(squarings));
  if (value < 0) return false;
  for (long i = 0; i < squarings; ++i) value = cln::ash(value * value, -places);
  return c * unit <= value;
}

}  // namespace

std::string within(const Rational& low, const std::string& text, const Rational& high) {
  return fmt::format("{} <= {} <= {}", fraction_text(low), text, fraction_text(high));
}

Rational Encloser::rounded(const Rational& number, int side) const {
  if (bit_size(number) <= static_cast<std::size_t>(bits_)) return number;
  const auto length = [](const Integer& whole) { return static_cast<long>(cln::integer_length(cln::abs(whole))); };
  const Rational scale = two_to(bits_ - length(cln::numerator(number)) + length(cln::denominator(number)));
  return side * floor_of(side * number * scale) / scale;
}

Enclosure Encloser::stated(const Quantity& quantity, const Rational& low, const Rational& high, const Evidence& proof) {
  return {quantity, low, high, branch_.exact(within(low, quantity.text, high), proof)};
}

Enclosure Encloser::widened(const Enclosure& inner, const Rational& low, const Rational& high) {
  return from_parts(inner.quantity, low, high, {{inner.bound(1)}}, {{inner.bound(-1)}});
}

Enclosure Encloser::from_parts(const Quantity& quantity, const Rational& low, const Rational& high, const Parts& above,
                               const Parts& below) {
  const Evidence lower = branch_.conclude(fmt::format("{} <= {}", fraction_text(low), quantity.text), quantity - low,
                                          Fact::Sign::NonNegative, above);
  const Evidence upper = branch_.conclude(fmt::format("{} <= {}", quantity.text, fraction_text(high)), high - quantity,
                                          Fact::Sign::NonNegative, below);
  return {quantity, low, high, together({lower, upper})};
}

Enclosure Encloser::product(const Enclosure& a, const Enclosure& b) {
  const std::array<Rational, 4> corners = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
  const Rational low = rounded(*std::min_element(corners.begin(), corners.end()), 1);
  const Rational high = rounded(*std::max_element(corners.begin(), corners.end()), -1);
  return stated(a.quantity * b.quantity, low, high,
                application("product_within", {fraction_text(low), fraction_text(high), a.proof, b.proof, kByNumbers}));
}

std::optional<Enclosure> Encloser::inverse(const Enclosure& x) {
  if (x.low * x.high <= 0) return std::nullopt;
  const Rational low = rounded(1 / x.high, 1);
  const Rational high = rounded(1 / x.low, -1);
  const Quantity& d = x.quantity;
  return stated({application("/", {d.text}), branch_.workshop().symbols.inverse(d.poly), d.poly.inverse()}, low, high,
                application("inverse_within", {fraction_text(low), fraction_text(high), x.proof, kByNumbers}));
}

// `limit <= exp q`, with `side` 1, or `exp q <= limit`.
std::optional<Evidence> Encloser::exp_comparison(const Rational& q, const Rational& limit, int side) const {
  if (cln::abs(q) > kLargestArgument || limit <= 0) return std::nullopt;
  const Integer size = ceil_of(cln::abs(q));
  const long squarings = bits_ + kSpareBits + 2 * static_cast<long>(cln::integer_length(size));
  const long places = squarings + bits_ + kSpareBits + 2 * cln::cl_I_to_long(size);
  spend(squarings * places / 16);
  if (!passes_exp_test(squarings, places, side * q, side > 0 ? limit : 1 / limit)) return std::nullopt;
  return application(
      side > 0 ? "exp_at_least" : "exp_at_most",
      {std::to_string(squarings), std::to_string(places), to_string(cln::numerator(q)), to_string(cln::denominator(q)),
       to_string(cln::numerator(limit)), to_string(cln::denominator(limit)), "ltac:(vm_compute; reflexivity)"});
}

std::optional<std::pair<Rational, Evidence>> Encloser::exp_bound(const Rational& q, int side) {
  const auto ends = cln::abs(q) > kLargestArgument ? std::nullopt : Ball(q, 2L * bits_ + kSpareBits).exp().ends();
  if (!ends) return std::nullopt;
  const Rational limit = q == 0 ? 1 : rounded(ends->first * (1 - side * two_to(-bits_)), side);
  const auto proof = exp_comparison(q, limit, side);
  return proof ? std::optional(std::pair(limit, *proof)) : std::nullopt;
}

std::optional<Enclosure> Encloser::exp(const Enclosure& x) {
  const auto low = exp_bound(x.low, 1);
  const auto high = exp_bound(x.high, -1);
  if (!low || !high) return std::nullopt;
  const Quantity& y = x.quantity;
  return stated({application("exp", {y.text}), branch_.workshop().symbols.exponential(y.poly), y.poly.exp()},
                low->first, high->first, application("exp_within", {x.proof, low->second, high->second}));
}

std::optional<Enclosure> Encloser::ln(const Enclosure& x) {
  if (x.low <= 0) return std::nullopt;
  const auto end = [&](const Rational& of, int side) -> Rational {
    if (of == 1) return 0;
    return rounded(Ball(of, 2L * bits_ + kSpareBits).ln().ends().value().first - side * two_to(-bits_), side);
  };
  const Rational low = end(x.low, 1);
  const Rational high = end(x.high, -1);
  const auto under = exp_comparison(low, x.low, -1);
  const auto over = exp_comparison(high, x.high, 1);
  if (!under || !over) return std::nullopt;
  return stated(Quantity(0).spelt(application("ln", {x.quantity.text})), low, high,
                application("ln_within", {x.proof, *under, *over}));
}

// For an exponent of 1 or -1, or an Exp.
std::optional<Enclosure> Encloser::factor(const Atom& atom, const Rational& exponent) {
  const auto then = [&](const Poly& argument, auto operation) {
    const auto inner = enclose(argument);
    return inner ? (this->*operation)(*inner) : std::nullopt;
  };
  if (atom.is(Atom::Kind::Exp)) return then(atom.arg().scaled(exponent), &Encloser::exp);
  if (exponent < 0) return then(atom, &Encloser::inverse);
  if (atom.is(Atom::Kind::Inverse)) return then(atom.arg(), &Encloser::inverse);
  const Quantity self = branch_.of(atom);
  if (atom.is(Atom::Kind::Ln)) {
    auto result = then(atom.arg(), &Encloser::ln);
    if (result) result->quantity = self;
    return result;
  }
  if (atom.is(Atom::Kind::Pi)) return stated(self, 3, 4, "pi_within");
  if (atom.is(Atom::Kind::Cos)) return stated(self, -1, 1, application("cos_within", {branch_.text(atom.arg())}));
  if (atom.is(Atom::Kind::Floor)) {
    const auto x = enclose(atom.arg());
    if (!x) return std::nullopt;
    const Integer low = floor_of(x->low);
    const Integer high = floor_of(x->high);
    return stated(self, low, high,
                  application("floor_within", {to_string(low), to_string(high), x->proof, kByNumbers}));
  }
  const auto low = branch_.limit(self.poly, 1);
  const auto high = branch_.limit(self.poly, -1);
  if (!low || !high) return std::nullopt;
  return from_parts(self, *low, *high, branch_.support_by_limit(non_negative(self.poly - *low)).value(),
                    branch_.support_by_limit(non_negative(*high - self.poly)).value());
}

// In a lemma of its own, since many proofs need the same few constants.
std::optional<Enclosure> Encloser::constant(const Atom& atom, const Rational& exponent) {
  Workshop& workshop = branch_.workshop();
  const Quantity self = branch_.of(Poly::of({{atom, exponent}}));
  const std::pair key(self.poly, bits_);
  if (!workshop.constants.contains(key)) {
    const auto block = std::make_shared<Block>();
    Branch branch(workshop, block);
    const auto result = Encloser(branch, bits_).factor(atom, exponent);
    if (!result) return std::nullopt;
    branch.finish(result->proof);
    const std::string name = workshop.names.new_lemma();
    workshop.script.add(
        {name, within(result->low, self.text, result->high), "bounds on " + describe(self.poly), block});
    workshop.constants.emplace(key, Workshop::Constant{result->low, result->high, name});
  }
  const Workshop::Constant& found = workshop.constants.at(key);
  return Enclosure{self, found.low, found.high, found.lemma};
}

std::optional<Enclosure> Encloser::enclose_anew(const Monomial& monomial) {
  Monomial first = monomial;
  Monomial last = {monomial.back()};
  const auto is_far = [&](const auto& each) { return far_ && each.first.mentions(far_->first); };
  if (std::ranges::all_of(monomial, is_far)) return far_->second(monomial);
  if (std::ranges::any_of(monomial, is_far)) {
    last = monomial;
    std::erase_if(first, is_far);
    std::erase_if(last, std::not_fn(is_far));
  } else if (auto& [atom, exponent] = last.front(); atom.is(Atom::Kind::Exp) || cln::abs(exponent) == 1) {
    first.pop_back();
    if (first.empty()) return atom.is_constant() ? constant(atom, exponent) : factor(atom, exponent);
  } else {
    exponent = sign_of(exponent);
    first.back().second = first.back().second - exponent;
  }
  const auto a = enclose(first);
  const auto b = a ? enclose(last) : std::nullopt;
  return b ? std::optional(product(*a, *b)) : std::nullopt;
}

std::optional<Enclosure> Encloser::enclose(const Monomial& monomial) {
  if (const auto found = seen_.find(monomial); found != seen_.end()) return found->second;
  return seen_.emplace(monomial, enclose_anew(monomial)).first->second;
}

// The constants of like terms are added first, since they may nearly cancel.
std::optional<Enclosure> Encloser::enclose(const Poly& poly) {
  Rational low = 0;
  Rational high = 0;
  Parts above;
  Parts below;
  const auto add = [&](const std::optional<Enclosure>& term, const Rational& weight) {
    if (!term) return false;
    low = low + weight * (weight > 0 ? term->low : term->high);
    high = high + weight * (weight > 0 ? term->high : term->low);
    above.push_back({term->bound(sign_of(weight)), cln::abs(weight)});
    below.push_back({term->bound(-sign_of(weight)), cln::abs(weight)});
    return true;
  };
  for (const auto& [varying, coefficient] : poly.grouped()) {
    if (!varying.empty() && coefficient.terms().size() > 1) {
      const auto factors = enclose(varying);
      const auto size = factors ? enclose(coefficient) : std::nullopt;
      if (!size || !add(product(*size, *factors), 1)) return std::nullopt;
      continue;
    }
    const Poly terms = coefficient * Poly::of(varying);
    for (const auto& [monomial, weight] : terms.terms()) {
      if (!monomial.empty() && !add(enclose(monomial), weight)) return std::nullopt;
    }
  }
  return from_parts(branch_.of(poly), rounded(low + poly.constant_term(), 1), rounded(high + poly.constant_term(), -1),
                    above, below);
}

std::optional<Parts> support_of_constant(Branch& branch, const Fact& fact) {
  const int sign = fact.poly.sign().value_or(-1);
  if (sign < 0 || (sign == 0 && fact.is_strict())) return std::nullopt;
  if (sign == 0) return Parts{};
  for (const int bits : kPrecisions) {
    const auto found = Encloser(branch, bits).enclose(fact.poly);
    if (found && found->low > 0) return Parts{{{application("proj1", {found->proof}), found->quantity - found->low}}};
  }
  return std::nullopt;
}

}  // namespace knaster::coq
