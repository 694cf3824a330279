// The method of characteristics. If each call moves the counters by constants, then along that line the unknown is a
// first-order sequence in the number of steps that are left, with the point where the line ends for parameters. An
// accumulator, which each call maps affinely, has a coefficient that is such a sequence too.
#include <algorithm>

#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/synthesis/linear/closed_form.hpp"

namespace knaster::linear {
namespace {

constexpr std::size_t kMostExits = 3;

// `slope*name + rest`.
struct Affine {
  Term slope;
  Term rest;
};

std::optional<Affine> affine_in_variable(const Term& term, const std::string& name) {
  if (!reads(term, name)) return Affine{0, term};
  const auto form = linear_form(substitute(term, {{name, call("#", {0})}}));
  if (!form) return std::nullopt;
  Affine affine{0, form->cost};
  for (const auto& [place, weight] : form->terms) {
    if (!place.is(Op::Call)) return std::nullopt;
    affine.slope = affine.slope + weight;
  }
  return affine;
}

// The kernel takes two sums for one only if what does not read their index stays in brackets of its own.
Term put_back(const Term& term, const Substitution& values) {
  if (!contains(term, Op::Sum) && !contains(term, Op::Product) && !term.is(Op::Cases))
    return with_arguments(term, values);
  if (term.is_range()) {
    const Term range = substitute(term, values);
    return range.with_args({range[0], simplify(range[1]), simplify(range[2])});
  }
  std::vector<Term> operands;
  for (const Term& operand : term.args()) operands.push_back(put_back(operand, values));
  return term.with_args(std::move(operands));
}

// `x + a*(b - 1)` rather than `x - a*(1 - b)`, where most terms of a factor are subtracted.
Term with_fewer_signs(const Term& term) {
  return rewrite(term, [](const Term& node) {
    const bool divides = node.is(Op::Negate) && node[0].is(Op::Divide);
    const Term product = divides ? node[0][0] : node.is(Op::Negate) ? node[0] : node;
    if (!node.is(Op::Negate) || !product.is(Op::Multiply)) return node;
    std::vector<Term> factors = product.args();
    for (Term& factor : factors) {
      if (!factor.is(Op::Add) ||
          2 * std::ranges::count(factor.args(), Op::Negate, &Term::op) <= std::ssize(factor.args()))
        continue;
      factor = simplify(-factor);
      return product.with_args(factors) / (divides ? node[0][1] : 1);
    }
    return node;
  });
}

Term added_to_cases(const Term& amount, const Term& value) {
  if (!value.is(Op::Cases)) return amount + value;
  std::vector<Term> branches = value.args();
  for (std::size_t i = 1; i < branches.size(); i += 2) branches[i] = amount + branches[i];
  return value.with_args(std::move(branches));
}

class Line {
 public:
  Line(const Equation& equation, OpenSums sums) : equation_(equation), domain_(equation.domain()), sums_(sums) {}

  std::optional<LineAnswer> solve() {
    std::vector<Piece> pieces = pieces_of(equation_.body, domain_);
    const auto recursive = std::stable_partition(pieces.begin(), pieces.end(),
                                                 [](const Piece& piece) { return !contains(piece.value, Op::Call); });
    if (pieces.end() - recursive != 1 || !read_step(recursive->value) || !read_guard(recursive->guard))
      return std::nullopt;
    pieces.pop_back();
    std::vector<Piece> solved;
    std::vector<Term> regions;
    for (std::size_t exit = 0; exit < exits_.size(); ++exit) {
      regions.push_back(region_of(exit));
      if (may_hold(all_of({domain_, regions.back()})) && !solve_exit(exit, regions.back(), solved)) return std::nullopt;
    }
    const Term elsewhere = all_of({domain_, negation(any_of(regions))});
    std::ranges::copy_if(pieces, std::back_inserter(solved), [&](const Piece& piece) {
      return may_hold(all_of({elsewhere, piece.guard}));
    });
    if (solved.empty()) return std::nullopt;
    Term formula = solved.back().value;
    for (auto piece = solved.rbegin() + 1; piece != solved.rend(); ++piece) {
      if (piece->value != formula) formula = joined_cases(simplify(piece->guard, domain_), piece->value, formula);
    }
    return LineAnswer{formula, exits_[0], static_cast<int>(exits_.size())};
  }

