#include "tactics/prover/elementary/assumptions.hpp"

#include <cmath>
#include <numeric>

#include "core/eval/roots.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::elementary {
namespace {

constexpr int kLongestFallingProduct = 6;
constexpr inequality::Real kFarSample = 1000;

// The terms that are evidently integers.
Poly whole_part(const Poly& poly) {
  Poly whole;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    if (Poly::of(monomial, coefficient).is_integer()) whole += Poly::of(monomial, coefficient);
  }
  return whole;
}

bool is_alternating(const Atom& atom) { return is_named(atom, kPower) && atom.arg() == Poly(-1); }

// The square of (-1)^n is 1.
Poly without_even_signs(const Poly& poly) {
  Poly result;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Monomial kept = monomial;
    for (auto& [atom, exponent] : kept) {
      if (is_alternating(atom)) exponent = cln::mod(cln::numerator(exponent), 2);
    }
    result += Poly::of(kept, coefficient);
  }
  return result;
}

Poly alternating(const Poly& exponent) {
  Poly sign = 1;
  for (const auto& [monomial, coefficient] : exponent.terms()) {
    if (cln::evenp(cln::numerator(coefficient))) continue;
    sign = sign * (monomial.empty() ? Poly(-1) : Poly(Atom::opaque(kPower, {-1, Poly::of(monomial)}, true)));
  }
  return sign;
}

}  // namespace

bool is_named(const Atom& atom, const char* name) { return atom.is(Kind::Opaque) && atom.name() == name; }

bool is_unknown(const Atom& atom) { return atom.is(Kind::Opaque) && !atom.name().starts_with('#'); }

bool has_unknown(const Poly& poly) { return std::ranges::any_of(inequality::atoms_in(poly), is_unknown); }

Poly ceiling_of(const Poly& poly) {
  const Poly whole = whole_part(poly);
  const Poly rest = poly - whole;
  return whole + (rest.is_constant() ? -(-rest).floor() : Poly(Atom::opaque(kCeiling, {rest}, true)));
}

Poly for_kernel(Poly poly) {
  const std::set<Atom> atoms = inequality::atoms_in(poly);
  for (auto atom = atoms.rbegin(); atom != atoms.rend(); ++atom) {
    const std::vector<Poly>& x = atom->args();
    if (is_named(*atom, kCeiling)) poly = poly.substitute(*atom, -(-x[0]).floor());
    if (is_named(*atom, kRemainder)) poly = poly.substitute(*atom, x[0] - x[1] * (x[0] * x[1].inverse()).floor());
    if (is_alternating(*atom)) poly = poly.substitute(*atom, 1 - 2 * x[1] + 4 * x[1].scaled(ratio(1, 2)).floor());
  }
  return poly;
}

Assumptions::Assumptions(const Setting& setting, const Term& subject) : setting_(setting) {
  for (const Term& logarithm : subterms(subject, Op::Log)) {
    if (log_base_ || free_variables(logarithm[0]).empty() || !free_variables(logarithm[1]).empty()) continue;
    log_base_ = logarithm[1];
    log_unit_ = poly_of(logarithm[1]).ln();
  }
  decimal_exponents_ = std::ranges::any_of(subterms(subject, Op::Power), [](const Term& power) {
    return power[1].is(Op::Number) && !power[1].name().empty();
  });
  for (const Term& condition : conjuncts(setting.given)) take(condition, {});
  samples_ = inequality::meeting(inequality::draw_samples(inequality::Branch(facts_)), facts_.facts());
  for (const Known& known : setting.known) take(known.statement, known.source);
  find_limits();
}

void Assumptions::take(const Term& statement, std::optional<std::size_t> source) {
  if (!statement.is_comparison() || statement.is(Op::NotEqual)) return;
  try {
    Fact fact = fact_of(statement);
    if (fact.poly.is_constant() && fact.poly.sign() >= 0 && !fact.is_equality() && !fact.is_strict()) return;
    if (fact.is_strict() && fact.poly.is_integer()) fact = non_negative(fact.poly - 1);
    facts_.assume({for_kernel(fact.poly), fact.sign});
    items_.push_back({std::move(fact), statement, source});
  } catch (const OpenChoice&) {
    // It is taken once the case has been split.
  } catch (const OutsideDomain&) {
    // It has no value in this case, and so says nothing.
  }
  settled_.clear();
}

