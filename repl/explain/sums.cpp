// Closed forms for a sum, and bounds on it: by telescoping, by its extreme term, and by an integral.
#include <algorithm>

#include "repl/explain/chain.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

bool has_range(const Term& term) { return term.is_range() || std::ranges::any_of(term.args(), has_range); }

class SumCloser {
 public:
  SumCloser(const Calculation& start, const Term& sum, Op relation, const Setting& setting)
      : start_(start),
        sum_(sum),
        index_(variable(sum.name())),
        relation_(relation),
        setting_(setting),
        inside_(setting.over(sum)) {}

  std::vector<Calculation> ways(const Trace& trace) {
    if (!setting_.confirms(compare(sum_[1], Op::LessEqual, sum_[2] + 1))) return {};
    if (const auto exact = elementary::antidifference_of(inside_, sum_[0], sum_.name())) telescope(*exact, Op::Equal);
    if (!ways_.empty()) return ways_;
    const bool may_bound = relation_ != Op::Equal && slope_in_range(start_.chain.end(), setting_) == 1;
    if (may_bound) by_monotonicity();
    for (const auto& [range, advice] : trace.ranges) {
      for (const UseRange::Telescope& each : advice.telescopes) {
        const Term antidifference = substitute(each.antidifference, {{range.name(), index_}});
        const Term plain = elementary::normal_form(inside_, antidifference).value_or(antidifference);
        if (each.relation == Relation::Equal || may_bound)
          telescope(plain, each.relation == Relation::Equal ? Op::Equal : relation_);
      }
    }
    return ways_;
  }

 private:
  [[nodiscard]] Term at(const Term& function, const Term& place) const {
    return tidied(substitute(function, {{sum_.name(), simplify(place)}}), setting_.given);
  }

  void offer(Op relation, const Term& total, const Phrase& reason, const Document& working = {}) {
    Calculation& way = ways_.emplace_back(start_);
    way.chain.links.push_back({relation, replaced(start_.chain.end(), sum_, total), reason});
    add_to(way.working, working);
  }

  [[nodiscard]] Term between(const Term& function, const Term& low, const Term& high) const {
    const Term total = at(function, high) - at(function, low);
    return elementary::normal_form(setting_, total).value_or(total);
  }

  void telescope(const Term& antidifference, Op relation) {
    const Term step = at(antidifference, index_ + 1) - antidifference;
    const auto why = justify(inside_, compare(sum_[0], relation, step));
    if (!why) return;
    const Phrase definition = compare(call("G", {index_}), Op::Equal, antidifference);
    const Term difference = call("G", {index_ + 1}) - call("G", {index_});
    const Term total = between(antidifference, sum_[1], sum_[2] + 1);
    if (relation == Op::Equal && why->working.empty())
      return offer(relation, total,
                   "since each term is " + Phrase(difference) + ", for " + definition + ", so the sum is " +
                       (call("G", {simplify(sum_[2] + 1)}) - call("G", {sum_[1]})));
    Document working = {Prose{"", "The sum telescopes, with " + definition + ", since"},
                        Chain{sum_[0], {{relation, difference, why->reason}}}};
    add_to(working, why->working);
    offer(relation, total, "as the sum telescopes", working);
  }

  // 1 if the term, with a real index, is nowhere negative from `low` to `high`, -1 if it is nowhere positive, or 0.
  [[nodiscard]] int sign_between(const std::optional<Term>& term, const Term& low, const Term& high) const {
    const Setting real = along(low, high);
    if (term && elementary::derive(real, compare(*term, Op::GreaterEqual, 0))) return 1;
    return term && elementary::derive(real, compare(*term, Op::LessEqual, 0)) ? -1 : 0;
  }

  [[nodiscard]] Setting along(const Term& low, const Term& high) const {
    Setting real = setting_.over(sum_.with_args({sum_[0], simplify(low), simplify(high)}));
    real.variables.back().integer = false;
    return real;
  }

