#include "core/kernel/shape.hpp"

#include <algorithm>

#include "core/kernel/sequent.hpp"

namespace knaster {

namespace {

using Names = std::set<std::string>;

bool is_one_of(const Term& term, std::initializer_list<Op> ops) {
  return std::find(ops.begin(), ops.end(), term.op()) != ops.end();
}

template <typename Test>
bool every(const std::vector<Term>& terms, Test test) {
  return std::all_of(terms.begin(), terms.end(), test);
}

// Whether it is at least 0, if these variables are.
bool is_unsigned(const Term& term, const Names& variables) {
  if (term.is(Op::Number)) return term.number() >= 0;
  if (term.is(Op::Variable)) return variables.contains(term.name());
  if (term.is(Op::Power)) return is_unsigned(term[0], variables);
  if (is_one_of(term, {Op::Abs, Op::Sqrt, Op::Exp, Op::Factorial, Op::Binomial})) return true;
  return is_one_of(term, {Op::Add, Op::Multiply, Op::Divide, Op::Quotient, Op::Floor, Op::Ceil}) &&
         every(term.args(), [&](const Term& each) { return is_unsigned(each, variables); });
}

// Whether it rises with the values of the loose unknowns, and they decide no guard, no argument and no range.
bool rises(const Term& term, const Names& loose, Names unsigned_variables) {
  const auto is_fixed = [&](const Term& each) {
    const Names called = names_of(each, Op::Call);
    return std::none_of(called.begin(), called.end(), [&](const std::string& name) { return loose.contains(name); });
  };
  if (is_fixed(term)) return true;
  if (term.is(Op::Call)) return every(term.args(), is_fixed);
  if (term.is(Op::Product)) return false;
  if (term.is_range()) unsigned_variables.erase(term.name());
  const bool scaling = is_one_of(term, {Op::Multiply, Op::Divide});
  int moving = 0;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const bool controls = i > 0 ? term.is_range() || term.is(Op::Divide) : false;
    if (is_fixed(term[i])) {
      if (scaling && !is_unsigned(term[i], unsigned_variables)) return false;
    } else if (controls || !rises(term[i], loose, unsigned_variables) || (scaling && ++moving > 1)) {
      return false;
    }
  }
  return scaling || term.is_range() || is_one_of(term, {Op::Add, Op::Min, Op::Max, Op::Floor, Op::Ceil, Op::Cases});
}

Names unsigned_variables_of(const Equation& equation) {
  Names names;
  for (const Term& part : conjuncts(equation.domain())) {
    const bool forward = is_one_of(part, {Op::GreaterEqual, Op::Greater});
    if (!forward && !is_one_of(part, {Op::LessEqual, Op::Less})) continue;
    const Term& greater = part[forward ? 0 : 1];
    if (greater.is(Op::Variable) && is_unsigned(part[forward ? 1 : 0], {})) names.insert(greater.name());
  }
  return names;
}

}  // namespace

// The largest such set, which is right by induction on the run.
Names integer_valued(const System& system, const Names& roots) {
  Names names = system.reachable(roots);
  for (std::size_t before = 0; before != names.size();) {
    before = names.size();
    for (const std::string& name : Names(names)) {
      const Equation* equation = system.find(name);
      if (equation == nullptr || !keeps_integers(*equation, names)) names.erase(name);
    }
  }
  return names;
}

IntegerValued::IntegerValued(System system, Names roots)
    : system_(std::move(system)), roots_(std::move(roots)), reached_(roots_) {
  for (const std::string& root : roots_) reached_.insert(system_.callees(root).begin(), system_.callees(root).end());
}

bool IntegerValued::contains(const std::string& name) const {
  if (!all_ && reached_.contains(name) && system_.is_plain(name)) {
    reached_.insert(system_.callees(name).begin(), system_.callees(name).end());
    return system_.is_whole(name);
  }
  if (!all_) all_ = integer_valued(system_, roots_);
  return all_->contains(name);
}

std::optional<Sense> sense_of_run(const System& system, const std::string& function) {
  const Names reached = system.reachable_unless_plain({function});
  Sense sense = Sense::Equal;
  Names inequations;
  for (const std::string& name : reached) {
    const Equation* equation = system.find(name);
    if (equation == nullptr || equation->sense == Sense::Equal) continue;
    if (sense != Sense::Equal && sense != equation->sense) return std::nullopt;
    sense = equation->sense;
    inequations.insert(name);
  }
  if (inequations.empty()) return sense;
  const Names loose = system.leading_to(inequations, reached);
  for (const std::string& name : loose) {
    if (!rises(system.at(name).body, loose, unsigned_variables_of(system.at(name)))) return std::nullopt;
  }
  return sense;
}

bool always_has_value(const Term& term) {
  if (is_one_of(term, {Op::Divide, Op::Quotient, Op::Remainder})) {
    return always_has_value(term[0]) && term[1].is(Op::Number) && term[1].number() != 0;
  }
  return (term.is_condition() || is_one_of(term, {Op::Number, Op::Variable, Op::Add, Op::Multiply, Op::Negate,
                                                  Op::Floor, Op::Ceil, Op::Abs, Op::Min, Op::Max})) &&
         every(term.args(), always_has_value);
}

Term membership(const FiniteSet& set, const std::vector<std::string>& variables) {
  insist(set.least.size() == variables.size() && set.most.size() == variables.size() && set.condition.is_condition() &&
             !contains(set.condition, Op::Call),
         "the evaluated set is ill formed");
  std::vector<Term> parts;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    parts.push_back(compare(variable(variables[i]), Op::LessEqual, set.most[i]));
    parts.push_back(compare(variable(variables[i]), Op::GreaterEqual, set.least[i]));
  }
  parts.push_back(set.condition);
  return all_of(parts);
}

}  // namespace knaster
