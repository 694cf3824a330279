// Divisibility and congruences: split off a multiple of the hypothesis, or go through the remainders.
#include <algorithm>

#include "repl/explain/statements.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"

namespace knaster::explain {
namespace {

constexpr int kMostRowsTried = 4000;
constexpr std::size_t kMostRowsShown = 24;

bool says_multiple(const Term& condition) {
  return condition.is(Op::Equal) && condition[0].is(Op::Remainder) && condition[1] == Term(0);
}

bool is_whole_atom(const Term& atom, const Setting& setting) {
  if (atom.is(Op::Variable)) return std::ranges::count(setting.variables, Variable{atom.name()}) > 0;
  if (atom.is(Op::Call)) return setting.integer_valued.contains(atom.name());
  if (atom.is(Op::Power))
    return (atom[0].is(Op::Number) ? is_integer(atom[0].number()) : is_whole_atom(atom[0], setting)) &&
           setting.confirms(compare(atom[1], Op::GreaterEqual, 0));
  return atom.is(Op::Factorial) || atom.is(Op::Floor) || atom.is(Op::Ceil) || atom.is(Op::Binomial);
}

// Whether it is a polynomial in integers; with `whole`, one with integer coefficients.
bool is_polynomial_in_integers(const Expansion& sum, const Setting& setting, bool whole) {
  return std::ranges::all_of(sum.parts(), [&](const auto& part) {
    return (!whole || is_integer(part.second)) && std::ranges::all_of(part.first, [&](const auto& factor) {
             return is_integer(factor.second) && factor.second > 0 && is_whole_atom(factor.first, setting);
           });
  });
}

// Multiplied out, with `a^(n+1)` as `a*a^n`.
Expansion expanded(const Term& term) {
  Term plain = term;
  for (const Term& higher : subterms(term, Op::Power)) {
    const Rational extra = expand(higher[1]).constant();
    if (is_constant(higher[0]) || is_constant(higher[1]) || extra <= 0) continue;
    plain = replaced(plain, higher, power(higher[0], extra) * power(higher[0], simplify(higher[1] - extra)));
  }
  return expand(plain);
}

Phrase congruent_to(const Term& value) {
  return Phrase(Run{" ≡ " + formula(value).text, "{}\\equiv " + *formula(value).latex});
}
Phrase modulo(const Term& modulus) {
  return Phrase(Run{" (mod " + formula(modulus).text + ")", "\\pmod{" + *formula(modulus).latex + "}"});
}

// Every combination of remainders that the assumptions allow.
class Table {
 public:
  Table(const Term& goal, const Term& assumed, const Setting& setting)
      : setting_(setting), goal_(abstracted(goal)), assumed_(abstracted(assumed)) {}

  [[nodiscard]] std::optional<Phrase> rows(const Phrase& allowed_by) const {
    Integer count = 1;
    std::vector<std::string> names;
    for (const Column& column : columns_) {
      count = count * column.modulus;
      names.push_back(column.name);
    }
    if (!is_sound_ || columns_.empty() || count > kMostRowsTried) return std::nullopt;
    Evaluator evaluator{System()};
    const auto goal = evaluator.compile(goal_, names);
    const auto assumed = evaluator.compile(assumed_, names);
    std::vector<Phrase> rows;
    for (Integer number = 0; number < count; number = number + 1) {
      Point point;
      Integer rest = number;
      for (const Column& column : columns_) {
        point.push_back(cln::mod(rest, column.modulus));
        rest = cln::floor1(rest, column.modulus);
      }
      if (!evaluator.holds(assumed, point)) continue;
      if (!evaluator.holds(goal, point) || rows.size() == kMostRowsShown) return std::nullopt;
      rows.push_back(row_for(point, names, evaluator));
    }
    std::vector<Phrase> heads;
    for (const Column& column : columns_)
      heads.push_back("of " + Phrase(column.atom) + " modulo " + Term(column.modulus));
    Phrase words = "Go through the remainders " + series(heads) +
                   (allowed_by.empty() ? Phrase() : " that " + allowed_by + " allows") + ".";
    for (const Phrase& row : rows) words += " " + row;
    return words;
  }

 private:
  struct Column {
    Term atom;
    Integer modulus;
    std::string name;
  };

