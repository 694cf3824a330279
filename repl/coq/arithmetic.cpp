// The value of each operation on a path, under the text that the term has in Coq.
#include <fmt/format.h>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kMostBinomialFactors = 24;  // As in the kernel.

bool is_ring_operation(const Term& term) {
  return term.is(Op::Number) || term.is(Op::Variable) || term.is(Op::Add) || term.is(Op::Multiply) ||
         term.is(Op::Negate) || term.is(Op::Divide) || (term.is(Op::Power) && is_small_natural(term[1]));
}

Quantity spelt_power(const Quantity& base, const Integer& exponent) {
  return base.power(exponent).spelt(fmt::format("{} ^ {}", grouped(base.text), to_string(exponent)));
}

}  // namespace

Follower::Values Follower::walk(Path path, const Term& term, const Frame& frame) {
  spend(10);
  if (term.is(Op::Cases)) return walk_cases(std::move(path), term, frame);
  const std::string written = text(term, frame);
  Values result;
  const std::vector<Term> operands(term.args().begin() + (term.is_range() ? 1 : 0), term.args().end());
  for (auto& [each, x] : walk_all(std::move(path), operands, frame)) {
    if (!each.facts.absurd()) append(result, operate(std::move(each), term, x, frame));
  }
  // Other operations are their definitions in the library.
  for (auto& [each, value] : result) {
    const bool same = is_ring_operation(term) || grouped(value.text) == grouped(written);
    value = same ? value.spelt(written) : each.define(written, value, "eq_refl");
  }
  return result;
}

Follower::Tuples Follower::walk_all(Path path, const std::vector<Term>& terms, const Frame& frame) {
  Tuples result;
  result.push_back({std::move(path), {}});
  for (const Term& term : terms) {
    for (auto& [each, earlier] : std::exchange(result, {})) {
      for (auto& [next, value] : walk(std::move(each), term, frame)) {
        result.push_back({std::move(next), earlier});
        result.back().value.push_back(std::move(value));
      }
    }
  }
  return result;
}

Follower::Values Follower::operate(Path path, const Term& term, const Quantities& x, const Frame& frame) {
  const auto is = [&](const auto& compute) {
    Values result;
    if (path.facts.absurd()) return result;
    Quantity value = compute();
    result.push_back({std::move(path), std::move(value)});
    return result;
  };
  const auto rounded = [&](const Quantity& y) { return path.floor(y, rounded_down(path.facts, y.poly)); };
  switch (term.op()) {
    case Op::Number:
      return is([&] { return Quantity(term.number()); });
    case Op::Variable:
      return is([&] {
        const auto found = frame.values.find(term.name());
        return found != frame.values.end() ? found->second : path.of(path.scope.at(term.name()));
      });
    case Op::Pi:
      return is([&] { return path.of(Poly::pi()); });
    case Op::Call:
      return walk_call(std::move(path), term, x, frame, false);
    case Op::Add:
    case Op::Multiply:
      return is([&] {
        Quantity total = x[0];
        for (std::size_t i = 1; i < x.size(); ++i) total = term.is(Op::Add) ? total + x[i] : total * x[i];
        return total;
      });
    case Op::Negate:
      return is([&] { return -x[0]; });
    case Op::Floor:
      return is([&] { return rounded(x[0]); });
    case Op::Ceil:
      return is([&] { return -rounded(-x[0]); });
    case Op::Cos:
      return is([&] { return path.cos(x[0]); });
    case Op::Exp:
      return is([&] { return path.exp(x[0]); });
    case Op::Divide:
    case Op::Quotient:
    case Op::Remainder:
      return divide(std::move(path), x[0], x[1], term, frame.granted);
    case Op::Power:
      if (is_small_natural(term[1])) return is([&] { return x[0].power(cln::numerator(term[1].number())); });
      return raise(std::move(path), x[0], x[1], term, frame.granted);
    case Op::Sqrt: {
      Values roots = raise(std::move(path), x[0], ratio(1, 2), term, frame.granted);
      for (auto& [each, root] : roots) {
        const Evidence proof = application("sqrt_is_power", {each.show(x[0], Fact::Sign::NonNegative).proof});
        root = each.define(application("sqrt", {x[0].text}), root, proof);
      }
      return roots;
    }
    case Op::Factorial:
      require_integer(path, x[0].poly, term, frame.granted);
      require(path, non_negative(x[0].poly), term, frame.granted);
      return is([&] { return path.factorial(x[0]); });
    case Op::Binomial:
      return choose(std::move(path), x[0], x[1], term, frame.granted);
    case Op::Ln:
    case Op::Log: {
      for (const Quantity& operand : x) require(path, positive(operand.poly), term, frame.granted);
      if (term.is(Op::Ln) || path.facts.absurd()) return is([&] { return path.ln(x[0]); });
      const Quantity top = path.ln(x[0]);
      const Quantity bottom = path.ln(x[1]);
      return divide(std::move(path), top, bottom, term, frame.granted);
    }
    case Op::Abs: {
      Values sizes = extremum(std::move(path), {x[0], -x[0]}, 1);
      for (auto& [each, size] : sizes) {
        size = each.define(application("Rabs", {x[0].text}), size, application("abs_is_max", {x[0].text}));
      }
      return sizes;
    }
    case Op::Min:
    case Op::Max:
      return extremum(std::move(path), x, term.is(Op::Max) ? 1 : -1);
    default:
      if (!term.is_range()) throw Unsupported(fmt::format("the normal form of `{}`", to_string(term)));
      return walk_range(std::move(path), term, x[0], x[1], frame);
  }
}

