#include "tests/soundness/mutation.hpp"

namespace knaster::soundness {
namespace {

const std::vector<std::vector<Op>> kLookalikes = {
    {Op::Floor, Op::Ceil, Op::Abs},
    {Op::Min, Op::Max},
    {Op::RangeMin, Op::RangeMax, Op::Sum},
    {Op::Divide, Op::Quotient, Op::Remainder},
    {Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual, Op::GreaterEqual, Op::Greater},
    {Op::And, Op::Or},
    {Op::Sqrt, Op::Ln, Op::Negate},
};

Term changed_node(const Term& node, Dice& dice) {
  if (node.is(Op::Number))
    return node.number() + dice.pick<Rational>({1, -1, 1, -1, ratio(1, 1000), ratio(-1, 1000), -2 * node.number()});
  for (const std::vector<Op>& family : kLookalikes) {
    if (std::find(family.begin(), family.end(), node.op()) != family.end())
      return {dice.pick(family), node.args(), node.name()};
  }
  if (node.is_condition()) return truth(true);
  // The last two keep the normal form, and so the certificate, but leave a point without a value.
  const Term pole = variable("n") - dice.pick<int>({0, 1, 7, 64});
  return dice.pick<Term>({node + 1, node - 1, -node, Term(Op::Divide, {Term(Op::Multiply, {node, pole}), pole}),
                          Term(Op::Add, {node, Term(Op::Multiply, {0, Term(Op::Ln, {pole})})})});
}

Term changed(const Term& term, Dice& dice) {
  std::size_t countdown = dice.below(term.size());
  return rewrite(term, [&](const Term& node) { return countdown-- == 0 ? changed_node(node, dice) : node; });
}

template <typename T>
void reorder(std::vector<T>& items, Dice& dice) {
  if (items.empty()) return;
  const auto place = items.begin() + static_cast<std::ptrdiff_t>(dice.below(items.size()));
  const T other = dice.pick(items);
  const std::size_t kind = dice.below(4);
  if (kind == 0) items.erase(place);
  if (kind == 1) items.erase(place, items.end());
  if (kind == 2) items.insert(place, other);
  if (kind == 3) *place = other;
}

void change(Poly& poly, Dice& dice) { poly = dice.pick<Poly>({poly + 1, poly - 1, -poly, poly.scaled(2), 0}); }

void change(Fact& fact, Dice& dice) {
  if (dice.one_in(2)) return change(fact.poly, dice);
  fact.sign = dice.pick<Fact::Sign>({Fact::Sign::NonNegative, Fact::Sign::Positive, Fact::Sign::Zero});
}

void change(Proof& proof, Dice& dice) {
  if (proof.empty() || dice.one_in(4)) return reorder(proof, dice);
  auto& rule = proof[dice.below(proof.size())].rule;
  if (auto* have = std::get_if<Have>(&rule)) {
    dice.one_in(2) ? change(have->fact, dice) : change(have->opposite, dice);
  } else if (auto* combine = std::get_if<Combine>(&rule); combine != nullptr && !combine->products.empty()) {
    Combine::Product& product = combine->products[dice.below(combine->products.size())];
    if (product.factors.empty() || dice.one_in(2)) return change(product.multiplier, dice);
    change(product.factors[dice.below(product.factors.size())], dice);
  } else if (auto* lemma = std::get_if<Lemma>(&rule); lemma != nullptr && !lemma->args.empty()) {
    change(lemma->args[dice.below(lemma->args.size())], dice);
  } else if (auto* substitute = std::get_if<Substitute>(&rule)) {
    change(substitute->value, dice);
  } else if (auto* dominance = std::get_if<Dominance>(&rule)) {
    dominance->from = dice.pick<Integer>({0, 1, dominance->from - 1, cln::ash(dominance->from, -1)});
    if (dice.one_in(2)) dominance->to.reset();
  } else {
    reorder(proof, dice);
  }
}

void change(Advice& advice, Dice& dice) {
  if (auto* refute = std::get_if<Refute>(&advice); refute != nullptr && !dice.one_in(4)) {
    change(refute->proof, dice);
  } else if (auto* evaluate = std::get_if<Evaluate>(&advice)) {
    evaluate->point[0] = evaluate->point[0] + dice.pick<int>({-1, 1});
  } else if (auto* range = std::get_if<UseRange>(&advice)) {
    for (Term& instance : range->instances) instance = changed(instance, dice);
    for (UseRange::Telescope& telescope : range->telescopes) {
      Term& part = *dice.pick<Term*>({&telescope.antidifference, &telescope.first, &telescope.last});
      part = changed(part, dice);
    }
  } else {
    advice = dice.pick<Advice>({Proceed{}, Unfold{}, Refute{}, Separate{0, dice.between(0, 3)}, Evaluate{{0}}});
  }
}

}  // namespace

void mutate(Problem& problem, Dice& dice) {
  Bound& bound = problem.claim.bounds[dice.below(problem.claim.bounds.size())];
  Equation equation = problem.system.at(bound.function);
  const std::size_t kind = dice.below(12);
  if (kind < 3) bound.value = changed(bound.value, dice);
  if (kind == 3)
    bound.value = bound.value + dice.pick<Rational>({ratio(1, 1'000'000), 1}) * (bound.limits_above() ? -1 : 1);
  if (kind == 4) bound.relation = static_cast<Relation>(dice.below(static_cast<std::size_t>(Relation::Defined)));
  if (kind == 5) bound.condition = changed(bound.condition, dice);
  if (kind == 5) bound.fixed.clear();
  if (kind == 6) equation.sense = dice.pick<Sense>({Sense::AtMost, Sense::AtLeast});
  if (kind == 7)
    equation.condition = compare(variable("n"), dice.pick<Op>({Op::GreaterEqual, Op::NotEqual}), dice.between(-2, 2));
  if (kind > 7) equation.body = changed(equation.body, dice);
  if (kind > 5) problem.system.define(equation);
}

void mutate(Certificate& certificate, Dice& dice) {
  if (certificate.parts.empty()) return;
  Certificate::Part& part = certificate.parts[dice.below(certificate.parts.size())];
  const std::size_t kind = dice.below(8);
  if (kind == 0) {
    reorder(certificate.premises, dice);
  } else if (kind == 1 && !certificate.ranks.empty()) {
    for (Term& rank : certificate.ranks.begin()->second) rank = changed(rank, dice);
  } else if (kind == 2 && part.evaluated) {
    part.evaluated->most[0] = part.evaluated->most[0] - 1;
    part.evaluated->condition = changed(part.evaluated->condition, dice);
  } else if (kind == 3 || part.advice.empty()) {
    reorder(part.advice, dice);
  } else {
    change(part.advice[dice.below(part.advice.size())], dice);
  }
}

}  // namespace knaster::soundness
