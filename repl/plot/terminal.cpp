// A figure in characters. Bounds are Braille curves and values are markers, so that it reads without colour too.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "repl/plot/figure.hpp"

namespace knaster::plot {
namespace {

struct Ink {
  const char* mark;  // Null for a curve.
  const char* colour;
};

constexpr Ink kSolution = {"•", "1;34"};
constexpr Ink kUpper = {nullptr, "35"};
constexpr Ink kLower = {nullptr, "36"};
constexpr std::array<Ink, 5> kOthers = {{{"•", "1;34"}, {"○", "35"}, {"+", "36"}, {"◇", "32"}, {"*", "33"}}};
constexpr std::array<Ink, 5> kVerdicts = {{{" ", ""}, {"?", "2"}, {"·", "32"}, {"▲", "1;33"}, {"✗", "1;31"}}};

Ink ink_of(Verdict verdict) { return kVerdicts.at(static_cast<std::size_t>(verdict)); }

Ink ink_of(const Series& series, std::size_t position) {
  if (series.role == Role::Other) return kOthers.at(position % kOthers.size());
  return series.role == Role::Solution ? kSolution : series.role == Role::Upper ? kUpper : kLower;
}

std::string inked(const std::string& text, const char* code, bool colour) {
  return colour && *code != '\0' ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

int rounded(double value) { return static_cast<int>(std::lround(value)); }

// Cells of 2 by 4 dots. Positions are shares of the width and of the height, from the bottom left.
class Canvas {
 public:
  Canvas(int columns, int rows) : columns_(columns), rows_(rows), cells_(static_cast<std::size_t>(columns) * rows) {}

  [[nodiscard]] int column_of(double x) const { return rounded(x * (columns_ - 1)); }
  [[nodiscard]] int row_of(double y) const { return rounded((1 - y) * (rows_ - 1)); }

  void mark(double x, double y, Ink ink) { cell(column_of(x), row_of(y)).ink = ink; }

  void line(double x0, double y0, double x1, double y1, const char* colour) {
    const int steps = 1 + rounded(std::max(std::abs(x1 - x0) * columns_ * 2, std::abs(y1 - y0) * rows_ * 4));
    for (int i = 0; i <= steps; ++i) {
      const int across =
          std::clamp(rounded((x0 + (x1 - x0) * i / steps) * (columns_ - 1) * 2 + 0.4), 0, 2 * columns_ - 1);
      const int down = std::clamp(rounded((1 - y0 - (y1 - y0) * i / steps) * (rows_ - 1) * 4 + 1.5), 0, 4 * rows_ - 1);
      constexpr std::array<std::array<unsigned, 2>, 4> kBits = {
          {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}};
      Cell& here = cell(across / 2, down / 4);
      here.dots |= kBits.at(down % 4).at(across % 2);
      here.ink.colour = colour;
    }
  }

  [[nodiscard]] std::string row(int index, const char* blank, bool colour) const {
    std::string text;
    for (int column = 0; column < columns_; ++column) {
      const Cell& here = cells_.at(static_cast<std::size_t>(index) * columns_ + column);
      const std::string braille = {'\xE2', static_cast<char>(0xA0U | (here.dots >> 6U)),
                                   static_cast<char>(0x80U | (here.dots & 0x3FU))};
      text += inked(here.ink.mark != nullptr ? here.ink.mark
                    : here.dots != 0         ? braille
                                             : blank,
                    here.ink.colour, colour);
    }
    return text;
  }

 private:
  struct Cell {
    unsigned dots = 0;
    Ink ink = {nullptr, ""};
  };
  Cell& cell(int column, int row) { return cells_.at(static_cast<std::size_t>(row) * columns_ + column); }

  int columns_;
  int rows_;
  std::vector<Cell> cells_;
};

class Sheet {
 public:
  Sheet(int width, bool colour) : width_(std::clamp(width, 40, 88)), colour_(colour) {}

  std::string draw(const Figure& figure) {
    for (const Panel& panel : figure.panels) {
      const Scale up = scale_of(panel);
      for (const double tick : up.ticks()) gutter_ = std::max(gutter_, static_cast<int>(tick_label(tick).size()) + 1);
    }
    if (!figure.title.empty()) put(inked(figure.title, "1", colour_));
    for (const Panel& panel : figure.panels) draw(panel, figure.map ? 2 : panel.is_measure ? 2 : 3);
    if (figure.map) draw(*figure.map);
    put(legend(figure));
    for (const std::string& remark : figure.remarks) put(inked(remark, "2", colour_));
    text_.pop_back();
    return std::move(text_);
  }

 private:
  static Scale scale_of(const Panel& panel) { return vertical_scale(panel, panel.is_measure ? 3 : 5); }

  void put(std::string line) {
    line.erase(line.find_last_not_of(' ') + 1);
    text_ += line + '\n';
  }

  // The axis under a picture, with its labels at these columns as far as they fit.
  void put_axis(int columns, const std::vector<std::pair<int, double>>& ticks, const std::string& name) {
    std::string axis = fmt::format("{:{}} └", "", gutter_);
    std::string labels;
    for (int column = 0; column < columns; ++column) {
      const auto tick =
          std::find_if(ticks.begin(), ticks.end(), [&](const auto& each) { return each.first == column; });
      const std::string label = tick == ticks.end() ? "" : tick_label(tick->second);
      const int start = gutter_ + 2 + column - static_cast<int>(label.size()) / 2;
      const bool fits = !label.empty() && start > static_cast<int>(labels.size());
      axis += fits ? "┬" : "─";
      if (fits) labels += std::string(start - labels.size(), ' ') + label;
    }
    put(axis + " " + name);
    put(labels);
  }

  static void paint(Canvas& canvas, const Panel& panel, const Scale& across, const Scale& up) {
    const auto x = [&](std::size_t i) { return *across.share(panel.xs[i]); };
    const auto y = [&](const Series& series, std::size_t i) {
      return series.values[i] ? up.share(*series.values[i]) : std::nullopt;
    };
    for (const bool curves : {true, false}) {
      for (std::size_t s = 0; s < panel.series.size(); ++s) {
        const Series& series = panel.series[s];
        const Ink ink = ink_of(series, s);
        for (std::size_t i = 0; i < panel.xs.size() && curves == (ink.mark == nullptr); ++i) {
          const std::size_t next = i + 1 < panel.xs.size() && y(series, i + 1) ? i + 1 : i;
          if (y(series, i) && curves) canvas.line(x(i), *y(series, i), x(next), *y(series, next), ink.colour);
          if (y(series, i) && !curves) canvas.mark(x(i), *y(series, i), ink);
        }
      }
    }
    for (const Verdict verdict : {Verdict::StepFails, Verdict::False}) {
      for (std::size_t i = 0; i < panel.xs.size(); ++i) {
        if (panel.verdicts[i] == verdict) canvas.mark(x(i), y(marked_series(panel, i), i).value_or(0), ink_of(verdict));
      }
    }
  }

  void draw(const Panel& panel, int rows_per_tick) {
    const Scale up = scale_of(panel);
    const int columns = std::max(16, width_ - gutter_ - 4 - static_cast<int>(panel.variable.size()));
    const int gaps = std::max(1, static_cast<int>(up.ticks().size()) - 1);
    const int rows = gaps * std::max(2, rows_per_tick * (panel.is_measure ? 3 : 5) / gaps) + 1;
    const Scale across(panel.xs.front(), panel.xs.back(), false, columns / 8, true);
    Canvas canvas(columns, rows);
    paint(canvas, panel, across, up);
    const std::string title = panel.title + (!panel.logarithmic    ? ""
                                             : panel.title.empty() ? "log scale"
                                                                   : ", log scale");
    if (!title.empty()) put(fmt::format("{:{}}  {}", "", gutter_, title));
    for (int row = 0; row < rows; ++row) {
      const auto tick = std::find_if(up.ticks().begin(), up.ticks().end(),
                                     [&](double value) { return canvas.row_of(*up.share(value)) == row; });
      const bool labelled = tick != up.ticks().end();
      const char* const blank = panel.is_measure && labelled && *tick == 0 ? "┄" : " ";
      put(fmt::format("{:>{}} {}{}", labelled ? tick_label(*tick) : "", gutter_, labelled ? "┤" : "│",
                      canvas.row(row, blank, colour_)));
    }
    std::vector<std::pair<int, double>> ticks;
    for (const double tick : across.ticks()) ticks.emplace_back(canvas.column_of(*across.share(tick)), tick);
    put_axis(columns, ticks, panel.variable);
  }

  void draw(const Map& map) {
    for (const double y : map.ys) gutter_ = std::max(gutter_, static_cast<int>(tick_label(y).size()) + 1);
    const int pitch = std::clamp((width_ - gutter_ - 6) / static_cast<int>(map.xs.size()), 1, 3);
    put(fmt::format("{:>{}}  {}", map.up, gutter_, map.title));
    for (std::size_t row = map.rows.size(); row-- > 0;) {
      std::string line = fmt::format("{:>{}} ┤", tick_label(map.ys[row]), gutter_);
      for (const Verdict verdict : map.rows[row])
        line += std::string(pitch - 1, ' ') + inked(ink_of(verdict).mark, ink_of(verdict).colour, colour_);
      put(line);
    }
    std::vector<std::pair<int, double>> ticks;
    for (std::size_t i = 0; i < map.xs.size(); i += 5)
      ticks.emplace_back(static_cast<int>(i + 1) * pitch - 1, map.xs[i]);
    put_axis(static_cast<int>(map.xs.size()) * pitch, ticks, map.across);
  }

  [[nodiscard]] std::string legend(const Figure& figure) const {
    std::vector<std::pair<Ink, std::string>> entries;
    const std::vector<Series>& series = figure.panels[0].series;
    for (std::size_t i = 0; i < series.size(); ++i) entries.emplace_back(ink_of(series[i], i), series[i].label);
    for (const Verdict verdict : verdicts_shown(figure)) entries.emplace_back(ink_of(verdict), in_words(verdict));
    std::string text;
    std::size_t used = 0;
    for (const auto& [ink, label] : entries) {
      const bool wraps = used > 0 && used + label.size() + 6 > static_cast<std::size_t>(width_);
      text +=
          (wraps ? "\n   " : "   ") + inked(ink.mark != nullptr ? ink.mark : "⠤⠤", ink.colour, colour_) + " " + label;
      used = (wraps ? 0 : used) + label.size() + 6;
    }
    return text;
  }

  int width_;
  bool colour_;
  int gutter_ = 4;
  std::string text_;
};

}  // namespace

std::string draw_in_terminal(const Figure& figure, int width, bool colour) { return Sheet(width, colour).draw(figure); }

}  // namespace knaster::plot
