#include "repl/coq/development.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr std::size_t kMostValues = 1000;

std::vector<Variable> integer_variables(const std::vector<std::string>& names) {
  std::vector<Variable> result;
  for (const std::string& name : names) result.push_back({name});
  return result;
}

std::set<std::string> functions_in(const Equation& equation) {
  std::set<std::string> functions = names_of(equation.body, Op::Call);
  functions.insert(equation.name);
  return functions;
}

std::vector<Variable> all_parameters(const System& system) {
  const std::vector<std::string> names = system.names();
  return parameters_of(system, {names.begin(), names.end()}).variables;
}

System reached_from(const System& system, const std::string& function) {
  System part;
  for (const std::string& name : system.reachable({function})) part.define(system.at(name));
  return part;
}

}  // namespace

Form form_of(const System& system, const Bound& bound) {
  const Equation& equation = system.at(bound.function);
  const Term domain = substitute(equation.domain(), bind_all(equation.variables, variables(bound.variables)));
  return {integer_variables(bound.variables), {domain, bound.region()}, bound.statement()};
}

Form form_of(const Equation& equation) {
  const Op relation = equation.sense == Sense::Equal    ? Op::Equal
                      : equation.sense == Sense::AtMost ? Op::LessEqual
                                                        : Op::GreaterEqual;
  return {integer_variables(equation.variables),
          {equation.domain()},
          compare(call(equation.name, variables(equation.variables)), relation, equation.body)};
}

std::vector<Term> requirements_of(const Equation& equation) {
  std::vector<Term> conditions;
  for (const auto& [name, integer] : equation.parameters) {
    if (integer) conditions.emplace_back(Op::IsInteger, std::vector{variable(name)});
  }
  if (!equation.allowed.is(Op::True)) conditions.push_back(equation.allowed);
  return conditions;
}

Form form_of(const Proposition& proposition) {
  return {proposition.variables, {proposition.region}, proposition.conclusion};
}

Evidence instance(const Evidence& proof, const std::vector<std::string>& point, const std::vector<Evidence>& integers,
                  const std::vector<Evidence>& conditions) {
  return application(application(application(grouped(proof), point), integers), conditions);
}

std::string Development::text(const Form& form, bool over_Z, const std::string& first_hypothesis) {
  std::string binders;
  std::string hypotheses = first_hypothesis;
  for (const auto& [name, integer] : form.variables) {
    const std::string& own = workshop_.names.variable(name);
    binders += fmt::format(" ({} : {})", own, integer && over_Z ? "Z" : "R");
    if (integer && !over_Z) hypotheses += fmt::format("integer {} -> ", own);
  }
  for (const Term& condition : form.conditions) {
    if (!over_Z || !condition.is(Op::True)) hypotheses += term_text(workshop_.names, condition, {}) + " -> ";
  }
  return (binders.empty() ? "" : fmt::format("forall{}, ", binders)) + hypotheses +
         term_text(workshop_.names, form.conclusion, {});
}

std::string Development::variable_binders(const std::vector<Variable>& parameters,
                                          const std::set<std::string>& functions, const System& system) {
  std::string text;
  for (const Variable& parameter : parameters)
    text += fmt::format(" ({} : R)", workshop_.names.variable(parameter.name));
  for (const std::string& name : functions) {
    const std::vector<std::string> types(system.at(name).variables.size() + 1, "R");
    text += fmt::format(" ({} : {})", workshop_.names.function(name), fmt::join(types, " -> "));
  }
  return text;
}

const Development::Definition& Development::definition_of(const System& system, const std::string& function) {
  const Equation& equation = system.at(function);
  std::list<Definition>& known = definitions_[function];
  if (const auto found = std::ranges::find(known, equation, &Definition::equation); found != known.end()) return *found;
  if (equation.least) throw Unsupported(fmt::format("that `{}` is the least solution of its equation", function));
  Names& names = workshop_.names;
  const std::string name = names.unique(names.function(function) + "_equation");
  std::string requirements;
  for (const Term& condition : requirements_of(equation))
    requirements += grouped(term_text(names, condition, {})) + " /\\ ";
  const std::string text = fmt::format("{}\nDefinition {}{} : Prop :=\n  {}{}.\n\n", comment(to_string(equation)), name,
                                       variable_binders(equation.parameters, functions_in(equation), system),
                                       requirements, this->text(form_of(equation), true));
  std::vector<std::string> arguments;
  for (const Variable& parameter : equation.parameters) arguments.push_back(names.variable(parameter.name));
  for (const std::string& each : functions_in(equation)) arguments.push_back(names.function(each));
  return known.emplace_back(Definition{equation, name, text, application(name, arguments)});
}

