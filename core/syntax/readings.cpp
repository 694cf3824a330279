#include "core/syntax/readings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/syntax/printer.hpp"

namespace knaster::syntax {
namespace {

void find_strangers(const Term& term, std::multiset<std::string>& known, std::vector<Term>& found) {
  spend(1);
  if (term.is(Op::Variable) && !known.contains(term.name())) {
    known.insert(term.name());
    found.push_back(term);
  }
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    if (i > 0 || !term.is_range()) {
      find_strangers(term[i], known, found);
      continue;
    }
    const auto index = known.insert(term.name());
    find_strangers(term[i], known, found);
    known.erase(index);
  }
}

bool tests_residue(const Term& guard) {
  return contains(guard, Op::Remainder) || contains(guard, Op::IsInteger) || contains(guard, Op::Floor) ||
         contains(guard, Op::Quotient);
}

// Whether the guard seems to make the argument whole, as `n % 2 = 0` does for `n/2`. The answer only spares a floor
// that would change nothing: if it is wrong, the call is undefined there and no claim about it is proved.
bool is_whole_where(const Term& argument, const Term& guard) {
  if (!tests_residue(guard) || contains(guard, Op::Call) || contains(argument, Op::Call)) return false;
  const Term counterexample = all_of({guard, Term(Op::Not, {Term(Op::IsInteger, {argument})})});
  const std::set<std::string> free = free_variables(counterexample);
  const std::vector<std::string> names(free.begin(), free.end());
  if (contains(counterexample, Op::Hole)) return false;
  return within(20 * kMillisecond,
                [&] {
                  Evaluator evaluator{System()};
                  const auto applies = evaluator.compile(guard, names);
                  const auto fails = evaluator.compile(counterexample, names);
                  bool met = false;
                  for (int sample = 0; sample < 240; ++sample) {
                    Point point;
                    for (int i = 0; i < static_cast<int>(names.size()); ++i)
                      point.emplace_back(sample / (2 * i + 1) + i);
                    try {
                      if (evaluator.holds(fails, point)) return false;
                      met = met || evaluator.holds(applies, point);
                    } catch (const Undefined&) {
                      continue;
                    } catch (const Undecided&) {
                      return false;
                    }
                  }
                  return met;
                })
      .value_or(false);
}

}  // namespace

bool is_whole_by_shape(const Term& term) {
  const auto all_whole = [&] { return std::all_of(term.args().begin(), term.args().end(), is_whole_by_shape); };
  spend(1);
  switch (term.op()) {
    case Op::Number:
      return is_integer(term.number());
    case Op::Call:
    case Op::Floor:
    case Op::Ceil:
    case Op::Quotient:
      return true;
    case Op::Divide:
    case Op::Pi:
    case Op::Root:
    case Op::Sin:
    case Op::Cos:
    case Op::Sqrt:
    case Op::Exp:
    case Op::Ln:
    case Op::Log:
      return false;
    case Op::Power:
      return all_whole() && !term[1].is(Op::Negate) && !(term[1].is(Op::Number) && term[1].number() < 0);
    default:
      return term.is_condition() || all_whole();
  }
}

std::vector<Term> strangers(const Term& term, const std::vector<std::string>& bound) {
  std::multiset<std::string> known(bound.begin(), bound.end());
  std::vector<Term> found;
  find_strangers(term, known, found);
  return found;
}

bool is_index(const Term& term, const std::string& name) {
  spend(1);
  return (term.is_range() && term.name() == name) ||
         std::any_of(term.args().begin(), term.args().end(), [&](const Term& arg) { return is_index(arg, name); });
}

std::set<std::string> indices_of(const Term& term) {
  std::set<std::string> names;
  for (const Op op : {Op::Sum, Op::Product, Op::RangeMin, Op::RangeMax}) names.merge(names_of(term, op));
  return names;
}

