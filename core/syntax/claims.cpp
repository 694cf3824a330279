// Claims: chains of comparisons, turned into bounds on the call that stands alone in them.
#include "core/syntax/claims.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/clauses.hpp"
#include "core/syntax/printer.hpp"
#include "core/syntax/root_summands.hpp"
#include "core/syntax/root_sums.hpp"

namespace knaster {
namespace syntax {
namespace {

const char* const kClaimHint = "write `f(n) <= E`, `f(n) >= E`, `f(n) = E` or `f(n) = O(E)`";

bool is_subject(const Term& term) { return term.is(Op::Call) && !is_order(term); }

Relation relation_of(Op op, bool subject_first, Span span) {
  if (op == Op::NotEqual) throw InputError("a claim cannot use `!=`", span, "claim `<` or `>`");
  if (op == Op::Equal) return Relation::Equal;
  const bool upper = (op == Op::Less || op == Op::LessEqual) == subject_first;
  if (op == Op::Less || op == Op::Greater) return upper ? Relation::Below : Relation::Above;
  return upper ? Relation::AtMost : Relation::AtLeast;
}

Vocabulary vocabulary_of(const Tokens& tokens, const Scope& scope) {
  Vocabulary vocabulary(scope);
  vocabulary.values.clear();
  vocabulary.free_constants = true;
  for (std::size_t i = 0; i + 1 < tokens.list.size(); ++i) {
    const Token& token = tokens.list[i];
    if (!token.is_name() || token.depth > 0) continue;
    const Equation* equation = scope.system.find(token.text);
    if (equation == nullptr) equation = scope.system.find(token.text.substr(0, token.text.rfind('_')));
    if (equation == nullptr) continue;
    std::vector<std::string> names = argument_names(tokens.list, i);
    if (i == 0 && !tokens.list[1].opens() && token.text == equation->name) names = equation->variables;
    for (const std::string& name : names) {
      const bool own = std::count(equation->variables.begin(), equation->variables.end(), name) > 0;
      if (own || !vocabulary.is_declared(name)) vocabulary.values.insert(name);
    }
  }
  declare_parameters(tokens.list, vocabulary);
  declare_indices(tokens.list, vocabulary);
  return vocabulary;
}

bool calls_order_name(const Term& term) {
  return term.is(Op::Call) && term.args().size() == 1 && is_order_name(term.name());
}

// Whether the bound holds at the first points of its region's diagonal.
bool holds_at_first(const Bound& bound, const System& system) {
  constexpr int kPoints = 12;
  if (contains(bound.value, Op::Hole) || contains(bound.condition, Op::Hole)) return false;
  const auto test = [&] {
    Evaluator evaluator(system);
    const auto holds = evaluator.compile(any_of({negation(bound.extent(system)), bound.statement()}), bound.variables);
    for (int n = 0; n < kPoints; ++n) {
      if (!evaluator.holds(holds, Point(bound.variables.size(), n))) return false;
    }
    return true;
  };
  try {
    return within(20 * kMillisecond, test).value_or(false);
  } catch (const Undefined&) {
    return false;
  } catch (const Undecided&) {
    return false;
  }
}

void raise_starts(const Term& term, const System& system, std::map<std::string, Integer>& starts) {
  spend(1);
  if (term.is(Op::Cases) || term.is_range()) return;
  // After the first operand of `or`, a call may be guarded.
  const std::size_t reached = term.is(Op::Or) && term.name() != "iff" ? 1 : term.args().size();
  const Equation* equation = term.is(Op::Call) ? system.find(term.name()) : nullptr;
  for (std::size_t i = 0; i < reached; ++i) {
    // So may a call after a conjunct that has none, and the points where that is false must stay.
    if (term.is(Op::And) && !contains(term[i], Op::Call)) return;
    raise_starts(term[i], system, starts);
    if (equation == nullptr) continue;
    const auto low = limits_of(equation->domain(), equation->variables[i]).low;
    if (low) raise_start(starts, term[i], *low);
  }
}

class ClaimReader {
 public:
  ClaimReader(std::string_view text, const Tokens& tokens, const Scope& scope)
      : vocabulary_(vocabulary_of(tokens, scope)), grammar_(text, tokens, vocabulary_, notes_) {}