  [[nodiscard]] Phrase row_for(const Point& point, const std::vector<std::string>& names, Evaluator& evaluator) const {
    const Substitution values = bind_all(names, {point.begin(), point.end()});
    std::vector<Phrase> given;
    for (std::size_t i = 0; i < columns_.size(); ++i)
      given.push_back(Phrase(columns_[i].atom) + congruent_to(point[i]));
    // Of alternatives, the one that holds is enough.
    Term shown = goal_;
    for (const Term& choice : goal_.is(Op::Or) ? goal_.args() : std::vector<Term>{}) {
      if (evaluator.holds(substitute(choice, values))) shown = choice;
    }
    std::vector<Phrase> found;
    for (const auto& [remainder, own] : remainders_) {
      const auto is_column = [&own = own](const Column& column) { return own[0] == variable(column.name); };
      if (std::ranges::count(subterms(shown, Op::Remainder), own) == 0 ||
          (remainder[0].args().empty() && std::ranges::any_of(columns_, is_column)))
        continue;
      const Term value = evaluator.value(substitute(own[0], values)).rational();
      const Term left = evaluator.value(substitute(own, values)).rational();
      const Phrase row =
          Phrase(remainder[0]) + congruent_to(value) + (value == left ? Phrase() : congruent_to(left)) + modulo(own[1]);
      if (std::ranges::count(found, row.text(), &Phrase::text) == 0) found.push_back(row);
    }
    return "If " + series(given) +
           (found.empty() ? Phrase(", that is what is claimed.") : ", then " + series(found) + ".");
  }

  // With a variable for each atom under a remainder. Terms that the modulus divides are left out.
  Term abstracted(const Term& condition) {
    if (condition.is_comparison()) {
      const bool fits = condition[0].is(Op::Remainder) && condition[0][1].is(Op::Number) &&
                        is_integer(condition[0][1].number()) && condition[0][1].number() > 0 &&
                        condition[1].is(Op::Number);
      is_sound_ = is_sound_ && fits;
      return fits ? condition.with_args({abstracted_remainder(condition[0]), condition[1]}) : condition;
    }
    is_sound_ = is_sound_ && !condition.is(Op::IsInteger);
    std::vector<Term> parts;
    for (const Term& part : condition.args()) parts.push_back(part.is_condition() ? abstracted(part) : part);
    return condition.with_args(parts);
  }

  Term abstracted_remainder(const Term& remainder) {
    const Integer modulus = cln::numerator(remainder[1].number());
    const Expansion sum = expanded(remainder[0]);
    is_sound_ = is_sound_ && is_polynomial_in_integers(sum, setting_, true);
    Term plain = 0;
    for (const auto& [product, coefficient] : sum.parts()) {
      if (is_integer(coefficient / modulus)) continue;
      Term part = coefficient;
      for (const auto& [atom, exponent] : product) {
        auto column = std::ranges::find(columns_, atom, &Column::atom);
        if (column == columns_.end())
          column = columns_.insert(column, {atom, 1, "r" + std::to_string(columns_.size())});
        column->modulus = cln::lcm(column->modulus, modulus);
        part = part * power(variable(column->name), exponent);
      }
      plain = plain + part;
    }
    return remainders_.emplace_back(remainder, remainder.with_args({plain, remainder[1]})).second;
  }

