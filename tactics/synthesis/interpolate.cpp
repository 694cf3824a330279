// Each recursive case is explained by one family of terms. Where none does, the largest part that one explains is
// split off, and so on with the rest. At the end, pieces that can share a formula are joined.
#include "tactics/synthesis/interpolate.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/effort.hpp"
#include "tactics/algebra/numeric/modular.hpp"
#include "tactics/synthesis/difference.hpp"
#include "tactics/synthesis/families.hpp"
#include "tactics/synthesis/sequences.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostPieces = 16;
constexpr std::size_t kMostSplits = 80;
constexpr Residue kUnread = ~Residue{0};
constexpr Residue kNoValue = kUnread - 1;

using Rows = std::vector<std::size_t>;  // Of points, in order.

struct Part {
  Term guard;
  Rows rows;
  Term value = 0;
  std::size_t family = 0;
  bool base = false;
};

bool has_sum(const Piece& piece) { return contains(piece.value, Op::Sum); }

class Interpolator {
 public:
  Interpolator(Observations& observations, const Structure& structure, const std::vector<Point>& extra)
      : observations_(observations), structure_(structure), names_(structure.equation.variables) {
    std::vector<Point> points = observations.sample(bound_on(structure.equation, Relation::Equal, 0)).known;
    for (const Point& point : extra) {
      if (point.size() == names_.size()) points.push_back(point);
    }
    sort_points(points);
    for (const Point& point : points) {
      const auto value = observations.solution(structure.equation.name, point);
      if (!value) continue;
      rational_ = rational_ && value->exact();
      points_.push_back(point);
      values_.push_back(value->value);
      residues_.push_back(residue_of(value->value));
    }
    add_family(polynomials(structure));
  }

