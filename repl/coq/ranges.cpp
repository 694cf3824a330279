// Ranged max, min, sum and product. The kernel's opaque running totals are `total` and `product_before` of the library.
#include "core/kernel/ranges.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/override.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {

struct Follower::Range {
  Term term;
  const Frame& frame;
  Quantity first;
  Quantity last;
  std::string body = {};  // As a function.
  Term pattern = {};      // Of a sum or a product, as the kernel has it;
  Term numbered = {};     // with a variable in each hole;
  Quantities holes = {};  // and their values.

  [[nodiscard]] Frame at(const Quantity& index) const {
    Frame inner = frame;
    inner.values.insert_or_assign(term.name(), index);
    return inner;
  }
};

namespace {

// The pattern with a variable in each hole. `sources` gets the subterms of the body that the holes stand for.
Term numbered_pattern(const Term& shape, const Term& body, std::vector<Term>& sources) {
  if (shape.is(Op::Hole)) {
    sources.push_back(body);
    return variable(pattern_variable(sources.size() - 1));
  }
  std::vector<Term> operands;
  for (std::size_t i = 0; i < shape.args().size(); ++i)
    operands.push_back(numbered_pattern(shape[i], body[i], sources));
  return shape.with_args(std::move(operands));
}

Evidence show_at_most(Branch& branch, const Quantity& a, const Quantity& b) {
  return branch.show(fmt::format("{} <= {}", a.text, b.text), b - a, Fact::Sign::NonNegative);
}

}  // namespace

Follower::Range Follower::range_of(Path& path, const Term& term, const Quantity& first, const Quantity& last,
                                   const Frame& frame) {
  Range range{term, frame, first, last};
  range.body = function_text(path.names(), term.name(), term[0], texts_of(frame));
  if (!term.is_accumulation()) return range;
  Environment values;
  for (const auto& [name, value] : frame.values) values.emplace(name, value.poly);
  range.pattern = pattern_of_range(term, values).shape;
  std::vector<Term> sources;
  range.numbered = Term(term.op(), {numbered_pattern(range.pattern[0], term[0], sources), 0, 0});
  for (const Term& source : sources) {
    Path copy = path;
    copy.facts = {};
    const Quantity hole = walk(std::move(copy), source, frame).at(0).value;
    // Only an exponent that is written as a small number has `^`.
    range.holes.push_back(is_numeral(hole.text) && !is_small_natural(source) ? hole.spelt("(" + hole.text + ")")
                                                                             : hole);
  }
  return range;
}

// The running total before `end`. Like the kernel, it numbers a pattern when it first needs one.
Quantity Follower::prefix(Path& path, const Range& range, const Quantity& end) {
  Quantities args = {end};
  if (range.term.is(Op::Product)) {
    if (end.poly == range.first.poly) {
      return path.define(application("product_before", {range.body, range.first.text, end.text}), 1,
                         application("product_empty", {range.body, path.integer(range.first), path.integer(end),
                                                       show_at_most(path, end, range.first)}));
    }
    args.push_back(range.first);
  }
  append(args, range.holes);
  const auto place = std::ranges::find(summands_, range.pattern) - summands_.begin();
  if (place == std::ssize(summands_)) summands_.push_back(range.pattern);
  const std::string name = "#" + std::to_string(place);
  path.name_summand(name, range.numbered);
  return path.opaque(name, args, false);
}

// That the sum as it was written equals the range, in which one call stands for its mirror image.
Evidence Follower::mirrored(Path& path, const Term& written, const Range& range) {
  std::size_t replaced = 0;
  while (written[0][replaced] == range.term[0][replaced]) ++replaced;
  const Term& other = written[0][replaced];
  const std::string index = path.names().new_variable();
  Path side = path;
  side.name_variable(index + "#", index);
  const Quantity k = side.of(Atom::variable(index + "#"));
  const Frame near = range.at(k);
  const Frame far = range.at(range.first + range.last - k);
  const std::string statement = fmt::format("{} - {} = {} - {}", grouped(text(range.term[0], near)),
                                            grouped(text(written[0], near)), text(other, far), text(other, near));
  const Evidence at_each_index = side.digress(fmt::format("forall {} : R, {}", index, statement));
  side.write(fmt::format("intros {}.", index));
  const auto call_at = [&](const Term& call, const Frame& frame) {
    return side.opaque(call.name(), walk_all(side, call.args(), frame).at(0).value, false);
  };
  side.finish(side.linear(statement, {side.equal(call_at(range.term[0][replaced], near), call_at(other, far))}));
  const auto as_function = [&](const Term& body) {
    return function_text(path.names(), written.name(), body, texts_of(range.frame));
  };
  return application("sum_mirrored", {as_function(written[0]), range.body, as_function(other),
                                      path.integer(range.first), path.integer(range.last), at_each_index});
}

