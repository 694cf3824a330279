#include "tactics/prover/induction/ranges.hpp"

#include "core/base/effort.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/induction/antidifference.hpp"
#include "tactics/prover/induction/terms.hpp"
#include "tactics/prover/inequality/forms.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::induction {

namespace {

using inequality::Kind;

std::optional<Term> given_witness(const Context& context, const RangeSite& site) {
  const auto given = context.witnesses.find(site.term.name());
  if (given == context.witnesses.end()) return std::nullopt;
  Substitution values;
  for (const std::string& name : free_variables(given->second)) {
    const auto value = site.frame.values.contains(name) ? term_of(site.frame.values.at(name)) : std::nullopt;
    if (!value) return std::nullopt;
    values[name] = *value;
  }
  return substitute(given->second, values);
}

RangeChoice choose_witness(const Context& context, const Bound& bound, int variant, const RangeSite& site,
                           const Term& first, const Term& last) {
  if (const auto given = given_witness(context, site)) return {{{*given}}};
  // The hypothesis holds a range too when the bound has one, and there the other side is needed.
  const bool in_bound = !site.frame.run && site.frame.quoted == 0;
  if (!(site.term.is(Op::RangeMax) != in_bound ? bound.limits_below() : bound.limits_above())) return {};
  const Term middle = (first + last) / 2;
  const std::vector<std::vector<Term>> choices = {
      {first, last}, {Term(Op::Floor, {middle})}, {Term(Op::Ceil, {middle})}, {first, first + 1, last - 1, last}};
  return {{choices[static_cast<std::size_t>(variant) % choices.size()]}, static_cast<int>(choices.size())};
}

// The body with each call replaced by its bound on this side (1: above). With 0, by what it equals.
std::optional<Poly> bound_on_term(const On<Poly>& body, int side) {
  Poly bounded = body.value;
  const auto facts = body.path.facts.facts();
  for (int round = 0; round < 16; ++round) {
    const auto calls = inequality::of_kind(inequality::atoms_in(bounded), Kind::Opaque);
    if (calls.empty()) return bounded;
    const Atom& call = calls.back();
    const auto line = inequality::coefficients_in(bounded, call);
    if (!line || line->size() != 2) return std::nullopt;
    const int wanted = body.path.facts.knows(non_negative(-(*line)[1])) ? -side : side;
    std::optional<Poly> best;
    for (const Fact& fact : facts) {
      const Rational slope = fact.poly.coefficient({{call, 1}});
      if (cln::zerop(slope) || (!fact.is_equality() && sign_of(slope) != -wanted)) continue;
      const Poly value = call - fact.poly.scaled(1 / slope);
      // A companion such as `f >= 0` says less than the hypothesis.
      if (!value.mentions(call) && (!best || value.terms().size() > best->terms().size())) best = value;
    }
    if (!best) return std::nullopt;
    bounded = (*line)[0] + (*line)[1] * *best;
  }
  return std::nullopt;
}

// What is known of a case of the body far inside this stretch. Nothing if it does not apply there.
std::optional<Sequent> far_inside(const On<Poly>& branch, const Atom& index, const Poly& first, const Poly& last) {
  constexpr int kFarInside = 64;
  Sequent inside = branch.path.facts;
  inside.assume(non_negative(index - first - kFarInside));
  inside.assume(non_negative(last - index - kFarInside));
  return inside.absurd() || find_linear_refutation(inside) ? std::nullopt : std::optional(inside);
}

// The case of the body that reaches farthest, and the index from which it applies if others come before it.
std::pair<const On<Poly>*, std::optional<Integer>> main_case(const RangeSite& site, const Atom& index) {
  std::vector<const On<Poly>*> cases;
  // An inner range is often empty at the last indices.
  for (const On<Poly>& each : site.body) {
    if (contains(site.term[0], Op::Sum) && far_inside(each, index, site.first, site.last)) cases.push_back(&each);
  }
  // Where it is empty throughout, its closed form is 0 too, so the case with that form serves both.
  std::ranges::stable_sort(cases, std::greater<>(), [](const On<Poly>* each) { return each->value.terms().size(); });
  if (cases.empty())
    std::ranges::transform(site.body, std::back_inserter(cases), [](const auto& each) { return &each; });
  std::pair<const On<Poly>*, std::optional<Integer>> best(nullptr, std::nullopt);
  for (const On<Poly>* each : cases) {
    const auto least = find_range(each->path.facts, index).least;
    if (best.first == nullptr || (least && (!best.second || *least > *best.second))) best = {each, least};
  }
  return best;
}

// Takes out the last terms, where an inner range is empty by more than its closed form allows for.
void take_out_last_terms(const On<Poly>& body, const RangeSite& site, const Term& last, UseRange& use) {
  constexpr int kMostLastTerms = 4;
  if (!contains(site.term[0], Op::Sum)) return;
  const auto count = find_range(body.path.facts, site.last - Atom::variable(site.index)).least;
  if (!count || *count <= 1 || *count > kMostLastTerms) return;
  for (Integer back = 0; back < *count; back = back + 1) use.instances.push_back(last - back);
  for (UseRange::Telescope& each : use.telescopes) each.last = last - *count;
}

// Calls `add` with the side (0: both) of each telescope that the bound needs. It says whether it found one.
void for_needed_sides(const Bound& bound, const RangeSite& site, const std::function<bool(int, Relation)>& add) {
  const bool in_bound = !site.frame.run && site.frame.quoted == 0;
  if (add(0, Relation::Equal)) return;
  if (in_bound ? bound.limits_below() : bound.limits_above()) add(1, Relation::AtMost);
  if (in_bound ? bound.limits_above() : bound.limits_below()) add(-1, Relation::AtLeast);
}

// The last index before the body changes its case well inside the range, as `max(k, n-1-k)` does in the middle.
std::optional<Poly> turning_point(const RangeSite& site, const Atom& index) {
  for (const On<Poly>& each : site.body) {
    for (const Fact& fact : each.path.facts.facts()) {
      // The larger of two calls is taken to be the one with the larger argument.
      const auto calls = inequality::of_kind(inequality::atoms_in(fact.poly), Kind::Opaque);
      const Poly margin = calls.size() == 2 ? calls[0].args().at(0) - calls[1].args().at(0) : fact.poly;
      const auto line = inequality::coefficients_in(margin, index);
      const auto slope = line && line->size() == 2 ? (*line)[1].rational() : std::nullopt;
      if (!slope || !inequality::is_linear(margin) || !term_of(margin)) continue;
      const Poly root = (*line)[0].scaled(-1 / *slope);
      if ((root - site.first).is_constant() || (site.last - root).is_constant()) continue;
      return cln::minusp(*slope) ? root.floor() : -(-root).floor() - 1;
    }
  }
  return std::nullopt;
}

// The loosest bound on this side among the cases of the body that apply far inside this stretch.
std::optional<On<Poly>> bound_in_stretch(const RangeSite& site, const Atom& index, const Poly& first, const Poly& last,
                                         int side) {
  std::optional<On<Poly>> loosest;
  for (On<Poly> each : site.body) {
    std::optional<Sequent> inside = far_inside(each, index, first, last);
    if (!inside) continue;
    const auto term = bound_on_term(each, side);
    if (!term || (loosest && side == 0 && *term != loosest->value)) return std::nullopt;
    if (loosest) {
      inside->assume(positive((*term - loosest->value).scaled(side)));
      const auto is_no_looser = [&] { return inside->absurd() || find_refutation(*inside).proof.has_value(); };
      if (try_stage(stage::kSummandOrder, is_no_looser)) continue;
    }
    loosest = On<Poly>{std::move(each.path), *term};
  }
  return loosest;
}

std::optional<UseRange> telescope_in_halves(const Bound& bound, const RangeSite& site, const Term& first,
                                            const Term& last) {
  const Atom index = Atom::variable(site.index);
  const auto turn = site.body.size() > 1 ? turning_point(site, index) : std::nullopt;
  if (!turn) return std::nullopt;
  const Term middle = term_of(*turn).value_or(last);
  UseRange use;
  for (const bool early : {true, false}) {
    for_needed_sides(bound, site, [&](int side, Relation relation) {
      const auto term = bound_in_stretch(site, index, early ? site.first : *turn + 1, early ? *turn : site.last, side);
      const auto sum = term ? antidifference(term->value, index, side, term->path.facts) : std::nullopt;
      const auto closed = sum ? term_of(sum->poly) : std::nullopt;
      if (!closed) return false;
      use.telescopes.push_back({*closed, relation, early ? first : Term(Op::Max, {middle + 1, first}),
                                early ? Term(Op::Min, {middle, last}) : last});
      return true;
    });
  }
  return use.telescopes.empty() ? std::nullopt : std::optional(use);
}

std::optional<UseRange> telescope(const Bound& bound, const Path& path, const RangeSite& site, const Term& first,
                                  const Term& last) {
  constexpr int kMostLeadingTerms = 40;
  if (auto halves = telescope_in_halves(bound, site, first, last)) return halves;
  const Atom index = Atom::variable(site.index);
  const On<Poly>* body = nullptr;
  std::optional<Integer> start;
  std::tie(body, start) = main_case(site, index);
  if (body == nullptr) return std::nullopt;
  UseRange use;
  for_needed_sides(bound, site, [&](int side, Relation relation) {
    const auto term = bound_on_term(*body, side);
    const auto sum = term ? antidifference(*term, index, side, body->path.facts) : std::nullopt;
    const auto closed = sum ? term_of(sum->poly) : std::nullopt;
    if (!closed) return false;
    if (sum->skips_first && start) start = *start + 1;
    use.telescopes.push_back({*closed, relation, first, last});
    return true;
  });
  if (use.telescopes.empty()) return std::nullopt;
  take_out_last_terms(*body, site, last, use);
  const auto lowest = find_range(path.facts, site.first).least;
  if (!start || !lowest || *start <= *lowest) return use;
  if (*start - *lowest > kMostLeadingTerms) return std::nullopt;
  for (Integer k = *lowest; k < *start; k = k + 1) use.instances.emplace_back(k);
  for (UseRange::Telescope& each : use.telescopes) each.first = Term(Op::Max, {first, *start});
  return use;
}

}  // namespace

RangeChoice advise_on_range(const Context& context, const Bound& bound, int variant, const Path& path,
                            const RangeSite& site) {
  const auto first = term_of(site.first);
  const auto last = term_of(site.last);
  if (!first || !last || bound.relation == Relation::Defined) return {};
  if (!site.term.is(Op::Sum)) return choose_witness(context, bound, variant, site, *first, *last);
  // A sum without calls that has no closed form, such as a harmonic number, first meets the like sums beside it.
  const bool recursive = contains(site.term[0], Op::Call);
  if (recursive && variant % 2 == 1)
    return {{site.frame.unfolded > 1 ? std::vector<Term>{} : std::vector{*last}}, 2, true};
  auto use = telescope(bound, path, site, *first, *last);
  if (recursive) return {use.value_or(UseRange{}), 2};
  if (use && (use->telescopes[0].relation == Relation::Equal || variant >= 2)) return {*use, 4};
  return {{site.first.is_constant() ? std::vector{*last} : std::vector{*first, *last}}, 4};
}

}  // namespace knaster::induction
