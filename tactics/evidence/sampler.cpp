#include "tactics/evidence/sampler.hpp"

#include <algorithm>
#include <deque>

#include "tactics/evidence/landmarks.hpp"
#include "tactics/evidence/trial.hpp"

namespace knaster {
namespace {

constexpr std::int64_t kEffortOfCondition = 2 * kMillisecond;
constexpr std::size_t kTriesPerPoint = 12;

// Collects distinct points, up to a number.
class Harvest {
 public:
  explicit Harvest(std::size_t count) : count_(count) {}
  [[nodiscard]] bool full() const { return points_.size() >= count_; }
  bool add(const Point& point) {
    spend(2);
    return !full() && points_.insert(point).second;
  }
  [[nodiscard]] std::vector<Point> sorted() const {
    std::vector<Point> points(points_.begin(), points_.end());
    sort_points(points);
    return points;
  }

 private:
  std::size_t count_;
  std::set<Point> points_;
};

}  // namespace

Region region_of(const System& system, const Bound& bound) {
  const Equation& equation = system.at(bound.function);
  const Term body = substitute(equation.body, bind_all(equation.variables, variables(bound.variables)));
  return {bound.variables, bound.extent(system), {body, bound.value}};
}

Region region_of(const Equation& equation) { return {equation.variables, equation.domain(), {equation.body}}; }

Integer size_of(const Point& point) {
  Integer size = 0;
  for (const Integer& coordinate : point) size = size + cln::abs(coordinate);
  return size;
}

bool is_smaller(const Point& a, const Point& b) {
  const auto order = cln::compare(size_of(a), size_of(b));
  return order != 0 ? order < 0 : b < a;
}

void sort_points(std::vector<Point>& points) {
  std::vector<std::pair<double, Point*>> order;
  order.reserve(points.size());
  for (Point& point : points) order.emplace_back(to_double(size_of(point)), &point);
  spend(2 * static_cast<std::int64_t>(points.size()));
  std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : is_smaller(*a.second, *b.second);
  });
  std::vector<Point> sorted;
  for (const auto& entry : order) {
    if (sorted.empty() || sorted.back() != *entry.second) sorted.push_back(std::move(*entry.second));
  }
  points = std::move(sorted);
}

Point moved(const Point& from, const Point& direction, const Integer& times) {
  Point point = from;
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = point[i] + times * direction[i];
  return point;
}

Sampler::Sampler(Region region, std::uint64_t seed)
    : region_(std::move(region)), evaluator_(System()), generator_(seed), box_(region_.variables.size()) {
  std::vector<Term> known;
  for (const Term& part : conjuncts(region_.condition)) {
    const auto axes = axes_of(part);
    if (!axes) continue;
    known.push_back(part);
    requirements_.push_back({evaluator_.compile(part, region_.variables), *axes, add_edges(part)});
    narrow(part);
  }
  inside_ = evaluator_.compile(all_of(known), region_.variables);
  corner_ = settled(Point(box_.size(), 0));
  constexpr int kRestarts = 12;
  for (int bits = 1; !corner_ && bits <= kRestarts; ++bits) {
    Point start = clamped(Point(box_.size(), 0));
    for (Integer& coordinate : start) coordinate = coordinate + random(cln::ash(1, bits)) - random(bits);
    corner_ = settled(start);
  }
}

// Nothing unless the term can be evaluated from the variables alone.
std::optional<std::vector<std::size_t>> Sampler::axes_of(const Term& term) const {
  if (knaster::contains(term, Op::Call) || knaster::contains(term, Op::Hole)) return std::nullopt;
  const std::set<std::string> names = free_variables(term);
  std::vector<std::size_t> axes;
  for (std::size_t axis = 0; axis < box_.size(); ++axis) {
    if (names.contains(region_.variables[axis])) axes.push_back(axis);
  }
  return axes.size() == names.size() ? std::optional(axes) : std::nullopt;
}

std::vector<std::size_t> Sampler::add_edges(const Term& term) {
  constexpr std::ptrdiff_t kRecent = 32;
  std::vector<std::size_t> added;
  for (const Term& gap : gaps_of(term)) {
    spend(static_cast<std::int64_t>(gap.size()));
    const auto axes = axes_of(gap);
    if (!axes || axes->empty()) continue;
    const auto found = std::find(gaps_.end() - std::min(kRecent, std::ssize(gaps_)), gaps_.end(), gap);
    added.push_back(static_cast<std::size_t>(found - gaps_.begin()));
    if (found != gaps_.end()) continue;
    gaps_.push_back(gap);
    edges_.push_back({evaluator_.compile(gap, region_.variables), *axes});
  }
  return added;
}