  Reading<Claim> run() {
    // `for all n >= 1: f(n) <= n`
    std::optional<Term> common;
    if (grammar_.peek().is("for")) {
      common = grammar_.guard();
      if (!grammar_.accept(":")) grammar_.accept(",");
    }
    do {
      part(common.value_or(truth(true)));
    } while (next_part());
    grammar_.expect_end();
    if (std::ranges::any_of(grammar_.sorts(), [](const auto& sort) { return !sort.second; })) {
      throw InputError("the arguments of an unknown are integers", {}, "remove `in R`");
    }
    return {std::move(claim_), notes_.all()};
  }

 private:
  struct Comparison {
    Term subject;
    Relation relation;
    Term value;
    bool may_be_order = false;  // It is `f(n) = O(E)`, and O is an unknown.
  };

  bool next_part() {
    if (grammar_.peek(1).kind == Kind::End && grammar_.peek().is(";")) return false;
    const bool separated = grammar_.accept(",") || grammar_.accept(";");
    return grammar_.accept("and") || separated;
  }

  // `T = O(n)` names the unknown alone.
  [[nodiscard]] Term applied(const Term& side) const {
    const Equation* equation = side.is(Op::Variable) ? vocabulary_.scope.system.find(side.name()) : nullptr;
    if (equation == nullptr || vocabulary_.values.contains(side.name())) return side;
    return {Op::Call, variables(equation->variables), equation->name, side.span()};
  }

  [[noreturn]] void fail_no_subject(Span span) const {
    const bool none = vocabulary_.scope.system.empty();
    throw InputError(none ? "there is no equation to make a claim about" : "one side of a claim must be a call alone",
                     span, none ? "define one first, as in `equation T(n) = 2T(n/2) + n`" : kClaimHint);
  }

  std::vector<Comparison> comparisons() {
    const Span start = grammar_.peek().span;
    std::vector<Term> sides = {applied(grammar_.expression())};
    if (is_subject(sides[0]) && grammar_.accept("~")) return {{sides[0], Relation::Equivalent, grammar_.expression()}};
    if (grammar_.accept("is") || grammar_.accept("in")) {
      if (!is_subject(sides[0])) fail_no_subject(sides[0].span());
      if (grammar_.accept("defined")) return {{sides[0], Relation::Defined, 0}};
      grammar_.accept("in");
      Term order = grammar_.expression();
      // After `in` or `is` it is an order, even if an unknown has its name.
      std::vector<Term> terms = order.is(Op::Add) ? order.args() : std::vector{order};
      if (calls_order_name(terms.back())) {
        const std::string name = terms.back().name() == "theta" ? kBigTheta : terms.back().name() + " ";
        terms.back() = Term(Op::Call, terms.back().args(), name, terms.back().span());
        order = order.is(Op::Add) ? order.with_args(terms) : terms[0];
      }
      if (!is_order(terms.back())) throw InputError("expected O, Omega or Theta", order.span(), kClaimHint);
      return {{sides[0], Relation::Equal, order}};
    }
    std::vector<Op> ops;
    while (const std::optional<Op> op = grammar_.comparison()) {
      ops.push_back(*op);
      sides.push_back(grammar_.expression());
    }
    if (ops.empty()) grammar_.fail_expected("`<=`, `>=` or `=`", kClaimHint);
    const Span span = grammar_.since(start);
    if (ops.size() > 2) throw InputError("a claim has at most two comparisons", span, "join claims with `and`");
    if (ops.size() == 2) {
      if (!is_subject(sides[1])) throw InputError("the call goes in the middle", span, "write `E <= f(n) <= E`");
      std::vector<Comparison> both = {{sides[1], relation_of(ops[0], false, span), sides[0]},
                                      {sides[1], relation_of(ops[1], true, span), sides[2]}};
      if (ops[0] == Op::Greater || ops[0] == Op::GreaterEqual) std::swap(both[0], both[1]);
      return both;
    }
    const bool may_be_order = ops[0] == Op::Equal && calls_order_name(sides[1]) && sides[1].name() != "o" &&
                              sides[1].span().end == span.end && grammar_.text_of({span.end - 1, span.end}) == ")";
    if (is_subject(sides[0])) return {{sides[0], relation_of(ops[0], true, span), sides[1], may_be_order}};
    if (is_subject(sides[1])) return {{sides[1], relation_of(ops[0], false, span), sides[0]}};
    if (sides[0].is(Op::Abs) && is_subject(sides[0][0]) && (ops[0] == Op::Less || ops[0] == Op::LessEqual)) {
      return {{sides[0][0], relation_of(ops[0], false, span), -sides[1]},
              {sides[0][0], relation_of(ops[0], true, span), sides[1]}};
    }
    fail_no_subject(span);
  }

