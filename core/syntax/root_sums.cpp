// The first values come from the power sums of the roots, by Newton's identities.
#include "core/syntax/root_sums.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/grammar.hpp"
#include "core/syntax/printer.hpp"

namespace knaster {
namespace {

constexpr std::string_view kRootSumPrefix = "roots:";

// The letters, with the root first; the weight; the polynomial.
std::vector<std::string> fields_of(const std::string& text, char separator) {
  std::vector<std::string> fields(1);
  for (const char letter : text) letter == separator ? void(fields.emplace_back()) : fields.back().push_back(letter);
  return fields;
}

std::vector<std::string> fields_of_name(const std::string& function) {
  return fields_of(function.substr(kRootSumPrefix.size()), ':');
}

Term polynomial_term(const Poly& polynomial) {
  Term sum = 0;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Term product = coefficient;
    for (const auto& [atom, exponent] : monomial) product = product * power(variable(atom.name()), exponent);
    sum = sum + product;
  }
  return sum;
}

// Of the roots of x^d = steps[0]*x^(d-1) + ... + steps[d-1].
std::vector<Poly> newton_sums(const std::vector<Poly>& steps, std::size_t count) {
  std::vector<Poly> sums = {static_cast<int>(steps.size())};
  for (std::size_t m = 1; m < count; ++m) {
    Poly next;
    for (std::size_t j = 1; j <= std::min(m, steps.size()); ++j)
      next += steps[j - 1] * (j == m ? Poly(static_cast<int>(m)) : sums[m - j]);
    sums.push_back(std::move(next));
  }
  return sums;
}

}  // namespace

std::optional<Poly> as_polynomial(const Term& term, const std::set<std::string>& letters) {
  spend(5);
  if (term.is(Op::Number)) return term.number();
  if (term.is(Op::Variable))
    return letters.contains(term.name()) ? std::optional<Poly>(Atom::variable(term.name())) : std::nullopt;
  if (!term.is(Op::Add) && !term.is(Op::Multiply) && !term.is(Op::Negate) && !term.is(Op::Divide) &&
      !term.is(Op::Power))
    return std::nullopt;
  std::optional<Poly> total = as_polynomial(term[0], letters);
  for (std::size_t i = 1; total && i < term.args().size(); ++i) {
    const auto next = as_polynomial(term[i], letters);
    if (!next) return std::nullopt;
    const Rational number = next->rational().value_or(0);
    if (term.is(Op::Add) || term.is(Op::Multiply)) {
      total = term.is(Op::Add) ? *total + *next : *total * *next;
    } else if (term.is(Op::Divide) && !cln::zerop(number)) {
      total = total->scaled(1 / number);
    } else if (term.is(Op::Power) && next->rational() && is_integer(number) && number >= 0 && number <= kMostRoots) {
      total = total->power(floor_of(number));
    } else {
      return std::nullopt;
    }
  }
  return total && term.is(Op::Negate) ? -*total : total;
}

std::vector<Poly> powers_of_root(const Poly& polynomial, const std::string& root) {
  const Atom r = Atom::variable(root);
  std::vector<Poly> coefficients;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const Rational degree = exponent_of(monomial, r);
    if (degree > kMostRoots) throw LimitError("this polynomial has a degree above 200, which is the limit");
    const auto place = static_cast<std::size_t>(*to_small(degree));
    coefficients.resize(std::max(coefficients.size(), place + 1));
    coefficients[place] += Poly::of(monomial, coefficient) * Poly::of({{r, -degree}});
  }
  return coefficients;
}

Term lowered(const RootSum& sum, Span span) {
  std::set<std::string> letters = free_variables(sum.polynomial);
  letters.merge(free_variables(sum.weight));
  letters.erase(sum.root);
  std::string name = std::string(kRootSumPrefix) + sum.root;
  for (const std::string& letter : letters) name += "," + letter;
  // The weight is spelt as a factor, with its `*`.
  std::string factor = sum.weight == 1 ? "" : to_string(sum.weight * variable("?"));
  if (!factor.empty()) factor.pop_back();
  return {Op::Call, {sum.exponent}, name + ":" + factor + ":" + to_string(sum.polynomial), span};
}

bool is_root_sum(const std::string& function) { return function.starts_with(kRootSumPrefix); }

std::optional<RootSum> root_sum_of(const Term& term) {
  if (!term.is(Op::Call) || !is_root_sum(term.name())) return std::nullopt;
  const std::vector<std::string> fields = fields_of_name(term.name());
  const Scope scope{.variables = fields_of(fields[0], ',')};
  const std::string& factor = fields[1];
  const std::string weight = factor.ends_with('*') ? factor.substr(0, factor.size() - 1) : factor + "1";
  return RootSum{scope.variables[0], parse_expression(weight, scope).value, parse_expression(fields[2], scope).value,
                 term[0]};
}

std::pair<std::string, std::string> root_sum_spelling(const std::string& function) {
  const std::vector<std::string> fields = fields_of_name(function);
  const std::string root = fields_of(fields[0], ',')[0];
  return {"sum(" + fields[1] + root + "^", " for " + root + " in roots(" + fields[2] + "))"};
}

Equation root_sum_equation(const std::string& function) {
  const RootSum sum = root_sum_of(call(function, {0})).value();
  const std::vector<std::string> listed = fields_of(fields_of_name(function)[0], ',');
  const std::set<std::string> letters(listed.begin(), listed.end());
  const std::vector<Poly> polynomial = powers_of_root(as_polynomial(sum.polynomial, letters).value(), sum.root);
  const std::vector<Poly> weight = powers_of_root(as_polynomial(sum.weight, letters).value(), sum.root);
  std::vector<Poly> steps;
  for (std::size_t j = polynomial.size() - 1; j-- > 0;)
    steps.push_back(polynomial[j].scaled(-1 / polynomial.back().constant_term()));
  const std::vector<Poly> sums = newton_sums(steps, steps.size() + weight.size());

  Equation equation{function, {"n"}, 0};
  while (letters.contains(equation.variables[0])) equation.variables[0] += "1";
  const Term n = variable(equation.variables[0]);
  std::vector<syntax::Branch> branches;
  Term step = 0;
  for (std::size_t m = 0; m < steps.size(); ++m) {
    Poly value;
    for (std::size_t i = 0; i < weight.size(); ++i) value += weight[i] * sums[m + i];
    branches.push_back({compare(n, Op::Equal, static_cast<int>(m)), polynomial_term(value)});
    step = step + polynomial_term(steps[m]) * call(function, {n - static_cast<int>(m + 1)});
  }
  branches.push_back({truth(true), step});
  equation.body = syntax::cases_of(branches);
  for (std::size_t i = 1; i < listed.size(); ++i) equation.parameters.push_back({listed[i], false});
  return equation;
}

std::vector<Equation> root_sums_in(const Term& term, const System& system) {
  std::vector<Equation> equations;
  for (const std::string& name : names_of(term, Op::Call)) {
    if (is_root_sum(name) && system.find(name) == nullptr) equations.push_back(root_sum_equation(name));
  }
  return equations;
}

// There is one case for each first value, and the step.
int root_count(const Equation& equation) { return static_cast<int>(equation.body.args().size() / 2) - 1; }

}  // namespace knaster