// Takes a comparison of a variable with a constant into the box.
void Sampler::narrow(const Term& requirement) {
  if (!requirement.is_comparison() || requirement.is(Op::NotEqual)) return;
  const bool flipped = !requirement[0].is(Op::Variable);
  const Term& subject = requirement[flipped ? 1 : 0];
  const Term& limit = requirement[flipped ? 0 : 1];
  if (!subject.is(Op::Variable) || !free_variables(limit).empty()) return;
  const auto ends = trial(kEffortOfCondition, [&] { return evaluator_.value(limit).enclosure(); }).result;
  if (!ends) return;
  const bool strict = requirement.is(Op::Less) || requirement.is(Op::Greater);
  const bool above = (requirement.is(Op::Greater) || requirement.is(Op::GreaterEqual)) != flipped;
  Interval& interval = box_[axes_of(subject)->front()];
  if (above || requirement.is(Op::Equal)) {
    const Integer least = strict ? floor_of(ends->first) + 1 : ceil_of(ends->first);
    interval.least = cln::max(least, interval.least.value_or(least));
  }
  if (!above || requirement.is(Op::Equal)) {
    const Integer most = strict ? ceil_of(ends->second) - 1 : floor_of(ends->second);
    interval.most = cln::min(most, interval.most.value_or(most));
  }
}

Point Sampler::clamped(Point point) const {
  for (std::size_t axis = 0; axis < box_.size(); ++axis) {
    if (box_[axis].least) point[axis] = cln::max(point[axis], *box_[axis].least);
    if (box_[axis].most) point[axis] = cln::min(point[axis], *box_[axis].most);
  }
  return point;
}

bool Sampler::in_reach(const Point& point, const Integer& reach) const {
  return std::equal(point.begin(), point.end(), corner_->begin(),
                    [&](const Integer& a, const Integer& b) { return cln::abs(a - b) <= reach; });
}

bool Sampler::contains(const Point& point) {
  return trial(kEffortOfCondition, [&] { return evaluator_.holds(inside_, point); }).result.value_or(false);
}

bool Sampler::meets(const Requirement& requirement, const Point& point) {
  return trial(kEffortOfCondition, [&] { return evaluator_.holds(requirement.condition, point); })
      .result.value_or(false);
}

std::size_t Sampler::unmet(const Point& point) {
  return static_cast<std::size_t>(std::count_if(requirements_.begin(), requirements_.end(),
                                                [&](const Requirement& each) { return !meets(each, point); }));
}

std::vector<Point> Sampler::beside(std::size_t edge, const Point& point) {
  std::vector<Point> points;
  Edge& landmark = edges_[edge];
  for (const std::size_t axis : landmark.axes) {
    Point line = {to_integer(static_cast<std::int64_t>(axis))};
    for (const std::size_t other : landmark.axes) line.push_back(other == axis ? 0 : point[other]);
    const auto [found, added] = landmark.crossings.try_emplace(line);
    if (added) found->second = crossings(evaluator_, landmark.gap, point, axis);
    for (const Integer& crossing : found->second) {
      for (const int offset : {0, 1, -1, 2}) {
        spend(1);
        points.push_back(point);
        points.back()[axis] = crossing + offset;
      }
    }
  }
  return points;
}

std::vector<Point> Sampler::moves_to_meet(const Requirement& requirement, const Point& point) {
  constexpr int kLongestWalk = 128;
  constexpr int kSubstitutes = 3;
  std::vector<Point> moves;
  const auto offer = [&](const Point& candidate) {
    const bool good = clamped(candidate) == candidate && meets(requirement, candidate);
    if (good) moves.push_back(candidate);
    return good;
  };
  for (const std::size_t edge : requirement.edges) {
    for (const Point& candidate : beside(edge, point)) offer(candidate);
  }
  // Residues and powers have no single edge.
  for (const std::size_t axis : moves.empty() ? requirement.axes : std::vector<std::size_t>()) {
    Point candidate = point;
    for (int step = 1, found = 0; step <= kLongestWalk && found < kSubstitutes; ++step) {
      candidate[axis] = point[axis] + (step % 2 == 1 ? (step + 1) / 2 : -step / 2);
      found += int{offer(candidate)};
    }
    candidate[axis] = cln::ash(1, static_cast<sintC>(cln::integer_length(point[axis])));
    offer(candidate);
  }
  return moves;
}

