#include "tactics/synthesis/templates.hpp"

#include <algorithm>

#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/synthesis/difference.hpp"
#include "tactics/synthesis/orders.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostTemplateHoles = 48;
constexpr std::size_t kManyHoles = 18;
constexpr double kSmallGap = 0.005;
constexpr double kPoorGap = 0.6;
constexpr int kFewDigits = 2;

std::vector<Term> shifted(std::vector<Term> terms, const Term& n, const Rational& shift) {
  for (Term& term : terms) {
    const bool exponential =
        contains(term, Op::Factorial) ||
        std::ranges::any_of(subterms(term, Op::Power), [](const Term& raised) { return !is_constant(raised[1]); });
    if (!is_polynomial(term) && !exponential) term = substitute(term, {{n.name(), n + shift}});
  }
  return terms;
}

// The shifts s for which every call takes n + s to no more, or no less, than its share; and the one in between.
std::vector<Rational> shifts_of(const Structure& structure) {
  std::vector<Rational> fixed;
  for (const Case& branch : structure.cases) {
    for (const Case::Call& call : branch.calls) {
      const auto slope = linear_argument(call.args[0], structure.equation.variables[0]);
      if (!slope || slope->rate >= 1 || !cln::plusp(slope->rate)) continue;
      for (const Rational& offset : {slope->least, slope->most}) fixed.push_back(offset / (slope->rate - 1));
    }
  }
  std::vector<Rational> shifts = {0};
  if (fixed.empty()) return {0, 1};
  const auto [least, most] = std::ranges::minmax(fixed);
  for (const Rational& shift : {Rational(floor_of(least)), Rational(ceil_of(most))}) add_new(shifts, shift);
  if (is_integer((least + most) / 2)) add_new(shifts, (least + most) / 2);
  if (!cln::plusp(most) && structure.settled < 2) add_new(shifts, Rational(1));
  return shifts;
}

// The number by which every call of the last case divides.
std::optional<Integer> common_divisor(const Structure& structure) {
  const std::set<Integer> divisors = structure.divisors(0);
  if (divisors.size() != 1) return std::nullopt;
  for (const Case::Call& call : structure.cases.back().calls) {
    const auto slope = linear_argument(call.args[0], structure.equation.variables[0]);
    if (!slope || slope->rate * *divisors.begin() != 1) return std::nullopt;
  }
  return *divisors.begin();
}

// A logarithm in the base that the calls divide by has a rational coefficient.
std::vector<Term> in_own_base(std::vector<Term> terms, const Structure& structure) {
  const auto divisor = common_divisor(structure);
  if (!divisor) return terms;
  for (Term& term : terms) {
    term = rewrite(term, [&](const Term& node) {
      return node.is(Op::Log) && node[0] == structure.variable() ? Term(Op::Log, {node[0], *divisor}) : node;
    });
  }
  return terms;
}

// Where every call divides by the same number, the solution climbs in stairs, which a rounded logarithm can follow.
std::vector<std::vector<Term>> staircases(const Structure& structure, const std::vector<Term>& orders) {
  const auto levels = structure.levels(0);
  const auto weight = structure.cases.empty() ? std::nullopt : structure.cases.back().total_weight();
  if (levels.size() != 1 || !common_divisor(structure) || !weight || !cln::plusp(*weight)) return {};
  const Term& level = levels[0].first;
  const Integer& base = levels[0].second;
  const Term n = structure.variable();

  std::vector<Term> terms = {*weight == 1 ? level : power(*weight, level)};
  for (const Term& order : orders) {
    const Term stepped =
        rewrite(order, [&](const Term& node) { return node.is(Op::Log) && node[0] == n ? level : node; });
    if (is_polynomial(stepped) || !contains(order, Op::Log)) add_new(terms, stepped);
  }
  std::erase_if(terms, [&](const Term& term) {
    return term.is(Op::Power) && term[0] == n && !is_polynomial(term) && term[1].is(Op::Log);
  });
  if (*weight == 1) return {terms};
  std::vector<Term> sloped = terms;
  add_new(sloped, *weight == base ? n : n * power(*weight / base, level));
  return {terms, sloped};
}

