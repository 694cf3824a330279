// Three kinds of problem. A planted one has an equation that was built round its claim, and often a flaw that is tiny
// or far out. A fitted one has the tightest claim of some shape that holds at the first few points. An identity sets
// a law of arithmetic, true or almost, as both the equation and the claim.
#include "tests/soundness/generator.hpp"

#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"
#include "tests/core/eval/naive.hpp"
#include "tests/soundness/patterns.hpp"

namespace knaster::soundness {
namespace {

std::string replaced(const std::string& text, char mark, const std::function<std::string()>& replacement) {
  std::string result;
  for (const char each : text) result += each == mark ? replacement() : std::string(1, each);
  return result;
}

// A `<` that follows a space and precedes a space or `=` is a comparison.
std::string with_calls(const std::string& pattern) {
  std::string text;
  bool open = false;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const bool opens = pattern[i] == '<' && pattern[i + 1] != ' ' && pattern[i + 1] != '=';
    const bool closes = open && pattern[i] == '>';
    text += opens ? "f(" : closes ? ")" : std::string(1, pattern[i]);
    open = opens || (open && !closes);
  }
  return text;
}

class Generator {
 public:
  explicit Generator(Dice& dice) : dice_(dice), two_(dice.one_in(4)) {
    scope_.variables = two_ ? Texts{"n", "m"} : Texts{"n"};
  }

  Problem problem() {
    const std::size_t kind = dice_.below(5);
    const Scheme scheme = dice_.pick(two_ ? kTwoVariables : kOneVariable);
    Claim claim = kind < 2 ? planted(scheme) : kind < 4 ? fitted(scheme) : identity();
    return {scope_.system, claim};
  }

 private:
  std::string filled(std::string text) {
    text = replaced(text, '$', [&] { return "(" + dice_.pick(dice_.one_in(3) ? any_family() : kPolynomials) + ")"; });
    text = replaced(text, '#', [&] { return std::to_string(dice_.between(1, 4)); });
    text = replaced(text, '@', [&] { return std::to_string(dice_.between(5, 60)); });
    return replaced(text, '~', [&] { return dice_.pick<std::string>({"7", "23", "64", "150", "301", "1000003"}); });
  }
  const Texts& any_family() {
    return *dice_.pick<const Texts*>(
        {&kPolynomials, &kPiecewise, &kLogarithmic, &kExponential, two_ ? &kInTwoVariables : &kPiecewise});
  }
  std::string shape(const Scheme& scheme) {
    return filled("(" + dice_.pick(dice_.one_in(3) ? any_family() : *scheme.growth) + ")");
  }
  Term parsed(const std::string& text) { return parse_expression(text, scope_).value; }

  // Calls of f and g must be known to the parser before their equations are.
  void declare() {
    scope_.system.define({"f", scope_.variables, 0});
    if (!two_) scope_.system.define({"g", {"n"}, 0});
    if (!two_) scope_.system.define({"g", {"n"}, parsed(filled(dice_.pick(kPartners)))});
  }

  void define(const Term& body) {
    Equation equation = {"f", scope_.variables, body};
    if (dice_.one_in(8)) {
      const std::string domain =
          dice_.pick<std::string>({"n >= 1", "n >= -#", "n <= @", "0 <= n <= ~", "n >= 0 and n != ~"});
      equation.condition = parse_condition(filled(domain), scope_).value;
    }
    if (dice_.one_in(12)) equation.sense = dice_.pick<Sense>({Sense::AtMost, Sense::AtLeast});
    scope_.system.define(equation);
  }

  Bound bound(const Term& value) {
    const auto relation = dice_.pick<Relation>({Relation::AtMost, Relation::AtMost, Relation::AtMost, Relation::AtLeast,
                                                Relation::AtLeast, Relation::AtLeast, Relation::Equal, Relation::Equal,
                                                Relation::Below, Relation::Above});
    Bound result = {"f", scope_.variables, relation, value};
    if (dice_.one_in(3)) {
      const Texts& regions = two_ && dice_.one_in(2) ? kRegionsInTwoVariables : kRegions;
      result.condition = parse_condition(filled(dice_.pick(regions)), scope_).value;
    } else if (two_ && dice_.one_in(8)) {
      result.fixed["m"] = dice_.between(0, 2);
    }
    return result;
  }

  Term flaw() {
    if (dice_.one_in(3)) return 0;
    const Term size = parsed(filled(dice_.pick(kFlaws)));
    return dice_.one_in(2) ? size : -size;
  }

