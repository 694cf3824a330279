// The characteristic equation, and the theorem of Akra and Bazzi (1998).
// Calls at n - k give a characteristic root. Calls at a*n give the exponent p of Akra and Bazzi, for which the weights
// times a^p add up to 1. Calls at a root of n do the same for log n. A cost that grows like the homogeneous solution
// gains a factor: n, log n or log log n.
#include "tactics/synthesis/orders.hpp"

#include <algorithm>
#include <cmath>

#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/synthesis/growth/named_roots.hpp"
#include "tactics/synthesis/sequences.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostTerms = 9;
constexpr std::size_t kLongestStep = 64;
constexpr int kDigitsOfRoot = 4;
constexpr int kMoreDigitsOfBase = 3;

// gain(n) = log2 f(2n) - log2 f(n). It is d for n^d, doubles with n for b^n, and more than doubles for n!.
constexpr double kExponentialGain = 10;
constexpr double kFactorialGainRatio = 2.15;  // 2, and a margin for lower-order terms.
constexpr double kHighDegree = 4;
constexpr double kRisingGain = 0.4;
constexpr double kDegreeShortfall = 0.35;  // By which lower-order terms may keep the gain under the degree.

Term logarithm(const Term& x, const Term& base = 2) { return {Op::Log, {x, base}}; }

Term rounded(double value, int digits, bool upwards) {
  const Rational scale = power_of(10, digits);
  const Rational scaled = from_double(value) * scale;
  return decimal((upwards ? ceil_of(scaled) : floor_of(scaled)) / scale);
}

std::optional<Rational> as_fraction(double value, int most) {
  const Rational fraction = simplest_between(from_double(value - 1e-11), from_double(value + 1e-11));
  return cln::denominator(fraction) <= most ? std::optional(fraction) : std::nullopt;
}

class Orders {
 public:
  Orders(Observations& observations, const Structure& structure, Relation side, std::optional<int> digits, int depth)
      : observations_(observations),
        structure_(structure),
        n_(structure.variable()),
        side_(side),
        digits_(digits),
        depth_(depth) {}

  std::vector<Term> all() {
    const Term far = compare(n_, Op::GreaterEqual, structure_.settled);
    for (const Case& branch : structure_.cases) {
      if (branch.linear && may_hold(all_of({far, branch.guard}))) add_case(branch);
    }
    for (const Piece& piece : structure_.base) {
      if (!may_hold(all_of({far, piece.guard}))) continue;
      for (const Term& order : cost_orders(piece.value)) add_chain(order);
    }
    // One kind of logarithm is enough.
    if (std::ranges::any_of(terms_, [](const Term& term) { return contains(term, Op::Log); })) {
      for (Term& term : terms_)
        term = rewrite(term, [](const Term& node) { return node.is(Op::Ln) ? logarithm(node[0]) : node; });
    }
    std::vector<Term> terms = by_growth(terms_);
    // Of the ways that a range can go, only the extreme one has an exponent that matters.
    if (contains(structure_.equation.body, Op::RangeMax) && !terms.empty()) {
      const Term lead = terms[0];
      std::erase_if(terms, [&](const Term& term) {
        return term != lead && term.is(Op::Power) && term[0] == n_ && !expand(term).is_integral();
      });
    }
    std::erase(terms, Term(1));
    if (terms.size() >= kMostTerms) terms.resize(kMostTerms - 1);
    terms.emplace_back(1);
    return terms;
  }

 private:
  [[nodiscard]] std::vector<Term> cost_orders(const Term& cost) const {
    std::vector<Term> orders;
    for (const auto& [coefficient, factor] : summands_of(cost)) {
      std::vector<Term> options = {factor};
      for (const Term& call : subterms(factor, Op::Call)) {
        if (depth_ > 3 || call.args().size() != 1) continue;
        const Structure callee(observations_, call.name());
        options.clear();
        for (const Term& order : Orders(observations_, callee, side_, digits_, depth_ + 1).all()) {
          const Term value = substitute(order, bind_all(callee.equation.variables, call.args()));
          options.push_back(rewrite(factor, [&](const Term& node) { return node == call ? value : node; }));
        }
      }
      for (const Term& option : options) {
        if (const auto order = growth_order(option)) add_new(orders, *order);
      }
    }
    return orders;
  }

