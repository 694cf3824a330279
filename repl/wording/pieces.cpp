#include <fmt/format.h>

#include <array>
#include <cmath>

#include "core/syntax/printer.hpp"
#include "repl/wording/wording.hpp"

namespace knaster::wording {

std::string point(const Valuation& at) {
  std::string text;
  for (std::size_t i = 0; i < at.point.size(); ++i) {
    text += fmt::format("{}{} = {}", i == 0 ? "" : ", ", at.variables.at(i), to_string(at.point[i]));
  }
  return text;
}

std::string brief(const std::optional<Value>& value) {
  constexpr std::size_t kLongestExact = 24;
  constexpr int kPlainDenominator = 12;
  constexpr std::size_t kDigits = 10;
  if (!value) return "no value";
  const std::string exact = value->to_string(6);
  const bool long_fraction = value->is_rational() && cln::denominator(value->rational()) > kPlainDenominator;
  if (exact.size() <= kLongestExact && !long_fraction) return exact;
  if (!std::isfinite(value->to_double())) return "a number too large to show";
  const std::string digits = fmt::format("{:.{}g}", value->to_double(), kDigits);
  return (digits.size() < kDigits && long_fraction ? "" : "about ") + digits;
}

std::string command(const TacticCall& call) {
  constexpr std::array kVerbs = {"check",       "hybrid", "unfold",       "transfer",        "terminates",
                                 "auto",        "fit",    "strengthen",   "propose",         "prove",
                                 "qed",         "repair", "repair local", "repair additive", "repair precompose",
                                 "repair sides"};
  static_assert(kVerbs.size() == static_cast<std::size_t>(Verb::RepairSides) + 1);
  const std::string verb = kVerbs.at(static_cast<std::size_t>(call.verb));
  if (const auto* times = std::get_if<int>(&call.argument)) return fmt::format("{} {}", verb, *times);
  if (const auto* claim = std::get_if<Claim>(&call.argument)) return verb + " " + to_string(*claim);
  const auto* term = std::get_if<Term>(&call.argument);
  if (term != nullptr && call.verb == Verb::RepairPrecompose)
    return fmt::format("{} {} -> {}", verb, *free_variables(*term).begin(), to_string(*term));
  return term == nullptr ? verb : verb + (call.verb == Verb::Hybrid ? " on " : " ") + to_string(*term);
}

std::vector<std::string> commands(const TacticCalls& calls) {
  std::vector<std::string> lines;
  lines.reserve(calls.size());
  for (const TacticCall& call : calls) lines.push_back(command(call));
  return lines;
}

}  // namespace knaster::wording