  std::optional<Term> run(bool closes_sums = false) {
    closes_sums_ = closes_sums;
    const bool has_open_cases = closes_sums || !structure_.recursive.empty();
    const bool few = points_.size() <= kMostPieces &&
                     !observations_.sample(bound_on(structure_.equation, Relation::Equal, 0)).far.empty();
    if ((few || !rational_) && has_open_cases) return std::nullopt;
    Rows all(points_.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Term> others;
    for (const Piece& piece : structure_.base) {
      if (closes_sums && has_sum(piece)) continue;
      for (const Term& guard : piece.guard.is(Op::Or) ? piece.guard.args() : std::vector{piece.guard}) {
        parts_.push_back({guard, within(all, guard), piece.value, 0, true});
      }
      others.push_back(negation(piece.guard));
    }
    if (has_open_cases) {
      // Named, because GCC 12 cleans up a half-built temporary in a condition after its scope has ended.
      const Part rest{all_of(others), within(all, all_of(others))};
      if (!explain_recursion(rest)) return std::nullopt;
    }
    join_parts();
    return written();
  }

 private:
  struct Atom {
    Term term;
    Observations::Formula formula;
    std::vector<Residue> residues;
  };
  using Columns = std::vector<std::vector<std::size_t>>;  // Of atoms.

  void add_family(const Family& family) {
    Columns& columns = families_.emplace_back();
    for (const std::vector<Term>& factors : family) {
      const auto sums = [](const Term& factor) { return contains(factor, Op::Sum); };
      if (closes_sums_ && std::ranges::any_of(factors, sums)) continue;
      auto& column = columns.emplace_back();
      for (const Term& factor : factors) {
        const auto [found, fresh] = places_.try_emplace(factor, atoms_.size());
        if (fresh)
          atoms_.push_back({factor, observations_.formula(factor, names_), std::vector(points_.size(), kUnread)});
        column.push_back(found->second);
      }
    }
  }

  Residue residue(std::size_t atom, std::size_t row) {
    Residue& known = atoms_[atom].residues[row];
    if (known == kUnread) {
      const auto value = observations_.value(atoms_[atom].formula, points_[row]);
      known = value && value->exact() ? residue_of(value->value) : kNoValue;
    }
    return known;
  }

  Rows within(const Rows& rows, const Term& condition) {
    const auto formula = observations_.formula(condition, names_);
    Rows kept;
    std::ranges::copy_if(rows, std::back_inserter(kept),
                         [&](std::size_t row) { return observations_.holds(formula, points_[row]) == true; });
    return kept;
  }

  std::optional<Term> explain_by(const Columns& columns, const Rows& rows) {
    // A stride mixes near points with far ones, so that a wrong family soon shows itself.
    std::size_t stride = rows.size() * 5 / 8 + 1;
    while (std::gcd(stride, rows.size()) > 1) ++stride;
    const auto row_at = [&](std::size_t i) { return rows[i * stride % rows.size()]; };
    const auto residues = [&](std::size_t i, std::vector<Residue>& entries) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        entries[j] = 1;
        for (const std::size_t atom : columns[j]) {
          const Residue factor = residue(atom, row_at(i));
          if (factor == kNoValue) return false;
          entries[j] = multiply(entries[j], factor);
        }
      }
      entries.back() = residues_[row_at(i)];
      return true;
    };
    const auto exact = [&](std::size_t i, std::size_t j) {
      if (j == columns.size()) return values_[row_at(i)];
      Rational product = 1;
      for (const std::size_t atom : columns[j]) {
        product = product * observations_.value(atoms_[atom].formula, points_[row_at(i)]).value_or(Real{}).value;
      }
      return product;
    };
    const auto weights = explain({rows.size(), columns.size() + 1, residues, exact});
    if (!weights) return std::nullopt;
    // Where the solution climbs in stairs, many points tell no more than a few, and enough terms fit them all.
    const auto plausible = [&](const Rational& weight) { return structure_.is_plausible(weight); };
    if ((stairs_ || std::ssize(*weights) - std::ranges::count(*weights, Rational(0)) > 5) &&
        !std::ranges::all_of(*weights, plausible))
      return std::nullopt;
    Term sum = 0;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      Term product = (*weights)[j];
      for (const std::size_t atom : columns[j]) product = product * atoms_[atom].term;
      sum = sum + product;
    }
    return factored(simplify(sum));
  }

  // Adds the part, if some family explains it.
  bool explain_part(Part part) {
    if (part.rows.empty() || !failed_.insert(part.rows).second) return false;
    for (; part.family < families_.size(); ++part.family) {
      if (const auto value = explain_by(families_[part.family], part.rows)) {
        part.value = *value;
        failed_.erase(part.rows);
        parts_.push_back(std::move(part));
        return true;
      }
      // Among so many families, one would fit a few points by chance.
      if (part.rows.size() <= kMostPieces) break;
      if (std::exchange(widened_, true)) continue;
      for (const Family& family : further_families(observations_, structure_)) add_family(family);
    }
    return false;
  }

  bool explain_recursion(const Part& whole) {
    if (explain_part(whole)) return true;
    lines_ = dividing_lines(structure_);
    const std::size_t before = parts_.size();
    const auto by_case = [&](const Piece& piece) {
      return !contains(piece.guard, Op::Call) && explain_by_splitting({piece.guard, within(whole.rows, piece.guard)});
    };
    if (structure_.recursive.size() > 1 && std::ranges::all_of(structure_.recursive, by_case)) return true;
    parts_.resize(before);
    return explain_by_splitting(whole);
  }

  // The parts that one line cuts off, or with `paired` two, the largest first.
  std::vector<Part> splits_of(const Part& whole, bool paired) {
    std::vector<Term> lines =
        structure_.univariate() && whole.rows.size() <= kMostPieces ? std::vector<Term>() : lines_;
    for (std::size_t i = 1; structure_.univariate() && i < std::min(whole.rows.size(), kMostPieces); ++i) {
      lines.push_back(compare(structure_.variable(), Op::GreaterEqual, points_[whole.rows[i]][0]));
    }
    std::vector<Part> splits;
    std::set<Rows> seen = {whole.rows};
    const auto offer = [&](const Term& guard, Rows rows) {
      // A sliver explains nothing of the rest; nor does a stretch that leaves out the far points.
      const bool large = rows.size() * 8 >= whole.rows.size() || whole.rows.size() <= kMostPieces;
      if (rows.empty() || !large) return;
      const bool tail = !structure_.univariate() || whole.rows.size() <= 2 * kMostPieces ||
                        rows.back() >= whole.rows[whole.rows.size() - 16];
      if (tail && seen.insert(rows).second) splits.push_back({guard, std::move(rows)});
    };
    for (const Term& line : lines) {
      for (const Term& side : {line, negation(line)}) offer(side, within(whole.rows, side));
    }
    const std::size_t singles = splits.size();
    for (std::size_t i = 0; paired && i < singles; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        spend(10);
        Rows both;
        std::ranges::set_intersection(splits[i].rows, splits[j].rows, std::back_inserter(both));
        offer(all_of({splits[j].guard, splits[i].guard}), std::move(both));
      }
    }
    if (paired) splits.erase(splits.begin(), splits.begin() + static_cast<std::ptrdiff_t>(singles));
    std::ranges::stable_sort(splits, std::greater<>(), [](const Part& part) { return part.rows.size(); });
    if (splits.size() > kMostSplits) splits.resize(kMostSplits);
    return splits;
  }

  bool explain_by_splitting(const Part& whole) {
    if (parts_.size() > structure_.base.size() + kMostPieces) return false;
    if (explain_part(whole)) return true;
    for (const bool paired : {false, true}) {
      if (paired && stairs_) break;
      for (const Part& split : splits_of(whole, paired)) {
        if (!explain_part({all_of({whole.guard, split.guard}), split.rows})) continue;
        Part rest{all_of({whole.guard, negation(split.guard)}), {}};
        std::ranges::set_difference(whole.rows, split.rows, std::back_inserter(rest.rows));
        return explain_by_splitting(rest);
      }
    }
    return false;
  }

  bool join(Part& kept, const Part& other) {
    if (other.rows.empty() || kept.rows.empty() || !rational_) return false;
    Rows rows;
    std::ranges::set_union(kept.rows, other.rows, std::back_inserter(rows));
    for (const std::size_t family : std::set{kept.family, other.family}) {
      const auto value = explain_by(families_[family], rows);
      // A formula that only bends to take in a few points is no gain.
      if (!value || (value->size() > std::max(kept.value.size(), other.value.size()) + 4)) continue;
      kept = {&other < &kept ? any_of({other.guard, kept.guard}) : any_of({kept.guard, other.guard}), rows, *value,
              family, kept.base && other.base};
      return true;
    }
    return false;
  }

  void join_parts() {
    for (std::size_t i = parts_.size(); i-- > 0 && parts_.size() <= 2 * kMostPieces;) {
      for (std::size_t j = parts_.size(); j-- > 0;) {
        if (j == i || !join(parts_[j], parts_[i])) continue;
        parts_.erase(parts_.begin() + static_cast<std::ptrdiff_t>(i));
        break;
      }
    }
  }

  // Nearest the corner first, and the largest part last.
  Term written() {
    std::ranges::stable_sort(parts_, {}, [&](const Part& part) {
      return part.rows.empty() ? 0 : structure_.univariate() ? part.rows.front() + part.rows.back() : part.rows.size();
    });
    if (!structure_.univariate()) std::ranges::stable_sort(parts_, std::greater<>(), &Part::base);
    std::vector<Piece> pieces;
    const Term domain = structure_.equation.domain();
    for (const Part& part : parts_)
      pieces.push_back({&part == &parts_.back() ? part.guard : simplify(part.guard, domain), part.value});
    return cases_of(pieces, domain);
  }

  Observations& observations_;
  const Structure& structure_;
  const std::vector<std::string>& names_;
  std::vector<Point> points_;
  Vector values_;
  std::vector<Residue> residues_;
  bool rational_ = true;
  bool stairs_ = !structure_.divisors(0).empty();
  std::vector<Atom> atoms_;
  std::map<Term, std::size_t, TermLess> places_;
  std::vector<Columns> families_;
  bool widened_ = false;
  std::vector<Term> lines_;
  bool closes_sums_ = false;
  std::set<Rows> failed_;
  std::vector<Part> parts_;
};

}  // namespace

std::optional<Term> interpolate(Observations& observations, const Structure& structure,
                                const std::vector<Point>& extra) {
  if (const auto difference = Difference::of(observations, structure)) {
    const auto value = Interpolator(difference->observations(), difference->structure(), {}).run();
    if (value) return difference->restored(*value);
  }
  return Interpolator(observations, structure, extra).run();
}

std::optional<Term> interpolate_sums(Observations& observations, const Structure& structure,
                                     const std::vector<Point>& extra) {
  if (std::ranges::none_of(structure.base, has_sum)) return std::nullopt;
  return Interpolator(observations, structure, extra).run(true);
}

}  // namespace knaster
