#include "tactics/prover/induction/terms.hpp"

#include "core/algebra/roots.hpp"

namespace knaster::induction {

namespace {

std::optional<Term> term_of(const Atom& atom, const Rational& exponent) {
  using Kind = Atom::Kind;
  if (atom.is(Kind::Variable)) return power(variable(atom.name()), exponent);
  if (atom.is(Kind::Pi)) return power(Term(Op::Pi, {}), exponent);
  if (atom.is(Kind::Root)) {
    const Root& root = atom.root();
    const auto function = induction::term_of(root.equation.substitute(Root::unknown(), Atom::variable("x", false)));
    return function ? std::optional(power(Term::root(*function, "x", root.low, root.high), exponent)) : std::nullopt;
  }
  const auto argument = atom.is(Kind::Opaque) ? std::nullopt : induction::term_of(atom.arg());
  if (!argument) return std::nullopt;
  if (atom.is(Kind::Exp)) return Term(Op::Exp, {exponent * *argument});
  if (atom.is(Kind::Inverse)) return power(*argument, -exponent);
  return power(Term(atom.is(Kind::Floor) ? Op::Floor
                    : atom.is(Kind::Cos) ? Op::Cos
                    : atom.is(Kind::Ln)  ? Op::Ln
                                         : Op::Factorial,
                    {*argument}),
               exponent);
}

}  // namespace

std::optional<Term> term_of(const Poly& poly) {
  Term sum = 0;
  for (auto term = poly.terms().rbegin(); term != poly.terms().rend(); ++term) {
    Term product = cln::abs(term->second);
    for (const auto& [atom, exponent] : term->first) {
      const auto factor = term_of(atom, exponent);
      if (!factor) return std::nullopt;
      product = product * *factor;
    }
    sum = term->second < 0 ? sum - product : sum + product;
  }
  return sum;
}

}  // namespace knaster::induction
