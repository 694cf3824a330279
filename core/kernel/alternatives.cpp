#include "core/kernel/alternatives.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/sequent.hpp"
#include "core/kernel/shape.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

using Alternatives = std::vector<Alternative>;

constexpr std::size_t kMostAlternatives = 2000;
constexpr std::size_t kMostBodiesEntered = 500;
// In the names of conditions, which no user can type.
constexpr std::string_view kWrittenMark = " alternative ";
constexpr std::string_view kNamedMark = " named alternative ";

void require_program(bool holds, const char* why) {
  if (!holds) throw LimitError(std::string("the equations are no program of loops: ") + why);
}

bool is_integer_everywhere(const Term& term) {
  if (term.is(Op::Number)) return is_integer(term.number());
  if (term.is(Op::Floor) || term.is(Op::Ceil) || term.is(Op::Quotient)) return always_has_value(term);
  if (term.is(Op::Power))
    return is_integer_everywhere(term[0]) && term[1].is(Op::Number) && is_integer(term[1].number()) &&
           term[1].number() > 0;
  if (term.is(Op::Remainder) && !always_has_value(term)) return false;
  return (term.is(Op::Variable) || term.is(Op::Remainder) || term.is(Op::Add) || term.is(Op::Multiply) ||
          term.is(Op::Negate) || term.is(Op::Max)) &&
         std::ranges::all_of(term.args(), is_integer_everywhere);
}

