// Conditions as a reader would state them.
#include "repl/explain/chain.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

// A comparison of a rounding with a whole number, as one of what is rounded.
Term without_rounding(const Term& comparison) {
  if (is_rounding(comparison[1]) && comparison[0].is(Op::Number) &&
      (comparison.is(Op::Less) || comparison.is(Op::LessEqual))) {
    return without_rounding(
        compare(comparison[1], comparison.is(Op::Less) ? Op::Greater : Op::GreaterEqual, comparison[0]));
  }
  if (!is_rounding(comparison[0]) || !comparison[1].is(Op::Number) || !is_integer(comparison[1].number()))
    return comparison;
  Term inside = inside_rounding(comparison[0]);
  const bool down = !comparison[0].is(Op::Ceil);
  const auto at_least = [&](const Term& whole) {
    const Term edge = down ? whole : whole - 1;
    const Op op = down ? Op::GreaterEqual : Op::Greater;
    return inside.is(Op::Sqrt) && edge.number() >= 0 ? compare(inside[0], op, edge * edge) : compare(inside, op, edge);
  };
  const Term& whole = comparison[1];
  Term exactly = all_of({at_least(whole), negation(at_least(whole + 1))});
  if (comparison.is(Op::Equal) || comparison.is(Op::NotEqual))
    return comparison.is(Op::Equal) ? exactly : negation(exactly);
  const Term above = at_least(comparison.is(Op::Greater) || comparison.is(Op::LessEqual) ? whole + 1 : whole);
  return is_upward(comparison.op()) ? negation(above) : above;
}

// A comparison with cases on its left, as a choice between plain ones.
Term without_cases(const Term& comparison) {
  if (!comparison[0].is(Op::Cases)) return without_rounding(comparison);
  std::vector<Term> choices;
  for (const Piece& piece : pieces_of(comparison[0]))
    choices.push_back(all_of({piece.guard, compare(piece.value, comparison.op(), comparison[1])}));
  return any_of(choices);
}

}  // namespace

Term readable(const Term& condition, const Term& given) {
  const Term plain = rewrite(simplify(condition, given),
                             [](const Term& node) { return node.is_comparison() ? without_cases(node) : node; });
  return simplify(simplify(plain, given), given);
}

}  // namespace knaster::explain
