// Conditions and cases. On each path there is a proof of the condition as it was written, or of its negation.
#include <fmt/format.h>

#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// For a comparison other than `!=`.
std::optional<Relation> relation_of_comparison(Op comparison) {
  if (comparison == Op::Equal) return Relation::Equal;
  if (comparison == Op::Less) return Relation::Below;
  if (comparison == Op::Greater) return Relation::Above;
  if (comparison == Op::LessEqual) return Relation::AtMost;
  return comparison == Op::GreaterEqual ? std::optional(Relation::AtLeast) : std::nullopt;
}

std::string negated_text(const std::string& condition) { return "~ " + grouped(condition); }

}  // namespace

Texts Follower::texts_of(const Frame& frame) {
  Texts texts;
  for (const auto& [name, value] : frame.values) texts.emplace(name, value.text);
  return texts;
}

std::string Follower::text(const Term& term, const Frame& frame) const {
  return term_text(development_.workshop().names, term, texts_of(frame));
}

Follower::Frame Follower::frame_of(const std::vector<std::string>& names, const Quantities& values, bool granted) {
  Frame frame{.granted = granted};
  for (std::size_t i = 0; i < names.size(); ++i) frame.values.emplace(names[i], values.at(i));
  return frame;
}

Follower::Paths Follower::paths_of(Proved proved) {
  Paths paths;
  for (auto& each : proved) paths.push_back(std::move(each.path));
  return paths;
}

Known Follower::relation_known(const Evidence& proof, const Quantity& left, Relation relation, const Quantity& right) {
  const bool upper = relation == Relation::AtMost || relation == Relation::Below;
  return {proof, upper ? right - left : left - right, fact_of(0, relation, 0).sign};
}

Follower::Sides Follower::split(Path path, const Fact& fact) {
  Sides result;
  if (path.facts.absurd()) return result;
  const bool holds = path.facts.knows(fact);
  if (holds || path.facts.knows(fact.negated())) {
    (holds ? result.yes : result.no).push_back(std::move(path));
    return result;
  }
  Path other = path;
  Branch::part(path, other, fact);
  if (!path.facts.absurd() && !refutes(path, true)) result.yes.push_back(std::move(path));
  if (!other.facts.absurd() && !refutes(other, true)) result.no.push_back(std::move(other));
  return result;
}

Follower::Sides Follower::compare(Path path, const Poly& difference, Op comparison) {
  if (comparison == Op::Less) return split(std::move(path), positive(-difference));
  if (comparison == Op::LessEqual) return split(std::move(path), non_negative(-difference));
  if (comparison == Op::Greater) return split(std::move(path), positive(difference));
  Sides at_least = split(std::move(path), non_negative(difference));
  if (comparison == Op::GreaterEqual) return at_least;
  Sides equal{{}, std::move(at_least.no)};
  for (Path& each : at_least.yes) {
    Sides at_most = split(std::move(each), non_negative(-difference));
    append(equal.yes, std::move(at_most.yes));
    append(equal.no, std::move(at_most.no));
  }
  if (comparison == Op::NotEqual) std::swap(equal.yes, equal.no);
  return equal;
}

Follower::Decision Follower::decide_comparison(Path path, const Term& condition, const Frame& frame) {
  Decision result;
  const std::string written = text(condition, frame);
  for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
    if (condition.is(Op::IsInteger)) {
      const Quantity whole = each.floor(x[0], rounded_down(each.facts, x[0].poly));
      Sides sides = compare(std::move(each), whole.poly - x[0].poly, Op::GreaterEqual);
      for (Path& next : sides.yes) {
        const Evidence proof = next.exact(
            written, application("integer_by_floor", {next.show(whole - x[0], Fact::Sign::NonNegative).proof}));
        if (!x[0].poly.is_integer()) next.learn_integer(x[0], proof);
        result.yes.push_back({std::move(next), proof});
      }
      for (Path& next : sides.no) {
        const Evidence proof =
            next.exact(negated_text(written),
                       application("fraction_by_floor", {next.show(x[0] - whole, Fact::Sign::Positive).proof}));
        result.no.push_back({std::move(next), proof});
      }
      continue;
    }
    const auto prove = [&, &x = x](Path& next, const std::string& statement, const Term& holding) {
      const Relation apart = next.facts.knows(positive(x[0].poly - x[1].poly)) ? Relation::Above : Relation::Below;
      const Known wanted = relation_known("", x[0], relation_of_comparison(holding.op()).value_or(apart), x[1]);
      Evidence proof = next.show(statement, wanted.quantity, wanted.sign);
      return On<Evidence>{std::move(next), std::move(proof)};
    };
    Sides sides = compare(std::move(each), x[0].poly - x[1].poly, condition.op());
    for (Path& next : sides.yes) result.yes.push_back(prove(next, written, condition));
    for (Path& next : sides.no) result.no.push_back(prove(next, negated_text(written), negation(condition)));
  }
  return result;
}

