#include "tactics/algebra/simplify.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/term/choice.hpp"
#include "tactics/algebra/conditions.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostPieces = 1000;

Term settle(const Term& term, const Term& given);

Term settle_cases(const Term& cases, const Term& given) {
  std::vector<Term> branches;
  Term left = given;
  for (std::size_t i = 0; i < cases.args().size(); i += 2) {
    const Term guard = simplify(cases[i], given);
    if (!may_hold(all_of({left, guard}))) continue;
    const bool last = follows(left, guard);
    const Term value = simplify(cases[i + 1], all_of({left, guard}));
    if (last && branches.empty()) return value;
    branches.insert(branches.end(), {last ? truth(true) : guard, value});
    if (last) break;
    left = all_of({left, negation(guard)});
  }
  return branches.empty() ? cases : Term(Op::Cases, branches);
}

Term settle_extreme(const Term& extreme, const Term& given) {
  std::vector<Term> kept = extreme.args();
  for (std::size_t i = kept.size(); i-- > 0 && kept.size() <= 8;) {
    const auto beats = [&](const Term& other) {
      const Op order = extreme.is(Op::Max) ? Op::GreaterEqual : Op::LessEqual;
      return &other != &kept[i] && follows(given, compare(other, order, kept[i]));
    };
    if (std::ranges::any_of(kept, beats)) kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return extreme.with_args(kept);
}

// Decides the choices that `given` decides.
Term settle(const Term& term, const Term& given) {
  if (term.is(Op::Cases)) return settle_cases(term, given);
  std::vector<Term> args;
  for (const Term& arg : term.args()) {
    if (!term.is_range() || !args.empty()) {
      args.push_back(settle(arg, given));
      continue;
    }
    const Term index = variable(term.name());
    const bool hides = free_variables(all_of({given, compare(term[1], Op::Less, term[2])})).contains(term.name());
    const Term inside = all_of({given, compare(term[1], Op::LessEqual, index), compare(index, Op::LessEqual, term[2])});
    args.push_back(settle(arg, hides ? truth(true) : is_choice(term) ? given : inside));
  }
  Term settled = term.with_args(args);
  if (settled.is(Op::Min) || settled.is(Op::Max)) return settle_extreme(settled, given);
  if (settled.is(Op::Abs) && follows(given, compare(settled[0], Op::GreaterEqual, 0))) return settled[0];
  if (settled.is(Op::Abs) && follows(given, compare(settled[0], Op::LessEqual, 0))) return -settled[0];
  return settled;
}

// The variables that `given` leaves one value.
Substitution pinned(const Term& term, const Term& given) {
  Substitution values;
  for (const std::string& name : free_variables(term)) {
    const Interval interval = interval_of(name, given);
    if (interval.least && interval.least == interval.most) values.emplace(name, *interval.least);
  }
  return values;
}

std::optional<Term> first_cases(const Term& term) {
  if (term.is(Op::Cases)) return term;
  for (std::size_t i = term.is_range() ? 1 : 0; i < term.args().size(); ++i) {
    if (auto found = first_cases(term[i])) return found;
  }
  return std::nullopt;
}

Term replaced(const Term& term, const Term& old, const Term& fresh) {
  if (term == old) return fresh;
  std::vector<Term> args = term.args();
  for (std::size_t i = term.is_range() ? 1 : 0; i < args.size(); ++i) args[i] = replaced(args[i], old, fresh);
  return term.with_args(args);
}

void collect_pieces(const Term& term, const Term& given, const Term& path, std::vector<Piece>& pieces) {
  const auto cases = first_cases(term);
  if (!cases) {
    if (pieces.size() == kMostPieces) throw LimitError("an expression would have more than 1,000 cases, the limit");
    const Term guard = simplify(path, given);
    pieces.push_back({guard, simplify(term, all_of({given, guard}))});
    return;
  }
  Term left = path;
  for (std::size_t i = 0; i < cases->args().size(); i += 2) {
    const Term here = all_of({left, (*cases)[i]});
    if (!may_hold(all_of({given, here}))) continue;
    collect_pieces(replaced(term, *cases, (*cases)[i + 1]), given, here, pieces);
    left = all_of({left, negation((*cases)[i])});
    // A long table of points would otherwise leave a condition that grows with it.
    if (conjuncts(left).size() > 3) left = simplify(left, given);
  }
}

}  // namespace

Term simplify(const Term& term) { return simplify(term, truth(true)); }

Term simplify(const Term& term, const Term& given) {
  try {
    if (term.is_condition()) return simplify_condition(settle(term, given), given);
    return to_term(expand(settle(substitute(term, pinned(term, given)), given)));
  } catch (const LimitError&) {
    return term;
  }
}

Term simplify_values(const Term& term) {
  if (!term.is(Op::Cases)) return simplify(term);
  std::vector<Term> args = term.args();
  for (std::size_t i = 1; i < args.size(); i += 2) args[i] = simplify_values(args[i]);
  while (args.size() >= 4 && args[args.size() - 2].is(Op::True) && args[args.size() - 3] == args.back()) {
    args.erase(args.end() - 4, args.end() - 2);
  }
  return args[0].is(Op::True) ? args[1] : term.with_args(args);
}

std::vector<Piece> pieces_of(const Term& term, const Term& given) {
  std::vector<Piece> pieces;
  collect_pieces(term, given, truth(true), pieces);
  return pieces;
}

Term from_pieces(const std::vector<Piece>& pieces) {
  std::vector<Piece> merged;
  for (const Piece& piece : pieces) {
    if (!merged.empty() && merged.back().value == piece.value) {
      merged.back().guard = simplify(any_of({merged.back().guard, piece.guard}));
    } else {
      merged.push_back(piece);
    }
  }
  if (merged.size() <= 1) return merged.empty() ? Term(0) : merged[0].value;
  merged.back().guard = truth(true);
  std::vector<Term> branches;
  for (const auto& [guard, value] : merged) branches.insert(branches.end(), {guard, value});
  return {Op::Cases, branches};
}

std::vector<Summand> summands_of(const Term& term) {
  std::vector<Summand> summands;
  try {
    for (const auto& [product, coefficient] : in_order(expand(term)))
      summands.push_back({coefficient, to_term(product)});
  } catch (const LimitError&) {
    return {{1, term}};
  }
  return summands;
}

}  // namespace knaster