void Assumptions::find_limits() {
  for (const Variable& each : setting_.variables) {
    const Atom atom = Atom::variable(each.name, each.integer);
    const auto least = each.integer && !facts_.absurd() ? find_range(facts_, atom).least : std::nullopt;
    if (!least) continue;
    limits_.emplace(atom,
                    Item{non_negative(atom - Poly(*least)), compare(variable(each.name), Op::GreaterEqual, *least)});
    facts_.assume(limits_.at(atom).fact);
  }
  for (const Item& item : items_) {
    ByMonomial<Poly> groups = item.fact.poly.grouped();
    groups.erase(Monomial{});
    const auto atom = groups.size() == 1 ? Poly::of(groups.begin()->first).atom() : std::nullopt;
    const auto slope = atom ? groups.begin()->second.rational() : std::nullopt;
    if (!slope || atom->kind() > Kind::Opaque || (*slope < 0 && !item.fact.is_equality())) continue;
    const Fact::Sign sign = item.fact.is_strict() ? item.fact.sign : Fact::Sign::NonNegative;
    const Item limit{{item.fact.poly.scaled(1 / *slope), sign}, item.statement, item.source};
    const auto [old, is_new] = limits_.emplace(*atom, limit);
    if (!is_new && (old->second.fact.poly - limit.fact.poly).sign() == 1) old->second = limit;
  }
  // A line is also sampled at its start and far out, where estimates fail first.
  const std::vector<Atom> variables = inequality::of_kind(inequality::atoms_in(facts_.facts()), Kind::Variable);
  if (variables.size() != 1 || !variables[0].is_integer() || !limits_.contains(variables[0])) return;
  const double least = -to_double(limits_.at(variables[0]).fact.poly.constant_term());
  inequality::Samples more;
  for (const double step : {0.0, 1.0, 2.0, 3.0, 1e6, 1e9 + 1}) more.push_back({{variables[0], least + step}});
  for (inequality::Sample& sample : more) {
    if (std::ranges::none_of(facts_.facts(), [&](const Fact& fact) { return inequality::seems_false(fact, sample); }))
      samples_.insert(samples_.begin(), std::move(sample));
  }
}

const Item* Assumptions::lower_limit(const Atom& atom) const {
  const auto found = limits_.find(atom);
  return found == limits_.end() ? nullptr : &found->second;
}

std::optional<Integer> Assumptions::most(const Atom& variable) const { return find_range(facts_, variable).most; }

bool Assumptions::may_hold(const Fact& fact) const {
  const Poly poly = for_kernel(fact.poly);
  if (!fact.is_strict()) return inequality::never_seems_false({poly, fact.sign}, samples_);
  // Far out, a positive term such as 1/2^n underflows to 0.
  inequality::Samples near = samples_;
  std::erase_if(near, [](const inequality::Sample& sample) {
    return std::ranges::any_of(sample, [](const auto& entry) { return std::abs(entry.second) > kFarSample; });
  });
  return inequality::never_seems_false(non_negative(poly), samples_) &&
         inequality::never_seems_false(positive(poly), near);
}

bool Assumptions::confirms(const Fact& fact) const {
  if (fact.is_equality()) return confirms(non_negative(fact.poly)) && confirms(non_negative(-fact.poly));
  const Fact wanted{for_kernel(fact.poly), fact.sign};
  if (facts_.knows(wanted)) return true;
  if (!may_hold(fact)) return false;
  const auto [entry, is_new] = confirmed_.try_emplace({wanted.poly, wanted.sign}, false);
  if (!is_new) return entry->second;
  return entry->second = try_stage(stage::kCheckingLine, [&] {
           Sequent opposite = facts_;
           opposite.assume(wanted.negated());
           if (opposite.absurd()) return true;
           const auto proof = find_refutation(opposite).proof;
           return proof && opposite.is_refuted_by(*proof);
         });
}