  void part(const Term& common) {
    const std::vector<Comparison> found = comparisons();
    const Term condition = grammar_.at_guard() ? all_of({common, grammar_.guard()}) : common;
    require_no_calls(condition, "the condition after `for`");
    if (!condition.is(Op::True) && common.is(Op::True) && !claim_.bounds.empty() &&
        claim_.bounds.back().condition.is(Op::True)) {
      notes_.add("`for " + to_string(condition) + "` narrows only the claim just before it");
    }
    for (const Comparison& each : found) claim_.bounds.push_back(bound_of(each, condition));
  }

  // `a(n) > a(n-1)` starts where both calls are in the domain, unless the user said where it starts.
  void start_within_domains(Bound& bound, const Term& typed_condition) {
    const System& system = vocabulary_.scope.system;
    for (const auto& [name, start] : starts_of_calls(bound.value, system)) {
      const std::optional<Integer> low = limits_of(bound.extent(system), name).low;
      if (!low || *low >= start || !is_open_below(typed_condition, name, start)) continue;
      const Term own = variable(name);
      std::vector<Term> kept = conjuncts(bound.condition);
      std::erase(kept, compare(own, Op::GreaterEqual, *low));
      kept.push_back(compare(own, Op::GreaterEqual, start));
      bound.condition = all_of(kept);
      notes_.add("the claim starts at " + name + " = " + to_string(start) + ", where each call is in its domain");
    }
  }

  // An equation that is `for n a power of 2` narrows each claim, except one at a single point.
  void narrow_as_equation_asks(Bound& bound) {
    const Equation& equation = vocabulary_.scope.system.at(bound.function);
    const Term asked = substitute(equation.claims_for, bind_all(equation.variables, variables(bound.variables)));
    const std::vector<Term> had = conjuncts(bound.condition);
    const auto is_free = [&](const std::string& name) { return !bound.fixed.contains(name); };
    const auto is_had = [&](const Term& part) { return std::ranges::count(had, part) > 0; };
    if (std::ranges::none_of(free_variables(asked), is_free) || std::ranges::all_of(conjuncts(asked), is_had)) return;
    bound.condition = all_of({bound.condition, asked});
  }

  // With an unknown named O, `f(n) = O(E)` is a comparison with it only if the values bear that out.
  void settle_order_name(const Comparison& comparison, const Bound& bound) {
    if (!calls_order_name(comparison.value)) return;
    const std::string& name = comparison.value.name();
    const std::string subject = to_string(comparison.subject);
    const std::string value = to_string(comparison.value);
    if (comparison.may_be_order && !holds_at_first(bound, vocabulary_.scope.system)) {
      throw InputError(name + " could be your unknown or an order of growth", comparison.value.span(),
                       "write `" + subject + " in " + value + "` for the order, or `" + subject + " = (" + value +
                           ")` for the unknown");
    }
    if (!comparison.may_be_order && comparison.relation == Relation::Equal) return;
    notes_.add(name + " is your unknown here; for the order of growth, write `" + subject + " in " + value + "`");
  }

