// The value of each operation on a path. The conditions under which it has one are those of the evaluator.
#include "core/base/effort.hpp"
#include "core/eval/roots.hpp"
#include "core/kernel/walker.hpp"
#include "core/term/choice.hpp"

namespace knaster {

namespace {

// A path that is absurd has no points, and its operands may be outside the operation's domain.
template <typename Compute>
Values only(Path path, Compute compute) {
  Values result;
  if (!path.facts.absurd()) result.push_back({std::move(path), compute()});
  return result;
}

}  // namespace

Values Walker::walk(Path path, const Term& term, const Frame& frame) {
  spend(10);
  insist(!term.is_condition() && !term.is(Op::Hole), "a hole or a condition stands where a number should");
  // Its ends have no value, so where a value is granted they would make the path absurd.
  if (is_choice(term)) throw LimitError("induction cannot follow a choice without bounds");
  if (term.is(Op::Cases)) return walk_cases(std::move(path), term, frame);
  Values result;
  const std::vector<Term> operands(term.args().begin() + (term.is_range() ? 1 : 0), term.args().end());
  for (auto& [each, x] : walk_all(std::move(path), operands, frame)) {
    if (!each.facts.absurd()) append(result, operate(std::move(each), term, x, frame));
  }
  return result;
}

Walker::Tuples Walker::walk_all(Path path, const std::vector<Term>& terms, const Frame& frame) {
  Tuples result;
  result.push_back({std::move(path), {}});
  for (const Term& term : terms) {
    for (auto& [each, earlier] : std::exchange(result, {})) {
      Values values = walk(std::move(each), term, frame);
      for (auto& [next, value] : values) {
        const bool is_last = &value == &values.back().value;
        result.push_back({std::move(next), is_last ? std::exchange(earlier, {}) : earlier});
        result.back().value.push_back(std::move(value));
      }
    }
  }
  return result;
}

Values Walker::operate(Path path, const Term& term, const std::vector<Poly>& x, const Frame& frame) {
  const Need defined{Need::Kind::Value, term};
  const auto is = [&](auto compute) { return only(std::move(path), compute); };
  switch (term.op()) {
    case Op::Number:
      return is([&] { return Poly(term.number()); });
    case Op::Variable:
      insist(frame.values.contains(term.name()) || rigid_.contains(term.name()), "a variable is not bound");
      return is([&] { return (frame.values.contains(term.name()) ? frame.values : rigid_).at(term.name()); });
    case Op::Pi:
      return is(Poly::pi);
    case Op::Root:
      return is([&] { return value_of_root(term); });
    case Op::Call:
      return walk_call(std::move(path), term, x, frame, false);
    case Op::Add:
    case Op::Multiply:
      return is([&] {
        Poly total = x[0];
        for (std::size_t i = 1; i < x.size(); ++i) total = term.is(Op::Add) ? total + x[i] : total * x[i];
        return total;
      });
    case Op::Negate:
      return is([&] { return -x[0]; });
    case Op::Floor:
    case Op::Ceil: {
      const int side = term.is(Op::Floor) ? 1 : -1;
      const Poly whole = rounded_down(path.facts, x[0].scaled(side));
      return is([&] { return whole.scaled(side); });
    }
    case Op::Sin:
      return is([&] { return x[0].sin(); });
    case Op::Cos:
      return is([&] { return x[0].cos(); });
    case Op::Exp:
      return is([&] { return x[0].exp(); });
    case Op::Divide:
    case Op::Quotient:
    case Op::Remainder:
      return divide(std::move(path), x[0], x[1], term, frame.granted);
    case Op::Power:
    case Op::Sqrt:
      return raise(std::move(path), x[0], term.is(Op::Sqrt) ? ratio(1, 2) : x[1], term, frame.granted);
    case Op::Factorial:
      require_integer(path, x[0], term, frame.granted);
      require(path, non_negative(x[0]), defined, frame.granted);
      return is([&] { return x[0].factorial(); });
    case Op::Binomial:
      return choose(std::move(path), x[0], x[1], term, frame.granted);
    case Op::Ln:
    case Op::Log:
      for (const Poly& operand : x) require(path, positive(operand), defined, frame.granted);
      if (term.is(Op::Ln) || path.facts.absurd()) return is([&] { return x[0].ln(); });
      return divide(std::move(path), x[0].ln(), x[1].ln(), term, frame.granted);
    case Op::Abs:
      return extremum(std::move(path), {x[0], -x[0]}, 1);
    case Op::Min:
    case Op::Max:
      return extremum(std::move(path), x, term.is(Op::Max) ? 1 : -1);
    default:
      insist(term.is_range(), "an unknown operation");
      return walk_range(std::move(path), term, x[0], x[1], frame);
  }
}

Values Walker::divide(Path path, const Poly& top, const Poly& bottom, const Term& term, bool granted) {
  Branches nonzero = compare(std::move(path), bottom, Op::NotEqual);
  rule_out(nonzero.no, {Need::Kind::Value, term}, granted);
  Values result;
  for (Path& each : nonzero.yes) {
    Poly value = top * bottom.inverse();
    if (term.is(Op::Quotient)) value = rounded_down(each.facts, value);
    if (term.is(Op::Remainder)) value = top - bottom * rounded_down(each.facts, value);
    result.push_back({std::move(each), std::move(value)});
  }
  return result;
}

Values Walker::raise(Path path, const Poly& base, const Poly& exponent, const Term& term, bool granted) {
  if (const auto whole = exponent.rational(); whole && is_integer(*whole)) {
    const Poly size = base.power(cln::abs(cln::numerator(*whole)));
    if (*whole >= 0) return only(std::move(path), [&] { return Poly(size); });
    Values result = divide(std::move(path), 1, base, term, granted);
    for (auto& each : result) each.value = each.value.power(-cln::numerator(*whole));
    return result;
  }
  Values result;
  Branches above = split(std::move(path), positive(base));
  for (Path& each : above.yes) result.push_back({std::move(each), (exponent * base.ln()).exp()});
  for (Path& rest : above.no) {
    Branches below = split(std::move(rest), positive(-base));
    for (Path& each : below.yes) {
      require_integer(each, exponent, term, granted);
      const Poly parity = exponent - exponent.scaled(ratio(1, 2)).floor().scaled(2);
      append(result, only(std::move(each), [&] { return (1 - parity.scaled(2)) * (exponent * (-base).ln()).exp(); }));
    }
    for (Path& each : below.no) {
      require(each, non_negative(exponent), {Need::Kind::Value, term}, granted);
      Branches vanishes = split(std::move(each), positive(exponent));
      for (Path& last : vanishes.yes) result.push_back({std::move(last), 0});
      for (Path& last : vanishes.no) result.push_back({std::move(last), 1});
    }
  }
  return result;
}

Values Walker::choose(Path path, const Poly& n, const Poly& k, const Term& term, bool granted) {
  require_integer(path, n, term, granted);
  require_integer(path, k, term, granted);
  require(path, non_negative(n), {Need::Kind::Value, term}, granted);
  // The falling product vanishes by itself where n < k.
  constexpr int kMostFactors = 24;
  if (const auto count = k.rational(); count && *count >= 0 && *count <= kMostFactors) {
    Poly product = 1;
    for (int i = 0; i < *count; ++i) product = (product * (n - i)).scaled(ratio(1, i + 1));
    return only(std::move(path), [&] { return product; });
  }
  Values result;
  Branches from_zero = split(std::move(path), non_negative(k));
  for (Path& each : from_zero.yes) {
    Branches inside = split(std::move(each), non_negative(n - k));
    append(from_zero.no, std::move(inside.no));
    for (Path& last : inside.yes) {
      result.push_back({std::move(last), n.factorial() * (k.factorial() * (n - k).factorial()).inverse()});
    }
  }
  for (Path& each : from_zero.no) result.push_back({std::move(each), 0});
  return result;
}

Values Walker::extremum(Path path, const std::vector<Poly>& candidates, int direction) {
  Values result;
  result.push_back({std::move(path), candidates.at(0)});
  for (std::size_t i = 1; i < candidates.size(); ++i) {
    for (auto& [each, best] : std::exchange(result, {})) {
      Branches stays = split(std::move(each), non_negative((best - candidates[i]).scaled(direction)));
      for (Path& next : stays.yes) result.push_back({std::move(next), best});
      for (Path& next : stays.no) result.push_back({std::move(next), candidates[i]});
    }
  }
  return result;
}

}  // namespace knaster