std::string Development::binders(const System& system) {
  const std::vector<std::string> functions = system.names();
  if (functions.empty()) return "";
  std::string text =
      fmt::format("forall{}, ", variable_binders(all_parameters(system), {functions.begin(), functions.end()}, system));
  for (const std::string& name : functions) text += definition_of(system, name).applied + " -> ";
  return text;
}

std::vector<std::string> Development::bound_names(const System& system) {
  std::vector<std::string> bound;
  for (const Variable& parameter : all_parameters(system)) bound.push_back(workshop_.names.variable(parameter.name));
  for (const std::string& name : system.names()) bound.push_back(workshop_.names.function(name));
  for (const std::string& name : system.names()) bound.push_back(workshop_.names.solves(name));
  return bound;
}

std::string Development::equations(Words& words) const {
  std::string text;
  for (const auto& entry : definitions_) {
    for (const Definition& definition : entry.second) text += words.contains(definition.name) ? definition.text : "";
  }
  add_words(words, text);
  return text;
}

Evidence Development::add_lemma(const System& system, const std::string& subject,
                                const std::function<std::string(Branch&)>& prove) {
  const std::vector<std::string> bound = bound_names(system);
  const std::string start = binders(system);
  auto block = std::make_shared<Block>();
  Branch branch(workshop_, block);
  if (!bound.empty()) branch.write(fmt::format("intros {}.", fmt::join(bound, " ")));
  const std::string statement = prove(branch);
  const std::string name = workshop_.names.new_lemma();
  workshop_.script.add({name, start + statement, subject, std::move(block)});
  return application(name, bound);
}

const Evidence& Development::equation(const System& system, const std::string& function) {
  const Equation& equation = system.at(function);
  const System reached = reached_from(system, function);
  const auto [entry, is_new] = equations_.try_emplace(binders(reached) + function);
  if (!is_new) return entry->second;
  return entry->second = add_lemma(reached, to_string(equation), [&](Branch& branch) {
           std::vector<std::string> patterns;
           std::vector<std::string> point;
           for (const std::string& name : equation.variables) patterns.push_back(workshop_.names.variable(name));
           for (std::size_t i = 0; i < equation.variables.size(); ++i) {
             point.push_back(workshop_.names.new_variable());
             patterns.push_back(fmt::format("[{} ->]", point.back()));
           }
           if (equation.domain().is(Op::True)) patterns.emplace_back("_");
           branch.write(fmt::format("intros {}.", fmt::join(patterns, " ")));
           const std::size_t earlier = requirements_of(equation).size();
           branch.finish(application(conjunct(workshop_.names.solves(function), earlier, earlier + 1), point));
           return text(form_of(equation), false);
         });
}

const ProvedValue& Development::evaluate(const System& system, const std::string& function, const Point& point) {
  const System reached = reached_from(system, function);
  const std::string subject = fmt::format("{}({})", function, to_string(point));
  const std::string key = binders(reached) + subject;
  if (const auto found = values_.find(key); found != values_.end()) return found->second;
  if (++values_begun_ > kMostValues)
    throw Unsupported(fmt::format("the evaluation of more than {} calls", kMostValues));
  Poly value;
  const Evidence proof = add_lemma(reached, "the value of " + subject, [&](Branch& branch) {
    return Follower(*this, reached).prove_value(branch, function, point, value);
  });
  return values_.emplace(key, ProvedValue{proof, value}).first->second;
}

