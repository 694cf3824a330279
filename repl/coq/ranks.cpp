// The order of an induction. Coq has no order of calls in a run, so there the rank that shows termination stands in.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/override.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"
#include "tactics/prover/proving.hpp"

namespace knaster::coq {

// An unknown that reaches more is higher, so a call into another group drops the first component.
void Follower::choose_ranks() {
  ranks_ = certificate_.ranks;
  if (!ranks_.empty()) return;
  std::set<std::size_t> heights;
  std::size_t length = 0;
  for (const Bound& bound : claim_.bounds) {
    std::vector<Term>& rank = ranks_[bound.function];
    for (const Theorem& premise : certificate_.premises) {
      const bool is_total = std::ranges::any_of(premise.claim().bounds, [&](const Bound& each) {
        return each.function == bound.function && !each.is_asymptotic() && each.region().is(Op::True);
      });
      if (is_total && rank.empty()) rank = rank_in(premise, bound.function).value_or(rank);
    }
    heights.insert(system_.reachable({bound.function}).size());
    length = std::max(length, rank.size());
  }
  for (auto& [function, rank] : ranks_) {
    rank.resize(length, 0);
    if (heights.size() > 1) rank.insert(rank.begin(), to_integer(std::ssize(system_.reachable({function}))));
  }
}

std::string Follower::rank_text(const std::vector<Term>& rank, const Frame& frame) const {
  std::string tuple = "tt";
  for (auto each = rank.rbegin(); each != rank.rend(); ++each)
    tuple = fmt::format("({}, {})", text(*each, frame), tuple);
  return tuple;
}

std::string Follower::descent_text(const std::vector<Term>& before, const Frame& from, const std::vector<Term>& after,
                                   const Frame& to) const {
  std::string lower = "False";
  for (std::size_t i = before.size(); i-- > 0;) {
    lower = fmt::format("({0} <= {1} - 1 /\\ 0 <= {1} \\/ {0} <= {1} /\\ {2})", text(after[i], to),
                        grouped(text(before[i], from)), lower);
  }
  return lower;
}

Evidence Follower::hypothesis_at(std::size_t part, const std::string& rank, const Evidence& descent) const {
  const auto place = static_cast<std::size_t>(std::ranges::find(aims_, part, &Aim::part) - aims_.begin());
  return conjunct(application(hypothesis_, {rank, descent}), place, aims_.size());
}

Evidence Follower::require_descent(Path& path, const Call& call, const Bound& bound) {
  const Override<bool> searching(searching_, certificate_.ranks.empty());
  Quantities here;
  for (const std::string& name : current_->variables) here.push_back(path.of(Atom::variable(name)));
  const Frame from = frame_of(system_.at(current_->function).variables, here);
  const Frame to = frame_of(system_.at(bound.function).variables, call.args);
  const std::vector<Term>& before = ranks_.at(current_->function);
  const std::vector<Term>& after = ranks_.at(bound.function);
  Path side = path;
  const Evidence descent = side.digress(descent_text(before, from, after, to));
  // As in the kernel, what fails is ruled out before the next ranks are walked.
  for (auto& [each, earlier] : walk_all(std::move(side), before, from)) {
    for (auto& [next, later] : walk_all(std::move(each), after, to)) {
      std::vector<Evidence> proofs;
      Sides lower = drops(std::move(next), earlier, later, proofs);
      for (std::size_t i = 0; i < proofs.size(); ++i) lower.yes[i].finish(proofs[i]);
      rule_out(lower.no, call.term, false);
    }
  }
  return hypothesis_at(static_cast<std::size_t>(&bound - claim_.bounds.data()), rank_text(after, to), descent);
}

Follower::Decision Follower::descends(Path path, const std::vector<Term>& rank, const Frame& from, const Frame& to) {
  Decision result;
  for (auto& [each, before] : walk_all(std::move(path), rank, from)) {
    for (auto& [next, after] : walk_all(std::move(each), rank, to)) {
      std::vector<Evidence> proofs;
      Sides lower = drops(std::move(next), before, after, proofs);
      for (std::size_t i = 0; i < proofs.size(); ++i) {
        Evidence descent = lower.yes[i].exact(descent_text(rank, from, rank, to), proofs[i]);
        result.yes.push_back({std::move(lower.yes[i]), std::move(descent)});
      }
      for (Path& last : lower.no) result.no.push_back({std::move(last), ""});
    }
  }
  return result;
}

// `proofs` gets one for each path on which the rank drops.
Follower::Sides Follower::drops(Path path, const Quantities& before, const Quantities& after,
                                std::vector<Evidence>& proofs) {
  const auto at_most = [](Path& each, const Quantity& a, const Quantity& b) {
    return each.show(fmt::format("{} <= {}", a.text, b.text), b - a, Fact::Sign::NonNegative);
  };
  Sides result;
  Paths open;
  open.push_back(std::move(path));
  for (std::size_t i = 0; i < before.size(); ++i) {
    for (Path& level : std::exchange(open, {})) {
      Sides falls = split(std::move(level), non_negative(before[i].poly - after[i].poly - 1));
      for (Path& lower : falls.yes) {
        Sides from_zero = split(std::move(lower), non_negative(before[i].poly));
        for (Path& each : from_zero.yes) {
          Evidence proof = application(
              "or_introl", {together({at_most(each, after[i], before[i] - 1), at_most(each, 0, before[i])})});
          for (std::size_t j = i; j-- > 0;)
            proof = application("or_intror", {together({at_most(each, after[j], before[j]), proof})});
          proofs.push_back(proof);
          result.yes.push_back(std::move(each));
        }
        append(open, std::move(from_zero.no));
      }
      for (Path& other : falls.no) {
        Sides stays = split(std::move(other), non_negative(before[i].poly - after[i].poly));
        append(open, std::move(stays.yes));
        append(result.no, std::move(stays.no));
      }
    }
  }
  append(result.no, std::move(open));
  return result;
}

}  // namespace knaster::coq