// True is an `and` of nothing, and False an `or` of nothing. The paths that are still open read the next operand.
Follower::Decision Follower::decide_connective(Path path, const Term& condition, const Frame& frame) {
  const bool is_and = condition.is(Op::And) || condition.is(Op::True);
  const std::string written = text(condition, frame);
  Proved settled;
  std::vector<On<std::vector<Evidence>>> open;
  open.push_back({std::move(path), {}});
  for (const Term& operand : condition.args()) {
    for (auto& [each, earlier] : std::exchange(open, {})) {
      Decision sides = decide(std::move(each), operand, frame);
      for (auto& [next, proof] : is_and ? sides.yes : sides.no) {
        open.push_back({std::move(next), earlier});
        open.back().value.push_back(proof);
      }
      for (auto& [next, proof] : is_and ? sides.no : sides.yes) {
        Evidence whole = next.logically(is_and ? negated_text(written) : written, {proof});
        settled.push_back({std::move(next), std::move(whole)});
      }
    }
  }
  Proved through;
  for (auto& [each, proofs] : open) {
    Evidence whole = is_and ? together(proofs) : each.logically(negated_text(written), proofs);
    through.push_back({std::move(each), std::move(whole)});
  }
  return is_and ? Decision{std::move(through), std::move(settled)} : Decision{std::move(settled), std::move(through)};
}

Follower::Decision Follower::decide(Path path, const Term& condition, const Frame& frame) {
  if (condition.is_comparison() || condition.is(Op::IsInteger))
    return decide_comparison(std::move(path), condition, frame);
  if (!condition.is(Op::Not)) return decide_connective(std::move(path), condition, frame);
  Decision sides = decide(std::move(path), condition[0], frame);
  for (auto& [each, proof] : sides.yes) proof = each.logically(negated_text(text(condition, frame)), {proof});
  return {std::move(sides.no), std::move(sides.yes)};
}

Follower::Paths Follower::inside(Path path, const Term& condition, const Frame& frame, const Evidence& proof) {
  Decision sides = decide(std::move(path), condition, frame);
  for (auto& [each, opposite] : sides.no) each.contradict(application(opposite, {proof}));
  return paths_of(std::move(sides.yes));
}

Follower::Paths Follower::grant(Path path, const Term& condition, const Frame& frame, const Evidence& proof) {
  Paths result;
  if (const auto relation = relation_of_comparison(condition.op())) {
    for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
      each.assume(relation_known(each.exact(text(condition, frame), proof), x[0], *relation, x[1]));
      if (!each.facts.absurd()) result.push_back(std::move(each));
    }
    return result;
  }
  if (!condition.is(Op::And)) return inside(std::move(path), condition, frame, proof);
  result.push_back(std::move(path));
  for (std::size_t i = 0; i < condition.args().size(); ++i) {
    const Evidence part = conjunct(proof, i, condition.args().size());
    for (Path& each : std::exchange(result, {})) append(result, grant(std::move(each), condition[i], frame, part));
  }
  return result;
}

Follower::Proved Follower::establish(Path path, const Term& condition, const Frame& frame) {
  Proved result;
  if (const auto relation = relation_of_comparison(condition.op())) {
    for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
      const Known wanted = relation_known("", x[0], *relation, x[1]);
      require(each, wanted.fact(), condition, false);
      Evidence proof = each.show(text(condition, frame), wanted.quantity, wanted.sign);
      result.push_back({std::move(each), std::move(proof)});
    }
    return result;
  }
  if (!condition.is(Op::And)) {
    Decision sides = decide(std::move(path), condition, frame);
    rule_out(paths_of(std::move(sides.no)), condition, false);
    return std::move(sides.yes);
  }
  std::vector<On<std::vector<Evidence>>> open;
  open.push_back({std::move(path), {}});
  for (const Term& operand : condition.args()) {
    for (auto& [each, earlier] : std::exchange(open, {})) {
      for (auto& [next, proof] : establish(std::move(each), operand, frame)) {
        open.push_back({std::move(next), earlier});
        open.back().value.push_back(proof);
      }
    }
  }
  for (auto& [each, proofs] : open) result.push_back({std::move(each), together(proofs)});
  return result;
}

Follower::Values Follower::walk_cases(Path path, const Term& term, const Frame& frame) {
  const std::string written = text(term, frame);
  Values result;
  // With the proof that the whole equals the cases that are left.
  Proved open;
  open.push_back({std::move(path), application("@eq_refl R", {written})});
  for (std::size_t i = 0; i < term.args().size(); i += 2) {
    for (auto& [each, so_far] : std::exchange(open, {})) {
      const auto then = [&, &so_far = so_far](const char* lemma, const Evidence& guard) {
        return term[i].is(Op::True) ? so_far : application("eq_trans", {so_far, application(lemma, {"_", "_", guard})});
      };
      Decision guard = decide(std::move(each), term[i], frame);
      for (auto& [chosen, proof] : guard.yes) {
        for (auto& [next, value] : walk(std::move(chosen), term[i + 1], frame)) {
          Quantity whole = next.define(written, value, then("chosen", proof));
          result.push_back({std::move(next), std::move(whole)});
        }
      }
      for (auto& [next, proof] : guard.no) open.push_back({std::move(next), then("passed", proof)});
    }
  }
  rule_out(paths_of(std::move(open)), term, frame.granted);
  return result;
}

}  // namespace knaster::coq
