#include "tactics/synthesis/linear/modes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/syntax/root_sums.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::linear {
namespace {

constexpr int kLongestModePeriod = 36;
constexpr int kFarthestOrigin = 4000;

int degree_of(const Mode& mode) { return static_cast<int>(mode.steps.size()); }

// Every root r has r^period = factor.
struct Cycle {
  int period;
  Scalar factor;
};

std::optional<Cycle> cycle_of(const Field& field, const Mode& mode) {
  const bool parametric =
      std::ranges::any_of(mode.steps, [&](const Scalar& step) { return field.is_parametric(step); });
  Scalars remainder(mode.steps.size());  // Of x^period, from the constant up.
  remainder[0] = scalar(1);
  for (int period = 1; period <= (parametric ? 3 * degree_of(mode) : kLongestModePeriod); ++period) {
    const Scalar top = remainder.back();
    remainder.pop_back();
    remainder.insert(remainder.begin(), Scalar());
    for (std::size_t i = 0; i < remainder.size(); ++i)
      remainder[i] = remainder[i] + top * mode.steps[remainder.size() - 1 - i];
    if (!std::all_of(remainder.begin() + 1, remainder.end(), std::mem_fn(&Scalar::is_zero))) continue;
    if (field.sign(remainder[0]) < 0) return Cycle{2 * period, remainder[0].power(2)};
    return Cycle{period, remainder[0]};
  }
  return std::nullopt;
}

Scalar square_root(Field& field, const Scalar& value) {
  return field.read(Term(Op::Sqrt, {field.write(value.numerator() * value.denominator())})) / value.denominator();
}

// For a quadratic with the roots u + sqrt(v) and u - sqrt(v), whose weights are `even + odd*sqrt(v)` and its conjugate.
struct Pair {
  explicit Pair(const Mode& mode)
      : u(mode.steps[0].scaled(ratio(1, 2))),
        v(u * u + mode.steps[1]),
        even(mode.weights[0] + mode.weights[1] * u),
        odd(mode.weights[1]) {}
  Scalar u;
  Scalar v;
  Scalar even;
  Scalar odd;
};

// For a complex pair whose angle is a fraction of a turn.
std::optional<Parts> as_waves(Field& field, const Mode& mode, const Cycle& cycle) {
  if (degree_of(mode) != 2 || !mode.steps[0].number() || !mode.steps[1].number()) return std::nullopt;
  const Pair pair(mode);
  if (field.sign(pair.v) >= 0) return std::nullopt;
  const double angle = std::atan2(std::sqrt(-to_double(*pair.v.number())), to_double(*pair.u.number()));
  const Rational half_turns = ratio(2 * std::lround(angle * cycle.period / (2 * std::numbers::pi)), cycle.period);
  const Term turned = Term(cln::numerator(half_turns)) * Term(Op::Pi, {}) * (field.index() - Term(mode.origin)) /
                      Term(cln::denominator(half_turns));
  const Scalar modulus = square_root(field, -mode.steps[1]);
  const Scalar scale = modulus.power(-mode.origin).scaled(2);
  return Parts{Part{scale * pair.even, modulus} * opaque_part(Term(Op::Cos, {turned}))} +
         Parts{Part{-scale * pair.odd * square_root(field, -pair.v), modulus} * opaque_part(Term(Op::Sin, {turned}))};
}

// The mode where n is `residue` modulo a multiple of its period.
Part on_residue(Field& field, const Mode& mode, const Cycle& cycle, int residue) {
  const int own = residue % cycle.period;
  const auto [laps, place] = cln::floor2(own - mode.origin, cycle.period);
  const auto first = static_cast<std::size_t>(cln::cl_I_to_int(place));
  const Scalars sums = power_sums(mode.steps, first + mode.steps.size());
  Scalar weight;
  for (std::size_t i = 0; i < mode.weights.size(); ++i) weight = weight + mode.weights[i] * sums[first + i];
  Rational modulus;
  if (const auto number = cycle.factor.number(); number && cln::rootp(*number, cycle.period, &modulus))
    return {weight * cycle.factor.power(laps) * scalar(power_of(modulus, -own)), scalar(modulus)};
  const Term count(Op::Floor, {field.index() / cycle.period});
  // A factor that may be 0 has no negative power.
  const Integer kept = field.sign(cycle.factor) == 0 ? laps : Integer(0);
  return Part{weight * cycle.factor.power(laps - kept)} * opaque_part(power(field.write(cycle.factor), count + kept));
}

class FormChooser {
 public:
  FormChooser(Field& field, Parts steady, Integer start)
      : field_(field), steady_(std::move(steady)), start_(std::move(start)) {}

