// Proofs and refutations of propositions.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/algebra/ball.hpp"
#include "core/kernel/certificate.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/printer.hpp"
#include "repl/wording/wording.hpp"

namespace knaster::wording {
namespace {

// "n = 0", "n = 0 and 1", "n in 0..4".
std::string base_cases_of(const Cut& cut) {
  const std::string first = to_string(cut.first);
  const std::string last = to_string(Integer(cut.from - 1));
  if (cut.from - cut.first > 2) return fmt::format("{} in {}..{}", cut.variable, first, last);
  return fmt::format("{} = {}{}", cut.variable, first, first == last ? "" : " and " + last);
}

// Enough digits to tell the two apart.
std::pair<std::string, std::string> told_apart(const Value& a, const Value& b) {
  constexpr int kManyDigits = 25;
  if (brief(a) != brief(b) || same_rational(a, b) || !brief(a).starts_with("about")) return {brief(a), brief(b)};
  const auto digits = [](const Value& value) {
    return "about " + value.ball(4 * kManyDigits + 32).to_string(kManyDigits);
  };
  return {digits(a), digits(b)};
}

}  // namespace

std::string point(const Substitution& at) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : at) parts.push_back(fmt::format("{} = {}", name, to_string(value)));
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string method_for_proposition(const Theorem& theorem) {
  const Certificate& certificate = theorem.certificate();
  const Cut* cut = certificate.cuts.empty() ? nullptr : certificate.cuts.data();
  const bool has_base = cut != nullptr && cut->from > cut->first;
  const std::string residues = cut != nullptr && cut->period > 1 ? fmt::format(", for each residue of {} modulo {}",
                                                                               cut->variable, to_string(cut->period))
                                                                 : "";
  if (certificate.rank.empty()) {
    if (theorem.claim().proposition->variables.empty()) return "calculation";
    return (has_base ? fmt::format("calculation for {}, and elsewhere by algebra", base_cases_of(*cut)) : "algebra") +
           residues;
  }
  if (cut == nullptr) {
    std::vector<std::string> parts;
    for (const Term& part : certificate.rank) {
      if (!part.is(Op::Number)) parts.push_back(to_string(part));
    }
    return fmt::format(parts.size() == 1 ? fmt::runtime("induction on {}") : fmt::runtime("induction on ({})"),
                       fmt::join(parts, ", "));
  }
  const std::string base =
      has_base ? fmt::format(", from the base case{} {}", cut->from - cut->first > 1 ? "s" : "", base_cases_of(*cut))
               : "";
  return fmt::format("induction on {}{}{}", cut->variable, base, residues);
}

std::string sentence(const remark::FalseStatement& wrong) {
  const std::string start = wrong.point.empty() ? "It is false" : "It is false at " + point(wrong.point);
  if (!wrong.left || !wrong.right) return start + ".";
  if (const auto notion = derived_of(wrong.part); notion && notion->notion == Notion::Prime)
    return fmt::format("{}: {} is not prime.", start, to_string(notion->operands[0]));
  const Term& side = wrong.part[0];
  if (side.is(Op::Remainder) && wrong.part[1].is(Op::Number)) {
    return fmt::format("{}: {} = {}, which leaves the remainder {} on division by {}.", start, to_string(side[0]),
                       brief(wrong.left), brief(wrong.right), to_string(side[1]));
  }
  const auto [left, right] = told_apart(*wrong.left, *wrong.right);
  return fmt::format("{}: the left side is {}, and the right side is {}.", start, left, right);
}

}  // namespace knaster::wording
