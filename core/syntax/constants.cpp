// Constants that an equation leaves open, by a letter or inside O, Omega or Theta, are taken to be 1.
#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/clauses.hpp"
#include "core/syntax/printer.hpp"

namespace knaster::syntax {
namespace {

// The variables whose value shapes the recursion: in an argument, a guard, an exponent or the factor of a call.
void collect_critical(const Term& term, std::set<std::string>& names) {
  spend(static_cast<std::int64_t>(term.size()));
  if (term.is(Op::Call) || term.is_condition()) return names.merge(free_variables(term));
  if (term.is(Op::Power) || term.is(Op::Log)) names.merge(free_variables(term[1]));
  const bool scales_call = (term.is(Op::Multiply) || term.is(Op::Divide)) && contains(term, Op::Call);
  for (const Term& arg : term.args()) {
    if (scales_call && !contains(arg, Op::Call)) names.merge(free_variables(arg));
    collect_critical(arg, names);
  }
}

Term without_unit_factors(const Term& term) {
  return rewrite(term, [](const Term& node) {
    if (!node.is(Op::Multiply)) return node;
    std::vector<Term> factors = node.args();
    std::erase(factors, Term(1));
    return factors.empty() ? Term(1) : factors.size() == 1 ? factors[0] : node.with_args(factors);
  });
}

// `recursive`: the term is part of a case that calls an unknown.
Term orders_replaced(const Term& term, bool recursive, Sense& sense, Notes& notes) {
  if (is_order(term)) {
    require_no_calls(term[0], "an order of growth");

    notes.add(to_string(term) + " is read as " + to_string(term[0]) + ": its constant is taken to be 1");
    const Sense implied = term.name() == kBigO ? Sense::AtMost : Sense::AtLeast;
    if (term.name() == kBigTheta || (!recursive && free_variables(term).empty())) return term[0];
    if (sense != Sense::Equal && sense != implied) {
      throw InputError("this limits the unknown from the other side than the rest of the equation", term.span());
    }
    sense = implied;
    return term[0];
  }
  const std::vector<Term> calls = subterms(term, Op::Call);
  spend(static_cast<std::int64_t>(term.size()));
  const auto order = std::find_if(calls.begin(), calls.end(), is_order);
  if (order == calls.end()) return term;
  if (!term.is(Op::Add) && !term.is(Op::Multiply) && !term.is(Op::Cases) && !term.is(Op::Max) && !term.is(Op::Min) &&
      !term.is_range()) {
    throw InputError("O, Omega and Theta can only be added in an equation", order->span(), "write the constant out");
  }
  const bool calls_unknown = !term.is(Op::Cases) && !std::all_of(calls.begin(), calls.end(), is_order);
  std::vector<Term> args;
  for (const Term& arg : term.args()) args.push_back(orders_replaced(arg, recursive || calls_unknown, sense, notes));
  return term.with_args(std::move(args));
}

}  // namespace

Term without_orders(const Term& term, Sense& sense, Notes& notes) { return orders_replaced(term, false, sense, notes); }

Term with_unit_constants(const Term& term, const std::vector<std::string>& variables, const Vocabulary& vocabulary,
                         bool textbook, Notes& notes) {
  Substitution ones;
  std::set<std::string> critical;
  for (const Term& stranger : strangers(term, variables)) {
    const std::string& name = stranger.name();
    // In core notation any other stray name is more likely a slip than a constant.
    const bool plausible = textbook || !term.is(Op::Cases) || name[0] == 'c' || name[0] == 'd';
    if (!looks_constant(name) || !plausible || is_index(term, name) || vocabulary.defined.contains(name)) break;
    if (ones.empty()) collect_critical(term, critical);
    if (critical.contains(name)) {
      throw InputError(name + " has no value, and the recursion depends on it", stranger.span(),
                       "add `, " + name + " = 2` to the equation, with the value that you mean");
    }
    notes.add("the constant " + name + " is taken to be 1; to change it, add `, " + name + " = 3` to the equation");
    ones.emplace(name, 1);
  }
  if (ones.empty()) return term;

  return without_unit_factors(substitute(term, ones));
}

}  // namespace knaster::syntax
