// The rules of proof. Each keeps this: if the facts before it hold at some point, then those after it do.
#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/expansion.hpp"
#include "core/kernel/lemmas.hpp"
#include "core/kernel/sequent.hpp"

namespace knaster {

namespace {

using Box = std::vector<std::pair<Integer, Integer>>;

bool is_false(const Fact& fact, std::optional<int> sign) {
  return sign && (*sign < 0 || (*sign == 0 ? fact.is_strict() : fact.is_equality()));
}

bool is_false_at(Fact fact, const std::vector<Atom>& variables, const Box& point) {
  try {
    for (std::size_t i = 0; i < variables.size(); ++i) fact.poly = fact.poly.substitute(variables[i], point[i].first);
    return is_false(fact, fact.poly.sign());
  } catch (const OutsideDomain&) {
    return false;
  }
}

// Balls settle whole boxes at once. What they leave is halved, down to points, which are settled exactly.
bool is_empty(const Box& box, const std::vector<Atom>& variables, const std::vector<Fact>& facts) {
  constexpr long kPrecision = 128;
  const auto leaf = [&](const Atom& atom) {
    const auto& [low, high] = box.at(std::find(variables.begin(), variables.end(), atom) - variables.begin());
    return low == high ? Ball(low, kPrecision) : Ball(low, kPrecision).hull(Ball(high, kPrecision));
  };
  std::vector<Fact> undecided;
  for (const Fact& fact : facts) {
    const auto sign = fact.poly.ball(kPrecision, leaf).sign();
    if (is_false(fact, sign)) return true;
    if (!sign) undecided.push_back(fact);
  }
  if (undecided.empty()) return false;
  const auto widest = std::max_element(
      box.begin(), box.end(), [](const auto& a, const auto& b) { return a.second - a.first < b.second - b.first; });
  if (widest->first == widest->second) {
    return std::any_of(undecided.begin(), undecided.end(),
                       [&](const Fact& fact) { return is_false_at(fact, variables, box); });
  }
  Box lower = box;
  Box upper = box;
  const Integer middle = cln::ash(widest->first + widest->second, -1);
  lower[widest - box.begin()].second = middle;
  upper[widest - box.begin()].first = middle + 1;
  return is_empty(lower, variables, undecided) && is_empty(upper, variables, undecided);
}

}  // namespace

void Sequent::apply(const Step& step) {
  spend(5);
  if (!absurd_) std::visit([this](const auto& rule) { check(rule); }, step.rule);
}

bool Sequent::is_refuted_by(const Proof& proof) const {
  if (absurd_) return true;
  Sequent rest = *this;
  for (const Step& step : proof) rest.apply(step);
  return rest.absurd_;
}

void Sequent::check(const Have& step) {
  insist(!step.fact.is_equality(), "a split needs an inequality");
  require_value(step.fact.poly);
  Sequent other = *this;
  other.assume(step.fact.negated());
  for (const Step& inner : step.opposite) other.apply(inner);
  insist(other.absurd_, "one side of a split is not refuted");
  assume(step.fact);
}

// Each product is 0 if a factor is, and otherwise at least 0. It is positive if all its factors are, and it has no
// square.
void Sequent::check(const Combine& step) {
  Poly sum;
  bool strict = false;
  bool equality = true;
  for (const auto& [factors, multiplier] : step.products) {
    require_value(multiplier);
    const bool vanishes = std::any_of(factors.begin(), factors.end(), std::mem_fn(&Fact::is_equality));
    Poly product = vanishes ? multiplier : multiplier * multiplier;
    for (const Fact& factor : factors) {
      require(factor);
      product = product * factor.poly;
    }
    sum += product;
    equality = equality && vanishes;
    strict = strict || (multiplier == 1 && std::all_of(factors.begin(), factors.end(), std::mem_fn(&Fact::is_strict)));
  }
  assume(equality ? zero(sum) : strict ? positive(sum) : non_negative(sum));
}

void Sequent::check(const Clear& step) {
  require(step.fact);
  require_value(step.inverse);
  const auto [product, power] = step.fact.poly.cleared(step.inverse);
  const bool upright = cln::evenp(power) || knows(positive(step.inverse.arg()));
  insist(upright || knows(positive(-step.inverse.arg())), "the sign of a denominator is not known");
  assume({upright ? product : -product, step.fact.sign});
}

void Sequent::check(const Lemma& step) {
  const LemmaEntry& entry = find_lemma(step.name);
  insist(step.args.size() == entry.arity, "a lemma has the wrong number of arguments");
  for (const Poly& argument : step.args) require_value(argument);
  for (std::size_t i = 0; i < entry.integers; ++i) insist(knows_integer(step.args[i]), "a lemma needs an integer");
  for (const Fact& premise : entry.premises(step.args)) require(premise);
  for (const Fact& conclusion : entry.conclusions(step.args)) assume(conclusion);
}

// The facts do not read the variable, so they still hold when it is given this value.
void Sequent::check(const Define& step) {
  insist(step.variable.is(Atom::Kind::Variable) && !mentions(step.variable) && !step.value.mentions(step.variable),
         "a definition needs a new variable");
  require_value(step.value);
  insist(!step.variable.is_integer() || knows_integer(step.value), "an integer variable needs an integer value");
  assume(zero(step.variable - step.value));
}

void Sequent::check(const Substitute& step) {
  require_value(step.atom);
  require_value(step.value);
  require(zero(step.atom - step.value));
  std::vector<Fact> changed = facts();
  std::erase_if(changed, [&](const Fact& fact) { return !fact.poly.mentions(step.atom); });
  std::erase_if(limits_, [&](const auto& entry) { return entry.first.mentions(step.atom); });
  for (const Fact& fact : changed) {
    try {
      assume({fact.poly.substitute(step.atom, step.value), fact.sign});
    } catch (const OutsideDomain&) {
      absurd_ = true;  // At the supposed point, each atom has a value.
    }
  }
}

void Sequent::check(const Enumerate& step) {
  constexpr std::size_t kMostHalvings = 4096;  // Each is a level of recursion.
  std::size_t halvings = 0;
  Box box;
  for (const Atom& variable : step.variables) {
    const auto [low, high] = interval(variable);
    insist(variable.is(Atom::Kind::Variable) && variable.is_integer() && low && high,
           "enumeration needs integer variables with bounds");
    box.emplace_back(floor_of(low->value), ceil_of(high->value));
    halvings += bit_size(box.back().second - box.back().first);
  }
  insist(halvings <= kMostHalvings, "there are too many points to enumerate");
  std::vector<Fact> usable = facts();
  std::erase_if(usable, [&](const Fact& fact) {
    std::set<Atom> atoms;
    fact.poly.collect(atoms);
    for (const Atom& variable : step.variables) atoms.erase(variable);
    return std::any_of(atoms.begin(), atoms.end(), [](const Atom& atom) { return atom.kind() <= Atom::Kind::Opaque; });
  });
  insist(!box.empty() && is_empty(box, step.variables, usable), "enumeration finds a point that it cannot rule out");
  absurd_ = true;
}

void Sequent::check(const Dominance& step) {
  require(step.fact);
  require(non_negative(step.variable - Poly(step.from)));
  if (step.to) require(non_negative(Poly(*step.to) - step.variable));
  insist(sign_beyond(step.fact.poly, step.variable, step.from, step.to, step.order) == -1,
         "the leading term does not dominate");
  absurd_ = true;
}

}  // namespace knaster