// A proof may define an unknown for its own use, which the theorem then forgets.
System Development::with_auxiliaries(const Theorem& theorem, Branch& branch) {
  System system = theorem.system();
  std::vector<std::string> added;
  for (const Theorem& premise : theorem.certificate().premises) {
    for (const std::string& name : premise.system().names()) {
      if (system.find(name) != nullptr) continue;
      system.define(premise.system().at(name));
      added.push_back(name);
    }
  }
  Names& names = workshop_.names;
  for (const std::string& name : added) {
    const Equation& equation = system.at(name);
    if (std::ranges::any_of(added, [&](const std::string& other) { return system.callees(name).contains(other); })) {
      throw Unsupported(fmt::format("the auxiliary recurrence `{}`", to_string(equation)));
    }
    std::vector<std::string> own;
    for (const std::string& each : equation.variables) own.push_back(names.variable(each));
    branch.write(fmt::format("pose ({} := fun {} : R => {}).", names.function(name), fmt::join(own, " "),
                             term_text(names, equation.body, {})));
    branch.write(fmt::format("assert ({} : {}) by (repeat intro; reflexivity).", names.solves(name),
                             definition_of(system, name).applied));
    branch.write(fmt::format("clearbody {}.", names.function(name)));
  }
  return system;
}

ProvedTheorem Development::prove_anew(const Theorem& theorem) {
  const Claim& claim = theorem.claim();
  ProvedTheorem proved{theorem};
  std::vector<const ProvedTheorem*> premises;
  for (const Theorem& premise : theorem.certificate().premises) {
    if (premise.claim().is_asymptotic()) {
      premises.push_back(nullptr);
      continue;
    }
    premises.push_back(&prove(premise));
    proved.integers.insert(premises.back()->integers.begin(), premises.back()->integers.end());
  }
  // That an unknown is an integer is proved once, with the first bound on its whole domain.
  const std::set<std::string> whole = integer_valued(theorem.system(), claim.functions());
  const bool by_induction = !theorem.certificate().parts.empty();
  std::vector<Aim> aims;
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    const Bound& bound = claim.bounds[i];
    const bool integer = by_induction && whole.contains(bound.function) && !proved.integers.contains(bound.function);
    if (!integer && bound.relation == Relation::Defined) continue;
    Form form = form_of(theorem.system(), bound);
    if (integer) form.conclusion = Term(Op::And, {form.conclusion, Term(Op::IsInteger, {bound.subject()})});
    aims.push_back({i, form, integer});
  }
  if (claim.proposition) aims.push_back({0, form_of(*claim.proposition)});
  proved.parts.resize(std::max<std::size_t>(claim.bounds.size(), 1));
  if (aims.empty()) return proved;

  const Evidence lemma = add_lemma(theorem.system(), to_string(claim), [&](Branch& branch) {
    Branch inner = branch;
    std::vector<std::string> statements;
    for (const Aim& aim : aims) statements.push_back(grouped(text(aim.form, false)));
    const std::string statement = fmt::format("{}", fmt::join(statements, " /\\ "));
    // It may be a premise that nothing uses, so a failure is only a gap.
    try {
      const Evidence proof = inner.digress(statement);
      const System system = with_auxiliaries(theorem, inner);
      Follower(*this, system, theorem, premises, proved.integers).prove(inner, aims);
      branch.finish(proof);
    } catch (const Unsupported& step) {
      branch.finish(branch.gap(step.what()));
    } catch (const LimitError& limit) {
      branch.finish(branch.gap(fmt::format("a step in which {}", limit.what())));
    }
    return statement;
  });
  const auto rests_on_auxiliary = [&](const auto& entry) {
    return std::ranges::any_of(entry.second.second.names(),
                               [&](const std::string& name) { return theorem.system().find(name) == nullptr; });
  };
  std::erase_if(proved.integers, rests_on_auxiliary);
  for (std::size_t i = 0; i < aims.size(); ++i) {
    const Citation citation{conjunct(lemma, i, aims.size()), aims[i].integer};
    proved.parts[aims[i].part] = citation;
    if (!aims[i].integer || !claim.bounds[aims[i].part].region().is(Op::True)) continue;
    proved.integers.emplace(claim.bounds[aims[i].part].function, std::pair(citation, theorem.system()));
  }
  return proved;
}

const ProvedTheorem& Development::prove(const Theorem& theorem) {
  const std::pair key(&theorem.certificate(), theorem.system().names());
  if (const auto found = theorems_.find(key); found != theorems_.end()) return found->second;
  return theorems_.emplace(key, prove_anew(theorem)).first->second;
}

}  // namespace knaster::coq
