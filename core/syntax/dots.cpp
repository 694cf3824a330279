// Sums and products written with dots. The general term is the last term with some part of it made an index; a reading
// is taken only if it gives the terms that were written, and no other reading does.
#include <algorithm>

#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/grammar.hpp"
#include "core/syntax/printer.hpp"

namespace knaster::syntax {
namespace {

constexpr std::size_t kLargestDottedTerm = 100;
constexpr std::size_t kMostLeadingTerms = 12;
constexpr int kLeastStart = -2;
constexpr int kGreatestStart = 16;

// Whether the terms agree at two points. A call is replaced by a function of its name and its arguments.
bool agree(const Term& a, const Term& b) {
  if (a == b) return true;
  const Term same = rewrite(compare(a, Op::Equal, b), [](const Term& node) {
    if (!node.is(Op::Call) && !node.is(Op::Hole)) return node;
    constexpr int kSpread = 101;
    Term mixed = kSpread + static_cast<int>(node.name().size()) + static_cast<unsigned char>(node.name().back());
    for (const Term& arg : node.args()) mixed = Term(Op::Add, {kSpread * mixed, arg});
    return mixed;
  });
  const std::set<std::string> free = free_variables(same);
  spend(static_cast<std::int64_t>(20 * same.size()));
  try {
    Evaluator evaluator{System()};
    const auto formula = evaluator.compile(same, {free.begin(), free.end()});
    for (const int first : {7, 12}) {
      Point point;
      for (int i = 0; i < static_cast<int>(free.size()); ++i) point.emplace_back(first + 3 * i);
      if (!evaluator.holds(formula, point)) return false;
    }
    return true;
  } catch (const Undecided&) {
    return true;
  } catch (const Undefined&) {
    return false;
  } catch (const LimitError&) {
    return false;
  }
}

// `body`, for an index that runs in steps of `step` from `first` to `last`.
struct Progression {
  Term body;
  Term last;
  Term first = 0;
  int step = 1;
  std::size_t matched = 0;  // The terms before the dots that it gives.
};

class Dots {
 public:
  Dots(std::vector<Term> leading, Term last, std::string index)
      : leading_(std::move(leading)), last_(std::move(last)), index_(std::move(index)) {}

  // The readings that give the most terms, the simplest first.
  std::vector<Progression> readings() {
    std::vector<Progression> shapes;
    add_abstractions(last_, shapes);
    for (const Term& term : leading_) add_generalisation(term, shapes);
    add_arithmetic(shapes);
    std::vector<Progression> found;
    for (const Progression& shape : shapes) {
      for (const Term& start : starts_of(shape)) {
        for (const int step : {1, -1}) consider({shape.body, shape.last, start, step}, found);
      }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Progression& a, const Progression& b) { return a.body.size() < b.body.size(); });
    return found;
  }

  [[nodiscard]] Term at(const Progression& progression, const Term& place, int steps) const {
    return substitute(progression.body, {{index_, tidy(place + progression.step * steps)}});
  }

 private:
  void add_abstractions(const Term& part, std::vector<Progression>& shapes) const {
    if (free_variables(part).empty() || part.is_range()) return;
    const auto known = [&](const Progression& shape) { return shape.last == part; };
    if (!part.is_condition() && !contains(part, Op::Call) && std::ranges::none_of(shapes, known)) {
      shapes.push_back({replaced(last_, part), part});
    }
    for (const Term& arg : part.args()) add_abstractions(arg, shapes);
  }

  [[nodiscard]] Term replaced(const Term& term, const Term& part) const {
    if (term == part) return variable(index_);
    std::vector<Term> args;
    for (const Term& arg : term.args()) args.push_back(replaced(arg, part));
    return term.with_args(std::move(args));
  }

  // The last term with an index where it differs from `term`, as from `binomial(n, 0)` to `binomial(n, n)`.
  Term generalised(const Term& term, const Term& last, std::vector<std::pair<Term, Term>>& differences) const {
    if (term == last) return last;
    const bool alike = term.op() == last.op() && term.name() == last.name() && !term.args().empty() &&
                       term.args().size() == last.args().size() && !(affine_of(term) && affine_of(last));
    if (!alike && !last.is_condition()) {
      differences.emplace_back(term, last);
      return variable(index_);
    }
    if (!alike) return last;
    std::vector<Term> args;
    for (std::size_t i = 0; i < last.args().size(); ++i) args.push_back(generalised(term[i], last[i], differences));
    return last.with_args(std::move(args));
  }

