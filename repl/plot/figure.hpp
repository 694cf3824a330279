// What a plot shows, ready to be drawn in the terminal or as SVG.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace knaster::plot {

enum class Role : std::uint8_t { Solution, Upper, Lower, Other };
// At one point, from the mildest to the worst.
enum class Verdict : std::uint8_t { Outside, Unknown, Holds, StepFails, False };

struct Series {
  std::string label;
  Role role = Role::Other;
  std::vector<std::optional<double>> values = {};  // One for each x of its panel; none where there is nothing to draw.
};

struct Panel {
  std::string title;
  std::string variable;
  std::vector<double> xs = {};
  std::vector<Series> series = {};
  std::vector<Verdict> verdicts = {};  // One for each x.
  bool logarithmic = false;
  bool is_measure = false;  // Its zero line matters, and it needs less height.
};

// The verdicts over two variables.
struct Map {
  std::string title;
  std::string across;
  std::string up;
  std::vector<double> xs = {};
  std::vector<double> ys = {};
  std::vector<std::vector<Verdict>> rows = {};  // One for each y.
};

struct Figure {
  std::string title;
  std::vector<Panel> panels = {};
  std::optional<Map> map = {};
  std::vector<std::string> remarks = {};
};

// An axis: where values fall on it, and the round ones to label.
class Scale {
 public:
  // Widens the interval if it is a single value. `wanted` is about how many ticks there should be.
  Scale(double least, double most, bool logarithmic, int wanted, bool whole = false);

  // From 0 to 1; nothing for a value that a log scale cannot show.
  [[nodiscard]] std::optional<double> share(double value) const;
  [[nodiscard]] const std::vector<double>& ticks() const { return ticks_; }

 private:
  double low_;
  double high_;
  bool logarithmic_;
  std::vector<double> ticks_;
};

Scale vertical_scale(const Panel& panel, int wanted);
// The series on which a failure at this x is marked: the solution, or the measure that is on the wrong side of 0.
const Series& marked_series(const Panel& panel, std::size_t position);
// Those that the legend must explain.
std::vector<Verdict> verdicts_shown(const Figure& figure);
// "1500", "2.5", "1e12".
std::string tick_label(double value);
// "holds", "step fails", ...
std::string in_words(Verdict verdict);

std::string draw_in_terminal(const Figure& figure, int width, bool colour);
std::string draw_as_svg(const Figure& figure);

}  // namespace knaster::plot