  void add(const Mode& mode) {
    const auto cycle = cycle_of(field_, mode);
    if (cycle && cycle->period > 1) {
      periodic_.emplace_back(mode, *cycle);
      period_ = std::min(std::lcm(period_, cycle->period), kLongestModePeriod + 1);
      return;
    }
    const auto powers = as_powers(field_, mode);
    steady_ = steady_ + (powers ? *powers : as_root_sums(field_, mode));
  }

  Formula shortest() {
    const auto is_power = [](const auto& each) { return degree_of(each.first) == 1; };
    const bool tabulated = !periodic_.empty() && period_ <= kLongestModePeriod;
    offer_modes(!tabulated);
    if (!tabulated) return forms_[0];
    std::vector<Parts> residues(period_);
    for (int residue = 0; residue < period_; ++residue) {
      for (const auto& [mode, cycle] : periodic_) add_part(residues[residue], on_residue(field_, mode, cycle, residue));
    }
    offer_rounded(residues);
    if (!std::ranges::all_of(periodic_, is_power)) offer_tables(residues);
    if (forms_.size() == 1) return forms_[0];
    std::vector<std::size_t> sizes;
    for (const Formula& form : forms_) sizes.push_back(written(form.parts).size());
    return forms_[std::ranges::min_element(sizes) - sizes.begin()];
  }

 private:
  [[nodiscard]] Term written(const Parts& parts) const { return write_parts(field_, parts, field_.n(), start_); }

  void offer_modes(bool with_root_sums) {
    Formula form{steady_, start_};
    for (const auto& [mode, cycle] : periodic_) {
      auto parts = degree_of(mode) == 1 ? as_powers(field_, mode) : as_waves(field_, mode, cycle);
      if (parts) form.period = cln::lcm(form.period, cycle.period);
      if (!parts && !with_root_sums) return;
      form.parts = form.parts + (parts ? *parts : as_root_sums(field_, mode));
    }
    forms_.push_back(std::move(form));
  }

  void offer_tables(const std::vector<Parts>& residues) {
    std::vector<Term> whole;
    std::vector<Term> added;
    for (const Parts& parts : residues) {
      whole.push_back(written(steady_ + parts));
      added.push_back(written(parts));
    }
    forms_.push_back({{opaque_part(by_residue(field_, whole))}, start_, period_});
    // Cases inside a sum are harder to read, and must save a third.
    const Parts sum = steady_ + Parts{opaque_part(by_residue(field_, added))};
    if (3 * written(sum).size() < 2 * forms_.back().parts[0].rest.size()) forms_.push_back({sum, start_, period_});
  }

  // For a wobble of constant size: a multiple of a remainder, or the floor of a polynomial.
  void offer_rounded(const std::vector<Parts>& residues) {
    std::vector<Rational> wobble;
    for (const Parts& parts : residues) {
      const auto value = as_rational(parts);
      if (!value || !value->number()) return;
      wobble.push_back(*value->number());
    }
    // Beside other fractions, a fraction of a remainder is no plainer than a sign that alternates.
    const bool has_trend_alone = as_rational(steady_).has_value();
    for (int shift = 0; shift < period_ && has_trend_alone; ++shift) {
      const auto at = [&](int remainder) { return wobble[(remainder - shift + period_) % period_]; };
      const Rational step = at(1) - at(0);
      bool steady = true;
      for (int i = 2; i < period_; ++i) steady = steady && at(i) - at(i - 1) == step;
      const Term remainder(Op::Remainder, {field_.index() + shift, period_});
      if (!steady) continue;
      // The same with the quotient in place of the remainder.
      const Scalar line = Scalar(Poly(field_.n()) + shift).scaled(step) + scalar(at(0));
      const Term quotient(Op::Floor, {(field_.index() + shift) / period_});
      forms_.push_back(
          {steady_ + Parts{{line}, Part{scalar(-step * period_)} * opaque_part(quotient)}, start_, period_});
      forms_.push_back(
          {steady_ + Parts{{scalar(at(0))}, Part{scalar(step)} * opaque_part(remainder)}, start_, period_});
    }
    offer_floor(wobble);
  }

  void offer_floor(const std::vector<Rational>& wobble) {
    const auto trend = as_rational(steady_);
    const auto [low, high] = std::ranges::minmax(wobble);
    if (!trend || !trend->mentions(field_.n()) || high - low >= 1) return;
    const auto count = period_ * std::ssize(field_.coefficients(*trend));
    for (int n = 0; n < count; ++n) {
      const auto value = field_.at(*trend, n).number();
      if (!value || !is_integer(*value + wobble[n % period_])) return;
    }
    // Any constant from `least` up to 1 + low - high above it will do.
    const Poly& polynomial = trend->numerator();
    const Rational least = polynomial.constant_term() + high;
    const Poly moving = polynomial - polynomial.constant_term();
    const Integer denominator = cln::denominator(moving.content());
    Rational constant = Rational(ceil_of(least * denominator)) / denominator;
    if (ceil_of(least) < least + 1 + low - high) constant = ceil_of(least);
    Integer period = period_;
    const auto is_whole_on_residues = [&] {
      return (moving.substitute(field_.n(), Poly(field_.n()).scaled(period) + Atom::variable("#r")) -
              moving.substitute(field_.n(), Atom::variable("#r")))
          .is_integer();
    };
    while (period <= 4 * kLongestModePeriod && !is_whole_on_residues()) period = period + period_;
    if (period > 4 * kLongestModePeriod) return;
    const Term inside = field_.write(Scalar(moving + constant));
    const Term factored = written({{moving + constant}});
    forms_.push_back(
        {{opaque_part(Term(Op::Floor, {factored.size() < inside.size() ? factored : inside}))}, start_, period});
  }