  // The term, and the lower powers of n that its differences bring.
  void add_chain(Term term) {
    const bool polynomial =
        compare_growth(term, power(n_, 20)).value_or(1) < 0 && compare_growth(term, power(n_, -20)) > 0;
    const auto has_power = [&](const Term& t) {
      const Expansion expanded = expand(t);
      return !expanded.parts().empty() && expanded.parts().begin()->first.contains(n_);
    };
    for (int round = 0; round < 6; ++round) {
      terms_.push_back(term);
      if (polynomial ? compare_growth(term, n_).value_or(-1) < 0 : !has_power(term)) break;
      term = simplify(term / n_);
    }
  }

  // The term, with its logarithms taken off one by one.
  void add_with_fewer_logs(Term term) {
    for (int round = 0; round < 4; ++round) {
      add_chain(term);
      const Term fewer = simplify(term / logarithm(n_));
      if (fewer.size() >= term.size()) break;
      term = fewer;
    }
  }

  void add_case(const Case& branch) {
    std::map<Integer, Term> steps;  // The weights, by how far back the calls go.
    std::vector<WeightedRate> divisions;
    std::vector<WeightedRate> roots;
    for (const Case::Call& call : branch.calls) {
      const auto slope = linear_argument(call.args[0], n_.name());
      if (!slope) {
        const Expansion argument = expand(unrounded(call.args[0]));
        const Product lead = argument.is_zero() ? Product() : in_order(argument).front().first;
        if (lead.size() == 1 && lead.contains(n_) && lead.at(n_) < 1) roots.push_back({call.weight, lead.at(n_)});
      } else if (slope->rate == 1 && cln::minusp(slope->most)) {
        steps[ceil_of(-slope->most)] = steps[ceil_of(-slope->most)] + call.weight;
      } else if (cln::plusp(slope->rate) && slope->rate < 1) {
        divisions.push_back({call.weight, slope->rate});
      }
    }
    const std::vector<Term> costs = cost_orders(branch.cost);
    if (!steps.empty()) return add_steps(branch, steps, costs);
    if (!divisions.empty()) return add_divisions(divisions, costs);
    if (!roots.empty()) return add_roots(roots, costs);
    for (const Term& cost : costs) add_with_fewer_logs(cost);
  }

  // A subdominant solution of the homogeneous equation is subtracted, so it is rounded the other way.
  [[nodiscard]] bool upwards(const Term& rough, const std::vector<Term>& costs) const {
    const bool dominated =
        std::ranges::any_of(costs, [&](const Term& cost) { return compare_growth(cost, rough) == 1; });
    return (side_ == Relation::AtMost) != dominated;
  }

  // Nothing unless the weights are positive constants.
  [[nodiscard]] std::optional<Term> base_of_growth(const std::map<Integer, Term>& steps,
                                                   const std::vector<Term>& costs) const {
    const auto reach = static_cast<std::size_t>(to_small(steps.rbegin()->first).value_or(kLongestStep + 1));
    if (reach > kLongestStep) return std::nullopt;
    Vector polynomial = unit_vector(reach + 1, reach);
    bool rational = true;
    for (const auto& [back, weight] : steps) {
      if (!(approximate(weight) > 0)) return std::nullopt;
      const auto number = expand(weight).number();
      rational = rational && number;
      polynomial[reach - cln::cl_I_to_ulong(back)] = -number.value_or(from_double(approximate(weight)));
    }
    if (reach == 1 && !digits_) return simplify(steps.begin()->second);
    const auto root = greatest_root(polynomial);
    if (!root) return std::nullopt;
    if (rational && root->degree <= 2) return root->value;
    const double rough = approximate(root->root);
    return rounded(rough, digits_.value_or(kDigitsOfRoot) + kMoreDigitsOfBase,
                   upwards(power(rounded(rough, 9, true), n_), costs));
  }