template <typename T>
void add_all(std::vector<T>& list, const std::vector<T>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

class AlternativeFinder {
 public:
  AlternativeFinder(const System& system, const std::set<std::string>& stops, bool least)
      : system_(system), stops_(stops), least_(least) {}

  Alternatives of_body(const std::string& function, const std::vector<Term>& args) {
    const Equation& equation = system_.at(function);
    require_program(equation.least == least_, "only some of them are `least`");
    require_program(equation.sense == Sense::Equal && equation.parameters.empty(), "one is not a plain equation");
    if (std::ranges::count(entered_, function) > 0) throw LimitError("the loop at " + function + " needs a bound too");
    require_program(entered_.size() < kMostBodiesEntered, "a chain of calls is too long");
    entered_.push_back(function);
    Alternatives found = of(substitute(equation.body, arguments_for(equation, args)));
    entered_.pop_back();
    return found;
  }

 private:
  static Substitution arguments_for(const Equation& equation, const std::vector<Term>& args) {
    insist(equation.variables.size() == args.size(), "a call has the wrong number of arguments");
    return bind_all(equation.variables, args);
  }

  static const Term& fixed(const Term& term) {
    spend(static_cast<std::int64_t>(term.size()));
    require_program(!contains(term, Op::Call) && !has_choice(term), "a call is not simply added to the cost");
    return term;
  }

  static void include(Alternatives& list, const Alternative& offered) {
    spend(10 + std::ssize(list) + std::ssize(offered.guards));
    if (std::ranges::find(list, offered) == list.end()) list.push_back(offered);
    require_program(list.size() <= kMostAlternatives, "there are too many paths");
  }

  static Alternatives both(const Alternatives& firsts, const Alternatives& seconds) {
    Alternatives sums;
    for (const Alternative& first : firsts) {
      for (const Alternative& second : seconds) {
        Alternative sum = first;
        add_all(sum.chosen, second.chosen);
        add_all(sum.guards, second.guards);
        add_all(sum.needs, second.needs);
        add_all(sum.calls, second.calls);
        sum.cost = first.cost + second.cost;
        include(sums, sum);
      }
    }
    return sums;
  }

  Alternatives of(const Term& term) {
    if (term.is(Op::Call)) return of_call(term);
    if (term.is(Op::Cases)) return of_cases(term);
    if (term.is(Op::RangeMax)) return of_range(term);
    if (!term.is(Op::Add) && !term.is(Op::Max)) return {{.cost = fixed(term)}};
    Alternatives found = term.is(Op::Add) ? Alternatives(1) : Alternatives();
    for (const Term& operand : term.args()) {
      const Alternatives own = of(operand);
      if (term.is(Op::Add)) found = both(found, own);
      for (std::size_t i = 0; term.is(Op::Max) && i < own.size(); ++i) include(found, own[i]);
    }
    return found;
  }

  Alternatives of_call(const Term& term) {
    const Equation& callee = system_.at(term.name());
    std::vector<Term> needs;
    for (const Term& argument : term.args()) needs.emplace_back(Op::IsInteger, std::vector{fixed(argument)});
    add_all(needs, conjuncts(substitute(fixed(callee.domain()), arguments_for(callee, term.args()))));
    std::erase_if(needs, [](const Term& need) { return need.is(Op::IsInteger) && is_integer_everywhere(need[0]); });
    if (stops_.contains(term.name())) return {{.needs = needs, .calls = {term}}};
    return both({{.needs = needs}}, of_body(term.name(), term.args()));
  }

  Alternatives of_cases(const Term& term) {
    Alternatives found;
    std::vector<Term> passed;
    for (std::size_t i = 0; i < term.args().size(); i += 2) {
      const bool last = term[i].is(Op::True);
      Alternative here{.guards = passed};
      add_all(here.guards, conjuncts(fixed(term[i])));
      // Fewer guards only ask for more, and where all costs are at least 0, they ask for nothing new.
      if (last && least_ && term[i + 1] == 0) here = {};
      for (const Alternative& each : both({here}, of(term[i + 1]))) include(found, each);
      if (last) return found;
      passed.push_back(negation(term[i]));
    }
    include(found, {.guards = passed, .needs = {truth(false)}});
    return found;
  }

  Alternatives of_range(const Term& term) {
    const Term index = variable(term.name() + " " + std::to_string(++choices_));
    Alternatives found = of(substitute(term[0], {{term.name(), index}}));
    Alternative range;
    if (is_choice(term)) {
      require_program(least_, "a choice needs `least`");
    } else {
      require_program(is_integer_everywhere(term[1]) && is_integer_everywhere(term[2]), "a range has other ends");
      range.guards = {compare(term[1], Op::LessEqual, index), compare(index, Op::LessEqual, term[2])};
    }
    found = both({range}, found);
    for (Alternative& each : found) {
      if (each != Alternative{}) each.chosen.push_back(index.name());
    }
    if (!is_choice(term)) include(found, {.guards = {compare(term[1], Op::Greater, term[2])}, .needs = {truth(false)}});
    return found;
  }

  const System& system_;
  const std::set<std::string>& stops_;
  bool least_;
  std::vector<std::string> entered_;
  int choices_ = 0;
};

class AlternativeWriter {
 public:
  AlternativeWriter(const Claim& claim, Maxima maxima, std::size_t place, std::size_t number)
      : claim_(claim), maxima_(maxima), result_{{}, place, number} {}

  // `bound - cost - calls >= 0`.
  ProgramCondition write(System& system, const Alternative& alternative) {
    const Bound& bound = claim_.bounds[result_.place];
    std::vector<Term> room = {with_names(bound.value), Term(Op::Negate, {alternative.cost})};
    for (const Term& each : alternative.calls) room.emplace_back(Op::Negate, std::vector{bound_at(each)});
    Equation equation{.name = bound.function + std::string(maxima_ == Maxima::Named ? kNamedMark : kWrittenMark) +
                              std::to_string(result_.place) + " " + std::to_string(result_.alternative),
                      .variables = bound.variables,
                      .body = Term(Op::Cases, {all_of(alternative.needs), Term(Op::Add, room)})};
    add_all(equation.variables, alternative.chosen);
    std::vector<Term> region = {bound.extent(system)};
    add_all(region, alternative.guards);
    for (const auto& [maximum, name] : result_.names) {
      equation.variables.push_back(name);
      Term product = 1;
      for (const Term& operand : maximum.args()) {
        region.push_back(compare(variable(name), Op::GreaterEqual, operand));
        product = product * (variable(name) - operand);
      }
      region.push_back(compare(product, Op::LessEqual, 0));
    }
    // A variable that a domain does not mention would be at least 0.
    for (const Term& each : variables(equation.variables)) region.emplace_back(Op::IsInteger, std::vector{each});
    equation.condition = all_of(region);
    insist(system.find(equation.name) == nullptr, "the name of a condition is taken");
    system.define(equation);
    result_.bound = bound_on(equation, Relation::AtLeast, 0);
    return result_;
  }

 private:
  // The first that applies. Where none does, it has no value.
  Term bound_at(const Term& site) {
    std::vector<Term> cases;
    for (const Bound& callee : claim_.bounds) {
      if (callee.function != site.name()) continue;
      const Substitution there = bind_all(callee.variables, site.args());
      add_all(cases, {substitute(callee.region(), there), with_names(substitute(callee.value, there))});
    }
    return {Op::Cases, cases};
  }

  Term with_names(const Term& value) {
    spend(2 * static_cast<std::int64_t>(value.size()));
    if (maxima_ == Maxima::WrittenOut) return value;
    insist(!contains(value, Op::Sum) && !contains(value, Op::Product) && !contains(value, Op::RangeMin) &&
               !contains(value, Op::RangeMax),
           "a maximum that reads an index cannot be named");
    return rewrite(value, [&](const Term& node) {
      if (!node.is(Op::Max) || !is_integer_everywhere(node)) return node;
      auto& names = result_.names;
      const auto known = std::ranges::find(names, node, &std::pair<Term, std::string>::first);
      if (known != names.end()) return variable(known->second);
      return variable(names.emplace_back(node, "maximum  " + std::to_string(names.size())).second);
    });
  }

  const Claim& claim_;
  Maxima maxima_;
  ProgramCondition result_;
};

void require_plain_upper_bound(const System& system, const Bound& bound, bool least) {
  const Equation& equation = system.at(bound.function);
  require_program(equation.least == least, "only some of them are `least`");
  insist(bound.relation == Relation::AtMost, "the rule for programs gives only upper bounds");
  insist(bound.variables.size() == equation.variables.size(), "a bound has the wrong arity");
  for (const Term& part : {bound.value, bound.extent(system)}) {
    require_program(!contains(part, Op::Call), "a bound calls an unknown");
    for (const std::string& name : free_variables(part))
      insist(std::ranges::count(bound.variables, name) == 1, "a bound has a variable that is not its own");
  }
}

bool has_mark(const Theorem& premise, std::string_view mark) {
  const std::vector<Bound>& bounds = premise.claim().bounds;
  return bounds.size() == 1 && bounds[0].function.find(mark) != std::string::npos;
}

bool takes_a_part(const Certificate& certificate) {
  return certificate.parts.empty() && certificate.premises.size() == 1 &&
         uses_program_rule(certificate.premises[0].certificate());
}

}  // namespace

