// Potentials for one strong component: polynomials in measures, which no edge of it raises.
//
// A measure is the greatest of 0 and some affine forms. The polynomials have a symbol for each, and no negative
// coefficient, so a limit on each measure after an edge gives a limit on the whole.
#pragma once

#include "tactics/synthesis/loops/farkas.hpp"

namespace knaster::loops {

Poly symbol(std::size_t number);
std::size_t number_of(const Atom& symbol);
// With `value(i)` for each symbol i, all at once.
Poly with_symbols(const Poly& polynomial, const std::function<Poly(std::size_t)>& value);

// The product of some variables, times the sign, is at most that of the limits on their absolute values.
struct ProductLimit {
  std::vector<std::pair<Poly, Poly>> factors;  // Each variable, and its limit in the measures.
  int sign;
};

// An upper limit on some quantity of an edge.
struct Size {
  Poly here = 0;       // In the measures at the edge's source.
  Poly potential = 0;  // In the symbols of potentials. It is `here` and more, and never rises.
  std::vector<ProductLimit> products = {};

  void add(const Size& other, const Rational& factor = 1);
};

struct Measure {
  struct Change {
    Integer drop = 0;  // It is at least this before the edge.
    bool kept = true;  // After the edge it is at most its old value less the drop, or else 0,
    Size added = {};   // plus this.
  };
  std::vector<Family> families;
  std::map<std::size_t, Change> changes = {};  // For each edge inside the component.
  int degree = 1;                              // 0 if it is bounded by a constant on entry.
};

class Potentials {
 public:
  Potentials(const Graph& graph, const std::vector<std::size_t>& nodes, const WildVariables& wild);

  // Finds for each inner edge a potential that falls by 1 there. Gives the edges that are left without.
  std::vector<std::size_t> bound_times();
  // Of the greater of 0 and a form over the edge's columns.
  std::optional<Size> size_of(std::size_t edge, const Row& form);
  // A potential that falls by as much as each inner edge asks, and is as high as each other edge asks. They ask in the
  // symbols of potentials, and the answer is in measures.
  [[nodiscard]] Poly paying_for(const std::map<std::size_t, Poly>& demands) const;

  // The call by which the edge stays in the component.
  [[nodiscard]] const Target* inner_target(std::size_t edge) const;
  [[nodiscard]] const std::vector<Measure>& measures() const { return measures_; }

 private:
  struct Potential {
    std::size_t measure;
    Poly value;  // That measure, and what pays for its rises.
    int degree;
  };
  struct Time {
    std::size_t potential;
    Integer drop;
  };
  using Times = std::map<std::size_t, Time>;

  Times ranked_with(std::size_t edge, bool purely);
  std::optional<Programme> with_few_rises(const Constraints& needs, bool purely);
  std::optional<Size> linear_size(std::size_t edge, const Row& form);
  std::optional<Size> size_of_product(std::size_t edge, std::size_t column, int sign);
  std::optional<std::size_t> potential_of(const Family& family, bool as_size);
  std::optional<Measure::Change> change_of(const Family& family, std::size_t edge);
  void absorb_resets(Measure& measure) const;
  [[nodiscard]] int degree_of(const Poly& in_potentials) const;
  void restart();

  const Graph& graph_;
  FamilyTemplate template_;
  std::map<std::size_t, const Target*> inner_;
  std::vector<std::pair<std::size_t, Rows>> entries_;  // Nodes, and the states in which a run comes in.
  const WildVariables& wild_;
  std::map<std::size_t, Constraints> steady_;  // For each inner edge: that the family does not rise.
  std::optional<Programme> free_;
  std::optional<Programme> pure_;     // No edge raises the family.
  std::optional<Programme> untimed_;  // None without a time does.
  Times times_;
  std::vector<Measure> measures_;
  std::vector<Potential> potentials_;
  std::map<std::pair<Family, bool>, std::optional<std::size_t>> known_families_;
  std::map<std::pair<std::size_t, Row>, std::optional<Size>> known_sizes_;
  int depth_ = 0;
};

}  // namespace knaster::loops
