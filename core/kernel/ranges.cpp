// Ranged max, min, sum and product.
//
// The body is walked at a new index of which only its range is known, so what is proved there holds at every index.
// A max or a min then is its body at one such index. A sum is P(last + 1) - P(first), where P is an opaque function
// that rises from k to k + 1 by the body at k, wherever that has a value. A product is P(last + 1), where P is
// 1 up to `first`, and is then multiplied by the body.
#include "core/kernel/ranges.hpp"

#include <algorithm>

namespace knaster {

namespace {

Frame with_index(Frame frame, const std::string& name, const Poly& value) {
  frame.values[name] = value;
  return frame;
}

const Term& without_calls(const Term& term) {
  insist(!contains(term, Op::Call), "advice on a range calls an unknown");
  return term;
}

// Of a term that has only numbers, variables, sums and products.
std::optional<Poly> plain_value(const Term& term, const Environment& values) {
  if (term.is(Op::Number)) return term.number();
  if (term.is(Op::Variable) && values.contains(term.name())) return values.at(term.name());
  if (!term.is(Op::Add) && !term.is(Op::Negate) && !term.is(Op::Multiply)) return std::nullopt;
  Poly total = term.is(Op::Add) ? 0 : term.is(Op::Negate) ? -1 : 1;
  for (const Term& operand : term.args()) {
    const auto value = plain_value(operand, values);
    if (!value) return std::nullopt;
    total = term.is(Op::Add) ? total + *value : total * *value;
  }
  return total;
}

// Ranges whose bodies have one pattern are one function of its values. `index` is empty where another range hides it.
Term pattern_of(const Term& term, const std::string& index, const Environment& outer, std::vector<Poly>& values) {
  if (auto value = plain_value(term, outer)) {
    values.push_back(*std::move(value));
    return hole("");
  }
  if (term.is(Op::Variable) && term.name() == index) return variable("#");
  std::vector<Term> operands;
  if (term.is_range()) {
    Environment inner = outer;
    inner.erase(term.name());
    operands.push_back(pattern_of(term[0], term.name() == index ? "" : index, inner, values));
  }
  while (operands.size() < term.args().size())
    operands.push_back(pattern_of(term[operands.size()], index, outer, values));
  return term.with_args(std::move(operands));
}

}  // namespace

Term unmirrored(const Term& sum, const Poly& first, const Poly& last, const Frame& frame, const Poly& index) {
  std::vector<Term> operands = sum[0].args();
  std::vector<Term*> calls;
  for (Term& operand : operands) {
    if (contains(operand, Op::Call)) calls.push_back(&operand);
  }
  if (calls.size() != 2) return sum;
  Term& one = *calls[0];
  Term& other = *calls[1];
  if (!one.is(Op::Call) || !other.is(Op::Call) || one.name() != other.name() ||
      one.args().size() != other.args().size()) {
    return sum;
  }
  for (std::size_t i = 0; i < one.args().size(); ++i) {
    const auto near = plain_value(one[i], with_index(frame, sum.name(), index).values);
    if (!near || near != plain_value(other[i], with_index(frame, sum.name(), first + last - index).values)) return sum;
  }
  one = other = Term(free_variables(one).size() <= free_variables(other).size() ? one : other);
  return sum.with_args({Term(Op::Add, operands), sum[1], sum[2]});
}

Pattern pattern_of_range(const Term& range, Environment outer) {
  Pattern summand;
  outer.erase(range.name());
  summand.shape = Term(range.op(), {pattern_of(range[0], range.name(), outer, summand.values), 0, 0});
  return summand;
}

Values Walker::walk_range(Path path, const Term& written, const Poly& first, const Poly& last, const Frame& frame) {
  const auto new_name = [&] { return written.name() + "#" + std::to_string(++indices_); };
  const Term term = written.is(Op::Sum) && written[0].is(Op::Add)
                        ? unmirrored(written, first, last, frame, Atom::variable(new_name()))
                        : written;
  require_integer(path, first, term, frame.granted);
  require_integer(path, last, term, frame.granted);
  Values result;
  Branches filled = split(std::move(path), non_negative(last - first));
  if (!term.is_accumulation()) rule_out(std::exchange(filled.no, {}), {Need::Kind::Value, term}, frame.granted);
  const Pattern summand = pattern_of_range(term, frame.values);
  const auto total_before = [&](const Poly& end) { return prefix(summand, first, end); };
  for (Path& each : filled.no) {
    if (term.is(Op::Product)) assume(each, zero(total_before(last + 1) - 1), {Event::Kind::RangeTerm, &term, &frame});
    result.push_back({std::move(each), term.is(Op::Sum) ? 0 : 1});
  }

  for (Path& outer : filled.yes) {
    const std::string name = new_name();
    const Poly index = Atom::variable(name);
    Path inner = outer;
    inner.scope[name] = index;
    assume(inner, non_negative(index - first), {Event::Kind::Index, &term, &frame});
    assume(inner, non_negative(last - index), {Event::Kind::Index, &term, &frame});
    const Values body = walk(std::move(inner), term[0], with_index(frame, term.name(), index));
    const RangeSite site{term, frame, outer.scope, first, last, name, body, summand};
    const UseRange advice = advisor_.at_range(outer, site);

    const bool sum = term.is(Op::Sum);
    insist(sum || advice.telescopes.empty(), "only a sum telescopes");
    Values values = term.is_accumulation() ? Values{} : body;
    if (sum) values.push_back({outer, total_before(last + 1) - total_before(first)});
    if (term.is(Op::Product)) values.push_back({outer, total_before(last + 1)});
    for (const Term& instance : advice.instances) {
      for (On<Poly>& each : std::exchange(values, {})) {
        const auto conclusion = [&](const Poly& at, const Poly& there) {
          if (sum) return zero(total_before(at + 1) - total_before(at) - there);
          if (term.is(Op::Product)) return zero(total_before(at + 1) - total_before(at) * there);
          return non_negative(term.is(Op::RangeMax) ? each.value - there : there - each.value);
        };
        for (Path& next : use_instance(std::move(each.path), site, instance, conclusion)) {
          values.push_back({std::move(next), each.value});
        }
      }
    }
    for (const UseRange::Telescope& telescope : advice.telescopes) {
      for (auto& [each, value] : std::exchange(values, {})) {
        for (Path& next : use_telescope(std::move(each), site, telescope)) values.push_back({std::move(next), value});
      }
    }
    append(result, std::move(values));
  }
  return result;
}

// An instance outside the range says nothing.
Paths Walker::use_instance(Path path, const RangeSite& site, const Term& instance,
                           const std::function<Fact(const Poly&, const Poly&)>& conclusion) {
  Paths result;
  const Frame plain{site.scope};
  for (auto& [each, at] : walk(std::move(path), without_calls(instance), plain)) {
    require_integer(each, at, instance, false);
    Frame frame = with_index(site.frame, site.term.name(), at);
    frame.granted = true;
    Branches from_first = split(std::move(each), non_negative(at - site.first));
    append(result, std::move(from_first.no));
    for (Path& next : from_first.yes) {
      Branches inside = split(std::move(next), non_negative(site.last - at));
      append(result, std::move(inside.no));
      for (Path& chosen : inside.yes) {
        for (auto& [last, there] : walk(std::move(chosen), site.term[0], frame)) {
          assume(last, conclusion(at, there), {Event::Kind::RangeTerm, &site.term, &frame});
          result.push_back(std::move(last));
        }
      }
    }
  }
  return result;
}

// If each term from `first` to `last` is at most G(k + 1) - G(k), their sum is at most G(last + 1) - G(first).
// G and the ends may read only the variables from before the range, and G its index: no other varies with the index.
Paths Walker::use_telescope(Path path, const RangeSite& site, const UseRange::Telescope& telescope) {
  insist(telescope.relation <= Relation::Equal, "a telescope needs <=, >= or =");
  const std::vector<Term> ends = {without_calls(telescope.first), without_calls(telescope.last)};
  const Term k = variable(site.index);
  const auto at = [&](const Term& index) {
    return substitute(without_calls(telescope.antidifference), {{site.index, index}});
  };
  const Term covered =
      all_of({knaster::compare(ends[0], Op::LessEqual, k), knaster::compare(k, Op::LessEqual, ends[1])});
  for (const auto& [each, body] : site.body) {
    const Frame frame = with_index({site.scope}, site.index, Atom::variable(site.index));
    for (Path& inside : decide(each, covered, frame).yes) {
      for (auto& [next, g] : walk_all(std::move(inside), {at(k), at(k + 1)}, frame)) {
        require(next, fact_of(body, telescope.relation, g[1] - g[0]), {Need::Kind::Telescope, site.term}, false);
      }
    }
  }
  Paths result;
  const Frame plain{site.scope};
  for (auto& [each, end] : walk_all(std::move(path), ends, plain)) {
    const Need inside{Need::Kind::Telescope, site.term};
    for (const Poly& one : end) require_integer(each, one, site.term, false);
    Branches filled = split(std::move(each), non_negative(end[1] - end[0]));
    append(result, std::move(filled.no));
    for (Path& next : filled.yes) {
      require(next, non_negative(end[0] - site.first), inside, false);
      require(next, non_negative(site.last - end[1]), inside, false);
      const Poly total = prefix(site.summand, site.first, end[1] + 1) - prefix(site.summand, site.first, end[0]);
      for (auto& [last, g] : walk_all(std::move(next), {at(ends[0]), at(ends[1] + 1)}, plain)) {
        assume(last, fact_of(total, telescope.relation, g[1] - g[0]),
               {Event::Kind::Telescope, &site.term, &site.frame});
        result.push_back(std::move(last));
      }
    }
  }
  return result;
}

Poly Walker::prefix(const Pattern& summand, const Poly& first, const Poly& end) {
  std::vector<Poly> args = {end};
  if (summand.shape.is(Op::Product)) {
    if (end == first) return 1;
    args.push_back(first);
  }
  append(args, summand.values);
  const auto place = std::find(summands_.begin(), summands_.end(), summand.shape) - summands_.begin();
  if (place == std::ssize(summands_)) summands_.push_back(summand.shape);
  return Atom::opaque("#" + std::to_string(place), std::move(args), false);
}

}  // namespace knaster