 private:
  [[nodiscard]] bool reads_accumulator(const Term& term) const {
    return std::ranges::any_of(accumulators_, [&](const auto& entry) { return reads(term, entry.first); });
  }

  bool read_step(const Term& value) {
    const auto form = linear_form(value);
    if (!form || form->terms.empty()) return false;
    const Term& next = form->terms[0].first;
    if (!next.is(Op::Call) || subterms(next, Op::Call).size() > 1) return false;
    for (const auto& [term, weight] : form->terms) {
      if (term != next) return false;
      weight_ = weight_ + weight;
    }
    cost_ = form->cost;
    for (std::size_t i = 0; i < next.args().size(); ++i) {
      const std::string& name = equation_.variables[i];
      const auto step = expand(next[i] - variable(name)).number();
      const auto map = step ? std::nullopt : affine_in_variable(next[i], name);
      if (!step && !map) return false;
      step ? void(steps_[name] = *step) : void(accumulators_[name] = *map);
    }
    const auto is_coupled = [&](const auto& entry) {
      return reads_accumulator(entry.second.slope + entry.second.rest);
    };
    return !reads_accumulator(weight_) && std::ranges::none_of(accumulators_, is_coupled);
  }

  // The point after this many steps.
  [[nodiscard]] Substitution moved_by(const Term& count) const {
    Substitution point;
    for (const auto& [name, step] : steps_) point[name] = simplify(variable(name) + step * count);
    return point;
  }

  bool read_guard(const Term& guard) {
    for (const Term& part : conjuncts(guard)) {
      if (reads_accumulator(part) || contains(part, Op::Call)) return false;
      if (simplify(substitute(part, moved_by(1))) == simplify(part)) {
        sides_.push_back(part);
        continue;
      }
      if (!part.is_comparison() || part.is(Op::Equal)) return false;
      const bool above = part.is(Op::NotEqual) ? follows(domain_, compare(part[0], Op::GreaterEqual, part[1]))
                                               : part.op() > Op::NotEqual;
      const bool strict = !part.is(Op::LessEqual) && !part.is(Op::GreaterEqual);
      const Term left = simplify((above ? part[0] - part[1] : part[1] - part[0]) + (strict ? 0 : 1));
      const auto fall = expand(left - substitute(left, moved_by(1))).number();
      if (!fall || (*fall > 0 && (*fall != 1 || !expand(left).is_integral()))) return false;
      *fall == 1 ? exits_.push_back(left) : sides_.push_back(part);
    }
    return !exits_.empty() && exits_.size() <= kMostExits;
  }

  // Where this guard is the first to fail, or fails already by just one.
  [[nodiscard]] Term region_of(std::size_t exit) const {
    std::vector<Term> parts = sides_;
    parts.push_back(compare(exits_[exit], Op::GreaterEqual, 0));
    for (std::size_t i = 0; i < exits_.size(); ++i) {
      if (i != exit) parts.push_back(compare(exits_[exit], i < exit ? Op::Less : Op::LessEqual, exits_[i]));
    }
    return all_of(parts);
  }

