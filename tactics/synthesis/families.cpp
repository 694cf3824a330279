#include "tactics/synthesis/families.hpp"

#include <algorithm>

#include "tactics/algebra/conditions.hpp"
#include "tactics/recurrence/calls.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostColumns = 72;
constexpr std::size_t kMostFamilies = 40;
constexpr std::size_t kMostLines = 60;
constexpr int kLongestPeriod = 12;

// The products of the terms, of the highest degree up to `degree` that stays within `most` of them.
Family bounded_monomials(const std::vector<Term>& terms, int degree, std::size_t most) {
  Family family = monomials(terms, 1);
  for (int next = 2; next <= degree && family.size() * (terms.size() + next) / next <= most; ++next)
    family = monomials(terms, next);
  return family;
}

// The margins by which the inequalities of a guard hold: each is at least 0 there.
std::vector<Term> margins_of(const Term& guard) {
  std::vector<Term> margins;
  for (const Term& part : conjuncts(guard)) {
    if (!part.is_comparison() || part.is(Op::Equal) || part.is(Op::NotEqual) || contains(part, Op::Call)) continue;
    const Term margin = part.op() >= Op::GreaterEqual ? part[0] - part[1] : part[1] - part[0];
    margins.push_back(simplify(margin - (part.is(Op::Less) || part.is(Op::Greater) ? 1 : 0)));
  }
  return margins;
}

std::set<Integer> periods_of(const Structure& structure) {
  std::set<Integer> periods;
  const auto offer = [&](const Rational& period) {
    if (is_integer(period) && period > 1 && period <= kLongestPeriod) periods.insert(floor_of(period));
  };
  for (const Op op : {Op::Remainder, Op::Quotient, Op::Divide}) {
    for (const Term& division : subterms(structure.equation.body, op)) {
      if (division[1].is(Op::Number)) offer(division[1].number());
    }
  }
  for (const Case& branch : structure.cases) {
    for (const Case::Call& call : branch.calls) {
      for (std::size_t i = 0; i < call.args.size(); ++i)
        offer(cln::abs(expand(call.args[i] - structure.variable(i)).number().value_or(0)));
    }
  }
  if (periods.size() == 2) offer(cln::lcm(*periods.begin(), *periods.rbegin()));
  return periods;
}

class Families {
 public:
  Families(Observations& observations, const Structure& structure)
      : observations_(observations), structure_(structure), variables_(variables(structure.equation.variables)) {}

  std::vector<Family> all() {
    add_corners();
    add_counters();
    add_levels();
    add_quotients();
    add_square_roots();
    if (structure_.univariate()) add_harmonic_numbers();
    if (structure_.univariate()) add_irrational_slope();
    if (!structure_.univariate()) add_powers();
    if (!structure_.univariate()) add_variable_bases();
    add_own_atoms();
    add_cycles();
    add_periods();
    add_unsuggested();
    return families_;
  }

 private:
  // Polynomials, and lower ones times each multiplier.
  void add(const Family& multipliers, int degree = 2) {
    Family family = bounded_monomials(variables_, degree + 1, kMostColumns / 3);
    const Family lower = bounded_monomials(
        variables_, degree, (kMostColumns - family.size()) / std::max<std::size_t>(1, multipliers.size()));
    for (const std::vector<Term>& monomial : lower) {
      for (const std::vector<Term>& multiplier : multipliers) {
        family.push_back(monomial);
        family.back().insert(family.back().end(), multiplier.begin(), multiplier.end());
      }
    }
    std::ranges::stable_sort(family, {}, [](const std::vector<Term>& column) { return column.size(); });
    if (!multipliers.empty() && families_.size() < kMostFamilies) add_new(families_, family);
  }