  Claim planted(const Scheme& scheme) {
    declare();
    Term solution = parsed(shape(scheme));
    if (dice_.one_in(2)) solution = solution + parsed(shape(scheme));
    const Term recursion = parsed(with_calls(filled(scheme.recursion)));
    const Term image = rewrite(recursion, [&](const Term& node) {
      return node.is(Op::Call) && node.name() == "f" ? substitute(solution, bind_all(scope_.variables, node.args()))
                                                     : node;
    });
    const Term base = parse_condition(filled(scheme.base), scope_).value;
    const std::size_t flawed = dice_.below(6);
    const Term error = flaw();
    define(
        if_else(base, solution + (flawed == 0 ? error : 0), recursion + solution - image + (flawed > 2 ? error : 0)));
    return {{bound(solution + (flawed == 1 || flawed == 2 ? error : 0))}};
  }

  // The extreme of (f - offset) / scale over the first points of the bound's region, where the scale is positive.
  Rational extreme_ratio(const Bound& bound, const Term& offset, const Term& scale) {
    naive::Interpreter interpreter(scope_.system);
    const Term ratio(Op::Divide, {bound.subject() - offset, scale});
    const Term usable = all_of({bound.extent(scope_.system), compare(scale, Op::Greater, 0)});
    const int count = dice_.pick<int>({6, 16, 40});
    std::optional<naive::Real> extreme;
    for (int i = 0; i < count; ++i) {
      const naive::Variables point = {{"n", Integer(two_ ? i % 6 : i)}, {"m", Integer(i / 6)}};
      try {
        if (!interpreter.holds(usable, point, kFuel)) continue;
        const naive::Real value = interpreter.value(ratio, point, kFuel);
        if (!extreme || (value > *extreme) == bound.limits_above()) extreme = value;
      } catch (const naive::NoValue&) {
      } catch (const naive::GaveUp&) {
        break;
      }
    }
    const int grain = dice_.pick<int>({1, 2, 100});
    const naive::Real scaled = extreme.value_or(Integer(1)) * grain;
    return Rational(bound.limits_above() ? cln::ceiling1(scaled) : cln::floor1(scaled)) / grain;
  }

  Bound fitted_bound(const Scheme& scheme) {
    Bound result = bound(0);
    const Term scale = !two_ && dice_.one_in(12) ? parsed("g(n)") : parsed(shape(scheme));
    const Term offset = dice_.one_in(2) ? Term(dice_.between(-2, 3)) : dice_.between(-2, 2) * parsed(shape(scheme));
    const Term main = extreme_ratio(result, offset, scale) * scale + offset;
    result.value = dice_.one_in(2) ? main : main + extreme_ratio(result, main, 1);
    return result;
  }

  Claim fitted(const Scheme& scheme) {
    declare();
    const std::string toll = two_ && dice_.one_in(2) ? "(" + dice_.pick(kInTwoVariables) + ")"
                                                     : dice_.pick<std::string>({"$", "$", "1", "0"});
    define(parsed(
        filled("{ # - 1 if " + scheme.base + "; " + with_calls(scheme.recursion) + " + " + toll + " otherwise }")));
    Claim claim = {{fitted_bound(scheme)}};
    if (dice_.one_in(5)) claim.bounds.push_back(fitted_bound(scheme));
    if (!two_ && dice_.one_in(5)) {
      claim.bounds.push_back(claim.bounds[0]);
      claim.bounds.back().function = "g";
    }
    return claim;
  }

  Claim identity() {
    declare();
    auto [left, right] = dice_.pick(kLaws);
    if (dice_.one_in(2)) std::swap(left, right);
    const std::string x = "(" + filled(dice_.pick(kOperands)) + ")";
    const std::string y =
        "(" + filled(two_ ? dice_.pick<std::string>({"m", "m + 1", "m - #", "n - m"}) : dice_.pick(kOperands)) + ")";
    const auto instance = [&](const std::string& side) {
      return parsed(replaced(replaced(side, 'X', [&] { return x; }), 'Y', [&] { return y; }));
    };
    define(instance(left));
    return {{bound(instance(right))}};
  }

  static constexpr int kFuel = 3000;

  Dice& dice_;
  bool two_;
  Scope scope_;
};

}  // namespace

std::optional<Problem> random_problem(Dice& dice) {
  try {
    return Generator(dice).problem();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string to_script(const Problem& problem) {
  std::string script;
  for (const std::string& name : problem.system.reachable(problem.claim.functions())) {
    script += "equation " + to_string(problem.system.at(name)) + "\n";
  }
  return script + "propose " + to_string(problem.claim) + "\n";
}

}  // namespace knaster::soundness
