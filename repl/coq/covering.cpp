// Enumerate and Dominance. The range is cut into pieces, on each of which a fact is false by interval arithmetic, by an
// expansion, or at a single point. The expansions are simpler than the kernel's, so they may need more pieces.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "repl/coq/enclosures.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kBoxBits = 32;
constexpr long kBallBits = 128;
constexpr std::array kExpansionOrders = {1, 2, 4};
constexpr int kMostPieces = 400;
constexpr int kFewPoints = 3;  // An expansion costs more than these.
constexpr int kWidening = 4;
constexpr int kMostWidenings = 8;

struct Side {
  Integer low;
  std::optional<Integer> high;
};

class Cover {
 public:
  Cover(std::vector<Atom> variables, std::vector<Fact> facts, bool expands)
      : variables_(std::move(variables)), facts_(std::move(facts)), expands_(expands) {}

  bool close(Branch branch, const std::vector<Side>& box, int widenings = 0) {
    if (branch.closed()) return true;
    if (++pieces_ > kMostPieces) return false;
    const auto widest =
        std::ranges::max_element(box, {}, [](const Side& side) { return side.high.value_or(0) - side.low; });
    const auto& [low, high] = *widest;
    if (high == low) return at_point(branch, box);
    if (high && by_intervals(branch, box)) return true;
    if (expands_ && (!high || *high - low >= kFewPoints) && by_expansion(branch)) return true;
    if (!high && widenings == kMostWidenings) return false;

    const auto axis = static_cast<std::size_t>(widest - box.begin());
    const Integer cut = high ? cln::ash(low + *high, -1) + 1 : kWidening * low;
    Branch below = branch;
    Branch::part(branch, below, non_negative(variables_[axis] - Poly(cut)));
    std::vector<Side> upper = box;
    std::vector<Side> lower = box;
    upper[axis].low = cut;
    lower[axis].high = cut - 1;
    return close(std::move(branch), upper, widenings + 1) && close(std::move(below), lower);
  }

 private:
  bool by_expansion(const Branch& branch) const {
    return std::ranges::any_of(kExpansionOrders, [&](int order) {
      return refute_by_expansion(branch, facts_.front(), variables_.front(), order);
    });
  }

  bool by_intervals(Branch& branch, const std::vector<Side>& box) const {
    const auto leaf = [&](const Atom& atom) {
      const Side& side = box.at(std::ranges::find(variables_, atom) - variables_.begin());
      return Ball(side.low, kBallBits).hull(Ball(*side.high, kBallBits));
    };
    for (const Fact& fact : facts_) {
      const int sign = fact.poly.ball(kBallBits, leaf).sign().value_or(0);
      if (sign == 0 || (sign > 0 && !fact.is_equality())) continue;
      const auto found = Encloser(branch, kBoxBits).enclose(fact.poly);
      if (!found || (sign > 0 ? found->low <= 0 : found->high >= 0)) continue;
      branch.contradict(
          branch.conclude("False", 0, Fact::Sign::Positive, {{branch.show(fact), -sign}, {found->bound(sign)}}));
      return true;
    }
    return false;
  }

  [[nodiscard]] bool is_false_at(const Fact& fact, const std::vector<Side>& point) const try {
    Poly value = fact.poly;
    for (std::size_t i = 0; i < point.size(); ++i) value = value.substitute(variables_[i], point[i].low);
    const auto sign = value.sign();
    return sign && (*sign < 0 || (*sign == 0 ? fact.is_strict() : fact.is_equality()));
  } catch (const OutsideDomain&) {
    return false;
  }

  bool at_point(Branch& branch, const std::vector<Side>& point) const {
    const auto fact = std::ranges::find_if(facts_, [&](const Fact& each) { return is_false_at(each, point); });
    if (fact == facts_.end()) return false;
    Known known = branch.show(*fact);
    for (std::size_t i = 0; i < point.size(); ++i) {
      const Quantity x = branch.of(variables_[i]);
      const Quantity number = Rational(point[i].low);
      const Evidence there = branch.show(fmt::format("{} = {}", x.text, number.text), x - number, Fact::Sign::Zero);
      known.quantity = branch.substituted(known.quantity.poly, variables_[i], branch.define(x.text, number, there));
      const Quantity plain = branch.of(known.quantity.poly);
      known = {branch.conclude(sign_statement(plain.text, known.sign), plain, known.sign, {{known}}), plain,
               known.sign};
    }
    branch.learn(known);
    return branch.closed();
  }

  std::vector<Atom> variables_;
  std::vector<Fact> facts_;
  bool expands_;
  int pieces_ = 0;
};

// The pieces are written under a goal of their own, so that a failure leaves one gap, which names the whole step.
void cover(Branch& branch, Cover pieces, const std::vector<Side>& box, const std::string& step) {
  Branch inner = branch;
  const Evidence absurdity = inner.digress("False");
  try {
    if (pieces.close(std::move(inner), box)) return branch.contradict(absurdity);
  } catch (const LimitError&) {
    // A piece so far out that its numbers are too large.
  }
  branch.contradict(branch.gap(step));
}

}  // namespace

void refute_by_enumeration(Branch& branch, const Enumerate& step) {
  std::vector<Side> box;
  for (const Atom& variable : step.variables) {
    const auto [low, high] = branch.facts.interval(variable);
    box.push_back({floor_of(low.value().value), ceil_of(high.value().value)});
  }
  std::vector<Fact> usable = branch.facts.facts();
  std::erase_if(usable, [&](const Fact& fact) {
    std::set<Atom> atoms;
    fact.poly.collect(atoms);
    for (const Atom& variable : step.variables) atoms.erase(variable);
    return std::ranges::any_of(atoms, [](const Atom& atom) { return atom.kind() <= Atom::Kind::Opaque; });
  });
  cover(branch, Cover(step.variables, usable, false), box,
        fmt::format("the enumeration of the values from {} to {}", to_string(box.front().low),
                    to_string(*box.front().high)));
}

void refute_by_dominance(Branch& branch, const Dominance& step) {
  const std::string name = fmt::format("the sign of `{}` from {} = {} on, which its leading term gives",
                                       describe(step.fact.poly), describe(step.variable), to_string(step.from));
  if (!step.variable.is_integer()) return branch.contradict(branch.gap(name));
  cover(branch, Cover({step.variable}, {step.fact}, true), {{step.from, step.to}}, name);
}

void for_each_value(Branch branch, const Poly& integer, const Integer& low, const Integer& high,
                    const std::function<void(Branch&, const Integer&)>& visit) {
  if (low == high) return visit(branch, low);
  const Integer cut = cln::ash(low + high, -1) + 1;
  Branch below = branch;
  Branch::part(branch, below, non_negative(integer - cut));
  for_each_value(std::move(below), integer, low, cut - 1, visit);
  for_each_value(std::move(branch), integer, cut, high, visit);
}

}  // namespace knaster::coq