  void add_generalisation(const Term& term, std::vector<Progression>& shapes) {
    std::vector<std::pair<Term, Term>> differences;
    const Term body = generalised(term, last_, differences);
    if (differences.empty() || std::ranges::count(differences, differences[0]) != std::ssize(differences)) return;
    const Term& from = differences[0].first;
    const Term& to = differences[0].second;
    if (contains(from, Op::Call) || contains(to, Op::Call) || from.is_condition()) return;
    if (!free_variables(from).empty() || !to.is(Op::Variable)) further_starts_.push_back(from);
    const auto known = [&](const Progression& shape) { return shape.body == body && shape.last == to; };
    if (std::ranges::none_of(shapes, known)) shapes.push_back({body, to});
  }

  // `5 + 10 + ... + 100`
  void add_arithmetic(std::vector<Progression>& shapes) const {
    const auto first = constant_of(leading_[0]);
    const auto second = constant_of(leading_[leading_.size() > 1 ? 1 : 0]);
    const auto last = constant_of(last_);
    if (!first || !second || !last || *first == *second) return;
    const Rational step = *second - *first;
    const Rational steps = (*last - *first) / step;
    if (is_integer(steps)) shapes.push_back({Affine{{{index_, step}}, *first}.term(), steps});
  }

  // Where the term just before the dots may stand.
  [[nodiscard]] std::vector<Term> starts_of(const Progression& shape) const {
    std::vector<Term> starts = further_starts_;
    for (int start = kLeastStart; start <= kGreatestStart; ++start) starts.emplace_back(start);
    std::erase_if(starts, [&](const Term& start) {
      return (start.is(Op::Number) && !is_integer(start.number())) || !agree(at(shape, start, 0), leading_.back());
    });
    return starts;
  }

  // Whether the end lies ahead of the start, at least once the variables are large.
  static bool heads_for_end(const Progression& progression) {
    const std::optional<Affine> gap = affine_of(progression.last - progression.first);
    if (!gap) return (progression.step > 0) != free_variables(progression.last).empty();
    if (gap->slopes.empty()) return is_integer(gap->constant) && sign_of(gap->constant) == progression.step;
    return std::ranges::any_of(gap->slopes,
                               [&](const auto& entry) { return sign_of(entry.second) == progression.step; });
  }

  void consider(Progression progression, std::vector<Progression>& found) const {
    if (!heads_for_end(progression)) return;
    const std::size_t count = leading_.size();
    int matched = 1;
    while (matched < static_cast<int>(count) &&
           agree(at(progression, progression.first, -matched), leading_[count - 1 - matched])) {
      ++matched;
    }
    progression.matched = matched;
    progression.first = tidy(progression.first - progression.step * (matched - 1));
    // Terms of another kind may stand in front, as the n of `n + T(0) + ... + T(n-1)` does.
    const bool set_off = progression.matched == count || matched > 1 ||
                         (contains(last_, Op::Call) && !contains(leading_[count - 2], Op::Call));
    if (!set_off || (!found.empty() && found[0].matched > progression.matched)) return;
    if (!found.empty() && found[0].matched < progression.matched) found.clear();
    found.push_back(std::move(progression));
  }