  void by_integral(const Term& integral, const Rational& shift, const char* shape) {
    const Term low = simplify(index_ + shift);
    const Term high = simplify(index_ + shift + 1);
    if (!inside_.confirms(compare(sum_[0], relation_, at(integral, high) - at(integral, low)))) return;
    const Term x =
        variable(std::ranges::count(setting_.variables, "x", &Variable::name) == 0 ? "x" : inside_.fresh_name());
    const auto in_x = [&](const Term& term) { return Phrase(substitute(term, {{sum_.name(), x}})); };
    const Phrase sentence = "The function " + in_x(sum_[0]) + " " + shape + ", so each term of the sum is at " +
                            (is_upward(relation_) ? "most" : "least") + " its integral from " + low + " to " + high +
                            ". It is the derivative of " + in_x(integral) + ", which is taken from " +
                            simplify(sum_[1] + shift) + " to " + simplify(sum_[2] + shift + 1) + ".";
    offer(relation_, between(integral, sum_[1] + shift, sum_[2] + shift + 1), "by comparing the sum with an integral",
          {Prose{"", sentence}});
  }

  void by_monotonicity() {
    const Setting real = along(sum_[1], sum_[2] + 1);
    const auto slope = elementary::slope_of(real, sum_[0], sum_.name());
    const int direction = sign_between(slope, sum_[1], sum_[2] + 1);
    if (direction == 0) return;
    const int side = is_upward(relation_) ? 1 : -1;
    const Term extreme = at(sum_[0], direction == side ? sum_[2] : sum_[1]);
    const Term count = simplify(sum_[2] - sum_[1] + 1);
    if (inside_.confirms(compare(sum_[0], relation_, extreme)))
      offer(relation_, Term(Op::Multiply, {count, extreme}),
            "since each of the " + Phrase(count) + " terms is at " + (side > 0 ? "most " : "least ") + extreme);
    const auto integral = elementary::integral_of(real, sum_[0], sum_.name());
    if (!integral) return;
    by_integral(*integral, direction == side ? 0 : -1, direction > 0 ? "rises" : "falls");
    const int curvature =
        sign_between(elementary::slope_of(real, *slope, sum_.name()), sum_[1] - ratio(1, 2), sum_[2] + 1);
    if (curvature == side) by_integral(*integral, ratio(-1, 2), side > 0 ? "is convex" : "is concave");
  }

  const Calculation& start_;
  Term sum_;
  Term index_;
  Op relation_;
  const Setting& setting_;
  Setting inside_;
  std::vector<Calculation> ways_;
};

}  // namespace

Term replaced(const Term& term, const Term& old, const Term& fresh) {
  if (term == old) return fresh;
  std::vector<Term> args;
  for (const Term& arg : term.args()) args.push_back(replaced(arg, old, fresh));
  return args.empty() ? term : term.with_args(std::move(args));
}

int slope_in_range(const Term& term, const Setting& setting) {
  if (term.is_range()) return 1;
  const auto inner = std::ranges::find_if(term.args(), has_range);
  const int slope = slope_in_range(*inner, setting);
  if (term.is(Op::Add) || term.is(Op::Max) || term.is(Op::Min)) return slope;
  if (term.is(Op::Negate)) return -slope;
  if (!term.is(Op::Multiply) && !(term.is(Op::Divide) && inner == term.args().begin())) return 0;
  for (auto factor = term.args().begin(); factor != term.args().end(); ++factor) {
    if (factor != inner && !setting.confirms(compare(*factor, Op::GreaterEqual, 0))) return 0;
  }
  return slope;
}

std::vector<Calculation> with_sum_closed(const Calculation& start, Op relation, const Setting& setting,
                                         const Trace& trace) {
  return SumCloser(start, subterms(start.chain.end(), Op::Sum).at(0), relation, setting).ways(trace);
}

}  // namespace knaster::explain