void require_bound(const Term& term, const std::vector<std::string>& bound, const Vocabulary& vocabulary) {
  const std::vector<Term> found = strangers(term, bound);
  if (found.empty()) return;
  const std::string& name = found[0].name();
  const Span span = found[0].span();
  if (vocabulary.is_function(name)) {
    throw InputError(name + " is a function, so it needs arguments", span, "write `" + name + "(...)`");
  }
  if (is_index(term, name)) {
    throw InputError(name + " is used outside the range that it runs over", span,
                     "put brackets around everything that the sum, max or min covers");
  }
  std::set<std::string> candidates(bound.begin(), bound.end());
  for (const std::string& each : vocabulary.scope.abbreviations.keys()) candidates.insert(each);
  std::string similar = similar_name(name, candidates);
  if (similar.empty()) similar = similar_function(name, vocabulary);
  std::string hint = "give it a value with `let " + name + " = ...`";
  if (bound.size() == 1) hint = "the variable here is " + bound[0] + "; for a constant, " + hint;
  if (name == "phi") hint = "for the golden ratio, first write `let phi = (1 + sqrt(5))/2`";
  throw InputError(name + " is not a variable here, and has no value", span,
                   similar.empty() ? hint : "did you mean `" + similar + "`?");
}

void require_no_orders(const Term& term) {
  for (const Term& each : subterms(term, Op::Call)) {
    if (!is_order(each)) continue;
    throw InputError("an order of growth cannot stand here", each.span(),
                     "claim `f(n) = O(E)` or `f(n) = F + O(E)`, or name the constant, as in `f(n) <= n^2 + ?c*n`");
  }
}

void require_no_calls(const Term& term, const std::string& what) {
  const std::vector<Term> calls = subterms(term, Op::Call);
  if (!calls.empty()) throw InputError(what + " cannot call an unknown", calls[0].span());
}

void require_usable_name(const std::string& name, Span span) {
  if (is_reserved(name)) throw InputError(name + " is a built-in function", span, "choose another name");
  const std::vector<Token> tokens = lex(name).list;
  if (tokens.size() != 2 || !tokens[0].is_name()) {
    throw InputError("`" + name + "` cannot be a name in an equation", span, "rename it");
  }
}

void require_arities(const std::vector<Equation>& equations) {
  std::map<std::string, std::size_t> counts;
  for (const Equation& equation : equations) counts.emplace(equation.name, equation.variables.size());
  for (const Equation& equation : equations) {
    for (const Term& each : subterms(equation.body, Op::Call)) {
      const std::size_t count = counts.emplace(each.name(), each.args().size()).first->second;
      if (count == each.args().size()) continue;
      throw InputError(
          fmt::format("{} takes {} argument{}, not {}", each.name(), count, count == 1 ? "" : "s", each.args().size()),
          each.span());
    }
  }
}

Term round_arguments(const Term& term, const Term& guard, Notes& notes) {
  spend(2);
  std::vector<Term> args = term.args();
  // Only guards about residues can make an argument whole, so the others need not be carried along.
  Term earlier = guard;
  for (std::size_t i = 0; i < args.size(); ++i) {
    const bool branch = term.is(Op::Cases) && i % 2 == 1 && earlier.size() < 400 && tests_residue(term[i - 1]);
    args[i] = round_arguments(args[i], branch ? all_of({earlier, term[i - 1]}) : earlier, notes);
    if (branch) earlier = all_of({earlier, negation(term[i - 1])});
  }
  if (!term.is(Op::Call) || is_order(term)) return term.with_args(std::move(args));
  bool rounded = false;
  for (Term& arg : args) {
    if (is_whole_by_shape(arg) || is_whole_where(arg, guard)) continue;
    const bool root = arg.is(Op::Power) && arg[1] == ratio(1, 2);
    arg = Term(Op::Floor, {root ? Term(Op::Sqrt, {arg[0]}, "", arg.span()) : arg}, "", arg.span());
    rounded = true;
  }
  Term result = term.with_args(std::move(args));
  if (rounded && term.size() < 100) notes.add(to_string(term) + " is read as " + to_string(result));
  if (rounded && term.size() >= 100) notes.add("an argument of " + term.name() + " is rounded down");
  return result;
}

}  // namespace knaster::syntax
