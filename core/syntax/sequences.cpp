// The sequences that are built in. Each is an ordinary equation, which one of the user's replaces.
#include <algorithm>

#include "core/syntax/claims.hpp"
#include "core/syntax/root_sums.hpp"

namespace knaster::syntax {

std::optional<Equation> built_in_sequence(const std::string& name) {
  if (is_root_sum(name)) return root_sum_equation(name);
  const auto second_order = [&](int first) {
    const Term n = variable("n");
    const Term step = call(name, {n - 1}) + call(name, {n - 2});
    return Equation{
        name, {"n"}, cases_of({{compare(n, Op::Equal, 0), first}, {compare(n, Op::Equal, 1), 1}, {truth(true), step}})};
  };
  if (name == "Fibonacci" || name == "fibonacci") return second_order(0);
  if (name == "Lucas" || name == "lucas" || name == "LucasL") return second_order(2);
  if (name != "gcd" && name != "GCD") return std::nullopt;
  const Term a = variable("a");
  const Term b = variable("b");
  const Term body = cases_of({{compare(b, Op::Equal, 0), Term(Op::Abs, {a})},
                              {compare(b, Op::Less, 0), call(name, {a, -b})},
                              {truth(true), call(name, {b, Term(Op::Remainder, {a, b})})}});
  return Equation{name, {"a", "b"}, body, all_of({Term(Op::IsInteger, {a}), Term(Op::IsInteger, {b})})};
}

std::vector<Equation> sequences_used(const Tokens& tokens, const Scope& scope) {
  const Vocabulary vocabulary(scope);
  std::vector<Equation> found;
  for (std::size_t i = 0; i + 1 < tokens.list.size(); ++i) {
    const std::string& name = tokens.list[i].text;
    if (!tokens.list[i].is_name() || !tokens.list[i + 1].opens() || vocabulary.is_declared(name)) continue;
    if (std::ranges::count(found, name, &Equation::name) > 0) continue;
    if (auto equation = built_in_sequence(name)) found.push_back(std::move(*equation));
  }
  return found;
}

Scope with_equations(Scope scope, const std::vector<Equation>& equations) {
  for (const Equation& equation : equations) scope.system.define(equation);
  return scope;
}

}  // namespace knaster::syntax