bool Assumptions::confirms(const Term& condition) const {
  const auto holds = [&](const Term& part) { return confirms(part); };
  if (condition.is(Op::And) || condition.is(Op::True)) return std::ranges::all_of(condition.args(), holds);
  if (std::ranges::count(conjuncts(setting_.given), condition) > 0) return true;
  if (condition.is(Op::Or) || condition.is(Op::False)) return std::ranges::any_of(condition.args(), holds);
  if (condition.is(Op::Not)) {
    std::vector<Term> opposites;
    for (const Term& part : condition[0].args()) opposites.push_back(part.is_condition() ? negation(part) : part);
    if (condition[0].is(Op::And)) return confirms(any_of(opposites));
    if (condition[0].is(Op::Or)) return confirms(all_of(opposites));
    return !condition[0].is(Op::IsInteger) && confirms(negation(condition[0]));
  }
  if (condition.is(Op::IsInteger))
    return confirms(compare(Term(Op::Floor, {condition[0]}), Op::GreaterEqual, condition[0]));
  if (!condition.is(Op::NotEqual)) return confirms(fact_of(condition));
  return confirms(Term(Op::Less, condition.args())) || confirms(Term(Op::Greater, condition.args()));
}

bool Assumptions::decide(const Term& condition) const {
  if (confirms(condition)) return true;
  if (confirms(negation(condition))) return false;
  if (condition.is(Op::Not)) return !decide(condition[0]);
  if (condition.is(Op::And))
    return std::ranges::all_of(condition.args(), [&](const Term& part) { return decide(part); });
  if (condition.is(Op::Or))
    return std::ranges::any_of(condition.args(), [&](const Term& part) { return decide(part); });
  throw OpenChoice{condition};
}

Fact Assumptions::fact_of(const Term& comparison) const {
  const Poly excess = poly_of(comparison[0]) - poly_of(comparison[1]);
  if (comparison.is(Op::Equal)) return zero(excess);
  const Poly room = comparison.is(Op::Less) || comparison.is(Op::LessEqual) ? -excess : excess;
  return comparison.is(Op::Less) || comparison.is(Op::Greater) ? positive(room) : non_negative(room);
}

Poly Assumptions::chosen(const Term& term, const Term& choice) const {
  const Term equality = compare(term, Op::Equal, choice);
  if (!term.is(Op::Cases) && std::ranges::count(settled_, equality) == 0) settled_.push_back(equality);
  return poly_of(choice);
}

Poly Assumptions::power_of(const Term& term, const Poly& exponent) const {
  const Poly base = poly_of(term[0]);
  if (const auto whole = exponent.rational(); whole && is_integer(*whole))
    return without_even_signs(base.power(cln::numerator(*whole)));
  if (confirms(positive(base))) return (exponent * base.ln()).exp();
  if (base.sign() == -1 && exponent.is_integer()) return alternating(exponent) * (exponent * (-base).ln()).exp();
  if (!exponent.is_integer()) {
    if (confirms(non_negative(-base)) && confirms(positive(exponent))) return 0;
    throw OpenChoice{compare(term[0], Op::Greater, 0)};
  }
  const Rational extra = exponent.constant_term();
  const bool splits = extra > 0 && confirms(non_negative(exponent - extra));
  const Poly rest = Atom::opaque(kPower, {base, splits ? exponent - extra : exponent}, base.is_integer());
  return splits ? rest * base.power(cln::numerator(extra)) : rest;
}

Poly Assumptions::binomial_of(const Term& term) const {
  const Poly n = poly_of(term[0]);
  const Poly k = poly_of(term[1]);
  if (const auto count = k.rational(); count && *count >= 0 && *count <= kLongestFallingProduct) {
    Poly product = 1;
    for (int i = 0; i < *count; ++i) product = (product * (n - i)).scaled(ratio(1, i + 1));
    return product;
  }
  if (!decide(all_of({compare(term[1], Op::GreaterEqual, 0), compare(term[1], Op::LessEqual, term[0])})))
    return chosen(term, 0);
  return n.factorial() * k.factorial().inverse() * (n - k).factorial().inverse();
}

