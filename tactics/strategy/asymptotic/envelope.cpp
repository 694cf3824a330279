// Sub- and supersolutions. Let g be the expansion's function, and t the small power of n. If no weight is negative,
// then c*g*exp(K*t) and C*g*exp(-K*t) are bounds by induction, since the drift of exp(K*t) covers what g leaves over.
// Otherwise the ratio of successive values is first held in an interval, as in Kauers and Pillwein, "When can we detect
// that a P-finite sequence is positive?" (2010), and the interval's ends are the weights of two first-order bounds.
#include "tactics/strategy/asymptotic/envelope.hpp"

#include <cmath>

#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/growth/direct.hpp"

namespace knaster {
namespace {

constexpr std::array kEnvelopeStarts = {16, 64, 256};
constexpr std::array kFarMultiples = {1, 2, 16, 1024};
constexpr double kDriftMargin = 1.5;
constexpr double kRatioMargin = 4;
constexpr double kLeastDrift = 0.125;
constexpr double kWidestEnvelope = 12;  // As a logarithm.
constexpr double kConstantMargin = 1.001;
constexpr double kStirlingMargin = 1.02;

Rational short_above(double value) { return with_digits(value, 2, true).number(); }

class Envelope {
 public:
  Envelope(const Context& context, const Equation& equation, const RatioExpansion& expansion, Evaluator& evaluator,
           Integer start)
      : context_(context),
        equation_(equation),
        expansion_(expansion),
        evaluator_(evaluator),
        n_(variable(equation.variables[0])),
        start_(std::move(start)),
        reach_(static_cast<int>(expansion.weights.size())),
        sign_(evaluator.holds(compare(call(equation.name, {start_}), Op::Less, 0)) ? -1 : 1) {}

  std::optional<FarBounds> prove() {
    if (extremes(value(0) / Term(Op::Exp, {expansion_.logarithm}), reach_ + 1).first <= 0) return std::nullopt;
    if (!expansion_.monotone && !bound_ratios()) return std::nullopt;
    FarBounds far{.lemmas = {},
                  .order = sign_ < 0 ? -expansion_.order : expansion_.order,
                  .least = 0,
                  .most = 0,
                  .threshold = start_};
    const double stirling = at(Term(Op::Exp, {expansion_.logarithm}) / expansion_.order, 4 * start_);
    for (const int side : {-1, 1}) {
      const auto found = bound_values(side);
      if (!found) return std::nullopt;
      far.lemmas.push_back(found->first);
      const double margin = contains(expansion_.order, Op::Factorial) ? kStirlingMargin : kConstantMargin;
      (side < 0 ? far.least : far.most) = found->second * stirling * std::pow(margin, side);
    }
    return far;
  }

 private:
  [[nodiscard]] Term earlier(const Term& term, int back) const { return substitute(term, {{n_.name(), n_ - back}}); }
  // With the sign that makes it positive.
  [[nodiscard]] Term value(int back) const { return sign_ * call(equation_.name, {n_ - back}); }

  double at(const Term& term, const Integer& point) {
    return evaluator_.value(evaluator_.compile(term, equation_.variables), {point}).to_double();
  }

  // The least and the greatest value at so many points from the start.
  std::pair<double, double> extremes(const Term& term, const Integer& count) {
    const Evaluator::Formula formula = evaluator_.compile(term, equation_.variables);
    std::pair<double, double> range = {HUGE_VAL, -HUGE_VAL};
    for (Integer point = start_; point < start_ + count; ++point) {
      const double number = evaluator_.value(formula, {point}).to_double();
      range = {std::min(range.first, number), std::max(range.second, number)};
    }
    return range;
  }

  bool bound_ratios() {
    const auto [low, high] = extremes((value(0) / value(1) - expansion_.ratio) / expansion_.error, start_);
    const double scale =
        std::abs(at(expansion_.ratio / expansion_.error * expansion_.small * expansion_.small, start_));
    const double width = kRatioMargin * std::max(-low, high) + kLeastDrift * std::min(scale, 1.0);
    if (!std::isfinite(width) || width * at(expansion_.error / expansion_.ratio, start_) > 0.5) return false;
    ratio_width_ = short_above(width);
    const Term within =
        all_of({compare(value(0), Op::Greater, 0), compare(value(0), Op::GreaterEqual, ratio_limit(-1) * value(1)),
                compare(value(0), Op::LessEqual, ratio_limit(1) * value(1))});
    const Proposition ratios{{{n_.name()}}, compare(n_, Op::GreaterEqual, start_), within};
    ratios_ = prove_by_earlier_points(context_.system, ratios, start_, std::max(1, reach_ - 1));
    return ratios_.has_value();
  }