void add_univariate(Observations& observations, const Structure& structure, Relation side, std::vector<Basis>& bases) {
  const Term n = structure.variable();
  const std::vector<Term> orders = structural_orders(observations, structure, side);
  const std::vector<Rational> shifts = shifts_of(structure);
  const bool informed = orders.size() > 1;
  for (const Rational& shift : informed ? shifts : Vector())
    add_new(bases, {shifted(in_own_base(orders, structure), n, shift)});
  for (const auto& terms : staircases(structure, orders)) add_new(bases, {terms});
  if (structure.recursive.size() > 1) add_new(bases, {orders, true});
  const std::size_t likely = informed ? bases.size() : SIZE_MAX;
  // Fewer terms and fewer digits are easier to prove.
  std::vector<Term> plain = {orders[0]};
  std::copy_if(orders.begin() + 1, orders.end(), std::back_inserter(plain),
               [](const Term& term) { return is_polynomial(term); });
  const Rational shift = structure.settled > 0 ? 0 : 1;
  if (informed) add_new(bases, {shifted(plain, n, shift)});
  if (informed && side == Relation::AtLeast) add_new(bases, {shifted(plain, n, 1)});
  if (informed) add_new(bases, {shifted(structural_orders(observations, structure, side, kFewDigits), n, shift)});
  for (const auto& terms : observed_orders(observations, structure, side)) {
    add_new(bases, {shifted(terms, n, shift)});
    if (structure.recursive.size() > 1 &&
        std::ranges::all_of(terms, [](const Term& term) { return is_polynomial(term); }))
      add_new(bases, {terms, true});
  }
  add_new(bases, {{n, 1}});
  for (std::size_t i = likely; i < bases.size(); ++i) bases[i].worth_above = kPoorGap;
}

std::vector<Term> polynomial_terms(const std::vector<Term>& terms, int degree) {
  std::vector<Term> products;
  for (const std::vector<Term>& factors : monomials(terms, degree)) products.push_back(simplify(product_of(factors)));
  std::ranges::reverse(products);
  return products;
}

// Where the calls divide one variable: its homogeneous power times each other variable, and the costs with a logarithm.
std::vector<Term> divided_terms(const Structure& structure, std::size_t index, int shift) {
  const std::set<Integer> divisors = structure.divisors(index);
  if (divisors.size() != 1) return {};
  const Term n = structure.variable(index) + shift;
  std::vector<Term> terms;
  for (const Case& branch : structure.cases) {
    for (const Summand& summand :
         branch.linear && !contains(branch.cost, Op::Call) ? summands_of(branch.cost) : std::vector<Summand>()) {
      add_new(terms, substitute(summand.factor, {{structure.equation.variables[index], n}}) *
                         Term(Op::Log, {n, *divisors.begin()}));
      add_new(terms, summand.factor);
    }
    const Rational total = branch.total_weight().value_or(1);
    for (std::size_t i = 0; i < structure.equation.variables.size() && total > 1; ++i) {
      const Term raised = simplify(power(n, Term(Op::Log, {total, *divisors.begin()})));
      add_new(terms, i == index ? raised : structure.variable(i) * raised);
    }
  }
  return by_growth(terms);
}

// Logarithms of what is divided, quotients of what is subtracted, and powers where the calls branch.
std::vector<std::vector<Term>> further_terms(const Structure& structure) {
  const std::vector<Term> all = variables(structure.equation.variables);
  std::vector<Term> logs;
  std::vector<Term> quotients;
  std::vector<Term> powers;
  std::vector<Term> potentials;
  for (const Case& branch : structure.cases) {
    const Rational total = branch.total_weight().value_or(1);
    for (const Case::Call& call : branch.calls) {
      Term falling = 0;
      for (std::size_t i = 0; i < all.size(); ++i) {
        const Term& arg = call.args[i];
        const Term fall = simplify(all[i] - arg);
        if (contains(arg, Op::Floor) || contains(arg, Op::Ceil) || contains(arg, Op::Remainder))
          add_new(logs, Term(Op::Log, {all[i] + 1, 2}));
        if (fall.is(Op::Variable) && fall != all[i]) add_new(quotients, all[i] / fall);
        if (fall.is(Op::Number) && total > 1 && cln::plusp(fall.number())) add_new(powers, power(total, all[i]));
        // What is doubled when it fills up is paid for by how far it is past half full.
        const auto rate = expand(arg / all[i]).number();
        for (std::size_t j = 0; rate && *rate > 1 && j < all.size(); ++j) {
          if (j != i && free_variables(branch.guard).contains(all[j].name()))
            add_new(potentials, Term(Op::Max, {0, *rate * all[j] - all[i]}));
        }
        falling = falling + all[i];
      }
      if (total > 1) add_new(powers, power(total, falling));
    }
  }
  std::vector<std::vector<Term>> lists = {logs, quotients, powers, potentials};
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const int shift : {0, 1}) lists.push_back(divided_terms(structure, i, shift));
  }
  return lists;
}

void add_multivariate(const Structure& structure, std::vector<Basis>& bases) {
  const std::vector<Term> plain = variables(structure.equation.variables);
  std::vector<Term> saturated = plain;
  for (const Counter& counter : structure.counters()) {
    if (counter.wraps) continue;
    const Term held(Op::Min, {variable(counter.name), cln::max(counter.limit, counter.restart)});
    std::ranges::replace(saturated, variable(counter.name), held);
  }
  for (const int degree : {2, 1, 3}) {
    if (degree > 1 && plain.size() > 8) continue;
    const double worth_above = degree == 3 ? kPoorGap / 4 : 0;
    if (saturated != plain) add_new(bases, {polynomial_terms(saturated, degree), false, worth_above});
    add_new(bases, {polynomial_terms(plain, degree), false, worth_above});
    if (structure.recursive.size() > 1) add_new(bases, {polynomial_terms(plain, degree), true, worth_above});
  }
  for (std::vector<Term> terms : further_terms(structure)) {
    for (const Term& term : polynomial_terms(plain, 1)) add_new(terms, term);
    add_new(bases, {terms});
  }
}

}  // namespace