  const Setting& setting_;
  std::vector<Column> columns_;
  std::vector<std::pair<Term, Term>> remainders_;
  bool is_sound_ = true;
  Term goal_;
  Term assumed_;
};

// The factors by which the lower number may be multiplied to give the main part of the higher.
std::vector<Term> factors_between(const Term& higher, const Term& lower) {
  std::vector<Term> factors;
  const Expansion high = expanded(higher);
  for (const auto& [product, coefficient] : in_order(expanded(lower))) {
    Expansion share;
    for (const auto& [other, amount] : high.parts()) {
      Product rest = other;
      const bool divides = std::ranges::all_of(product, [&](const auto& factor) {
        return rest.contains(factor.first) && rest.at(factor.first) == factor.second && rest.erase(factor.first) == 1;
      });
      if (divides && !product.empty()) share.add(rest, amount / coefficient);
    }
    if (!share.is_zero()) factors.push_back(to_term(share));
  }
  for (const Term& factorial : subterms(higher, Op::Factorial)) factors.push_back(simplify(factorial[0]));
  return factors;
}

// higher = factor * lower + modulus * share, for an integer share.
std::optional<Document> by_multiple(const Chain& start, const Premise& premise, const Term& modulus,
                                    const Setting& setting) {
  const Term& lower = premise.statement[0][0];
  for (const Term& factor : factors_between(start.end(), lower)) {
    const Expansion rest = expanded(start.end() - factor * lower);
    const Term quotient =
        modulus.is(Op::Number) ? to_term(rest * (1 / modulus.number())) : simplify(to_term(rest) / modulus);
    // A quotient such as (n^2 - n)/2 is an integer too, by its own remainders.
    const Expansion share = expand(quotient);
    const Term denominator = cln::denominator(share.content());
    const Term numerator = to_term(share * denominator.number());
    const auto table =
        denominator == Term(1)
            ? Phrase()
            : Table(compare(Term(Op::Remainder, {numerator, denominator}), Op::Equal, 0), truth(true), setting)
                  .rows({});
    if (!table || !is_polynomial_in_integers(expand(factor), setting, true) ||
        !is_polynomial_in_integers(share, setting, false))
      continue;
    const Term size = share.number() ? Term(cln::abs(*share.number())) : to_fraction(share);
    const Term multiple = size == Term(1) ? modulus : Term(Op::Multiply, {modulus, size});
    const Term main = factor == Term(1) ? lower : Term(Op::Multiply, {factor, lower});
    const Term split =
        share.is_zero()
            ? main
            : Term(Op::Add, {main, share.number().value_or(0) < 0 ? Term(Op::Negate, {multiple}) : multiple});
    const auto why = justify(setting, compare(start.end(), Op::Equal, split));
    if (!why || !why->working.empty()) continue;
    Chain chain = start;
    extend(chain, Op::Equal, split, why->reason);
    const Phrase whole = table->empty() ? Phrase() : " Here " + Phrase(size) + " is an integer. " + *table;
    return Document{chain, Prose{"", "By " + cited({premise.source}) + " " + lower + " is a multiple of " + modulus +
                                         ", and hence so is the whole." + whole}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Document> by_remainders(const Obligation& obligation) {
  const Setting& setting = obligation.setting;
  std::vector<Term> terms = {obligation.goal};
  for (const Premise& premise : obligation.premises) terms.push_back(premise.statement);
  const Lowered low = lowered(terms, setting, obligation.facts.system);
  if (low.open) return std::nullopt;
  const Term& goal = low.terms[0];
  std::vector<Term> assumed;
  std::vector<std::size_t> sources;
  for (std::size_t i = 0; i < obligation.premises.size(); ++i) {
    const Premise premise{low.terms[i + 1], obligation.premises[i].source, obligation.premises[i].proviso};
    std::vector<Term> provisos = conjuncts(premise.proviso);
    std::erase_if(provisos, [&](const Term& part) {
      return std::ranges::count(conjuncts(setting.given), part) > 0 ||
             (!contains(part, Op::Remainder) && setting.confirms(part));
    });
    if (provisos.empty() && says_multiple(goal) && says_multiple(premise.statement) &&
        goal[0][1] == premise.statement[0][1] && premise.statement == terms[i + 1]) {
      Chain start{obligation.goal[0][0]};
      extend(start, Op::Equal, goal[0][0], "by the equation");
      if (auto document = by_multiple(start, premise, goal[0][1], setting)) return document;
    }
    assumed.push_back(any_of({negation(all_of(provisos)), premise.statement}));
    sources.push_back(premise.source);
  }
  for (const Term& part : conjuncts(setting.given)) {
    if (contains(part, Op::Remainder)) assumed.push_back(part);
  }
  Phrase allowed_by = assumed.empty() ? Phrase() : sources.empty() ? "the condition" : cited(sources);
  if (!sources.empty() && assumed.size() > sources.size()) allowed_by += ", with the condition,";
  const auto rows =
      trial(budget::kPreciseValue, [&] { return Table(goal, all_of(assumed), setting).rows(allowed_by); }).result;
  if (!rows || !*rows) return std::nullopt;
  std::vector<Phrase> forms(low.equations.begin(), low.equations.end());
  for (const Term& remainder : low.equations.empty() ? subterms(goal, Op::Remainder) : std::vector<Term>{}) {
    for (const Term& raised : subterms(remainder[0], Op::Power)) {
      const Rational extra = expand(raised[1]).constant();
      const Term factor = simplify(power(raised[0], extra));
      const Phrase form =
          compare(raised, Op::Equal, Term(Op::Multiply, {factor, power(raised[0], simplify(raised[1] - extra))}));
      if (extra > 0 && !is_constant(raised[1]) && std::ranges::count(forms, form.text(), &Phrase::text) == 0)
        forms.push_back(form);
    }
  }
  const Phrase opening =
      forms.empty() ? Phrase() : (low.equations.empty() ? "We have " : "The equation gives ") + series(forms) + ". ";
  return Document{Prose{"", opening + **rows + " So the claim holds."}};
}

}  // namespace knaster::explain