  // Names the arguments. `f(n+1)` is restated about f(n), and `f(n, n)` as a condition.
  void read_arguments(const Term& subject, Bound& bound) {
    const Equation& equation = vocabulary_.scope.system.at(subject.name());
    std::set<std::string> taken = free_variables(subject);
    taken.merge(free_variables(bound.value));
    taken.merge(free_variables(bound.main_term));
    taken.merge(free_variables(bound.condition));
    Substitution shifts;
    for (std::size_t i = 0; i < subject.args().size(); ++i) {
      const std::optional<Affine> form = affine_of(subject[i]);
      if (!form || !is_integer(form->constant) || form->slopes.size() > 1 ||
          (!form->slopes.empty() && form->slopes.begin()->second != 1)) {
        throw InputError("each argument in a claim must be a variable or a whole number", subject[i].span(),
                         "claim it of " + to_string(call(equation.name, variables(equation.variables))) +
                             ", and narrow it with `for`");
      }
      const std::string name = form->slopes.empty() ? "" : form->slopes.begin()->first;
      if (!name.empty() && std::count(bound.variables.begin(), bound.variables.end(), name) == 0) {
        bound.variables.push_back(name);
        if (form->constant == 0) continue;
        shifts.emplace(name, variable(name) - form->constant);
        // The n of `a(n+1)` runs over the indices of the sequence.
        const std::optional<Integer> first = limits_of(equation.domain(), equation.variables[i]).low;
        const bool mentioned = free_variables(bound.condition).contains(name);
        const Integer start = cln::max(first.value_or(0), Integer(0));
        if (!mentioned || (first && *first >= 0 && is_open_below(bound.condition, name, start))) {
          bound.condition = all_of({bound.condition, compare(variable(name), Op::GreaterEqual, start)});
        }
        continue;
      }
      std::string fresh = equation.variables[i];
      while (!taken.insert(fresh).second) fresh += "1";
      bound.variables.push_back(fresh);
      if (name.empty()) bound.fixed.emplace(fresh, cln::numerator(form->constant));
      if (!name.empty()) bound.condition = all_of({compare(variable(fresh), Op::Equal, subject[i]), bound.condition});
    }
    if (shifts.empty()) return;
    bound.value = tidy(substitute(bound.value, shifts));
    bound.main_term = tidy(substitute(bound.main_term, shifts));
    bound.condition = tidy(substitute(bound.condition, shifts));
    notes_.add("the claim about " + to_string(subject) + " is restated about " + to_string(bound.subject()));
  }

  // `n >= n_0` asks for a threshold. Beside an order or another hole one is found unasked.
  Term without_threshold(const Bound& bound) {
    const bool unasked = bound.is_asymptotic() || contains(bound.value, Op::Hole);
    std::vector<Term> kept;
    for (const Term& part : conjuncts(bound.condition)) {
      const bool open = (part.is(Op::GreaterEqual) || part.is(Op::Greater)) && part[0].is(Op::Variable) &&
                        part[1].is(Op::Variable) && !strangers(part[1], bound.variables).empty() &&
                        (part[1].name() == part[0].name() + "0" || part[1].name() == part[0].name() + "_0");
      if (open) notes_.add("the threshold " + part[1].name() + " is left for `fit` to find");
      if (!open) kept.push_back(part);
      if (open && !unasked)
        kept.push_back(part.with_args({part[0], Term(Op::Hole, {}, part[1].name(), part[1].span())}));
    }
    return kept == conjuncts(bound.condition) ? bound.condition : all_of(kept);
  }

  Term with_holes(const Term& value, const std::vector<std::string>& bound) {
    Substitution holes;
    const std::set<std::string> indices = indices_of(value);
    for (const Term& name : strangers(value, bound)) {
      if (!looks_constant(name.name()) || indices.contains(name.name())) continue;
      std::string spelling = name.name();
      std::replace(spelling.begin(), spelling.end(), '\'', '_');
      holes.emplace(name.name(), Term(Op::Hole, {}, spelling, name.span()));
      notes_.add(name.name() + " is a constant for `fit` to find, written ?" + spelling);
    }
    return holes.empty() ? value : substitute(value, holes);
  }

