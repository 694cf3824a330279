// `root(E for x in A..B)`.
#include "core/eval/roots.hpp"

#include "core/eval/evaluator.hpp"
#include "core/syntax/grammar.hpp"

namespace knaster::syntax {
namespace {

Rational end_of_root(const Term& end) {
  if (free_variables(end).empty() && !contains(end, Op::Call) && !contains(end, Op::Hole)) {
    if (const Value value = Evaluator(System()).value(end); value.is_rational()) return value.rational();
  }
  throw InputError("the ends of a root's range must be rational numbers", end.span());
}

}  // namespace

Term Grammar::root(const Token& name) {
  const char* const hint = "write `root(E for x in A..B)`";
  take();
  const Term stated = formula();
  const Term function = stated.is(Op::Equal) ? stated[0] - stated[1] : numeric(stated);
  if (!accept("for")) fail_expected("`for`", hint);
  const std::string unknown = index_name();
  if (!accept("in")) fail_expected("`in`", hint);
  const Term low = numeric(sum());
  if (!accept("..")) fail_expected("`..`", hint);
  const Term high = numeric(sum());
  if (!peek().closes()) fail_expected("a closing bracket");
  take();
  Term result = Term::root(function, unknown, end_of_root(low), end_of_root(high), since(name.span));
  value_of_root(result);
  return result;
}

}  // namespace knaster::syntax
