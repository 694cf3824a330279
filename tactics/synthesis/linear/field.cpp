#include "tactics/synthesis/linear/field.hpp"

#include <cmath>

#include "core/base/effort.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/prover/induction/terms.hpp"
#include "tactics/prover/inequality/forms.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::linear {
namespace {

constexpr int kLongestRange = 400;
constexpr int kLongestUnrolledFactorial = 8;

bool is_field_operation(const Term& term) {
  return term.is(Op::Add) || term.is(Op::Multiply) || term.is(Op::Negate) || term.is(Op::Divide);
}

// The normal form has `exp(ln(3)/2)`.
Term as_square_root(const Term& node) {
  const std::vector<Term> logarithms = node.is(Op::Exp) ? subterms(node, Op::Ln) : std::vector<Term>();
  const bool is_root = !logarithms.empty() && expand(node[0] / logarithms[0]).number() == ratio(1, 2);
  return is_root ? Term(Op::Sqrt, {logarithms[0][0]}) : node;
}

std::optional<Rational> worked_out(const Term& term, const std::vector<Rational>& x) {
  const bool counts = std::ranges::all_of(x, [](const Rational& each) { return is_integer(each); });
  switch (term.op()) {
    case Op::Floor:
      return floor_of(x[0]);
    case Op::Ceil:
      return ceil_of(x[0]);
    case Op::Quotient:
    case Op::Remainder:
      if (cln::zerop(x[1])) throw OutsideDomain("division by 0");
      return term.is(Op::Quotient) ? Rational(floor_of(x[0] / x[1])) : x[0] - x[1] * floor_of(x[0] / x[1]);
    case Op::Factorial:
    case Op::Binomial:
      if (!counts || x[0] < 0) throw OutsideDomain("the factorial of a number that is no count");
      return term.is(Op::Factorial) ? factorial_of(floor_of(x[0])) : binomial_of(floor_of(x[0]), floor_of(x[1]));
    case Op::Ln:
    case Op::Log:
      if (x[0] <= 0) throw OutsideDomain("the logarithm of a number that is not positive");
      return std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace

int small_integer(const Rational& number, int most) {
  if (!is_integer(number) || cln::abs(number) > most) throw LimitError("the recurrence is too large to solve exactly");
  return cln::cl_I_to_int(floor_of(number));
}

bool reads(const Term& term, const std::string& name) {
  if (term.is(Op::Variable)) return term.name() == name;
  const bool hidden = term.is_range() && term.name() == name;
  return std::any_of(term.args().begin() + (hidden ? 1 : 0), term.args().end(),
                     [&](const Term& operand) { return reads(operand, name); });
}

Field::Field(const std::string& index, Parameters parameters)
    : n_(Atom::variable(index)), parameters_(std::move(parameters)) {
  for (const Term& part : conjuncts(parameters_.allowed)) {
    if (!part.is_comparison() || part.is(Op::NotEqual)) continue;
    const Scalar margin = read(part.op() >= Op::Equal ? part[0] - part[1] : part[1] - part[0]);
    if (!margin.is_polynomial()) continue;
    const Poly poly = with_sorts(margin.numerator());
    const bool strict = part.is(Op::Less) || part.is(Op::Greater);
    allowed_.assume(part.is(Op::Equal) ? zero(poly) : strict ? positive(poly) : non_negative(poly));
  }
}

std::string Field::fresh_index(const Term& inside) const {
  std::set<std::string> taken = free_variables(inside);
  taken.merge(names_of(inside, Op::Sum));
  taken.merge(names_of(inside, Op::Product));
  taken.insert(n_.name());
  for (const Variable& each : parameters_.variables) taken.insert(each.name);
  for (int round = 0;; ++round) {
    for (const std::string letter : {"k", "j", "i"}) {
      const std::string name = letter + (round == 0 ? "" : std::to_string(round));
      if (!taken.contains(name)) return name;
    }
  }
}

Scalar Field::read(const Term& term, const Values& values, const Calls& calls) {
  spend(10);
  if (term.is(Op::Number)) return scalar(term.number());
  if (term.is(Op::Variable)) {
    const auto given = values.find(term.name());
    return given != values.end() ? given->second : Scalar(Atom::variable(term.name()));
  }
  if (term.is(Op::Root)) return symbols_.hide(term);
  if (term.is_range()) return read_range(term, values, calls);
  if (term.is(Op::Cases)) {
    for (std::size_t i = 0; i < term.args().size(); i += 2) {
      if (holds(term[i], values, calls)) return read(term[i + 1], values, calls);
    }
    throw OutsideDomain("no case applies");
  }
  Scalars x;
  for (const Term& operand : term.args()) x.push_back(read(operand, values, calls));
  if (term.is(Op::Call)) {
    const auto point = x.size() == 1 && calls ? x[0].number() : std::nullopt;
    if (!point || !is_integer(*point)) throw OutsideDomain("a call is not at a point");
    return calls(term.name(), floor_of(*point));
  }
  if (!is_field_operation(term)) return apply(term, x);
  Scalar total = term.is(Op::Negate) ? -x[0] : x[0];
  for (std::size_t i = 1; i < x.size(); ++i)
    total = term.is(Op::Add) ? total + x[i] : term.is(Op::Multiply) ? total * x[i] : total / x[i];
  return total;
}

Scalar Field::apply(const Term& term, const Scalars& operands) {
  if (const auto exponent = term.is(Op::Power) ? operands[1].number() : std::nullopt; exponent && is_integer(*exponent))
    return operands[0].power(floor_of(*exponent));
  std::vector<Rational> numbers;
  std::vector<Term> written;
  for (const Scalar& operand : operands) {
    if (operand.mentions(n_)) throw OutsideDomain("a part that is not rational reads the index");
    if (const auto number = operand.number()) numbers.push_back(*number);
    written.push_back(write(operand));
  }
  if (const auto exact = numbers.size() == operands.size() ? worked_out(term, numbers) : std::nullopt)
    return scalar(*exact);
  if (term.is(Op::Sin) || term.is(Op::Cos)) {
    const auto half_turns = expand(written[0] / Term(Op::Pi, {})).number();
    const Poly angle = Poly::pi().scaled(half_turns.value_or(0));
    const auto exact = half_turns ? induction::term_of(term.is(Op::Sin) ? angle.sin() : angle.cos()) : std::nullopt;
    if (exact && !contains(*exact, Op::Cos)) return read(rewrite(*exact, as_square_root));
  }
  if (term.is(Op::Factorial) && operands[0].is_polynomial()) {
    // So that k! and (k + 1)! are not independent.
    const Poly& argument = operands[0].numerator();
    const Rational offset = argument.constant_term();
    if (!cln::zerop(offset) && cln::abs(offset) <= kLongestUnrolledFactorial && sign(argument - offset + 1) > 0) {
      const Poly next = offset > 0 ? argument - 1 : argument + 1;
      return offset > 0 ? apply(term, {next}) * argument : apply(term, {next}) / next;
    }
  }
  const Term whole(term.op(), std::move(written), term.is(Op::Binomial) ? "" : term.name());
  // The simplifier takes each variable to be an integer.
  if (!is_constant(whole)) return symbols_.hide(whole);
  return symbols_.read(simplify(whole));
}

bool Field::holds(const Term& condition, const Values& values, const Calls& calls) {
  const auto each_holds = [&](const Term& operand) { return holds(operand, values, calls); };
  if (condition.is(Op::Not)) return !each_holds(condition[0]);
  if (condition.is(Op::And) || condition.is(Op::True)) return std::ranges::all_of(condition.args(), each_holds);
  if (condition.is(Op::Or) || condition.is(Op::False)) return std::ranges::any_of(condition.args(), each_holds);
  const Scalar left = read(condition[0], values, calls);
  if (condition.is(Op::IsInteger) && left.number()) return is_integer(*left.number());
  const Scalar difference = condition.is_comparison() ? left - read(condition[1], values, calls) : Scalar(Poly(n_));
  const int side = difference.mentions(n_) ? 0 : sign(difference);
  if (side == 0 && !difference.is_zero()) throw OutsideDomain("a guard depends on the parameters");
  const Op op = condition.op();
  if (op == Op::NotEqual) return side != 0;
  if (side == 0) return op != Op::Less && op != Op::Greater;
  return side < 0 ? op < Op::Equal : op > Op::NotEqual;
}

Scalar Field::read_range(const Term& range, Values values, const Calls& calls) {
  const auto first = read(range[1], values, calls).number();
  const auto last = read(range[2], values, calls).number();
  if (!first || !last || !range.is_accumulation()) throw OutsideDomain("a range has no ends that are numbers");
  Scalar total = scalar(range.is(Op::Sum) ? 0 : 1);
  for (int i = 0, count = small_integer(*last - *first + 1, kLongestRange); i < count; ++i) {
    values.insert_or_assign(range.name(), scalar(*first + i));
    const Scalar next = read(range[0], values, calls);
    total = range.is(Op::Sum) ? total + next : total * next;
  }
  return total;
}

bool Field::is_rational(const Term& term) const {
  if (term.is(Op::Variable) || !reads(term, n_.name())) return true;
  if (term.is(Op::Power)) {
    const auto exponent = is_constant(term[1]) ? expand(term[1]).number() : std::nullopt;
    return exponent && is_integer(*exponent) && is_rational(term[0]);
  }
  return is_field_operation(term) &&
         std::ranges::all_of(term.args(), [&](const Term& operand) { return is_rational(operand); });
}

Scalar Field::shifted(const Scalar& value, const Integer& step) const {
  return cln::zerop(step) ? value : value.substitute(n_, Poly(n_) + step);
}

Scalars Field::coefficients(const Scalar& polynomial) const {
  Scalars all;
  for (const Poly& each : rational::coefficients_of(polynomial.numerator(), n_))
    all.emplace_back(each, polynomial.denominator());
  return all;
}

Integer Field::past_roots(const Poly& polynomial, Integer from) const {
  if (!polynomial.mentions(n_)) return from;
  for (const auto& entry : rational::factorise(polynomial).powers) {
    const auto root = (Poly(n_) - entry.first).rational();
    if (root && is_integer(*root)) from = cln::max(from, floor_of(*root) + 1);
  }
  return from;
}

Poly Field::with_sorts(Poly polynomial) const {
  for (const Atom& atom : inequality::variables_in(polynomial)) {
    if (std::ranges::count(parameters_.variables, Variable{atom.name(), true}) == 0)
      polynomial = polynomial.substitute(atom, Atom::variable(atom.name(), false));
  }
  return polynomial;
}

bool Field::is_impossible(const Fact& fact) const {
  Sequent facts = allowed_;
  facts.assume({with_sorts(fact.poly), fact.sign});
  return facts.absurd() || find_linear_refutation(facts);
}

int Field::sign_of_factor(const Poly& factor) const {
  if (const auto atom = factor.atom()) {
    const Term meaning = symbols_.meaning(*atom);
    if (meaning.is(Op::Factorial) || meaning.is(Op::Exp) || meaning.is(Op::Sqrt)) return 1;
  }
  return is_impossible(non_negative(-factor)) ? 1 : is_impossible(non_negative(factor)) ? -1 : 0;
}

int Field::sign(const Scalar& value) const {
  if (const auto number = value.number()) return sign_of(*number);
  if (!is_parametric(value)) {
    const double rough = approximate(write(value));
    return rough > 0 ? 1 : rough < 0 ? -1 : 0;
  }
  rational::Factored factors = rational::factorise(value.numerator());
  factors.multiply(rational::factorise(value.denominator()), -1);
  int product = sign_of(factors.unit);
  for (const auto& [factor, times] : factors.powers) {
    const int own = is_parametric(factor) ? sign_of_factor(factor) : sign(factor);
    product *= times % 2 == 0 ? own * own : own;
  }
  return product;
}

bool Field::is_whole(const Poly& polynomial) const { return with_sorts(polynomial).is_integer(); }

bool Field::is_parametric(const Scalar& value) const {
  std::set<Atom> atoms;
  value.numerator().collect(atoms);
  value.denominator().collect(atoms);
  atoms.erase(n_);
  return std::ranges::any_of(atoms, [&](const Atom& atom) { return !is_constant(symbols_.meaning(atom)); });
}

bool Field::may_vanish(const Poly& polynomial) const {
  const auto excludes = [&](const Term& part) {
    if (!part.is(Op::NotEqual)) return false;
    return rational::exact_quotient(rational::Symbols().read(part[0] - part[1]).numerator(), polynomial).has_value();
  };
  return is_parametric(polynomial) && std::ranges::none_of(conjuncts(parameters_.allowed), excludes) &&
         sign(polynomial) == 0 && !is_impossible(zero(polynomial));
}

// Each hidden part is put in only after the simplifier has ordered the terms, unless it is a constant.
Term Field::write(const Poly& polynomial) const {
  if (const auto number = polynomial.rational()) return *number;
  Substitution later;
  const Term plain = rewrite(rational::Symbols().write(polynomial), [&](const Term& node) {
    if (!node.is(Op::Variable) || !node.name().starts_with('#')) return node;
    Term meaning = symbols_.meaning(Atom::variable(node.name()));
    if (is_constant(meaning) || meaning.is(Op::Sqrt)) return meaning;
    later.emplace("~" + node.name(), std::move(meaning));
    return variable("~" + node.name());
  });
  return substitute(simplify(plain), later);
}

Term Field::write(const Scalar& value) const {
  if (const auto number = value.number()) return *number;
  const Rational below = cln::denominator(value.numerator().content());
  return write(value.numerator().scaled(below)) / write(value.denominator().scaled(below));
}

}  // namespace knaster::linear