Follower::Values Follower::divide(Path path, const Quantity& top, const Quantity& bottom, const Term& term,
                                  bool granted) {
  Sides nonzero = compare(std::move(path), bottom.poly, Op::NotEqual);
  rule_out(nonzero.no, term, granted);
  Values result;
  for (Path& each : nonzero.yes) {
    Quantity value = top * each.inverse(bottom);
    if (term.is(Op::Quotient) || term.is(Op::Remainder))
      value = each.floor(value, rounded_down(each.facts, value.poly));
    if (term.is(Op::Remainder)) value = top - bottom * value;
    result.push_back({std::move(each), std::move(value)});
  }
  return result;
}

Follower::Values Follower::raise_to_integer(Path path, const Quantity& base, const Quantity& exponent, const Term& term,
                                            bool granted) {
  const Integer whole = cln::numerator(exponent.poly.constant_term());
  const Integer size = cln::abs(whole);
  if (!is_small_natural(size)) throw Unsupported(fmt::format("a power with the exponent {}", to_string(whole)));
  const std::string written = application("power", {base.text, exponent.text});
  const Evidence counted = path.equal(exponent, Rational(whole));
  Values result;
  if (whole >= 0) {
    Quantity value = path.define(written, spelt_power(base, size),
                                 application("power_natural", {base.text, to_string(size), counted}));
    if (!path.facts.absurd()) result.push_back({std::move(path), std::move(value)});
    return result;
  }
  Sides nonzero = compare(std::move(path), base.poly, Op::NotEqual);
  rule_out(nonzero.no, term, granted);
  for (Path& each : nonzero.yes) {
    const Evidence apart =
        each.linear(base.text + " <> 0", {each.nonzero(base.poly), each.equal(base, each.of(base.poly))});
    Quantity value = each.define(written, spelt_power(each.inverse(base), size),
                                 application("power_reciprocal", {to_string(size), apart, counted}));
    result.push_back({std::move(each), std::move(value)});
  }
  return result;
}

Follower::Values Follower::raise(Path path, const Quantity& base, const Quantity& exponent, const Term& term,
                                 bool granted) {
  if (const auto whole = exponent.poly.rational(); whole && is_integer(*whole)) {
    return raise_to_integer(std::move(path), base, exponent, term, granted);
  }
  Values result;
  const auto add = [&](Path& each, const Quantity& value, const Evidence& proof) {
    Quantity power = each.define(application("power", {base.text, exponent.text}), value, proof);
    result.push_back({std::move(each), std::move(power)});
  };
  const auto is_positive = [](Path& each, const Quantity& x) { return each.show(x, Fact::Sign::Positive).proof; };
  const auto is_zero = [](Path& each, const Quantity& x) { return each.show(x.text + " = 0", x, Fact::Sign::Zero); };
  Sides above = split(std::move(path), positive(base.poly));
  for (Path& each : above.yes) {
    const Evidence proof = application("power_positive", {exponent.text, is_positive(each, base)});
    add(each, each.exp(exponent * each.ln(base)), proof);
  }
  for (Path& rest : above.no) {
    Sides below = split(std::move(rest), positive(-base.poly));
    for (Path& each : below.yes) {
      require_integer(each, exponent.poly, term, granted);
      if (each.facts.absurd()) continue;
      const Quantity half = (exponent * ratio(1, 2)).spelt(grouped(exponent.text) + " / 2");
      const Quantity sign = 1 - 2 * (exponent - 2 * each.floor(half));
      const Evidence proof = application("power_negative", {is_positive(each, -base), each.integer(exponent)});
      add(each, sign * each.exp(exponent * each.ln(-base)), proof);
    }
    for (Path& each : below.no) {
      require(each, non_negative(exponent.poly), term, granted);
      Sides vanishes = split(std::move(each), positive(exponent.poly));
      for (Path& last : vanishes.yes) {
        const Evidence proof = application("power_of_zero", {is_zero(last, base), is_positive(last, exponent)});
        add(last, 0, proof);
      }
      for (Path& last : vanishes.no)
        add(last, 1, application("power_natural", {base.text, "0", is_zero(last, exponent)}));
    }
  }
  return result;
}