  // In the sequences, a counter's name stands for its value at the end. One of those follows from the others.
  bool solve_exit(std::size_t exit, const Term& region, std::vector<Piece>& solved) {
    const Term& left = exits_[exit];
    Substitution end;
    for (const auto& [name, step] : steps_) {
      const Rational slope = expand(left).coefficient({{variable(name), 1}});
      if (end.empty() && !cln::zerop(step) && cln::abs(slope) == 1) end[name] = simplify(variable(name) - left / slope);
    }
    if (end.empty()) return false;
    std::vector<Term> known = conjuncts(substitute(all_of({domain_, region}), end));
    const Term at_end = all_of(known);
    std::erase_if(known, [&](const Term& part) { return reads_accumulator(part); });
    allowed_ = all_of(known);
    on_line_.clear();
    for (const auto& [name, value] : moved_by(-variable(kSteps))) on_line_[name] = simplify(substitute(value, end));
    Substitution back = moved_by(left);
    back[kSteps] = left;
    for (const auto& [guard, base] : pieces_of(substitute(equation_.body, end), at_end)) {
      const auto value = contains(base, Op::Call) || reads_accumulator(guard) ? std::nullopt : from_base(base);
      if (!value) return false;
      solved.push_back({all_of({region, substitute(guard, back)}), shortened(put_back(*value, back))});
    }
    return true;
  }

  [[nodiscard]] Term shortened(const Term& value) const {
    const bool is_plain = equation_.parameters.empty() && !contains(value, Op::Sum) && !contains(value, Op::Product);
    const Term simplified = is_plain ? simplify_values(value) : value;
    return simplified.size() < value.size() ? simplified : with_fewer_signs(value);
  }

  [[nodiscard]] std::optional<Term> from_base(Term base) const {
    Term cost = cost_;
    Term total = 0;
    Term carried = 0;
    for (const auto& [name, map] : accumulators_) {
      const auto at_end = affine_in_variable(base, name);
      const auto in_cost = affine_in_variable(cost, name);
      if (!at_end || !in_cost || reads_accumulator(at_end->slope + in_cost->slope)) return std::nullopt;
      const auto coefficient = sequence(at_end->slope, weight_ * map.slope, substitute(in_cost->slope, on_line_));
      if (!coefficient) return std::nullopt;
      total = total + (coefficient->is(Op::Divide) ? variable(name) * (*coefficient)[0] / (*coefficient)[1]
                                                   : variable(name) * *coefficient);
      carried = carried +
                substitute(weight_ * map.rest, on_line_) * substitute(*coefficient, {{kSteps, variable(kSteps) - 1}});
      base = at_end->rest;
      cost = in_cost->rest;
    }
    const auto rest = sequence(base, weight_, substitute(cost, on_line_) + carried);
    return rest ? std::optional(added_to_cases(total, *rest)) : std::nullopt;
  }

  // The cost is already in the number of steps.
  [[nodiscard]] std::optional<Term> sequence(const Term& base, const Term& weight, const Term& cost) const {
    const Term t = variable(kSteps);
    const Term step = substitute(weight, on_line_) * call(equation_.name, {t - 1}) + cost;
    Equation along{equation_.name, {kSteps}, if_else(compare(t, Op::Equal, 0), base, step)};
    along.parameters = equation_.parameters;
    for (const std::string& name : equation_.variables) along.parameters.push_back({name});
    along.allowed = all_of({equation_.allowed, allowed_});
    System system;
    system.define(std::move(along));
    const auto answer = closed_form(system, equation_.name, sums_);
    return answer ? std::optional(answer->formulas[0].second) : std::nullopt;
  }

  static constexpr const char* kSteps = "steps left";

  const Equation& equation_;
  Term domain_;
  OpenSums sums_;
  Term weight_ = 0;
  Term cost_;
  std::map<std::string, Rational> steps_;
  std::map<std::string, Affine> accumulators_;
  std::vector<Term> exits_;  // The number of steps that each falling guard allows.
  std::vector<Term> sides_;  // The guards that hold all along if they hold at first.
  Term allowed_;
  Substitution on_line_;
};

}  // namespace

std::optional<LineAnswer> closed_form_along_line(const Equation& equation, OpenSums sums) {
  if (equation.sense != Sense::Equal || equation.least || names_of(equation.body, Op::Call) != std::set{equation.name})
    return std::nullopt;
  return Line(equation, sums).solve();
}

}  // namespace knaster::linear
