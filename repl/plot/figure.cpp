#include "repl/plot/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace knaster::plot {
namespace {

// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
double round_step(double rough) {
  const double unit = std::pow(10.0, std::floor(std::log10(rough)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (unit * factor >= rough) return unit * factor;
  }
  return unit * 10;
}

}  // namespace

Scale::Scale(double least, double most, bool logarithmic, int wanted, bool whole)
    : low_(logarithmic ? std::log10(least) : least),
      high_(logarithmic ? std::log10(most) : most),
      logarithmic_(logarithmic) {
  if (high_ - low_ <= std::max(1e-200, 1e-12 * std::abs(high_))) {
    const double margin = std::max(1.0, 1e-3 * std::abs(high_));
    low_ -= margin;
    high_ += margin;
  }
  double step = round_step((high_ - low_) / std::max(wanted, 1));
  if (whole || logarithmic) step = std::max(step, 1.0);
  if (!whole) {
    low_ = std::floor(low_ / step + 1e-9) * step;
    high_ = std::max(low_ + step, std::ceil(high_ / step - 1e-9) * step);
  }
  const double first = std::ceil(low_ / step - 1e-9);
  for (int i = 0; i <= wanted + 2 && (first + i) * step <= high_ + step * 1e-6; ++i) {
    ticks_.push_back(logarithmic ? std::pow(10.0, (first + i) * step) : (first + i) * step);
  }
}

std::optional<double> Scale::share(double value) const {
  if (logarithmic_ && value <= 0) return std::nullopt;
  return std::clamp(((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_), 0.0, 1.0);
}

Scale vertical_scale(const Panel& panel, int wanted) {
  std::vector<double> shown;
  if (panel.is_measure) shown.push_back(0);
  for (const Series& series : panel.series) {
    for (const std::optional<double>& value : series.values) {
      if (value && (!panel.logarithmic || *value > 0)) shown.push_back(*value);
    }
  }
  if (shown.empty()) shown.push_back(1);
  const auto [least, most] = std::minmax_element(shown.begin(), shown.end());
  return {*least, *most, panel.logarithmic, wanted};
}

const Series& marked_series(const Panel& panel, std::size_t position) {
  for (const Series& series : panel.series) {
    const double value = series.values[position].value_or(0);
    if (panel.is_measure && (series.role == Role::Upper ? value > 0 : value < 0)) return series;
  }
  return panel.series[0];
}

std::vector<Verdict> verdicts_shown(const Figure& figure) {
  std::set<Verdict> shown;
  for (const Panel& panel : figure.panels) shown.insert(panel.verdicts.begin(), panel.verdicts.end());
  std::erase_if(shown, [](Verdict verdict) { return verdict < Verdict::StepFails; });
  for (std::size_t row = 0; figure.map && row < figure.map->rows.size(); ++row) {
    shown.insert(figure.map->rows[row].begin(), figure.map->rows[row].end());
  }
  shown.erase(Verdict::Outside);
  return {shown.begin(), shown.end()};
}

std::string tick_label(double value) {
  if (value == 0) return "0";
  const double size = std::abs(value);
  std::string text = fmt::format("{:.12g}", value);
  if (size < 1e-4 || (size >= 1e6 && fmt::format("{:.11e}", value).find("00000000e") != std::string::npos) ||
      size >= 1e12) {
    const int exponent = static_cast<int>(std::floor(std::log10(size) + 1e-9));
    text = fmt::format("{:.10g}e{}", value / std::pow(10.0, exponent), exponent);
  }
  return text;
}

std::string in_words(Verdict verdict) {
  constexpr std::array kWords = {"outside the claim", "not evaluated", "holds", "step fails", "claim is false"};
  return kWords.at(static_cast<std::size_t>(verdict));
}

}  // namespace knaster::plot