std::vector<Basis> bases_for(Observations& observations, const Structure& structure, Relation side) {
  std::vector<Basis> bases;
  if (structure.univariate()) {
    add_univariate(observations, structure, side, bases);
  } else {
    if (const auto difference = Difference::of(observations, structure)) {
      add_univariate(difference->observations(), difference->structure(), side, bases);
      for (Basis& basis : bases) {
        basis.by_case = false;
        for (Term& term : basis.terms) term = difference->restored(term);
      }
    }
    add_multivariate(structure, bases);
  }
  add_new(bases, {{1}, false, kPoorGap});
  const bool blind =
      std::ranges::any_of(structure.recursive, [](const Piece& piece) { return contains(piece.guard, Op::Call); });
  const auto holes = [&](const Basis& basis) {
    return basis.terms.size() * (basis.by_case ? structure.recursive.size() : 1);
  };
  std::erase_if(bases,
                [&](const Basis& basis) { return (basis.by_case && blind) || holes(basis) > kMostTemplateHoles; });
  for (Basis& basis : bases) {
    if (holes(basis) > kManyHoles) basis.worth_above = std::max(basis.worth_above, kSmallGap);
  }
  return bases;
}

Term template_of(const Structure& structure, const Basis& basis, const std::string& prefix) {
  std::vector<Piece> pieces = structure.base;
  const Term domain = structure.equation.domain();
  for (std::size_t i = 0; i < (basis.by_case ? structure.recursive.size() : 1); ++i) {
    const Term guard = basis.by_case ? structure.recursive[i].guard : truth(true);
    std::vector<Term> terms;
    for (const Term& term : basis.terms) {
      // Where a case fixes a variable, some of the terms become constants.
      if (!basis.by_case || term == Term(1) || !is_constant(simplify(term, all_of({domain, guard}))))
        terms.push_back(term);
    }
    pieces.push_back({guard, combination(terms, basis.by_case ? prefix + std::to_string(i) + "_" : prefix)});
  }
  return cases_of(pieces, domain);
}

std::vector<Term> growth_terms(const System& system, const std::string& function, Relation side) {
  Observations observations(system);
  const Structure structure(observations, function);
  if (!structure.univariate()) return bases_for(observations, structure, side)[0].terms;
  std::vector<Term> terms = structural_orders(observations, structure, side);
  if (terms.size() > 1) return in_own_base(terms, structure);
  const auto observed = observed_orders(observations, structure, side);
  if (observed.empty()) return terms;
  return observed[is_polynomial(observed[0][0]) ? 1 : 0];
}

std::vector<Term> bound_templates(const System& system, const std::string& function, Relation side) {
  Observations observations(system);
  const Structure structure(observations, function);
  std::vector<Term> templates;
  for (const Basis& basis : bases_for(observations, structure, side))
    templates.push_back(template_of(structure, basis, "c"));
  return templates;
}

Term without_idle_cases(const System& system, const Bound& bound) {
  if (!bound.value.is(Op::Cases) || !bound.value[bound.value.args().size() - 2].is(Op::True)) return bound.value;
  std::vector<Term> args = bound.value.args();
  const Term last = args.back();
  Evaluator evaluator{System()};
  const auto agrees = [&](const Term& guard, const Term& value) {
    const Term given = all_of({bound.extent(system), guard});
    if (is_polynomial(last - value) && !contains(last, Op::Log) && !contains(last, Op::Floor))
      return simplify(last - value, given) == Term(0);
    const auto [least, most] = interval_of(bound.variables[0], given);
    if (bound.variables.size() != 1 || !least || !most || *most - *least > 4) return false;
    const auto same = evaluator.compile(compare(last, Op::Equal, value), bound.variables);
    for (Integer n = *least; n <= *most; ++n) {
      if (trial(budget::kPoint, [&] { return evaluator.holds(same, {n}); }).result != true) return false;
    }
    return true;
  };
  // A later guard may count on an earlier one, so only the case just before the last can go.
  while (args.size() > 2 && agrees(args[args.size() - 4], args[args.size() - 3]))
    args.erase(args.end() - 4, args.end() - 2);
  return args.size() == 2 ? last : bound.value.with_args(args);
}

Term combination(const std::vector<Term>& terms, const std::string& prefix) {
  Term sum = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) sum = sum + hole(prefix + std::to_string(i)) * terms[i];
  return sum;
}

}  // namespace knaster