  [[nodiscard]] Term ratio_limit(int side) const { return expansion_.ratio + side * ratio_width_ * expansion_.error; }

  // The K that covers the step of g, with the given size for the solution beside its costs.
  std::optional<Rational> drift_for(const std::vector<Term>& weights, const Term& cost) {
    const Term& log = expansion_.logarithm;
    const Rational size = from_double(at(value(0) / Term(Op::Exp, {log}), start_));
    Term step = cost * Term(Op::Exp, {-log}) / size;
    Term gain = 0;
    for (int back = 1; back <= static_cast<int>(weights.size()); ++back) {
      const Term share = weights[static_cast<std::size_t>(back - 1)] * Term(Op::Exp, {earlier(log, back) - log});
      step = step + share;
      gain = gain + share * (earlier(expansion_.small, back) - expansion_.small);
    }
    double drift = kLeastDrift;
    for (const int multiple : kFarMultiples) {
      // A cost may be too large to work out far away.
      if (cost != Term(0) && multiple == kFarMultiples.back()) break;
      drift = std::max(drift, kDriftMargin * std::abs(at((step - 1) / gain, multiple * start_)));
    }
    if (!(drift * at(expansion_.small, start_) < kWidestEnvelope)) return std::nullopt;
    return short_above(cost == Term(0) ? drift : 2 * drift);
  }

  // The theorem for one side of the positive values, and its constant.
  std::optional<std::pair<Theorem, double>> bound_values(int side) {
    const std::vector<Term> weights = ratios_ ? std::vector{ratio_limit(side)} : expansion_.weights;
    const auto drift = drift_for(weights, sign_ * expansion_.cost);
    if (!drift) return std::nullopt;
    const auto reach = static_cast<int>(weights.size());
    const Term shape(Op::Exp, {expansion_.logarithm - side * *drift * expansion_.small});
    const auto [low, high] = extremes(value(0) / shape, reach);
    const double constant = (side < 0 ? low : high) * std::pow(kConstantMargin, side);
    if (!(constant > 0) || !std::isfinite(constant)) return std::nullopt;

    Bound bound = bound_on(equation_, side * sign_ > 0 ? Relation::AtMost : Relation::AtLeast,
                           sign_ * shortened(from_double(constant), 16) * shape);
    bound.condition = compare(n_, Op::GreaterEqual, start_);
    const auto stated =
        prove_by_earlier_points(context_.system, proposition_of(context_.system, bound), start_, reach, ratios_);
    if (!stated) return std::nullopt;
    const auto verdict = Kernel::as_bounds(context_.system, {{bound}}, {*stated});
    const auto* theorem = std::get_if<Theorem>(&verdict);
    return theorem == nullptr ? std::nullopt : std::optional(std::pair(*theorem, constant));
  }

  const Context& context_;
  const Equation& equation_;
  const RatioExpansion& expansion_;
  Evaluator& evaluator_;
  Term n_;
  Integer start_;
  int reach_;
  int sign_;
  Rational ratio_width_ = 0;
  std::optional<Theorem> ratios_;
};

}  // namespace

std::optional<FarBounds> enclose_by_ratios(const Context& context, const Structure& structure,
                                           const RatioExpansion& expansion) {
  const bool is_homogeneous = expansion.cost == Term(0);
  if (structure.equation.sense != Sense::Equal || !(expansion.monotone || (expansion.contracts && is_homogeneous)))
    return std::nullopt;
  Evaluator evaluator(context.system);
  for (const int offset : kEnvelopeStarts) {
    const Integer start = cln::max(structure.settled, 0) + offset;
    const auto found = try_stage(stage::kGrowthLemma, [&] {
      return Envelope(context, structure.equation, expansion, evaluator, start).prove();
    });
    if (found) return found;
  }
  return std::nullopt;
}

}  // namespace knaster
