#include "core/eval/roots.hpp"

#include "core/algebra/roots.hpp"

namespace knaster {
namespace {

// Reads the function of a root. The normal form cancels `x/x`, so each operand is first shown to be in its domain.
class FunctionReader {
 public:
  explicit FunctionReader(const Term& root) : name_(root.name()), definition_(root.definition()) {}

  [[nodiscard]] Poly read(const Term& term) const {
    std::vector<Poly> x;
    for (const Term& operand : term.args()) x.push_back(read(operand));
    switch (term.op()) {
      case Op::Number:
        return term.number();
      case Op::Variable:
        if (term.name() != name_) throw OutsideDomain("it has a second variable, " + term.name());
        return Root::unknown();
      case Op::Pi:
        return Poly::pi();
      case Op::Root:
        return value_of_root(term);
      case Op::Add:
      case Op::Multiply:
        for (std::size_t i = 1; i < x.size(); ++i) x[0] = term.is(Op::Add) ? x[0] + x[i] : x[0] * x[i];
        return x[0];
      case Op::Negate:
        return -x[0];
      case Op::Divide:
        return x[0] * reciprocal(x[1]);
      case Op::Power:
      case Op::Sqrt:
        return raised(x[0], term.is(Op::Sqrt) ? ratio(1, 2) : x[1]);
      case Op::Sin:
        return x[0].sin();
      case Op::Cos:
        return x[0].cos();
      case Op::Exp:
        return x[0].exp();
      case Op::Ln:
        return logarithm(x[0]);
      case Op::Log:
        return logarithm(x[0]) * reciprocal(logarithm(x[1]));
      default:
        throw OutsideDomain("it may have only arithmetic, powers, logarithms, sin and cos");
    }
  }

 private:
  [[nodiscard]] bool keeps(const Poly& operand, int sign) const {
    return keeps_sign(operand, sign, definition_.low, definition_.high);
  }
  [[nodiscard]] Poly reciprocal(const Poly& operand) const {
    if (!keeps(operand, 1) && !keeps(operand, -1)) throw OutsideDomain("a divisor in it may be 0 there");
    return operand.inverse();
  }
  [[nodiscard]] Poly logarithm(const Poly& operand) const {
    if (!keeps(operand, 1)) throw OutsideDomain("a base or a logarithm's argument in it may not be positive there");
    return operand.ln();
  }
  [[nodiscard]] Poly raised(const Poly& base, const Poly& exponent) const {
    const auto whole = exponent.rational();
    if (!whole || !is_integer(*whole)) return (exponent * logarithm(base)).exp();
    return (*whole < 0 ? reciprocal(base) : base).power(cln::abs(cln::numerator(*whole)));
  }

  const std::string& name_;
  const RootDefinition& definition_;
};

}  // namespace

const Poly& value_of_root(const Term& root) try {
  const RootDefinition& definition = root.definition();
  if (!definition.value.has_value()) {
    if (definition.low >= definition.high) throw OutsideDomain("that range is empty");
    definition.value = only_zero(FunctionReader(root).read(definition.function), definition.low, definition.high);
  }
  return std::any_cast<const Poly&>(definition.value);
} catch (const OutsideDomain& cause) {
  throw InputError("`root` needs an expression with exactly one zero from " + to_string(root.definition().low) +
                       " to " + to_string(root.definition().high) + ", but " + cause.what(),
                   root.span(), "choose a range that holds one simple zero, as in `root(x^3 - x - 1 for x in 1..2)`");
}

}  // namespace knaster