  Bound bound_of(const Comparison& comparison, const Term& condition) {
    Bound bound{comparison.subject.name(),
                {},
                comparison.relation,
                grammar_.with_exponents(comparison.value),
                grammar_.with_exponents(condition)};
    read_order(bound);
    read_arguments(comparison.subject, bound);
    std::vector<std::string> names = bound.variables;
    names.insert(names.end(), vocabulary_.parameters.begin(), vocabulary_.parameters.end());
    bound.value = with_holes(bound.value, names);
    bound.main_term = round_arguments(with_holes(bound.main_term, names), bound.condition, notes_);
    bound.condition = without_threshold(bound);
    for (const Term& part : {bound.value, bound.main_term, bound.condition}) require_bound(part, names, vocabulary_);
    if (!bound.is_asymptotic()) start_within_domains(bound, condition);
    narrow_as_equation_asks(bound);
    bound.value = with_backward_sums(round_arguments(bound.value, bound.condition, notes_), grammar_.signed_sums(),
                                     bound.extent(vocabulary_.scope.system), notes_);
    settle_order_name(comparison, bound);
    return bound;
  }

  Vocabulary vocabulary_;
  Notes notes_;
  Grammar grammar_;
  Claim claim_;
};

// A claim about an equation with parameters is about them too, which only a proposition can say.
std::optional<Proposition> proposition_of_all(const Claim& claim, const System& system) {
  Proposition all = proposition_of(system, claim.bounds[0]);
  for (std::size_t i = 1; i < claim.bounds.size(); ++i) {
    const Proposition next = proposition_of(system, claim.bounds[i]);
    if (next.variables != all.variables || !(next.region == all.region)) return std::nullopt;
    all.conclusion = all_of({all.conclusion, next.conclusion});
  }
  std::vector<Term> distinct;
  for (const Term& part : conjuncts(all.region)) {
    spend(static_cast<std::int64_t>(distinct.size()));
    if (std::ranges::count(distinct, part) == 0) distinct.push_back(part);
  }
  all.region = all_of(distinct);
  return all;
}

// No statement has `is defined`, or an order of an unknown at its own variables, so the error is the bounds' to give.
bool is_meant_as_bounds(const Tokens& tokens, const Scope& scope) {
  const std::vector<Token>& list = tokens.list;
  if (std::ranges::count(list, "defined", &Token::text) > 0) return true;
  if (scope.system.find(list[0].text) == nullptr || !list[1].is("(")) return false;
  std::size_t at = 2;
  while (list[at].depth > 0 && (list[at].is_name() || list[at].is(","))) ++at;
  if (!list[at].is(")") || list[at].depth > 0 || !(list[at + 1].compares() || list[at + 1].is_any({"~", "in", "is"})))
    return false;
  for (; at + 1 < list.size(); ++at) {
    if (list[at].is("~") || (is_order_name(list[at].text) && list[at + 1].opens())) return true;
  }
  return false;
}

Reading<Claim> read_claim(std::string_view text, const Tokens& tokens, const Scope& scope) {
  std::optional<Reading<Claim>> bounds;
  try {
    bounds = read_bounds(text, tokens, scope);
  } catch (const LimitError&) {
    throw;
  } catch (const InputError&) {
    if (is_meant_as_bounds(tokens, scope)) throw;
    return read_statement(text, tokens, scope);
  }
  const Claim& claim = bounds->value;
  // The variables of `gcd(n, 6) <= n` are a statement's, and do not run over all the domain of gcd.
  const auto is_on_gcd = [&](const Bound& bound) {
    return bound.variables.size() > 1 && built_in_sequence(bound.function) == scope.system.at(bound.function);
  };
  if (std::ranges::any_of(claim.bounds, is_on_gcd)) return read_statement(text, tokens, scope);
  const bool only_defined = std::ranges::count(claim.bounds, Relation::Defined, &Bound::relation) > 0;
  const std::vector<Variable> parameters = parameters_of(scope.system, claim.functions()).variables;
  for (const Bound& bound : claim.bounds) {
    for (const Variable& parameter : parameters) {
      if (std::ranges::count(bound.variables, parameter.name) == 0) continue;
      throw InputError("`" + parameter.name + "` is a parameter, so it cannot also name an argument of the claim", {},
                       "use another letter for the argument");
    }
  }
  if (claim.is_asymptotic() || only_defined || parameters.empty()) return *bounds;
  const std::optional<Proposition> proposition = proposition_of_all(claim, scope.system);
  return proposition ? Reading<Claim>{{{}, proposition}, bounds->notes} : read_statement(text, tokens, scope);
}

}  // namespace

Reading<Claim> read_bounds(std::string_view text, const Tokens& tokens, const Scope& scope) {
  return ClaimReader(text, tokens, scope).run();
}

void read_order(Bound& bound) {
  const Term whole = bound.value;
  std::vector<Term> rest = whole.is(Op::Add) ? whole.args() : std::vector{whole};
  // The sign of O(E) and o(E) says nothing.
  const auto unsigned_order = [](const Term& term) {
    const bool sizes = term.is(Op::Negate) && (term[0].name() == kBigO || term[0].name() == kLittleO);
    return sizes ? term[0] : term;
  };
  const auto found = std::ranges::find_if(rest, [&](const Term& term) { return is_order(unsigned_order(term)); });
  if (found != rest.end() && bound.relation != Relation::Equivalent) {
    const Term order = unsigned_order(*found);
    rest.erase(found);
    const std::string& name = order.name();
    if (!rest.empty() && bound.relation != Relation::Equal) {
      throw InputError("an order with a main term needs `=`", order.span(),
                       "write `f(n) = 2n + O(log n)`, or name the constant, as in `f(n) <= 2n + ?c*log2(n)`");
    }
    const bool above = name != kBigOmega && name != kLittleOmega && bound.limits_above();
    const bool below = name != kBigO && name != kLittleO && bound.limits_below();
    if (!above && !below)
      throw InputError("this comparison points the wrong way for its order", order.span(), kClaimHint);
    const Relation big = above && below ? Relation::BigTheta : above ? Relation::BigO : Relation::BigOmega;
    bound = bound.with(name == kLittleO       ? Relation::LittleO
                       : name == kLittleOmega ? Relation::LittleOmega
                                              : big,
                       order[0]);
    if (!rest.empty()) bound.main_term = rest.size() == 1 ? rest[0] : whole.with_args(rest);
  }
  require_no_orders(bound.value);
  require_no_orders(bound.main_term);
}

bool is_open_below(const Term& condition, const std::string& name, const Integer& start) {
  const Limits limits = limits_of(condition, name);
  return !limits.low && (!limits.high || *limits.high >= start);
}

void raise_start(std::map<std::string, Integer>& starts, const Term& form, const Integer& low) {
  const auto affine = affine_of(form.is(Op::Floor) ? form[0] : form.is(Op::Quotient) ? form[0] / form[1] : form);
  if (!affine || affine->slopes.size() != 1 || affine->slopes.begin()->second < 0) return;
  const auto& [name, slope] = *affine->slopes.begin();
  const Integer start = ceil_of((low - affine->constant) / slope);
  Integer& entry = starts.try_emplace(name, start).first->second;
  entry = cln::max(entry, start);
}

std::map<std::string, Integer> starts_of_calls(const Term& term, const System& system) {
  std::map<std::string, Integer> starts;
  raise_starts(term, system, starts);
  return starts;
}

}  // namespace syntax

Reading<Claim> parse_claim(std::string_view text, const Scope& scope) {
  syntax::Tokens tokens = syntax::lex(text);
  join_clauses_at_ampersands(tokens.list);
  std::vector<Equation> sequences = sequences_used(tokens, scope);
  Reading<Claim> reading = syntax::read_claim(text, tokens, syntax::with_equations(scope, sequences));
  syntax::require_no_index_in_roots(reading);
  // The sums over roots are known only now, and their domains bear on the claim's region.
  const std::size_t named = sequences.size();
  for (const std::string& name : reading.value.functions()) {
    if (is_root_sum(name) && scope.system.find(name) == nullptr) sequences.push_back(root_sum_equation(name));
  }
  for (const Equation& side : reading.definitions)
    std::ranges::move(root_sums_in(side.body, scope.system), std::back_inserter(sequences));
  if (sequences.size() > named) reading = syntax::read_claim(text, tokens, syntax::with_equations(scope, sequences));
  reading.definitions.insert(reading.definitions.begin(), sequences.begin(), sequences.end());
  return reading;
}

}  // namespace knaster
