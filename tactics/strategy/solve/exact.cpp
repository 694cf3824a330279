#include "tactics/strategy/solve/exact.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/certificate.hpp"
#include "core/syntax/root_sums.hpp"
#include "core/term/factors.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/synthesis/linear/closed_form.hpp"

namespace knaster {
namespace {

using linear::OpenSums;

constexpr int kDeepestCallee = 8;

struct Exact {
  Theorem theorem;
  std::vector<Equation> definitions = {};
};

class ExactSolver {
 public:
  ExactSolver(const Context& context, OpenSums sums, bool may_define)
      : context_(context), sums_(sums), may_define_(may_define) {}

  std::optional<Exact> solve(const std::string& function, int depth) {
    const Equation& equation = context_.system.at(function);
    if (equation.variables.size() > 1) return along_line(equation);
    if (const auto answer = candidate(context_.system, function)) return proved(*answer, {});
    return depth < kDeepestCallee ? through_callees(equation, depth) : along_line(equation);
  }

 private:
  std::optional<linear::Answer> candidate(const System& system, const std::string& function) const {
    return try_stage(stage::kExactCandidate, [&] { return linear::closed_form(system, function, sums_); });
  }

  // The algebra that the solver foresaw is tried before the general search.
  template <typename Algebra>
  static std::optional<Theorem> proof_of(const Context& context, const Claim& claim, Algebra algebra) {
    set_activity("proving a closed form");
    if (auto theorem = try_stage(stage::kExactProof, algebra)) return theorem;
    // The search samples, for which it needs values.
    if (!parameters_of(context.system, claim.functions()).variables.empty()) return std::nullopt;
    return try_stage(stage::kExactSearch, [&] {
      const Attempt whole = prove(context, claim);
      return whole.theorem ? deduce(context, {{claim.bounds[0]}}, {*whole.theorem}).theorem : std::nullopt;
    });
  }

  std::optional<Exact> proved(const linear::Answer& answer, const std::vector<Theorem>& premises) const {
    Context context = context_;
    Claim claim;
    std::vector<Equation> definitions;
    const auto define_sums_of = [&](const Term& term) {
      for (const Equation& sum : root_sums_in(term, context.system))
        context.system.define(definitions.emplace_back(sum));
    };
    for (const auto& [name, formula] : answer.formulas) {
      claim.bounds.push_back(bound_on(context_.system.at(name), Relation::Equal, formula));
      define_sums_of(formula);
    }
    define_sums_of(all_of(answer.induction.lemmas));
    if (!definitions.empty() && !may_define_) return std::nullopt;
    for (const Theorem& premise : premises) context.theorems.add(premise);
    const auto theorem =
        proof_of(context, claim, [&] { return identity::prove_sequence(context, claim, answer.induction, premises); });
    return theorem ? std::optional(Exact{*theorem, std::move(definitions)}) : std::nullopt;
  }

  std::optional<Exact> along_line(const Equation& equation) const {
    const auto answer =
        try_stage(stage::kExactCandidate, [&] { return linear::closed_form_along_line(equation, sums_); });
    if (!answer || (answer->exits > 1 && sums_ == OpenSums::Smooth && is_polynomial_by_cases(answer->formula)))
      return std::nullopt;
    const Bound bound = bound_on(equation, Relation::Equal, answer->formula);
    const auto theorem =
        proof_of(context_, {{bound}}, [&] { return identity::prove_by_rank(context_.system, bound, answer->rank); });
    return theorem ? std::optional(Exact{*theorem}) : std::nullopt;
  }

  static bool is_polynomial_by_cases(const Term& formula) {
    return !contains(formula, Op::Factorial) && !contains(formula, Op::Sum) && !contains(formula, Op::Product);
  }

  // With the closed form of each callee in its place. One that calls back has been tried with its system.
  std::optional<Exact> through_callees(const Equation& equation, int depth) {
    std::set<std::string> callees = context_.system.callees(equation.name);
    callees.erase(equation.name);
    if (callees.empty()) return along_line(equation);
    if (context_.system.group_of(equation.name).size() > 1) return std::nullopt;
    std::vector<Theorem> premises;
    Equation alone = equation;
    for (const std::string& name : callees) {
      const auto callee = context_.system.find(name) == nullptr ? std::nullopt : solve(name, depth + 1);
      if (!callee || !callee->definitions.empty()) return std::nullopt;
      const Bound& bound = premises.emplace_back(callee->theorem).claim().bounds[0];
      alone.body = rewrite(alone.body, [&](const Term& node) {
        const bool is_solved = node.is(Op::Call) && node.name() == name && node.args().size() == bound.variables.size();
        return is_solved ? substitute(bound.value, bind_all(bound.variables, node.args())) : node;
      });
    }
    const Parameters parameters = parameters_of(context_.system, {equation.name});
    alone.parameters = parameters.variables;
    alone.allowed = parameters.allowed;
    System system;
    system.define(std::move(alone));
    const auto answer = candidate(system, equation.name);
    return answer ? proved(*answer, premises) : std::nullopt;
  }

  const Context& context_;
  OpenSums sums_;
  bool may_define_;
};

void solve_with(OpenSums sums, const Context& context, const std::string& function, Solution& solution) {
  set_activity("looking for a closed form");
  const auto exact = ExactSolver(context, sums, solution.may_define).solve(function, 0);
  if (!exact) return;
  const bool evaluates = std::ranges::any_of(exact->theorem.certificate().parts,
                                             [](const auto& part) { return part.evaluated.has_value(); });
  solution.lower = solution.upper = Outcome{
      .claim = exact->theorem.claim(), .theorem = exact->theorem, .commands = {{evaluates ? Verb::Check : Verb::Auto}}};
  solution.exact = true;
  solution.definitions = exact->definitions;
  solution.no_lower = solution.no_upper = {};
  solution.likely.reset();
}

}  // namespace

void solve_exactly(const Context& context, const std::string& function, Solution& solution) {
  const bool is_searched = parameters_of(context.system, {function}).variables.empty();
  solve_with(is_searched ? OpenSums::Smooth : OpenSums::Any, context, function, solution);
}

void solve_exactly_with_sums(const Context& context, const std::string& function, Solution& solution) {
  solve_with(OpenSums::Any, context, function, solution);
}

std::optional<System> with_constants_open(const System& system, const std::string& function) {
  std::optional<System> open;
  for (const std::string& name : system.reachable({function})) {
    if (system.find(name) == nullptr || !system.at(name).general) continue;
    Equation equation = system.at(name);
    Substitution letters;
    std::erase_if(equation.given, [&](const Given& given) {
      return given.kind == Given::Kind::Constant && letters.emplace(given.subject, variable(given.subject)).second;
    });
    if (letters.empty()) continue;
    for (const auto& [letter, value] : letters) {
      equation.parameters.push_back({letter, false});
      equation.allowed = all_of({equation.allowed, compare(value, Op::Greater, 0)});
    }
    equation.general = fill_holes(*equation.general, letters);
    equation.body = with_unit_factors(*equation.general);
    if (!contains(*equation.general, Op::Hole)) equation.general.reset();
    if (!open) open = system;
    open->define(std::move(equation));
  }
  return open;
}

}  // namespace knaster