  void add_corners() {
    for (std::size_t i = 0; i < variables_.size() && variables_.size() <= 4; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const std::vector<Term> pair = {variables_[j], variables_[i]};
        // Each comes alone first, so that `max(x, y)` is not written `x + y - min(x, y)`.
        for (const Term& corner : {Term(Op::Max, pair), Term(Op::Abs, {pair[0] - pair[1]})})
          families_.push_back({{}, {corner}});
        add({{Term(Op::Min, pair)}}, 1);
      }
    }
  }

  // How often each counter starts again while another variable runs down.
  void add_counters() {
    const std::vector<Counter> counters = structure_.counters();
    for (std::size_t clock = 0; clock < variables_.size() && !counters.empty(); ++clock) {
      std::vector<Term> terms = variables_;
      std::vector<Term> cycles;
      for (const Counter& counter : counters) {
        const auto& [name, limit, restart, stride, wraps] = counter;
        if (name == structure_.equation.variables[clock]) continue;
        const Term count = counter.held(structure_.equation.domain());
        const Integer period = ceil_of(Rational(limit - restart) / stride) + 1;
        const Term wait = simplify(Term(Op::Ceil, {(limit - count) / stride}));

        for (const Term& ticks : ticks_of(clock))
          cycles.push_back(simplify(Term(Op::Floor, {(ticks - wait + (period - 1)) / period})));
        add_new(terms, cln::abs(stride) == 1 ? count : to_term(in_order(expand(wait)).front().first));
      }
      if (cycles.empty()) continue;
      terms.insert(terms.end(), cycles.begin(), cycles.end());
      families_.push_back(bounded_monomials(terms, 3, kMostColumns));
    }
  }

  // The number of calls that this variable has left, if each call moves it by the same amount towards a guard.
  [[nodiscard]] std::vector<Term> ticks_of(std::size_t index) const {
    std::vector<Term> found;
    for (const auto& [margin, fall] : falling_margins()) {
      if (found.empty() && free_variables(margin).contains(structure_.equation.variables[index])) {
        found.push_back(simplify(Term(Op::Floor, {margin / fall}) + 1));
      }
    }
    return found;
  }

  // Each margin of a guard that a call under it lowers, and by how much.
  [[nodiscard]] std::vector<std::pair<Term, Term>> falling_margins() const {
    std::vector<std::pair<Term, Term>> found;
    for (const Case& branch : structure_.cases) {
      for (const Term& margin : margins_of(branch.guard)) {
        for (const Case::Call& call : branch.calls) {
          const Term fall = simplify(margin - substitute(margin, bind_all(structure_.equation.variables, call.args)));
          const bool steady =
              simplify(fall - substitute(fall, bind_all(structure_.equation.variables, call.args))) == Term(0);
          if (steady && !contains(fall, Op::Call) && (!fall.is(Op::Number) || cln::plusp(fall.number())))
            add_new(found, {margin, fall});
        }
      }
    }
    return found;
  }

  // The factors by which the calls scale the solution or an argument.
  [[nodiscard]] std::vector<Term> growth_factors() const {
    std::vector<Term> factors;
    const auto offer = [&](const Rational& factor) {
      if (!cln::zerop(factor) && factor != 1) add_new(factors, Term(factor));
    };
    for (const Case& branch : structure_.cases) {
      offer(branch.total_weight().value_or(1));
      for (const Case::Call& call : branch.calls) {
        if (call.weight.is(Op::Variable) && !structure_.univariate()) add_new(factors, call.weight);
        for (std::size_t i = 0; i < call.args.size(); ++i) {
          const Rational rate = expand(call.args[i]).coefficient({{variables_[i], 1}});
          offer(rate);
          offer(rate * branch.total_weight().value_or(1));
        }
      }
    }
    return factors;
  }

  void add_quotients() {
    for (const auto& [margin, fall] : falling_margins()) {
      if (fall == Term(1)) continue;
      for (const Term& shift : {Term(0), Term(1)}) {
        const Term count = to_term(in_order(expand(Term(Op::Floor, {(margin + shift) / fall}))).front().first);
        if (!count.is(Op::Floor)) continue;
        Family multipliers = {{count}, {count, count}, {count, count, count}};
        for (const Term& factor : growth_factors()) multipliers.push_back({power(factor, count)});
        add(multipliers);
      }
    }
  }

  // Where a variable runs until its square passes a guard.
  void add_square_roots() {
    for (const Case& branch : structure_.cases) {
      for (const Term& margin : margins_of(branch.guard)) {
        for (const Term& x : variables_) {
          const Term limit = simplify(margin + x * x);
          if (free_variables(limit).contains(x.name())) continue;
          const Term root(Op::Floor, {Term(Op::Sqrt, {limit})});
          add({{root}, {root, root}, {root, root, root}}, 1);
        }
      }
    }
  }

  void add_level(const Term& level, const Integer& base) {
    Family multipliers = {{level}, {power(base, level)}, {level, level}, {level, power(base, level)}};
    std::vector<Term> factors = growth_factors();
    for (const Term& factor : growth_factors()) factors.push_back(simplify(factor / base));
    factors.emplace_back(base * base);
    for (const Term& factor : factors) {
      if (factor != Term(1)) add_new(multipliers, {power(factor, level)});
    }
    add(multipliers, structure_.univariate() ? 2 : 1);
  }

  void add_plain_levels(const Term& n, const Integer& base) {
    for (const int shift : {0, 1}) {
      for (const Op op : {Op::Floor, Op::Ceil}) add_level(Term(op, {Term(Op::Log, {n + shift, base})}), base);
    }
  }

  // Calls that round both ways meet each base case at its own level.
  void add_mixed_levels(const Integer& base) {
    for (const int shift : {0, 1}) {
      Family multipliers;
      for (Integer unit : {Integer(1), structure_.settled + shift - 1, structure_.settled + shift}) {
        if (!cln::plusp(unit)) continue;
        while (cln::zerop(cln::rem(unit, base))) unit = cln::exquo(unit, base);
        const Term level(Op::Floor, {Term(Op::Log, {(variables_[0] + shift) / unit, base})});
        add_new(multipliers, {level});
        add_new(multipliers, {power(base, level)});
      }
      add(multipliers, 1);
    }
  }

  void add_levels() {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      for (const auto& [level, base] : structure_.levels(i)) add_level(level, base);
      for (const Integer& base : structure_.divisors(i)) {
        add_plain_levels(variables_[i], base);
        if (structure_.univariate()) add_mixed_levels(base);
      }
    }
    for (const Case& branch : structure_.cases) {
      for (const Case::Call& call : branch.calls) add_other_levels(branch, call);
    }
  }

  // Under square roots, and where an argument is multiplied until it passes a guard.
  void add_other_levels(const Case& branch, const Case::Call& call) {
    if (structure_.univariate() && contains(call.args[0], Op::Sqrt) && structure_.settled > 1) {
      add_level(Term(Op::Floor, {Term(Op::Log, {Term(Op::Log, {variables_[0], structure_.settled}), 2})}), 2);
    }
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const auto rate = expand(call.args[i] / variables_[i]).number();
      if (!rate || *rate <= 1 || !is_integer(*rate)) continue;
      for (const Term& margin : margins_of(branch.guard)) {
        const Term limit = simplify(margin + variables_[i]);
        if (free_variables(limit).contains(variables_[i].name())) continue;
        add_level(Term(Op::Floor, {Term(Op::Log, {limit / variables_[i], *rate})}), floor_of(*rate));
      }
    }
  }

  // A sum over the history with a `max` in it is of no solver's class.
  void add_harmonic_numbers() {
    const Term& n = variables_[0];
    const auto varies = [](const Term& division) { return !is_constant(division[1]); };
    if (std::ranges::none_of(subterms(structure_.equation.body, Op::Divide), varies) || !structure_.divisors(0).empty())
      return;
    const std::string index = n.name() == "k" ? "j" : "k";
    const Term harmonic(Op::Sum, {1 / variable(index), 1, n}, index);
    add({{harmonic}, {1 / (n + 1)}, {1 / (n + 2)}});
    add({{harmonic}, {1 / n}, {1 / (n + 1)}, {harmonic, 1 / n}, {harmonic, 1 / (n + 1)}});
  }

  // A nested call can give the floor of a line whose slope is the root of a small quadratic.
  void add_irrational_slope() {
    constexpr int kFar = 2000;
    constexpr int kLargestCoefficient = 4;
    if (!has_nested_calls(observations_.system(), structure_.equation.name)) return;
    const auto value = observations_.solution(structure_.equation.name, {kFar});
    for (int b = -kLargestCoefficient; value && b <= kLargestCoefficient; ++b) {
      for (int c = -kLargestCoefficient; c <= kLargestCoefficient; ++c) {
        if (b * b <= 4 * c) continue;
        const Term slope = to_fraction(expand((Term(Op::Sqrt, {b * b - 4 * c}) - b) / 2));
        if (expand(slope).number() || std::abs(approximate(slope) * kFar - to_double(value->value)) > 3) continue;
        for (const int shift : {0, 1, 2}) add({{Term(Op::Floor, {(variables_[0] + shift) * slope})}}, 1);
      }
    }
  }

  // Where one variable divides another.
  void add_variable_bases() {
    for (const Case& branch : structure_.cases) {
      for (const Case::Call& call : branch.calls) {
        for (std::size_t i = 0; i < variables_.size(); ++i) {
          for (std::size_t j = 0; j < variables_.size(); ++j) {
            const Term& x = variables_[i];
            const Term& y = variables_[j];
            if (i == j || call.args[j] != y || simplify(unrounded(call.args[i]) - x / y) != Term(0)) continue;
            for (const Op op : {Op::Floor, Op::Ceil}) add({{Term(op, {Term(Op::Log, {x, y})})}}, 1);
          }
        }
      }
    }
  }

  void add_powers() {
    std::vector<Term> exponents = variables_;
    for (const auto& [margin, fall] : falling_margins()) {
      if (fall == Term(1)) add_new(exponents, simplify(margin - expand(margin).constant()));
    }
    for (const Term& exponent : exponents) {
      Family multipliers;
      for (const Term& factor : growth_factors()) multipliers.push_back({power(factor, exponent)});
      add(multipliers);
    }
    const auto branches = [](const Case& branch) { return branch.calls.size() > 1; };
    const auto weighs = [](const Case& branch) { return !branch.total_weight(); };
    for (const Term& x : variables_) {
      if (std::ranges::any_of(structure_.cases, weighs)) add({{Term(Op::Factorial, {x})}}, 1);
    }
    if (variables_.size() != 2 || std::ranges::none_of(structure_.cases, branches)) return;
    const Term& x = variables_[0];
    const Term& y = variables_[1];
    const auto choose = [](const Term& n, const Term& k) { return std::vector{Term(Op::Binomial, {n, k})}; };
    add({choose(x + y, x), choose(x + y + 1, x), choose(x + y + 1, y)}, 0);
    add({choose(x, y), choose(x + 1, y), choose(x, y + 1)}, 0);
    add({choose(y, x), choose(y + 1, x), choose(y, x + 1)}, 0);
  }

  // Whatever else the costs and the base cases are made of.
  void add_own_atoms() {
    std::vector<Term> sources;
    for (const Case& branch : structure_.cases) sources.push_back(branch.cost);
    for (const Piece& piece : structure_.base) sources.push_back(piece.value);
    Family multipliers;
    for (const Term& source : sources) {
      for (const auto& [product, coefficient] : in_order(expand(source))) {
        for (const auto& [atom, exponent] : product) {
          if (contains(atom, Op::Call) || is_constant(atom) || (atom.is(Op::Variable) && cln::plusp(exponent)))
            continue;
          if (multipliers.size() < 6) add_new(multipliers, {to_term({{atom, exponent}})});
          if (!atom.is(Op::Floor) && !atom.is(Op::Ceil)) continue;
          if (atom[0].is(Op::Log) && atom[0][1].is(Op::Number)) add_level(atom, floor_of(atom[0][1].number()));
          add({{atom}, {atom, atom}, {atom, atom, atom}});
        }
      }
    }
    add(multipliers);
  }

  // How often a remainder has come round to each value that it is compared with.
  void add_cycles() {
    std::vector<Term> sources = structure_.comparisons();
    for (const Term& remainder : subterms(structure_.equation.body, Op::Remainder))
      sources.push_back(compare(remainder, Op::Equal, 0));
    for (const Term& source : sources) {
      if (!source[0].is(Op::Remainder) || !is_constant(source[0][1]) || !is_constant(source[1]) ||
          contains(source, Op::Call))
        continue;
      if (!std::ranges::includes(free_variables(product_of(variables_)), free_variables(source))) continue;
      const Term cycles(Op::Floor, {(source[0][0] - source[1]) / source[0][1]});
      add({{cycles}, {cycles, cycles}, {cycles, cycles, cycles}});
    }
  }

  void add_periods() {
    for (const Integer& period : periods_of(structure_)) {
      for (const Term& n : variables_) {
        Family multipliers;
        for (Integer shift = 0; shift + 1 < period; ++shift)
          multipliers.push_back({Term(Op::Floor, {(n + shift) / period})});
        add(multipliers);
      }
    }
  }

  // Halving and powers of two turn up in equations that do not show them.
  void add_unsuggested() {
    for (const Term& n : variables_) add({{Term(Op::Floor, {n / 2})}}, structure_.univariate() ? 2 : 1);
    if (structure_.univariate() && structure_.divisors(0).empty()) add_plain_levels(variables_[0], 2);
  }

  Observations& observations_;
  const Structure& structure_;
  std::vector<Term> variables_;
  std::vector<Family> families_;
};

}  // namespace

