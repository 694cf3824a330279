// The first values come from the power sums of the roots, by Newton's identities.
#include "core/syntax/root_sums.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/grammar.hpp"
#include "core/syntax/printer.hpp"

namespace knaster {
namespace {

// The name is the sum as it is written, with a blank for the exponent: `sum(2*r^_ for r in roots(r^3 - 2))`.
constexpr std::string_view kSumOpens = "sum(";
constexpr std::string_view kAfterPower = "^_ for ";
constexpr std::string_view kBeforePolynomial = " in roots(";

struct Spelling {
  std::string root;
  std::string weight;
  std::string polynomial;
  std::vector<std::string> letters;  // The root, and then the parameters.
};

Spelling spelling_of(const std::string& function) {
  const std::size_t blank = function.find(kAfterPower);
  const std::size_t name = blank + kAfterPower.size();
  const std::size_t middle = function.find(kBeforePolynomial);
  const std::size_t polynomial = middle + kBeforePolynomial.size();
  Spelling spelling{function.substr(name, middle - name), "", "", {}};
  const std::string factor = function.substr(kSumOpens.size(), blank - spelling.root.size() - kSumOpens.size());
  spelling.weight = factor.ends_with('*') ? factor.substr(0, factor.size() - 1) : factor + "1";
  spelling.polynomial = function.substr(polynomial, function.size() - polynomial - 2);
  spelling.letters = {spelling.root};
  std::string word;
  for (const char letter : spelling.weight + " " + spelling.polynomial + " ") {
    if (std::string_view(" +-*/^().").find(letter) == std::string_view::npos) {
      word += letter;
      continue;
    }
    if (!word.empty() && !syntax::all_digits(word) && std::ranges::count(spelling.letters, word) == 0)
      spelling.letters.push_back(word);
    word.clear();
  }
  return spelling;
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
  // Decimals become fractions, so that the only words in the text are letters.
  const auto text = [](const Term& term) {
    return to_string(rewrite(term, [](const Term& node) { return node.is(Op::Number) ? Term(node.number()) : node; }));
  };
  std::string name(kSumOpens);
  name.append(text(sum.weight * variable(sum.root))).append(kAfterPower).append(sum.root).append(kBeforePolynomial);
  return {Op::Call, {sum.exponent}, name + text(sum.polynomial) + "))", span};
}

bool is_root_sum(const std::string& function) { return function.starts_with(kSumOpens); }

std::optional<RootSum> root_sum_of(const Term& term) {
  if (!term.is(Op::Call) || !is_root_sum(term.name())) return std::nullopt;
  const Spelling spelling = spelling_of(term.name());
  const Scope scope{.variables = spelling.letters};
  return RootSum{spelling.root, parse_expression(spelling.weight, scope).value,
                 parse_expression(spelling.polynomial, scope).value, term[0]};
}

std::pair<std::string, std::string> root_sum_spelling(const std::string& function) {
  const std::size_t blank = function.find(kAfterPower) + 1;
  return {function.substr(0, blank), function.substr(blank + 1)};
}

Equation root_sum_equation(const std::string& function) {
  const RootSum sum = root_sum_of(call(function, {0})).value();
  const std::vector<std::string> listed = spelling_of(function).letters;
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