Poly Assumptions::range_of(const Term& term) const {
  const Term plain = term.with_args({simplify(term[0]), simplify(term[1]), simplify(term[2])});
  const auto entry = ranges_.try_emplace(to_string(plain), term.with_args({term[0], plain[1], plain[2]})).first;
  // Its variables are its arguments, so that nothing is put in their place unnoticed.
  std::vector<Poly> args;
  for (const std::string& name : free_variables(plain)) args.push_back(poly_of(variable(name)));
  return Atom::opaque(entry->first, args, false);
}

Poly Assumptions::poly_of(const Term& term) const {
  spend(10);
  if (term.is_range()) return range_of(term);
  const std::vector<Term>& args = term.args();
  switch (term.op()) {
    case Op::Number:
      return term.number();
    case Op::Variable: {
      const auto found = std::ranges::find(setting_.variables, term.name(), &Variable::name);
      return Atom::variable(term.name(), found != setting_.variables.end() && found->integer);
    }
    case Op::Cases:
      for (std::size_t i = 0; i < args.size(); i += 2) {
        if (decide(args[i])) return chosen(term, args[i + 1]);
      }
      throw OutsideDomain("no case applies");
    case Op::Min:
    case Op::Max: {
      const Op better = term.is(Op::Max) ? Op::GreaterEqual : Op::LessEqual;
      Term best = args[0];
      for (std::size_t i = 1; i < args.size(); ++i) {
        if (confirms(compare(args[i], better, best)) || !decide(compare(best, better, args[i]))) best = args[i];
      }
      return chosen(term, best);
    }
    case Op::Abs:
      return chosen(term, decide(compare(args[0], Op::GreaterEqual, 0)) ? args[0] : -args[0]);
    case Op::Power:
      return power_of(term, poly_of(args[1]));
    case Op::Sqrt:
      return power_of(term, ratio(1, 2));
    case Op::Binomial:
      return binomial_of(term);
    case Op::Divide:
      // A factor at a time, so that the factors of a denominator stay apart.
      if (args[1].is(Op::Multiply)) {
        Poly quotient = poly_of(args[0]);
        for (const Term& factor : args[1].args()) quotient = quotient * poly_of(Term(Op::Divide, {1, factor}));
        return quotient;
      }
      if (args[1].is(Op::Power) && args[1][1].is(Op::Number))
        return poly_of(args[0]) * power_of(args[1], -args[1][1].number());
      break;
    default:
      break;
  }
  std::vector<Poly> x;
  for (const Term& arg : args) x.push_back(poly_of(arg));
  switch (term.op()) {
    case Op::Add:
      return std::accumulate(x.begin(), x.end(), Poly());
    case Op::Multiply:
      return without_even_signs(std::accumulate(x.begin(), x.end(), Poly(1), std::multiplies<>()));
    case Op::Negate:
      return -x[0];
    case Op::Divide:
      return without_even_signs(x[0] * x[1].inverse());
    case Op::Quotient:
      return (x[0] * x[1].inverse()).floor();
    case Op::Remainder: {
      const Poly value = x[0] - x[1] * (x[0] * x[1].inverse()).floor();
      return value.is_constant() ? value : Atom::opaque(kRemainder, x, value.is_integer());
    }
    case Op::Floor:
      return x[0].floor();
    case Op::Ceil:
      return ceiling_of(x[0]);
    case Op::Factorial:
      return x[0].factorial();
    case Op::Root:
      return value_of_root(term);
    case Op::Pi:
      return Poly::pi();
    case Op::Sin:
      return x[0].sin();
    case Op::Cos:
      return x[0].cos();
    case Op::Exp:
      return x[0].exp();
    case Op::Ln:
      return x[0].ln();
    case Op::Log:
      return x[0].ln() * x[1].ln().inverse();
    case Op::Call:
      return Atom::opaque(term.name(), x, setting_.integer_valued.contains(term.name()));
    default:
      throw OutsideDomain("a hole or a condition has no value");
  }
}

}  // namespace knaster::elementary
