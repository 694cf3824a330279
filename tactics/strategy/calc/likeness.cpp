#include "tactics/strategy/calc/likeness.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::calc {
namespace {

Term with_standard_indices(const Term& term, int depth) {
  spend(1);
  std::vector<Term> args = term.args();
  const std::string index = "index " + std::to_string(depth);
  if (term.is_range()) args[0] = substitute(args[0], {{term.name(), variable(index)}});
  for (Term& arg : args) arg = with_standard_indices(arg, depth + (term.is_range() ? 1 : 0));
  return term.is_range() ? Term(term.op(), std::move(args), index) : term.with_args(std::move(args));
}

void gather_outermost(const Term& term, bool (*wanted)(const Term&), std::vector<Term>& found) {
  spend(1);
  if (!wanted(term)) {
    for (const Term& arg : term.args()) gather_outermost(arg, wanted, found);
  } else if (std::ranges::count(found, term) == 0) {
    found.push_back(term);
  }
}

bool is_opaque(const Term& term) { return term.is(Op::Call) || term.is_range(); }

bool grows_by_steps(const Term& term) {
  if (term.is(Op::Power)) return !free_variables(term[1]).empty();
  const bool is_function =
      term.is(Op::Factorial) || term.is(Op::Binomial) || term.is(Op::Sin) || term.is(Op::Cos) || term.is(Op::Exp);
  return is_function && !free_variables(term).empty();
}

void bind_pattern(const Term& pattern, const Term& term, const std::set<std::string>& names, Substitution& values) {
  spend(5);
  std::set<std::string> open = free_variables(pattern);
  std::erase_if(open, [&](const std::string& name) { return !names.contains(name); });
  if (open.empty() || pattern.is_condition() || term.is_condition()) return;
  if (const auto value = open.size() == 1 ? solve_affine(pattern, *open.begin(), term) : std::nullopt) {
    values.try_emplace(*open.begin(), *value);
  } else if (pattern.op() == term.op() && pattern.args().size() == term.args().size()) {
    for (std::size_t i = pattern.is_range() ? 1 : 0; i < pattern.args().size(); ++i)
      bind_pattern(pattern[i], term[i], names, values);
  }
}

}  // namespace

Term canonical(const Term& term) { return simplify(with_standard_indices(term, 0)); }

bool same_by_algebra(const Term& a, const Term& b) { return a == b || canonical(a - b) == Term(0); }

bool are_proportional(const Term& a, const Term& b) {
  const std::vector<Summand> x = summands_of(canonical(a));
  const std::vector<Summand> y = summands_of(canonical(b));
  if (x.empty() || y.empty() || x[0].coefficient == 0 || y[0].coefficient == 0) return false;
  return same_by_algebra(a * y[0].coefficient, b * x[0].coefficient);
}

bool is_as_tidy(const Term& term, const Term& model) {
  const auto count = [](const Term& each) { return each.is(Op::Add) ? each.args().size() : 1; };
  return term.size() <= model.size() + 1 && count(term) <= count(model);
}

bool occurs_in(const Term& part, const Term& whole) {
  return std::ranges::any_of(subterms(whole, part.op()),
                             [&](const Term& each) { return are_akin(part, each) && same_by_algebra(part, each); });
}

std::vector<Term> opaque_parts(const Term& term) {
  std::vector<Term> found;
  gather_outermost(term, is_opaque, found);
  return found;
}

std::vector<Term> inductive_parts(const Term& term) {
  std::vector<Term> found = opaque_parts(term);
  if (found.empty()) gather_outermost(term, grows_by_steps, found);
  return found;
}

bool are_akin(const Term& a, const Term& b) {
  if (a.op() != b.op()) return false;
  if (a.is(Op::Call)) return a.name() == b.name();
  if (!a.is(Op::Power)) return true;
  const bool bases_vary = !free_variables(a[0]).empty() && !free_variables(b[0]).empty();
  return grows_by_steps(a) == grows_by_steps(b) && (bases_vary || same_by_algebra(a[0], b[0]));
}

std::optional<Term> solve_affine(const Term& form, const std::string& name, const Term& value) {
  if (form == variable(name)) return value;
  const Term offset = simplify(substitute(form, {{name, 0}}));
  const Term slope = simplify(substitute(form, {{name, 1}}) - offset);
  if (!slope.is(Op::Number) || slope == Term(0) || !same_by_algebra(form, slope * variable(name) + offset))
    return std::nullopt;
  return simplify((value - offset) / slope);
}

Substitution solve_pattern(const Term& pattern, const Term& term, const std::set<std::string>& names) {
  Substitution values;
  bind_pattern(pattern, term, names, values);
  return values;
}

Term replace_parts(const Term& term, const std::function<std::optional<Term>(const Term&)>& change) {
  spend(1);
  if (auto changed = change(term)) return *std::move(changed);
  std::vector<Term> args = term.args();
  for (Term& arg : args) arg = replace_parts(arg, change);
  return term.with_args(std::move(args));
}

}  // namespace knaster::calc