  Field& field_;
  Parts steady_;
  Integer start_;
  std::vector<std::pair<Mode, Cycle>> periodic_;
  int period_ = 1;
  std::vector<Formula> forms_;
};

}  // namespace

// By Newton's identities.
Scalars power_sums(const Scalars& steps, std::size_t count) {
  small_integer(to_integer(static_cast<std::int64_t>(count)), kFarthestOrigin);
  Scalars sums = {scalar(static_cast<int>(steps.size()))};
  for (std::size_t m = 1; m < count; ++m) {
    Scalar next;
    for (std::size_t j = 1; j <= std::min(m, steps.size()); ++j)
      next = next + steps[j - 1] * (j == m ? scalar(static_cast<int>(m)) : sums[m - j]);
    sums.push_back(std::move(next));
  }
  return sums;
}

std::optional<Parts> as_powers(Field& field, const Mode& mode) {
  const auto term = [&](const Scalar& weight, const Scalar& root) {
    return Parts{{weight * root.power(-mode.origin), root}};
  };
  if (degree_of(mode) == 1) return term(mode.weights[0], mode.steps[0]);
  if (degree_of(mode) > 2) return std::nullopt;
  const Pair pair(mode);
  if (field.sign(pair.v) <= 0) return std::nullopt;
  const Scalar radical = square_root(field, pair.v.scaled(4)).scaled(ratio(1, 2));
  const Scalar odd = field.is_parametric(pair.v) ? pair.odd * pair.v / radical : pair.odd * radical;
  return term(pair.even + odd, pair.u + radical) + term(pair.even - odd, pair.u - radical);
}

Parts as_root_sums(const Field& field, const Mode& mode) {
  std::string name = "r";
  const auto is_taken = [&](const Variable& each) { return each.name == name; };
  while (name == field.n().name() || std::ranges::any_of(field.parameters().variables, is_taken)) name += "1";
  const Atom root = Atom::variable(name);
  // Roots are multiplied by what has parameters in the denominators, so that the leading coefficient is a number.
  Poly scale = 1;
  for (const Scalar& step : mode.steps) scale = scale * Scalar(scale, step.denominator()).denominator();
  const Scalar x(root, scale);
  Scalar polynomial = scalar(1);
  Scalar weight;
  for (int i = 0; i < degree_of(mode); ++i) {
    polynomial = polynomial * x - mode.steps[i];
    weight = weight + mode.weights[i] * x.power(i);
  }
  const Poly monic = (polynomial * scale.power(degree_of(mode))).numerator();
  const Term roots_of = write_polynomial(field, monic.scaled(1 / monic.content()), root);
  Parts sums;
  Scalar factor = Scalar(scale).power(mode.origin);
  for (const Scalar& own : field.coefficients(weight)) {
    Poly common;
    for (const Poly& each : rational::coefficients_of(own.numerator(), root)) common = rational::gcd_of(common, each);
    if (!own.is_zero()) {
      Poly inside = rational::exact_quotient(own.numerator(), common).value();
      const bool falls = rational::unit_of(rational::coefficients_of(inside, root).back()) < 0;
      inside = inside.scaled((falls ? -1 : 1) / inside.content());
      const Term sum =
          lowered(RootSum{name, write_polynomial(field, inside, root), roots_of, field.index() - Term(mode.origin)});
      add_part(sums, Part{factor * own / inside, Scalar(1, scale)} * opaque_part(sum));
    }
    factor = factor * Poly(field.n());
  }
  return sums;
}

Formula shortest_form(Field& field, const std::vector<Mode>& modes, const Parts& rest, const Integer& start) {
  // A power of a negative number in the rest is periodic too.
  std::vector<Mode> all = modes;
  Parts steady;
  for (const Part& part : rest) {
    const bool alternates = is_exponential(field, part) && part.base.number().value_or(0) < 0;
    alternates ? all.push_back({{part.base}, {part.coefficient}}) : steady.push_back(part);
  }
  FormChooser chooser(field, std::move(steady), start);
  for (const Mode& mode : all) chooser.add(mode);
  return chooser.shortest();
}

}  // namespace knaster::linear