  void add_steps(const Case& branch, const std::map<Integer, Term>& steps, const std::vector<Term>& costs) {
    Term homogeneous = 1;
    if (const auto base = base_of_growth(steps, costs)) {
      homogeneous = simplify(power(*base, n_));
    } else if (const auto products = homogeneous_solutions(observations_, structure_); products.size() == 1) {
      homogeneous = simplify(products[0]);
      // Where the weight grows, the solution lags behind the product by about cost/weight.
      for (const Term& cost : costs) terms_.push_back(growth_order(cost / branch.calls[0].weight).value_or(1));
    }
    terms_.push_back(homogeneous);
    const Term order = growth_order(homogeneous).value_or(1);
    for (const Term& cost : costs) {
      add_with_fewer_logs(cost);
      const Term relative = simplify(cost / order);
      if (compare_growth(relative, power(n_, 20)) != -1 || compare_growth(relative, power(n_, -20)) != 1) continue;
      // The sum of cost/homogeneous, whose terms are of polynomial size.
      add_with_fewer_logs(simplify(cost * n_));
      const bool harmonic =
          !(expand(branch.cost / homogeneous) * cln::recip(expand(branch.cost).content())).is_integral();
      if (harmonic && compare_growth(relative, 1 / n_) != -1) terms_.push_back(homogeneous * Term(Op::Ln, {n_}));
      if (compare_growth(relative, logarithm(n_) / n_) == 0) terms_.push_back(homogeneous * power(logarithm(n_), 2));
    }
  }

  [[nodiscard]] std::optional<Term> exponent_of_calls(const std::vector<WeightedRate>& calls, const Term& of,
                                                      const std::vector<Term>& costs) const {
    const auto exponent = balancing_exponent(calls);
    if (!exponent || !is_constant(*exponent)) return std::nullopt;
    if ((!digits_ && !contains(*exponent, Op::Root)) || exponent->is(Op::Number)) return exponent;
    const double rough = approximate(*exponent);
    return rounded(rough, digits_.value_or(kDigitsOfRoot), upwards(power(of, rounded(rough, 9, true)), costs));
  }

  void add_divisions(const std::vector<WeightedRate>& divisions, const std::vector<Term>& costs) {
    const std::optional<Term> found = exponent_of_calls(divisions, n_, costs);
    if (!found) return;
    const Term& exponent = *found;
    const Term homogeneous = simplify(power(n_, exponent));
    terms_.push_back(homogeneous);
    if (exponent.is(Op::Number) && is_integer(exponent.number())) add_chain(homogeneous);
    for (const Term& cost : costs) {
      add_with_fewer_logs(cost);
      // Rounding the argument adds costs of each lower power.
      for (Term lower = cost; compare_growth(lower, homogeneous / power(logarithm(n_), 2)) == 1;
           lower = simplify(lower / n_)) {
        if (compare_growth(lower, homogeneous * power(logarithm(n_), 6)) != -1 &&
            compare_growth(lower, power(n_, 20)) == -1)
          continue;
        if (compare_growth(lower, power(n_, 20)) != -1) break;
        const bool slow = compare_growth(lower, homogeneous / logarithm(n_)) == 0;
        add_with_fewer_logs(simplify(slow ? homogeneous * logarithm(logarithm(n_)) : lower * logarithm(n_)));
      }
    }
    if (exponent == Term(1) || exponent == Term(0)) terms_.push_back(logarithm(n_));
  }

  void add_roots(const std::vector<WeightedRate>& roots, const std::vector<Term>& costs) {
    const Term log = logarithm(n_);
    // A weight that varies, as in sqrt(n)*f(sqrt(n)) + n, leaves the cost's order to be summed.
    const std::optional<Term> exponent = exponent_of_calls(roots, log, costs);
    const Term homogeneous = exponent ? simplify(power(log, *exponent)) : n_;
    terms_.push_back(homogeneous);
    for (const Term& cost : costs) {
      terms_.push_back(cost);
      if (compare_growth(cost, homogeneous) == 0) terms_.push_back(simplify(cost * logarithm(log)));
    }
  }

  Observations& observations_;
  const Structure& structure_;
  Term n_;
  Relation side_;
  std::optional<int> digits_;
  int depth_;
  std::vector<Term> terms_;
};