Alternatives alternatives_of(const System& system, const std::string& function,
                             const std::vector<std::string>& variables, const std::set<std::string>& stops) {
  const bool least = system.at(function).least;
  Alternatives found(1);
  for (Alternative& each : AlternativeFinder(system, stops, least).of_body(function, knaster::variables(variables))) {
    if (each == found[0]) continue;
    const bool charged = !least && !each.calls.empty();
    if (!charged || !each.cost.is(Op::Number) || each.cost.number() >= 1) found.push_back(each);
    if (!charged || (each.cost.is(Op::Number) && each.cost.number() >= 1)) continue;
    each.cost = 1;
    found.push_back(each);
  }
  return found;
}

ProgramConditions program_conditions(const System& system, const Claim& claim, Maxima maxima) {
  insist(!claim.bounds.empty() && !claim.proposition && claim.holes().empty(), "the claim is not plain bounds");
  for (const Bound& bound : claim.bounds)
    require_plain_upper_bound(system, bound, system.at(claim.bounds[0].function).least);
  const std::set<std::string> stops = claim.functions();
  ProgramConditions conditions{system};
  for (std::size_t place = 0; place < claim.bounds.size(); ++place) {
    const Bound& bound = claim.bounds[place];
    if (bound.condition.is(Op::False)) continue;
    const Alternatives alternatives = alternatives_of(system, bound.function, bound.variables, stops);
    for (std::size_t i = 0; i < alternatives.size(); ++i)
      conditions.list.push_back(AlternativeWriter(claim, maxima, place, i).write(conditions.system, alternatives[i]));
  }
  return conditions;
}

std::vector<std::string> with_doubtful_costs(const System& system, const Claim& claim) {
  std::vector<std::string> doubtful;
  for (const std::string& name : system.reachable(claim.functions())) {
    if (!is_admissible(system, name, {})) doubtful.push_back(name);
  }
  return doubtful;
}

bool uses_program_rule(const Certificate& certificate) {
  return takes_a_part(certificate) || (certificate.parts.empty() && !certificate.premises.empty() &&
                                       has_mark(certificate.premises.back(), kWrittenMark));
}

const Theorem& whole_program(const Theorem& theorem) {
  return takes_a_part(theorem.certificate()) ? whole_program(theorem.certificate().premises[0]) : theorem;
}

System check_program_rule(const System& system, const Claim& claim, const Certificate& certificate) {
  if (takes_a_part(certificate)) {
    const Theorem& whole = certificate.premises[0];
    const auto is_proved = [&](const Bound& bound) { return std::ranges::count(whole.claim().bounds, bound) > 0; };
    insist(!claim.proposition && std::ranges::all_of(claim.bounds, is_proved) && whole.holds_in(system) &&
               whole.assumptions().empty(),
           "the claim is no part of the premise");
    return whole.system();
  }
  const Maxima maxima = has_mark(certificate.premises.back(), kNamedMark) ? Maxima::Named : Maxima::WrittenOut;
  const ProgramConditions conditions = program_conditions(system, claim, maxima);
  const std::vector<std::string> doubtful = with_doubtful_costs(system, claim);
  insist(certificate.premises.size() == doubtful.size() + conditions.list.size(), "each condition needs one premise");
  for (std::size_t i = 0; i < certificate.premises.size(); ++i) {
    const Theorem& premise = certificate.premises[i];
    insist(premise.holds_in(conditions.system) && premise.assumptions().empty(), "a premise rests on something else");
    insist(i < doubtful.size() ? premise.system().find(doubtful[i]) != nullptr
                               : premise.claim() == Claim{{conditions.list[i - doubtful.size()].bound}},
           "a premise is not its condition");
  }
  System equations;
  for (const std::string& name : system.reachable(claim.functions())) {
    insist(system.at(name).parameters.empty(), "the rule for programs takes no parameters");
    equations.define(system.at(name));
  }
  return equations;
}

}  // namespace knaster