std::optional<Point> Sampler::settled(Point point, const Point& heading) {
  const auto kept = static_cast<std::size_t>(
      std::find_if(heading.begin(), heading.end(), [](const Integer& x) { return x != 0; }) - heading.begin());
  point = clamped(std::move(point));
  std::set<Point> visited;
  for (std::size_t round = 0; !contains(point); ++round) {
    const auto broken = std::find_if(requirements_.begin(), requirements_.end(),
                                     [&](const Requirement& each) { return !meets(each, point); });
    if (round > 2 * requirements_.size() || broken == requirements_.end()) return std::nullopt;
    visited.insert(point);
    std::optional<std::tuple<std::size_t, bool, Integer, Point>> best;
    for (const Point& move : moves_to_meet(*broken, point)) {
      if (visited.contains(move)) continue;
      const std::tuple score(unmet(move), kept < heading.size() && move[kept] != point[kept],
                             size_of(moved(move, point, -1)), move);
      if (!best || score < *best) best = score;
    }
    if (!best) return std::nullopt;
    point = std::get<Point>(*best);
  }
  return point;
}

Integer Sampler::random(const Integer& most) {
  constexpr int kBits = 28;
  Integer number = 0;
  for (std::size_t bits = 0; bits < cln::integer_length(most) + kBits / 2; bits += kBits) {
    number = cln::ash(number, kBits) + to_integer(static_cast<std::int64_t>(generator_() >> (64 - kBits)));
  }
  return cln::mod(number, most + 1);
}

// Visits the points of the box that are `distance` from `point` in the axes from `axis` on, until `visit` says no.
bool Sampler::visit_shell(Point& point, std::size_t axis, std::int64_t distance,
                          const std::function<bool()>& visit) const {
  spend(1);
  if (axis == box_.size()) return distance != 0 || visit();
  const Integer centre = point[axis];
  const bool is_last = axis + 1 == box_.size();
  bool go_on = true;
  for (std::int64_t offset = distance; go_on && offset >= -distance;
       offset -= is_last ? 2 * distance + int{distance == 0} : 1) {
    point[axis] = centre + to_integer(offset);
    if (box_[axis].least && point[axis] < *box_[axis].least) break;
    if (box_[axis].most && point[axis] > *box_[axis].most) continue;
    go_on = visit_shell(point, axis + 1, distance - std::abs(offset), visit);
  }
  point[axis] = centre;
  return go_on;
}

std::vector<Point> Sampler::near(std::size_t count) {
  std::vector<Point> points;
  if (!corner_ || count == 0) return points;
  const std::size_t most_tries = kTriesPerPoint * (count + 16);
  std::size_t tries = 0;
  Point point = *corner_;
  const std::function<bool()> visit = [&] {
    if (contains(point)) points.push_back(point);
    return ++tries < most_tries && points.size() < count;
  };
  for (std::int64_t distance = 0;; ++distance) {
    const std::size_t before = tries;
    if (!visit_shell(point, 0, distance, visit) || tries == before) break;
  }
  // A thin region, such as a diagonal, is followed instead.
  if (points.size() < count && tries >= most_tries) {
    Harvest harvest(count);
    for (const Point& each : points) harvest.add(each);
    const std::vector<Point> ways = directions();
    for (std::size_t i = 0; i < count * ways.size() && !harvest.full(); ++i) {
      const Point& way = ways[i % ways.size()];
      const Integer steps = to_integer(static_cast<std::int64_t>(1 + i / ways.size()));
      if (const auto found = settled(moved(points.back(), way, steps), way)) harvest.add(*found);
    }
    return harvest.sorted();
  }
  sort_points(points);
  return points;
}

