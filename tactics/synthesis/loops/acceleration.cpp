// Loop acceleration (Frohn, TACAS 2020), with the unknowns eliminated from the innermost loop outwards. Where the state
// after k rounds is a polynomial in k, and the guards fall at a steady rate, the number of rounds is a quotient, and
// their cost is a sum that Newton's series closes.
#include "tactics/synthesis/loops/acceleration.hpp"

#include <algorithm>

#include "core/eval/least_values.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/prover/implication.hpp"
#include "tactics/synthesis/loops/graph.hpp"

namespace knaster::loops {
namespace {

constexpr int kMostDifferences = 8;
constexpr std::size_t kMostPiecesOfLoop = 40;
constexpr std::size_t kMostUnknownsToClose = 12;

// The sum of binomial(k, j + shift) times the j-th difference. That is the term after k rounds, or with a shift of 1,
// its total over them.
std::optional<Term> newton_series(Term difference, const Substitution& update, const Term& rounds, int shift) {
  Term total;
  Term weight = shift == 0 ? Term(1) : rounds;
  for (int order = shift; order <= kMostDifferences; ++order) {
    if (difference == 0) return total;
    total = total + weight * difference;
    weight = weight * (rounds - order) / (order + 1);
    difference = simplify(substitute(difference, update) - difference);
  }
  return std::nullopt;
}

// As `room >= 0`, for polynomials with whole coefficients.
std::optional<Term> room_of(const Term& guard) {
  if (!guard.is_comparison() || guard.is(Op::Equal) || guard.is(Op::NotEqual)) return std::nullopt;
  const Term gap = guard.op() < Op::Equal ? guard[1] - guard[0] : guard[0] - guard[1];
  const std::optional<Poly> poly = polynomial_of(gap);
  if (!poly || !poly->is_integer()) return std::nullopt;
  return simplify(gap - (guard.is(Op::Less) || guard.is(Op::Greater) ? 1 : 0));
}

class LoopCloser {
 public:
  explicit LoopCloser(const Equation& equation) : equation_(equation), domain_(equation.domain()) {}

  // The body without calls of its own unknown.
  std::optional<Term> closed(const Term& body) {
    std::vector<Piece> pieces = merged(pieces_of(body, domain_));
    std::vector<std::size_t> loops;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (calls_itself(pieces[i].value)) loops.push_back(i);
    }
    // Each phase is run to its end, and goes on in the others.
    std::vector<Piece> phases = pieces;
    std::map<std::size_t, Leap> leaps;
    for (const std::size_t i : loops) {
      const std::optional<Leap> leap = leap_of(pieces[i]);
      if (!leap) return std::nullopt;
      leaps.emplace(i, *leap);
    }
    for (const std::size_t i : loops) phases[i].value = from_phase(i, pieces, leaps, {});
    if (failed_) return std::nullopt;
    return from_pieces(merged(pieces_of(from_pieces(phases), domain_)));
  }

