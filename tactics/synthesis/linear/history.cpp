// Differencing, as for quicksort (Graham, Knuth and Patashnik, Concrete Mathematics, section 2.2). If
// f(n) = A(n)*S(n) + R(n), where the sum S gains D(n) at n, then
// f(n) = A(n)*D(n) + R(n) + A(n)/A(n - 1) * (f(n - 1) - R(n - 1)).
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/synthesis/linear/sequence.hpp"

namespace knaster::linear {
namespace {

struct History {
  Term gain = 0;     // D
  Term outside = 0;  // The part of the sum that does not depend on the index.
};

// A term that reads n may be one that does not, read from the far end.
std::optional<History> history_of(Field& field, const Term& sum, Integer& from) {
  const std::string& n = field.n().name();
  const auto first = expand(sum[1]).number();
  const auto offset = offset_of(field, sum[2]);
  auto form = linear_form(sum[0]);
  if (!first || !offset || !form) return std::nullopt;
  from = cln::max(from, floor_of(*first) - *offset);
  std::vector<Term> terms;
  for (const auto& [term, weight] : form->terms) terms.push_back(weight * term);
  for (const auto& [coefficient, factor] : summands_of(form->cost)) terms.push_back(coefficient * factor);
  History history;
  for (Term term : terms) {
    if (!reads(term, sum.name())) {
      history.outside = history.outside + term * (sum[2] - sum[1] + 1);
      continue;
    }
    if (reads(term, n)) term = simplify(substitute(term, {{sum.name(), sum[1] + sum[2] - variable(sum.name())}}));
    if (reads(term, n)) return std::nullopt;
    history.gain = history.gain + substitute(term, {{sum.name(), sum[2]}});
  }
  return history;
}

}  // namespace

std::optional<Term> differenced(Field& field, const std::string& function, const LinearForm& form, Integer& from) {
  const auto before = [&](const Term& term) { return substitute(term, {{field.n().name(), field.index() - 1}}); };
  std::optional<Term> scale;
  Term gain = 0;
  Term rest = form.cost;
  ++from;
  for (const auto& [term, weight] : form.terms) {
    if (!term.is(Op::Sum)) {
      rest = rest + weight * term;
      continue;
    }
    if (!scale) scale = weight;
    const auto history = history_of(field, term, from);
    const auto share = as_rational(parts_of(field, weight / *scale));
    if (!history || !share || share->mentions(field.n())) return std::nullopt;
    gain = gain + weight * history->gain;
    rest = rest + weight * history->outside;
  }
  const auto ratio = as_rational(parts_of(field, *scale / before(*scale)));
  if (!ratio) return std::nullopt;
  if (field.is_rational(*scale)) from = field.past_roots(field.read(before(*scale)).numerator(), from);
  return gain + rest + field.write(*ratio) * (call(function, {field.index() - 1}) - before(rest));
}

}  // namespace knaster::linear