Follower::Values Follower::walk_range(Path path, const Term& written, const Quantity& first, const Quantity& last,
                                      const Frame& frame) {
  if (evaluating_) return run_range(std::move(path), written, first, last, frame);
  if (searching_) throw Unsupported("a range in a rank");
  Term term = written;
  if (written.is(Op::Sum) && written[0].is(Op::Add)) {
    knaster::Frame plain;
    for (const auto& [name, value] : frame.values) plain.values.emplace(name, value.poly);
    const Atom index = Atom::variable(written.name() + "#" + std::to_string(++indices_));
    term = unmirrored(written, first.poly, last.poly, plain, index);
  }
  require_integer(path, first.poly, term, frame.granted);
  require_integer(path, last.poly, term, frame.granted);
  const Range range = range_of(path, term, first, last, frame);
  const Evidence same = term == written ? "" : mirrored(path, written, range);
  Sides filled = split(std::move(path), non_negative(last.poly - first.poly));
  if (!term.is_accumulation()) rule_out(std::exchange(filled.no, {}), term, frame.granted);
  Values result;
  for (Path& each : filled.no) {
    const bool sum = term.is(Op::Sum);
    const Quantity end = last + 1;
    if (!sum) {
      const Quantity total = prefix(each, range, end);
      const Evidence empty = application(
          "product_empty", {range.body, each.integer(first), each.integer(end), show_at_most(each, end, first)});
      each.assume({each.exact(total.text + " = 1", empty), total - 1, Fact::Sign::Zero});
    }
    const Evidence backwards =
        each.show(fmt::format("{} < {}", last.text, first.text), first - last, Fact::Sign::Positive);
    Quantity value = each.define(text(term, frame), sum ? 0 : 1,
                                 application(sum ? "over_empty Rplus 0" : "over_empty Rmult 1",
                                             {range.body, each.integer(first), each.integer(last), backwards}));
    result.push_back({std::move(each), std::move(value)});
  }
  for (Path& outer : filled.yes) append(result, walk_filled_range(std::move(outer), range));
  if (same.empty()) return result;
  for (auto& [each, value] : result) value = each.define(text(written, frame), value, same);
  return result;
}

// The hypotheses say that the index is an integer, from `first` and up to `last`.
Follower::Values Follower::walk_body(Path inner, const Range& range, const std::string& index,
                                     const std::vector<Evidence>& hypotheses) {
  const Quantity k = inner.of(Atom::variable(index));
  inner.scope[index] = k.poly;
  inner.learn_integer(k, hypotheses.at(0));
  inner.assume({hypotheses.at(1), k - range.first});
  inner.assume({hypotheses.at(2), range.last - k});
  return walk(std::move(inner), range.term[0], range.at(k));
}

