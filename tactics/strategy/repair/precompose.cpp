// Repair by precomposition. Holes inside a bound's arguments enter in no fixed way, so they are found by search: a
// coarse grid gives values that cover the target, and bisection then draws each towards a tighter bound.
#include <algorithm>
#include <cmath>

#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/repair/families.hpp"

namespace knaster {
namespace {

// A hole is searched as a whole number of these parts of 1. Every plain fraction and short decimal is one.
constexpr int kParts = 600'000;
constexpr std::size_t kMostHoles = 3;

class HoleSearch {
 public:
  HoleSearch(const Target& target, const Term& value, const std::vector<std::string>& holes, std::size_t spared)
      : target_(target),
        shortfall_(target, in_parts(value, holes), parameters(holes)),
        count_(holes.size()),
        spared_(spared) {}

  std::optional<Point> run() {
    std::optional<Point> best = coarse();
    if (!best) return best;
    for (int round = 0; round < (count_ > 1 ? 2 : 1); ++round) {
      for (std::size_t hole = 0; hole < count_; ++hole) tighten(*best, hole);
    }
    for (std::size_t hole = 0; hole < count_; ++hole) round(*best, hole);
    return best;
  }

 private:
  static std::vector<std::string> parameters(std::vector<std::string> holes) {
    for (std::string& name : holes) name.insert(0, "?");
    return holes;
  }

  static Term in_parts(const Term& value, const std::vector<std::string>& holes) {
    Substitution parts;
    for (const std::string& name : holes) parts.emplace(name, variable("?" + name) / kParts);
    return fill_holes(value, parts);
  }

  // The sample that failed last is tried first.
  bool covers(const Point& holes) {
    const std::vector<Target::Sample>& samples = target_.samples();
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const std::size_t index = (i + hardest_) % samples.size();
      if (index < spared_ || shortfall_.at(samples[index], holes).value_or(1) <= 0) continue;
      hardest_ = index;
      return false;
    }
    return true;
  }

  // On every eighth sample, which is enough to tell which way is tighter.
  [[nodiscard]] double looseness(const Point& holes) const {
    double total = 0;
    for (std::size_t i = spared_; i < target_.samples().size(); i += 8) {
      const Target::Sample& sample = target_.samples()[i];
      if (sample.weight == 0 || !std::isfinite(sample.size)) continue;
      total -= sample.weight * to_double(shortfall_.at(sample, holes).value_or(0)) / sample.size;
    }
    return total;
  }

  // The first that covers, of ever wider grids.
  std::optional<Point> coarse() {
    std::vector<Integer> grid;
    for (const int whole : {0, 1, -1, 2, -2, 3, -3, 8, -8, 64, -64, 1000, -1000}) {
      grid.push_back(Integer(whole) * kParts);
      if (whole == -1) grid.insert(grid.end(), {kParts / 2, kParts / 10});
      for (std::vector<std::size_t> digits(count_, 0); digits.back() < grid.size();) {
        Point holes;
        for (const std::size_t digit : digits) holes.push_back(grid[digit]);
        if (std::ranges::max(digits) + (whole == -1 ? 3 : 1) >= grid.size() && covers(holes)) return holes;
        for (std::size_t i = 0; ++digits[i] == grid.size() && i + 1 < count_; ++i) digits[i] = 0;
      }
    }
    return std::nullopt;
  }

  // The direction in which the hole makes the bound looser. A hole that makes no difference is drawn to 0.
  int looser_way(const Point& holes, std::size_t hole) {
    Point up = holes;
    up[hole] = up[hole] + kParts / 100;
    const double difference = looseness(up) - looseness(holes);
    return difference == 0 ? 0 : difference > 0 ? 1 : -1;
  }

  void tighten(Point& holes, std::size_t hole) {
    const int way = looser_way(holes, hole);
    Point trial = holes;
    Integer step = way == 0 ? Integer(0) : cln::ash(1, 30);
    for (; step > 0; step = cln::ash(step, -1)) {
      if (step > 2 * (cln::abs(holes[hole]) + kParts)) continue;
      trial[hole] = holes[hole] - way * step;
      // A scale must not leap over 0 to a mirror image of the bound.
      Point zero = holes;
      zero[hole] = 0;
      if (cln::minusp(trial[hole] * holes[hole]) && !covers(zero)) continue;
      if (covers(trial) && looseness(trial) < looseness(holes)) holes = trial;
    }
  }

  // What is rounded is the distance from 1 if that is small, since the hole is then likely a scale.
  void round(Point& holes, std::size_t hole) {
    const int way = looser_way(holes, hole) < 0 ? -1 : 1;
    const Rational value = Rational(holes[hole]) / kParts;
    const Rational origin = cln::abs(value - 1) < ratio(1, 4) ? 1 : 0;
    const Rational plain = way * simplest_between(way * value, way * value + ratio(1, 200));
    const Rational short_one = origin + way * rounded_up(way * (value - origin));
    Point trial = holes;
    for (const Rational& choice : {cln::denominator(plain) <= 6 ? plain : short_one, short_one}) {
      trial[hole] = way * ceil_of(way * choice * kParts);
      if (!covers(trial)) continue;
      holes = trial;
      return;
    }
  }

  const Target& target_;
  Target::Shortfall shortfall_;
  std::size_t count_;
  std::size_t spared_;
  std::size_t hardest_ = 0;
};

}  // namespace

std::optional<Change> least_precomposition(const Target& target, const Substitution& shape, std::size_t spared) {
  const Term value = substitute(target.bound().value, shape);
  const std::set<std::string> names = names_of(value, Op::Hole);
  if (names.empty() || names.size() > kMostHoles) return std::nullopt;
  const std::vector<std::string> holes(names.begin(), names.end());
  const std::optional<Point> found = HoleSearch(target, value, holes, spared).run();
  if (!found) return std::nullopt;
  Substitution values;
  for (std::size_t i = 0; i < holes.size(); ++i) values.emplace(holes[i], readable(Rational((*found)[i]) / kParts));
  Substitution change;
  for (const auto& [name, image] : shape) {
    const Term filled = tidied(fill_holes(image, values));
    if (filled != variable(name) && !contains(filled, Op::Hole)) change.emplace(name, filled);
  }
  Change result{with_arguments(target.bound().value, change), {}, target.reference()};
  if (!change.empty()) result.edits = {{.kind = Edit::Kind::Substituted, .change = change}};
  return result;
}

std::vector<Substitution> plain_precompositions(const Bound& bound) {
  const std::set<std::string> used = free_variables(bound.value);
  Substitution shift;
  Substitution scale;
  for (const std::string& name : moving_variables(bound)) {
    if (!used.contains(name)) continue;
    shift.emplace(name, variable(name) + hole(used.size() <= kMostHoles ? name : "shift"));
    scale.emplace(name, hole("scale") * variable(name));
  }
  return {shift, scale};
}

}  // namespace knaster