Family polynomials(const Structure& structure) {
  return bounded_monomials(variables(structure.equation.variables), structure.univariate() ? 14 : 5, kMostColumns);
}

std::vector<Family> further_families(Observations& observations, const Structure& structure) {
  return Families(observations, structure).all();
}

std::vector<Term> dividing_lines(const Structure& structure) {
  const std::vector<std::string>& names = structure.equation.variables;
  std::vector<Term> lines;
  const auto offer = [&](const Term& condition) {
    const Term line = lines.size() < kMostLines && !contains(condition, Op::Call) ? simplify(condition) : truth(true);
    if (line.is_comparison()) add_new(lines, line);
  };
  for (const Term& comparison : structure.comparisons()) offer(comparison);
  for (const Term& comparison : structure.comparisons()) {
    if (comparison.is(Op::Equal) || comparison.is(Op::NotEqual)) offer(Term(Op::GreaterEqual, comparison.args()));
  }
  std::set<Integer> periods = periods_of(structure);
  if (structure.univariate()) periods.insert({2, 3, 4, 6});
  std::vector<Term> margins;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Integer least = interval_of(names[i], structure.equation.domain()).least.value_or(0);
    for (const int offset : {0, 1}) offer(compare(structure.variable(i), Op::LessEqual, least + offset));
    for (std::size_t j = 0; j < i; ++j) offer(compare(structure.variable(j), Op::GreaterEqual, structure.variable(i)));
  }
  for (const Case& branch : structure.cases) {
    for (const Term& margin : margins_of(branch.guard)) add_new(margins, margin);
    for (const Case::Call& call : branch.calls) {
      for (const Term& comparison : structure.comparisons()) offer(substitute(comparison, bind_all(names, call.args)));
    }
  }
  for (std::size_t i = 0; i < margins.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const Op op : {Op::GreaterEqual, Op::Greater}) offer(compare(margins[j], op, margins[i]));
    }
  }
  for (const Integer& period : periods) {
    for (std::size_t i = 0; i < names.size() && period <= 6; ++i) {
      for (Integer residue = 0; residue < period; ++residue) {
        offer(compare(Term(Op::Remainder, {structure.variable(i), period}), Op::Equal, residue));
      }
    }
  }
  return lines;
}

}  // namespace knaster