std::vector<Point> Sampler::boundaries(std::size_t count, const std::optional<Integer>& reach) {
  if (!corner_) return {};
  if (!std::exchange(has_landmarks_, true)) {
    for (const Term& landmark : region_.landmarks) add_edges(landmark);
  }
  Harvest harvest(count);
  std::deque<Point> starts;
  for (const int offset : {2, 0, 7, 30}) {
    if (!starts.empty() && box_.size() == 1) break;
    if (const auto start = settled(moved(*corner_, Point(box_.size(), 1), offset))) starts.push_back(*start);
  }
  if (starts.empty()) starts.push_back(*corner_);
  for (std::size_t tries = 0; !starts.empty() && !harvest.full() && tries < kTriesPerPoint * count;
       starts.pop_front()) {
    for (std::size_t edge = edges_.size(); edge-- > 0 && !harvest.full();) {
      for (const Point& candidate : beside(edge, starts.front())) {
        ++tries;
        if (clamped(candidate) != candidate || (reach && !in_reach(candidate, *reach))) continue;
        const auto point = settled(candidate);
        if (point && (!reach || in_reach(*point, *reach)) && harvest.add(*point) && box_.size() > 1) {
          starts.push_back(*point);
        }
      }
    }
  }
  return harvest.sorted();
}

std::vector<Point> Sampler::scattered(std::size_t count, const Integer& reach) {
  Harvest harvest(count);
  const Integer magnitudes = to_integer(static_cast<std::int64_t>(cln::integer_length(reach)));
  const auto random_limit = [&] { return cln::min(reach, cln::ash(1, random(magnitudes))); };
  for (std::size_t tries = 0; corner_ && !harvest.full() && tries < 3 * count; ++tries) {
    Point point = *corner_;
    const Integer shared_limit = random_limit();
    for (std::size_t axis = 0; axis < box_.size(); ++axis) {
      const Integer limit = tries % 2 == 0 ? shared_limit : random_limit();
      const Integer least = cln::max(point[axis] - limit, box_[axis].least.value_or(point[axis] - limit));
      const Integer most = cln::min(point[axis] + limit, box_[axis].most.value_or(point[axis] + limit));
      point[axis] = least + random(most - least);
    }
    Point heading(box_.size(), 0);
    heading[tries / 2 % box_.size()] = 1;
    if (const auto found = settled(point, heading); found && in_reach(*found, reach)) harvest.add(*found);
  }
  return harvest.sorted();
}

// The convergents of the slope that the boundary has far out.
std::vector<Point> Sampler::close_passes() {
  constexpr int kBits = 160;
  std::vector<Point> points;
  for (const Edge& edge : edges_) {
    if (!corner_ || edge.axes.size() != 2) continue;
    Point point = *corner_;
    point[edge.axes[1]] = cln::ash(1, kBits);
    for (const Integer& crossing : crossings(evaluator_, edge.gap, point, edge.axes[0])) {
      Point older = {0, 1};
      Point newer = {1, 0};
      for (Rational rest = Rational(crossing) / cln::ash(1, kBits); cln::integer_length(newer[1]) < kBits / 2;) {
        older = std::exchange(newer, moved(older, newer, floor_of(rest)));
        point[edge.axes[0]] = newer[0];
        point[edge.axes[1]] = newer[1];
        if (contains(point)) points.push_back(point);
        if (is_integer(rest)) break;
        rest = cln::recip(rest - floor_of(rest));
      }
    }
  }
  sort_points(points);
  return points;
}

std::vector<Point> Sampler::sample(std::size_t count, const Integer& reach) {
  Harvest harvest(count);
  const auto take = [&](const std::vector<Point>& points) {
    for (const Point& point : points) {
      if (in_reach(point, reach)) harvest.add(point);
    }
  };
  take(near((count + 1) / 2));
  take(boundaries(count / 4, reach));
  for (int round = 0; round < 4 && !harvest.full(); ++round) take(scattered(count / 4 + 1, reach));
  if (!harvest.full()) take(near(count));
  return harvest.sorted();
}

std::vector<Point> Sampler::directions() const {
  constexpr std::size_t kMostPaired = 8;
  std::vector<Point> axes;
  for (std::size_t axis = 0; axis < box_.size(); ++axis) {
    for (const int sign : {1, -1}) {
      if (sign > 0 ? box_[axis].most : box_[axis].least) continue;
      axes.emplace_back(box_.size(), 0);
      axes.back()[axis] = sign;
    }
  }
  std::vector<Point> ways = axes;
  Point diagonal(box_.size(), 0);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (i == 0 || size_of(moved(axes[i], axes[i - 1], 1)) != 0) diagonal = moved(diagonal, axes[i], 1);
    for (std::size_t j = 0; j < i && axes.size() <= kMostPaired; ++j) {
      if (const Point both = moved(axes[i], axes[j], 1); size_of(both) != 0) ways.push_back(both);
    }
  }
  if (size_of(diagonal) > 2) ways.push_back(diagonal);
  return ways;
}

}  // namespace knaster