  // Pieces become one where a value serves for both, and their guards have a common form.
  [[nodiscard]] std::vector<Piece> merged(std::vector<Piece> pieces) const {
    if (pieces.size() > kMostPiecesOfLoop) throw LimitError("a loop has too many cases");
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      for (std::size_t j = 0; j < pieces.size(); ++j) {
        const std::optional<Term> guard =
            i != j && serves(pieces[i].value, pieces[j]) ? union_of(pieces[i], pieces[j]) : std::nullopt;
        if (!guard) continue;
        pieces[i].guard = *guard;
        pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(j));
        return merged(std::move(pieces));
      }
    }
    return pieces;
  }

 private:
  struct Leap {
    Term cost;
    Substitution state;
  };

  [[nodiscard]] bool calls_itself(const Term& term) const { return calls_any_of(term, {equation_.name}); }

  [[nodiscard]] bool holds(const Term& given, const Term& condition) const {
    return implies(equation_.variables, all_of({domain_, given}), condition).valid;
  }

  [[nodiscard]] bool serves(const Term& value, const Piece& piece) const {
    const Term gap = simplify(value - piece.value, all_of({domain_, piece.guard}));
    return gap == 0 || (!gap.is(Op::Number) && polynomial_of(gap) && !contains(gap, Op::Floor) &&
                        holds(piece.guard, compare(gap, Op::Equal, 0)));
  }

  [[nodiscard]] std::optional<Term> union_of(const Piece& a, const Piece& b) const {
    const Term either = any_of({a.guard, b.guard});
    std::vector<Term> common;
    for (const Term& guard : {a.guard, b.guard}) {
      for (const Term& part : conjuncts(guard)) {
        if (!may_hold(all_of({domain_, either, negation(part)})) && std::ranges::count(common, part) == 0)
          common.push_back(part);
      }
    }
    if (!may_hold(all_of({domain_, all_of(common), negation(either)}))) return all_of(common);
    return calls_itself(a.value) ? std::nullopt : std::optional(either);
  }

  // How often the guard holds, from a point where it does.
  [[nodiscard]] std::optional<Term> rounds_of(const Term& guard, const Substitution& update) const {
    std::vector<Term> limits;
    for (const Term& part : conjuncts(guard)) {
      if (simplify(substitute(part, update)) == simplify(part)) continue;
      const std::optional<Term> room = room_of(part);
      if (!room) return std::nullopt;
      const Term fall = simplify(*room - substitute(*room, update));
      if (simplify(substitute(fall, update) - fall) != 0) return std::nullopt;
      if (holds(guard, compare(fall, Op::LessEqual, 0))) continue;
      if (!holds(guard, compare(fall, Op::GreaterEqual, 1))) return std::nullopt;
      limits.push_back(simplify(Term(Op::Floor, {simplify(*room + fall) / fall})));
    }
    if (limits.empty()) return std::nullopt;
    Term least = limits[0];
    for (std::size_t i = 1; i < limits.size(); ++i)
      least = if_else(compare(limits[i], Op::Less, least), limits[i], least);
    return least;
  }

  [[nodiscard]] std::optional<Leap> leap_of(const Piece& piece) const {
    const std::vector<Term> sites = subterms(piece.value, Op::Call);
    const Term cost = simplify(piece.value - sites[0]);
    if (sites.size() != 1 || contains(cost, Op::Call)) return std::nullopt;
    const Substitution update = bind_all(equation_.variables, sites[0].args());
    if (!may_hold(all_of({domain_, piece.guard, substitute(piece.guard, update)}))) return Leap{cost, update};
    const std::optional<Term> rounds = rounds_of(piece.guard, update);
    const std::optional<Term> total = rounds ? newton_series(cost, update, *rounds, 1) : std::nullopt;
    if (!total) return std::nullopt;
    Leap leap{*total, {}};
    for (const auto& [name, next] : update) {
      // There is at least one round, so what it overwrites with a fixed value has that value.
      const bool is_fixed = simplify(substitute(next, update) - next) == 0;
      const std::optional<Term> value = is_fixed ? next : newton_series(variable(name), update, *rounds, 0);
      if (!value) return std::nullopt;
      leap.state[name] = *value;
    }
    return leap;
  }

  // The value from a point of this phase, if the run comes back to none of the earlier ones.
  Term from_phase(std::size_t phase, const std::vector<Piece>& pieces, const std::map<std::size_t, Leap>& leaps,
                  std::set<std::size_t> earlier) {
    earlier.insert(phase);
    const Leap& leap = leaps.at(phase);
    std::vector<Piece> next;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const Term guard = substitute(pieces[i].guard, leap.state);
      if (earlier.contains(i) || !may_hold(all_of({domain_, pieces[phase].guard, guard}))) continue;
      const Term value = leaps.contains(i) ? from_phase(i, pieces, leaps, earlier) : pieces[i].value;
      next.push_back({guard, substitute(value, leap.state)});
    }
    failed_ = failed_ || next.empty();
    return next.empty() ? Term() : leap.cost + from_pieces(next);
  }

  const Equation& equation_;
  Term domain_;
  bool failed_ = false;
};

// Callees before their callers, but for the calls that lead back.
void list_inner_first(const System& system, const std::string& name, std::set<std::string>& seen,
                      std::vector<std::string>& order) {
  if (!seen.insert(name).second) return;
  for (const std::string& callee : system.callees(name)) list_inner_first(system, callee, seen, order);
  order.push_back(name);
}

std::optional<Claim> eliminated(const System& system, const std::vector<std::string>& order) {
  std::map<std::string, Term> bodies;
  for (const std::string& name : order) bodies[name] = system.at(name).body;
  for (const std::string& name : order) {
    const Equation& equation = system.at(name);
    const std::optional<Term> closed = LoopCloser(equation).closed(bodies[name]);
    if (!closed) return std::nullopt;
    bodies[name] = *closed;
    for (auto& entry : bodies) {
      entry.second = rewrite(entry.second, [&](const Term& node) {
        const bool replaced = node.is(Op::Call) && node.name() == name;
        return replaced ? substitute(*closed, bind_all(equation.variables, node.args())) : node;
      });
    }
  }
  Claim claim;
  for (const std::string& name : order) {
    const Equation& equation = system.at(name);
    const Term value = from_pieces(LoopCloser(equation).merged(pieces_of(bodies[name], equation.domain())));
    claim.bounds.push_back(bound_on(equation, Relation::Equal, value));
  }
  return claim;
}

}  // namespace

std::optional<Claim> closed_forms(const System& system, const std::string& function) {
  if (system.reachable({function}).size() > kMostUnknownsToClose) return std::nullopt;
  // Which loop is the inner one depends on where the run comes in, so each member of the group is tried as the outer.
  std::vector<std::string> outers = {function};
  for (const std::string& name : system.group_of(function)) {
    if (name != function) outers.push_back(name);
  }
  for (const std::string& outer : outers) {
    std::set<std::string> seen;
    std::vector<std::string> order;
    list_inner_first(system, outer, seen, order);
    std::optional<Claim> claim = eliminated(system, order);
    if (!claim) continue;
    std::iter_swap(claim->bounds.begin(), std::ranges::find(claim->bounds, function, &Bound::function));
    return claim;
  }
  return std::nullopt;
}

}  // namespace knaster::loops