// The binary logarithm of the solution's size.
std::optional<double> size_at(Observations& observations, const Structure& structure, const Integer& n) {
  const auto value = observations.solution(structure.equation.name, {n});
  if (!value) return std::nullopt;
  if (cln::zerop(value->value)) return 0;
  const long exponent = binary_exponent(value->value);
  return static_cast<double>(exponent) + std::log2(std::abs(scaled_double(value->value, -exponent)));
}

}  // namespace

std::vector<Term> by_growth(const std::vector<Term>& terms) {
  Expansion sum;
  std::map<Product, Term, ProductLess> written;
  for (const Term& term : terms) {
    const Expansion expansion = expand(term);
    if (expansion.is_zero()) continue;
    const Product lead = in_order(expansion).front().first;
    if (written.emplace(lead, expansion.parts().size() == 1 ? to_term(lead) : term).second) sum.add(lead, 1);
  }
  // Those that cannot be compared stay in the order in which they would be written.
  std::vector<Term> sorted;
  for (const auto& [product, coefficient] : in_order(sum)) {
    const Term& term = written.at(product);
    auto place = sorted.end();
    while (place != sorted.begin() && compare_growth(*(place - 1), term) == -1) --place;
    sorted.insert(place, term);
  }
  return sorted;
}

std::vector<Term> structural_orders(Observations& observations, const Structure& structure, Relation side,
                                    std::optional<int> digits) {
  return Orders(observations, structure, side, digits, 0).all();
}

std::vector<std::vector<Term>> observed_orders(Observations& observations, const Structure& structure, Relation side) {
  const Term n = structure.variable();
  const bool upper = side == Relation::AtMost;
  for (int scale = 192; scale >= 6; scale /= 2) {
    const Integer from = cln::max(structure.settled, 0) + scale;
    const auto near = size_at(observations, structure, from);
    const auto far = size_at(observations, structure, 2 * from);
    if (!near || !far) continue;
    const double degree = *far - *near;
    if (degree > kExponentialGain) {
      const double base = std::exp2(degree / to_double(from));
      const Term factorial(Op::Factorial, {n});
      const double earlier = *near - size_at(observations, structure, cln::ash(from, -1)).value_or(0);
      if (degree > kFactorialGainRatio * earlier)
        return {{factorial, 1}, {n * factorial, factorial, 1}, {power(2, n), 1}};
      std::vector<std::vector<Term>> lists;
      for (const int digits : {6, 2, 0}) {
        const auto whole = as_fraction(base, 12);
        if (base < 1e6) add_new(lists, {power(whole ? Term(*whole) : rounded(base, digits, upper), n), n, 1});
      }
      return lists;
    }
    // A degree that is high and still rising is that of no polynomial.
    const double before = *near - size_at(observations, structure, cln::ash(from, -1)).value_or(*near - degree);
    if (degree > kHighDegree && degree > before + kRisingGain)
      return {{power(n, 3), n, 1}, {power(2, n), 1}, {power(ratio(9, 8), n), 1}};
    const int whole = std::max(0, static_cast<int>(std::floor(degree + kDegreeShortfall)));
    const Term log = contains(structure.equation.body, Op::Sum) ? Term(Op::Ln, {n}) : logarithm(n);
    std::vector<Term> powers;
    for (int i = whole; i >= 0; --i) powers.push_back(power(n, i));
    std::vector<std::vector<Term>> lists(3, powers);
    lists[1].insert(lists[1].end(), {power(n, whole) * log, power(n, std::max(0, whole - 1)) * log, log});
    lists[2].push_back(power(n, whole + 1));
    if (const int halves = static_cast<int>(std::lround(2 * degree)); halves > 0 && halves % 2 == 1) {
      lists.push_back({power(n, ratio(halves, 2)), power(n, halves / 2), log, 1});
    }
    if (degree > 0.2) lists.push_back({power(n, rounded(degree + (upper ? 0.02 : -0.02), 1, upper)), n, 1});
    for (auto& list : lists) list = by_growth(list);
    return lists;
  }
  return {};
}

}  // namespace knaster
