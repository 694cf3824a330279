// Gaussian elimination without fractions. The smallest entry is the pivot, and rows are kept free of common factors.
#include "tactics/algebra/rational/linear_systems.hpp"

#include <algorithm>

#include "core/base/effort.hpp"

namespace knaster::rational {

namespace {

void remove_common_factor(Row& row) {
  Row entries = row;
  std::sort(entries.begin(), entries.end());
  Poly common;
  for (const Poly& entry : entries) {
    common = gcd_of(common, entry);
    if (common == 1) return;
  }
  for (Poly& entry : row) {
    if (!entry.is_zero()) entry = exact_quotient(entry, common).value();
  }
}

void eliminate(Row& row, const Row& pivot, std::size_t column) {
  const Poly common = gcd_of(pivot[column], row[column]).scaled(unit_of(pivot[column]));
  const Poly scale = exact_quotient(pivot[column], common).value();
  const Poly weight = -exact_quotient(row[column], common).value();
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (scale != 1) row[i] = row[i] * scale;
    row[i] += weight * pivot[i];
  }
  if (scale != 1) remove_common_factor(row);
}

// A row and a column, which is not the last.
std::optional<std::pair<std::size_t, std::size_t>> choose_pivot(const std::vector<Row>& rows) {
  std::optional<std::pair<std::size_t, std::size_t>> best;
  std::pair<int, std::size_t> least;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::size_t length = 0;
    for (const Poly& entry : rows[i]) length += entry.terms().size();
    spend(static_cast<std::int64_t>(1 + length / 2));
    for (std::size_t j = 0; j + 1 < rows[i].size(); ++j) {
      if (rows[i][j].is_zero()) continue;
      const std::pair cost(total_degree(rows[i][j]), length);
      if (best && cost >= least) continue;
      best = {i, j};
      least = cost;
    }
  }
  return best;
}

// Brings the rows to echelon form with pivots 1, and gives the columns of those. `product` is multiplied by what this
// divides the determinant by.
std::vector<std::size_t> to_echelon_form(Matrix& rows, std::size_t columns, RationalFunction* product) {
  const auto length = [](const RationalFunction& entry) {
    return entry.is_zero() ? SIZE_MAX : entry.numerator().terms().size() + entry.denominator().terms().size();
  };
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column < columns && pivots.size() < rows.size(); ++column) {
    const auto top = rows.begin() + std::ssize(pivots);
    const auto best =
        std::ranges::min_element(top, rows.end(), {}, [&](const auto& row) { return length(row[column]); });
    if ((*best)[column].is_zero()) continue;
    if (product != nullptr) *product = *product * (*best)[column].scaled(best == top ? 1 : -1);
    std::iter_swap(top, best);
    const RationalFunction reciprocal = (*top)[column].power(-1);
    for (std::size_t j = column; j < columns; ++j) (*top)[j] = (*top)[j] * reciprocal;
    for (auto row = top + 1; row != rows.end(); ++row) {
      const RationalFunction weight = -(*row)[column];
      for (std::size_t j = column; j < columns && !weight.is_zero(); ++j) {
        if (!(*top)[j].is_zero()) (*row)[j] = (*row)[j] + weight * (*top)[j];
      }
    }
    pivots.push_back(column);
  }
  return pivots;
}

}  // namespace

Matrix null_space(Matrix rows, std::size_t columns) {
  const std::vector<std::size_t> pivots = to_echelon_form(rows, columns, nullptr);
  Matrix basis;
  for (std::size_t free = 0; free < columns; ++free) {
    if (std::ranges::binary_search(pivots, free)) continue;
    std::vector<RationalFunction>& x = basis.emplace_back(columns);
    x[free] = Poly(1);
    for (std::size_t i = pivots.size(); i-- > 0;) {
      for (std::size_t j = pivots[i] + 1; j <= free; ++j) {
        if (!x[j].is_zero()) x[pivots[i]] = x[pivots[i]] - rows[i][j] * x[j];
      }
    }
  }
  return basis;
}

RationalFunction determinant(Matrix rows) {
  RationalFunction product = Poly(1);
  return to_echelon_form(rows, rows.size(), &product).size() == rows.size() ? product : RationalFunction();
}

std::optional<Row> null_vector(std::vector<Row> rows, std::size_t columns) {
  std::vector<std::pair<Row, std::size_t>> pivots;
  while (const auto place = choose_pivot(rows)) {
    const auto& [pivot, column] = pivots.emplace_back(std::move(rows[place->first]), place->second);
    rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(place->first));
    for (Row& row : rows) {
      if (!row[column].is_zero()) eliminate(row, pivot, column);
    }
  }
  if (!std::ranges::all_of(rows, [](const Row& row) { return row.back().is_zero(); })) return std::nullopt;
  Row solution(columns);
  solution.back() = 1;
  for (auto step = pivots.rbegin(); step != pivots.rend(); ++step) {
    const auto& [row, column] = *step;
    Poly rest;
    for (std::size_t i = 0; i < columns; ++i) rest += row[i] * solution[i];
    const RationalFunction value(-rest, row[column]);
    if (value.denominator() != 1) {
      for (Poly& entry : solution) entry = entry * value.denominator();
    }
    solution[column] = value.numerator();
  }
  return solution;
}

std::optional<std::vector<RationalFunction>> solve_linear(const std::vector<std::vector<RationalFunction>>& equations,
                                                          std::size_t unknowns) {
  std::vector<Row> rows;
  for (const std::vector<RationalFunction>& equation : equations) {
    Poly multiple = 1;
    for (const RationalFunction& entry : equation) {
      multiple = multiple * RationalFunction(multiple, entry.denominator()).denominator();
    }
    Row& row = rows.emplace_back();
    for (const RationalFunction& entry : equation) {
      row.push_back(entry.numerator() * exact_quotient(multiple, entry.denominator()).value());
    }
  }
  const auto weights = null_vector(std::move(rows), unknowns + 1);
  if (!weights) return std::nullopt;
  std::vector<RationalFunction> solution;
  for (std::size_t i = 0; i < unknowns; ++i) solution.emplace_back(-(*weights)[i], weights->back());
  return solution;
}

}  // namespace knaster::rational
