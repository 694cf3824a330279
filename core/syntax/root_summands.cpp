#include "core/syntax/root_summands.hpp"

#include "core/base/effort.hpp"
#include "core/syntax/root_sums.hpp"

namespace knaster::syntax {
namespace {

constexpr std::size_t kMostRootSums = 64;

// `outside * weight * r^exponent`.
struct RootMonomial {
  Term outside = 1;
  Term weight = 1;
  Term exponent = 0;
};
using RootMonomials = std::vector<RootMonomial>;

class SummandReader {
 public:
  SummandReader(const std::string& root, std::set<std::string> letters, bool may_be_zero)
      : root_(root), letters_(std::move(letters)), may_be_zero_(may_be_zero) {}

  RootMonomials read(const Term& term) const {
    if (as_polynomial(term, letters_)) return {{.weight = term}};
    if (!free_variables(term).contains(root_)) return {{.outside = term}};
    if (term.is(Op::Negate)) return times({{.weight = -1}}, read(term[0]));
    if (term.is(Op::Divide) && !free_variables(term[1]).contains(root_)) {
      RootMonomials quotients = read(term[0]);
      for (RootMonomial& each : quotients) each.outside = each.outside / term[1];
      return quotients;
    }
    if (term.is(Op::Power) && !free_variables(term[1]).contains(root_)) return read_power(term);
    if (!term.is(Op::Add) && !term.is(Op::Multiply)) refuse(term);
    RootMonomials total = read(term[0]);
    for (std::size_t i = 1; i < term.args().size(); ++i) {
      const RootMonomials next = read(term[i]);
      term.is(Op::Add) ? void(total.insert(total.end(), next.begin(), next.end())) : void(total = times(total, next));
    }
    return total;
  }

 private:
  [[noreturn]] void refuse(const Term& term) const {
    throw InputError("what is summed over roots must be a polynomial in " + root_ + " and its powers", term.span(),
                     "write it like `(2*" + root_ + " + 1)*" + root_ + "^n`");
  }

  // 0^(-n)*0^n has no value, and 0^0 has.
  [[nodiscard]] Term added(const Term& one, const Term& other) const {
    if (may_be_zero_ && one != 0 && other != 0) {
      throw InputError("0 may be a root, so these powers of " + root_ + " cannot be joined", other.span(),
                       "write them as one power");
    }
    return one + other;
  }

  [[nodiscard]] RootMonomials times(const RootMonomials& left, const RootMonomials& right) const {
    if (left.size() * right.size() > kMostRootSums)
      throw LimitError("this sum over roots has more than 64 terms, which is the limit");
    RootMonomials products;
    for (const RootMonomial& a : left) {
      for (const RootMonomial& b : right)
        products.push_back({a.outside * b.outside, a.weight * b.weight, added(a.exponent, b.exponent)});
    }
    return products;
  }

  [[nodiscard]] RootMonomials read_power(const Term& term) const {
    if (term[0] == variable(root_)) return {{.exponent = term[1]}};
    const Rational count = term[1].is(Op::Number) ? term[1].number() : -1;
    if (!is_integer(count) || count < 0 || count > kMostRoots) refuse(term);
    const RootMonomials base = read(term[0]);
    RootMonomials product(1);
    for (int i = 0; i < count; ++i) product = times(product, base);
    return product;
  }

  const std::string& root_;
  std::set<std::string> letters_;
  bool may_be_zero_;
};

// A letter in the name of an unknown is the parameter, whatever binds that letter around the call.
void require_not_captured(const Term& scope, const std::string& index) {
  for (const Term& each : subterms(scope, Op::Call)) {
    const auto sum = root_sum_of(each);
    if (sum && sum->root != index && free_variables(sum->weight + sum->polynomial).contains(index))
      throw InputError("a sum over roots cannot have the index " + index + " in its polynomials", each.span(),
                       "if the parameter is meant, rename the index");
  }
}

Term sum_over_roots(const Term& summand, const std::string& root, const Term& polynomial,
                    const std::set<std::string>& parameters, Span span) {
  std::set<std::string> letters = parameters;
  letters.insert(root);
  const std::vector<Poly> coefficients = powers_of_root(as_polynomial(polynomial, letters).value_or(0), root);
  if (coefficients.size() < 2) {
    throw InputError("`roots` needs a polynomial in " + root + " of degree 1 or more", polynomial.span(),
                     "its coefficients may be fractions, and in a claim also polynomials in the parameters");
  }
  if (!coefficients.back().rational()) {
    throw InputError("the leading coefficient must be a number", polynomial.span(),
                     "multiply the roots by it, so that it becomes 1");
  }
  require_not_captured(summand, root);
  const bool may_be_zero = cln::zerop(coefficients[0].rational().value_or(0));
  std::vector<Term> parts;
  for (const auto& [outside, weight, exponent] : SummandReader(root, letters, may_be_zero).read(summand))
    parts.push_back(weight == 0 ? weight : outside * lowered(RootSum{root, weight, polynomial, exponent}, span));
  return parts.size() == 1 ? parts[0] : Term(Op::Add, std::move(parts), "", span);
}

void require_free_parameters(const Term& term) {
  for (const Term& operand : term.args()) require_free_parameters(operand);
  if (term.is_range()) require_not_captured(term[0], term.name());
}

}  // namespace

void require_no_index_in_roots(const Reading<Claim>& reading) {
  const Claim& claim = reading.value;
  for (const Equation& side : reading.definitions) require_free_parameters(side.body);
  if (claim.proposition) require_free_parameters(claim.proposition->conclusion);
  for (const Bound& bound : claim.bounds) require_free_parameters(bound.value + bound.main_term);
}

bool at_sum_over_roots(const Grammar& grammar, const Vocabulary& vocabulary) {
  if (!grammar.peek().is("(") || vocabulary.is_declared("roots")) return false;
  const std::size_t inside = grammar.peek().depth + 1;
  for (std::size_t i = 1; grammar.peek(i).kind != Kind::End && grammar.peek(i).depth >= inside; ++i) {
    spend(1);
    if (grammar.peek(i).depth == inside && grammar.peek(i).is("for"))
      return grammar.peek(i + 1).is_name() && grammar.peek(i + 2).is("in") && grammar.peek(i + 3).text == "roots";
  }
  return false;
}

Term read_sum_over_roots(Grammar& grammar, const Vocabulary& vocabulary, const Token& name) {
  grammar.expect("(");
  const Term summand = grammar.expression();
  grammar.expect("for");
  const Token& root = grammar.take();
  if (!is_letter_name(root.text)) throw InputError("the root must be named by a letter", root.span, "use `r`");
  grammar.expect("in");
  grammar.take();
  grammar.expect("(");
  const Term polynomial = grammar.expression();
  grammar.expect(")");
  grammar.expect(")");
  // What an equation says of a parameter would not reach inside the unknown's name.
  const std::set<std::string> parameters = vocabulary.defined.empty() ? vocabulary.parameters : std::set<std::string>();
  return sum_over_roots(summand, root.text, polynomial, parameters, grammar.since(name.span));
}

}  // namespace knaster::syntax