Follower::Values Follower::walk_filled_range(Path outer, const Range& range) {
  const Term& term = range.term;
  const std::string index = term.name() + "#" + std::to_string(++indices_);
  const std::string written = text(term, range.frame);
  const Environment scope = outer.scope;
  const std::vector<std::string> filled = {range.body, outer.integer(range.first), outer.integer(range.last),
                                           show_at_most(outer, range.first, range.last)};
  // A telescope needs the walk of the body under a goal of its own, so it reads the same advice again.
  const auto body_again = [&, advice = unread_, indices = indices_, facts = outer.facts, calls = outer.calls](
                              Path inner, const std::vector<Evidence>& hypotheses) {
    const Override<std::span<const Advice>> rewound(unread_, advice);
    const Override<int> renumbered(indices_, indices);
    inner.facts = facts;
    inner.calls = calls;
    inner.scope = scope;
    return walk_body(std::move(inner), range, index, hypotheses);
  };
  Values values;
  Path inner = outer;
  if (term.is_accumulation()) {
    inner.detach();
    walk_body(std::move(inner), range, index, {"I", "I", "I"});
  } else {
    const Evidence attained = application(term.is(Op::RangeMax) ? "maximum_attained" : "minimum_attained", filled);
    const std::vector<Evidence> parts = inner.obtain(Atom::variable(index), attained, 4);
    values = walk_body(std::move(inner), range, index, parts);
    for (auto& [each, value] : values) value = each.define(written, value, parts[3]);
  }
  const auto* found = std::get_if<UseRange>(&next_advice());
  const UseRange advice = found == nullptr ? UseRange{} : *found;
  if (term.is_accumulation()) {
    const Quantity end = prefix(outer, range, range.last + 1);
    Quantity value =
        term.is(Op::Sum)
            ? outer.define(written, end - prefix(outer, range, range.first), application("sum_total", filled))
            : outer.define(written, end,
                           application("product_is_before", {range.body, range.first.text, range.last.text}));
    values.push_back({std::move(outer), std::move(value)});
  }
  for (const Term& instance : advice.instances) {
    for (auto& [each, value] : std::exchange(values, {})) {
      for (Path& next : use_instance(std::move(each), range, scope, instance, value))
        values.push_back({std::move(next), value});
    }
  }
  for (const UseRange::Telescope& telescope : advice.telescopes) {
    for (auto& [each, value] : std::exchange(values, {})) {
      for (Path& next : use_telescope(std::move(each), range, scope, index, telescope, body_again)) {
        values.push_back({std::move(next), value});
      }
    }
  }
  return values;
}

Follower::Frame Follower::plain_frame(const Path& path, const Environment& scope) {
  Frame frame;
  for (const auto& [name, value] : scope) frame.values.emplace(name, path.of(value));
  return frame;
}

Follower::Paths Follower::use_instance(Path path, const Range& range, const Environment& scope, const Term& instance,
                                       const Quantity& value) {
  const auto term_at = [&](Path& last, const Quantity& at, const Quantity& there) -> Known {
    const Evidence whole = last.integer(at);
    if (!range.term.is_accumulation()) {
      const bool greatest = range.term.is(Op::RangeMax);
      const Evidence covers = application(greatest ? "maximum_covers" : "minimum_covers",
                                          {range.body, last.integer(range.first), last.integer(range.last), whole,
                                           show_at_most(last, range.first, at), show_at_most(last, at, range.last)});
      return {last.exact(fmt::format("{} {} {}", there.text, greatest ? "<=" : ">=", value.text), covers),
              greatest ? value - there : there - value};
    }
    const Quantity after = prefix(last, range, at + 1);
    const Quantity before = prefix(last, range, at);
    const bool sum = range.term.is(Op::Sum);
    const Quantity left = sum ? after - before : after;
    const Quantity right = sum ? there : before * there;
    const Evidence step = sum ? application("total_step", {range.body, whole})
                              : application("product_step", {range.body, last.integer(range.first), whole,
                                                             show_at_most(last, range.first, at)});
    return {last.exact(fmt::format("{} = {}", left.text, right.text), step), left - right, Fact::Sign::Zero};
  };
  Paths result;
  const Frame plain = plain_frame(path, scope);
  for (auto& [each, index] : walk(std::move(path), instance, plain)) {
    const Quantity at = each.of(index.poly);
    require_integer(each, at.poly, instance, false);
    Frame frame = range.at(at);
    frame.granted = true;
    Sides from_first = split(std::move(each), non_negative(at.poly - range.first.poly));
    append(result, std::move(from_first.no));
    for (Path& next : from_first.yes) {
      Sides in_range = split(std::move(next), non_negative(range.last.poly - at.poly));
      append(result, std::move(in_range.no));
      for (Path& chosen : in_range.yes) {
        for (auto& [last, there] : walk(std::move(chosen), range.term[0], frame)) {
          last.assume(term_at(last, at, there));
          result.push_back(std::move(last));
        }
      }
    }
  }
  return result;
}