Follower::Values Follower::choose(Path path, const Quantity& n, const Quantity& k, const Term& term, bool granted) {
  require_integer(path, n.poly, term, granted);
  require_integer(path, k.poly, term, granted);
  require(path, non_negative(n.poly), term, granted);
  Values result;
  const auto add = [&](Path& each, const Quantity& value, const Evidence& proof) {
    Quantity binomial = each.define(application("binomial", {n.text, k.text}), value, proof);
    result.push_back({std::move(each), std::move(binomial)});
  };
  const auto is_unsigned = [](Path& each, const Quantity& x) { return each.show(x, Fact::Sign::NonNegative).proof; };
  if (const auto count = k.poly.rational(); count && *count >= 0 && *count <= kMostBinomialFactors) {
    if (path.facts.absurd()) return result;
    Quantity product = 1;
    Evidence proof = application("binomial_zero", {is_unsigned(path, n)});
    for (int i = 0; i < *count; ++i) {
      product = product * (n - i) * path.inverse(i + 1);
      proof = application("binomial_step", {std::to_string(i), path.integer(n), "eq_refl", proof});
    }
    const Evidence counted = application("f_equal", {application("binomial", {n.text}), path.equal(k, *count)});
    add(path, product, application("eq_trans", {counted, proof}));
    return result;
  }
  Sides from_zero = split(std::move(path), non_negative(k.poly));
  for (Path& each : from_zero.yes) {
    Sides inside = split(std::move(each), non_negative(n.poly - k.poly));
    append(from_zero.no, std::move(inside.no));
    for (Path& last : inside.yes) {
      const Evidence proof = application("binomial_inside", {is_unsigned(last, k), is_unsigned(last, n - k)});
      add(last, last.factorial(n) * last.inverse(last.factorial(k) * last.factorial(n - k)), proof);
    }
  }
  for (Path& each : from_zero.no) {
    const Evidence outside = each.show(fmt::format("{0} < 0 \\/ {1} < {0}", k.text, n.text),
                                       each.facts.knows(positive(-k.poly)) ? -k : k - n, Fact::Sign::Positive);
    add(each, 0, application("binomial_outside", {outside}));
  }
  return result;
}

Follower::Values Follower::extremum(Path path, const Quantities& candidates, int direction) {
  const std::string name = direction > 0 ? "max" : "min";
  Values result;
  result.push_back({std::move(path), candidates.at(0)});
  for (std::size_t i = 1; i < candidates.size(); ++i) {
    for (auto& [each, best] : std::exchange(result, {})) {
      const auto add = [&, &best = best](Path& next, bool stays) {
        const Quantity& winner = stays ? best : candidates[i];
        const Quantity& loser = stays ? candidates[i] : best;
        const Known margin = next.show(direction > 0 ? winner - loser : loser - winner, Fact::Sign::NonNegative);
        Quantity value = next.define(application("R" + name, {best.text, candidates[i].text}), winner,
                                     application(name + (stays ? "_first" : "_second"), {margin.proof}));
        result.push_back({std::move(next), std::move(value)});
      };
      Sides stays = split(std::move(each), non_negative((best.poly - candidates[i].poly).scaled(direction)));
      for (Path& next : stays.yes) add(next, true);
      for (Path& next : stays.no) add(next, false);
    }
  }
  return result;
}

}  // namespace knaster::coq