  std::vector<Term> leading_;
  Term last_;
  std::string index_;
  std::vector<Term> further_starts_;
};

// `1 + 3 + ... + (2n+1)` with the summand of `sum(2k - 1 for k in 1..n)`, if that gives the same terms.
std::optional<Progression> indexed_like(const Term& model, const Progression& read, const std::string& index) {
  const Term shift = tidy(model[1] - read.first);
  if (read.step != 1 || !shift.is(Op::Number) || !is_integer(shift.number()) || free_variables(model).contains(index))
    return std::nullopt;
  const Term body = substitute(model[0], {{model.name(), variable(index)}});
  std::vector<Term> places = {variable(index), read.last};
  for (int i = 0; i < static_cast<int>(read.matched); ++i) places.push_back(read.first + i);
  const auto agrees_at = [&](const Term& place) {
    return agree(substitute(read.body, {{index, place}}), substitute(body, {{index, place + shift}}));
  };
  if (!std::ranges::all_of(places, agrees_at)) return std::nullopt;
  return Progression{body, tidy(read.last + shift), model[1], 1, read.matched};
}

Term range_of(Op op, const Progression& progression, const std::string& index, Span span) {
  const bool rises = progression.step > 0;
  return {
      op,
      {progression.body, rises ? progression.first : progression.last, rises ? progression.last : progression.first},
      index,
      span};
}

}  // namespace

bool Grammar::at_dots_in_product(std::size_t factors) const {
  if (peek().is("*") && peek(1).is("...")) return true;
  // Between the ends of a range, `...` is `..`.
  const bool in_range = range_start_ && tokens_[*range_start_].depth == peek().depth;
  if (!peek().is("...") || in_range) return false;
  const Token& next = peek(1);
  return next.is("*") ||
         (factors > 1 && (next.opens() || next.is_name() || next.kind == Kind::Number || next.is("frac")));
}

void Grammar::fill_dots(Op op, std::vector<Term>& operands, std::size_t dots, Span span) {
  textbook_ = true;
  const std::string hint =
      "write more of the first terms, or `" + std::string(op == Op::Sum ? "sum" : "prod") + "(E for k in A..B)`";
  const auto place = [&](std::size_t at) { return operands.begin() + static_cast<std::ptrdiff_t>(at); };
  std::size_t from = dots - std::min(dots, kMostLeadingTerms);
  for (std::size_t i = from; i < dots; ++i) {
    if (operands[i].size() > kLargestDottedTerm && i + 1 < dots) from = i + 1;
  }
  std::set<std::string> taken = vocabulary_.values;
  for (std::size_t i = from; i <= dots; ++i) {
    if (operands[i].size() > kLargestDottedTerm)
      throw InputError("the terms around `...` are too large to continue", span, hint);
    taken.merge(free_variables(operands[i]));
  }
  std::string index = "k";
  for (int i = 0; taken.contains(index) || vocabulary_.is_declared(index); ++i) {
    index = i < 2 ? std::string(1, "ij"[i]) : "k" + std::to_string(i - 1);
  }
  Dots series({place(from), place(dots)}, operands[dots], index);
  const std::vector<Progression> readings = series.readings();
  if (readings.empty()) throw InputError("the terms before `...` do not lead to the term after it", span, hint);
  Progression chosen = readings[0];
  for (const Progression& other : readings) {
    const int next = static_cast<int>(chosen.matched);
    const auto same_at = [&](int steps) {
      return agree(series.at(chosen, chosen.first, steps), series.at(other, other.first, steps));
    };
    const bool closed = free_variables(chosen.last - chosen.first).empty();
    const bool as_long = agree((chosen.last - chosen.first) * chosen.step, (other.last - other.first) * other.step);
    if (as_long && same_at(next) && (closed || same_at(next + 1))) continue;
    throw InputError("`...` has more than one reading", span,
                     "write `" + to_string(range_of(op, chosen, index, span)) + "` or `" +
                         to_string(range_of(op, other, index, span)) + "`");
  }
  std::size_t end = dots + 1;
  while (end < operands.size() && operands[end].size() <= kLargestDottedTerm &&
         agree(series.at(chosen, chosen.last, 1), operands[end])) {
    chosen.last = tidy(chosen.last + chosen.step);
    ++end;
  }
  for (const Term& model : model_ranges_) {
    if (model.is(op)) chosen = indexed_like(model, chosen, index).value_or(chosen);
  }
  const Term range = range_of(op, chosen, index, span);
  dotted_ranges_.push_back(range);
  notes_.add("the terms around `...` are read as " + to_string(range));
  const auto first = operands.erase(place(dots - chosen.matched) + 1, place(end)) - 1;
  *first = range;
}

}  // namespace knaster::syntax