Follower::Paths Follower::use_telescope(Path path, const Range& range, const Environment& scope,
                                        const std::string& index, const UseRange::Telescope& telescope,
                                        const BodyWalk& body) {
  const Relation relation = telescope.relation;
  const char* const symbol = relation == Relation::Equal ? "=" : relation == Relation::AtMost ? "<=" : ">=";
  const char* const rule = relation == Relation::Equal ? "eq" : relation == Relation::AtMost ? "Rle" : "Rge";
  const char* const adds = relation == Relation::Equal    ? "eq_adds"
                           : relation == Relation::AtMost ? "le_adds"
                                                          : "ge_adds";
  Names& names = path.names();
  const Frame plain = plain_frame(path, scope);
  const auto with_index = [&](const Quantity& at) {
    Frame frame = plain;
    frame.values.insert_or_assign(index, at);
    return frame;
  };
  // G(to) - G(from), walked in the kernel's order.
  const auto rise = [&](Path start, const Quantity& from, const Quantity& to) {
    Values rises;
    for (auto& [each, low] : walk(std::move(start), telescope.antidifference, with_index(from))) {
      for (auto& [next, high] : walk(std::move(each), telescope.antidifference, with_index(to))) {
        rises.push_back({std::move(next), high - low});
      }
    }
    return rises;
  };

  Path side = path;
  const std::string name = names.new_variable();
  side.name_variable(index, name);
  const Quantity k = side.of(Atom::variable(index));
  const Term covered(Op::And, {knaster::compare(telescope.first, Op::LessEqual, variable(index)),
                               knaster::compare(variable(index), Op::LessEqual, telescope.last)});
  const std::string each_term = fmt::format("{} {} {} - {}", text(range.term[0], range.at(k)), symbol,
                                            grouped(text(telescope.antidifference, with_index(k + 1))),
                                            grouped(text(telescope.antidifference, with_index(k))));
  const Evidence all_terms =
      side.digress(fmt::format("forall {0} : R, integer {0} -> {1} <= {0} -> {0} <= {2} -> {3} -> {4}", name,
                               range.first.text, range.last.text, text(covered, with_index(k)), each_term));
  const std::vector<Evidence> h = {names.new_hypothesis(), names.new_hypothesis(), names.new_hypothesis(),
                                   names.new_hypothesis()};
  side.write(fmt::format("intros {} {} {} {} {}.", name, h[0], h[1], h[2], h[3]));
  for (auto& [each, term] : body(std::move(side), h)) {
    for (Path& in_stretch : inside(std::move(each), covered, with_index(k), h[3])) {
      for (auto& [next, step] : rise(std::move(in_stretch), k, k + 1)) {
        const Known wanted = relation_known("", term, relation, step);
        require(next, wanted.fact(), range.term, false);
        next.finish(next.show(each_term, wanted.quantity, wanted.sign));
      }
    }
  }

  Paths result;
  for (auto& [each, end] : walk_all(std::move(path), {telescope.first, telescope.last}, plain)) {
    for (const Quantity& one : end) require_integer(each, one.poly, range.term, false);
    Sides filled = split(std::move(each), non_negative(end[1].poly - end[0].poly));
    append(result, std::move(filled.no));
    for (Path& next : filled.yes) {
      require(next, non_negative(end[0].poly - range.first.poly), range.term, false);
      require(next, non_negative(range.last.poly - end[1].poly), range.term, false);
      const Evidence terms = fmt::format(
          "fun {0} {1} {2} => {3} {0} {1} (Rle_trans _ _ _ {4} (proj1 {2})) (Rle_trans _ _ _ (proj2 {2}) {5}) {2}",
          name, h[0], h[3], all_terms, show_at_most(next, range.first, end[0]), show_at_most(next, end[1], range.last));
      const Evidence proof = application(
          "telescope", {rule, range.body, function_text(names, index, telescope.antidifference, texts_of(plain)), adds,
                        next.integer(end[0]), next.integer(end[1]), show_at_most(next, end[0], end[1]), terms});
      const Quantity after = prefix(next, range, end[1] + 1);
      const Quantity total = after - prefix(next, range, end[0]);
      for (auto& [last, whole] : rise(std::move(next), end[0], end[1] + 1)) {
        const Evidence stated = last.exact(fmt::format("{} {} {}", total.text, symbol, whole.text), proof);
        last.assume(relation_known(stated, total, relation, whole));
        result.push_back(std::move(last));
      }
    }
  }
  return result;
}

}  // namespace knaster::coq
