#include "repl/wording/chains.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/syntax/printer.hpp"
#include "repl/io/text.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::wording {
namespace {

using calc::CheckedChain;
using calc::Fault;
using calc::Ground;
using calc::Link;
using calc::Task;

std::string_view sign_of_relation(Op relation) {
  constexpr std::array kSigns = {"<", "<=", "=", "!=", ">=", ">"};
  return kSigns.at(static_cast<std::size_t>(relation) - static_cast<std::size_t>(Op::Less));
}

std::string_view sign_of_link(const WrittenChain::Link& link) {
  return link.congruent ? "≡" : sign_of_relation(link.relation);
}

std::string listed_with_and(const std::vector<std::string>& items) {
  if (items.size() < 2) return items.empty() ? "" : items[0];
  return fmt::format("{} and {}", fmt::join(items.begin(), items.end() - 1, ", "), items.back());
}

// "n - 1", or "(m, n - 1)".
std::string place_of_use(const Task& task, const Substitution& at) {
  std::vector<std::string> values;
  for (const auto& [name, integer] : task.whole.variables) {
    if (integer) values.push_back(to_string(at.at(name)));
  }
  return values.size() == 1 ? values[0] : fmt::format("({})", fmt::join(values, ", "));
}

std::string hypothesis_at(const Task& task, const std::vector<calc::Use>& uses) {
  std::vector<std::string> places;
  for (const calc::Use& use : uses) {
    const std::string place = place_of_use(task, use.point);
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  }
  return "the hypothesis at " + listed_with_and(places);
}

std::string ground_of(const Task& task, const Link& link) {
  switch (link.ground) {
    case Ground::Definition:
      return contains(link.condition, Op::Sum) ? "the definition of the sum" : "the definition of the product";
    case Ground::Summing:
      return contains(link.condition, Op::Sum) ? "a standard sum" : "a standard product";
    case Ground::Termwise:
      return "comparing term by term";
    case Ground::Equation:
      return "the equation";
    case Ground::Hypothesis:
      return hypothesis_at(task, link.uses);
    case Ground::Stored:
      return link.stored->name;
    case Ground::Algebra:
      break;
  }
  return "algebra";
}

std::string_view verdict_on(Fault fault) {
  constexpr std::array kVerdicts = {"holds",
                                    "is false",
                                    "has no value",
                                    "is circular",
                                    "needs the hypothesis outside the claim",
                                    "is too long a step",
                                    "is too long a step",
                                    "is too long a step",
                                    "points the wrong way"};
  static_assert(kVerdicts.size() == static_cast<std::size_t>(Fault::WrongWay) + 1);
  return kVerdicts.at(static_cast<std::size_t>(fault));
}

// "At n = 2 ", or for a link without variables "Here ".
std::string at_point(const Link& link) { return link.point.empty() ? "Here" : "At " + point(link.point); }

std::string both_values(const Link& link) {
  constexpr int kManyDigits = 25;
  if (!link.left || !link.right) return "it is false";
  const bool look_alike = brief(link.left) == brief(link.right);
  const auto shown = [&](const Value& value) { return look_alike ? value.to_string(kManyDigits) : brief(value); };
  const bool is_congruence =
      link.condition[0].is(Op::Remainder) && calc::sides_of(link.condition)->first != link.condition[0];
  return fmt::format("the left side is {}, and the right side is {}{}", shown(*link.left), shown(*link.right),
                     is_congruence ? ": their remainders differ" : "");
}

std::string remainder_left(const Link& link) {
  if (calc::sides_of(link.condition)->first != link.condition[0]) return both_values(link);
  return fmt::format("the remainder of {} on division by {} is {}", to_string(link.condition[0][0]),
                     to_string(link.condition[0][1]), brief(link.left));
}

std::vector<std::string> on_false_link(const Link& link) {
  constexpr std::size_t kLargestDifference = 12;
  std::vector<std::string> lines = {fmt::format("{} {}.", at_point(link), both_values(link))};
  const Term& condition = link.condition;
  if (link.rounding) {
    const bool is_ceiling = link.rounding->is(Op::Ceil);
    lines.push_back(fmt::format("There {} is {} than {}. Dropping a {} can only make a term {}.",
                                to_string(*link.rounding), is_ceiling ? "more" : "less",
                                to_string(inside_rounding(*link.rounding)), is_ceiling ? "ceiling" : "floor",
                                is_ceiling ? "smaller" : "larger"));
  } else if (condition.is_comparison() && calc::opaque_parts(condition).empty() && !condition[0].is(Op::Remainder)) {
    const Term excess = simplify(condition[0] - condition[1]);
    if (excess.size() <= kLargestDifference && !link.point.empty())
      lines.push_back(fmt::format("The left side minus the right side is {}.", to_string(excess)));
  }
  return lines;
}

bool agrees_in_remainder(const Link& link, const calc::Course& course) {
  const bool are_rational = link.left && link.right && link.left->is_rational() && link.right->is_rational();
  return link.fault == Fault::False && are_rational && course.modulus && course.modulus->is(Op::Number) &&
         course.modulus->number() > 1 &&
         is_integer((link.left->rational() - link.right->rational()) / course.modulus->number());
}

bool restates_goal(const Task& task, const CheckedChain& chain) {
  const auto link = calc::sides_of(chain.links.back().condition);
  const auto goal =
      calc::sides_of(substitute(task.parts[chain.placement.courses[0].part].condition, chain.placement.point));
  return link && goal && calc::same_by_algebra(link->first, goal->first) &&
         calc::same_by_algebra(link->second, goal->second) && calc::is_as_tidy(link->second, goal->second);
}

std::vector<std::string> on_fault(const Task& task, const CheckedChain& chain) {
  const Link& link = chain.links.back();
  switch (link.fault) {
    case Fault::False:
      return on_false_link(link);
    case Fault::NoValue:
      return {fmt::format("{}: {}.", at_point(link), link.complaint),
              "Begin the chain later, with `for`. The points before it are base cases."};
    case Fault::Circular:
      return {fmt::format("It needs {}, which says {}.", hypothesis_at(task, link.uses),
                          to_string(with_arguments(task.parts[link.uses[0].part].condition, link.uses[0].point))),
              fmt::format("This chain proves the claim at {}, so it may assume it only at smaller points.",
                          place_of_use(task, chain.placement.point))};
    case Fault::OutsideClaim: {
      const calc::Use& use = link.uses[0];
      std::vector<std::string> lines = {fmt::format("It needs {}, but the claim is only for {}.",
                                                    hypothesis_at(task, {use}),
                                                    to_string(simplify(task.parts[use.part].region)))};
      if (link.point.empty()) return lines;
      Substitution there;
      for (const auto& [name, value] : use.point) there[name] = simplify(substitute(value, link.point));
      lines.push_back(fmt::format("{} that is the hypothesis at {}{}.", at_point(link), place_of_use(task, there),
                                  link.left ? ", and the link is false: " + both_values(link) : ""));
      lines.emplace_back(link.warrant.whole ? "More base cases are needed: begin the chain later, with `for`."
                                            : "Take those terms out of the range first, or claim more.");
      return lines;
    }
    case Fault::TwoSteps:
      return {fmt::format(
          "{}It needs both {} and {}. Give each a link of its own.",
          restates_goal(task, chain) ? "It is the very claim that is to be proved, so it cannot be assumed. " : "",
          ground_of(task, link), hypothesis_at(task, link.uses))};
    case Fault::WholeGoal:
      return {"It is the whole of what is to be proved. Show first how the left side is made from the one before."};
    case Fault::WrongWay:
      if (chain.direction != 0) return {"It is true, but a chain that goes both up and down says nothing of its ends."};
      return {fmt::format("It is true, but it cannot lead to {}.",
                          to_string(task.parts[chain.placement.courses[0].part].condition))};
    default:
      if (link.overshoots) {
        return {fmt::format("It does not follow from the hypothesis, which turns the left side into {}. {} that is {}, "
                            "and the right side is {}.",
                            to_string(*link.reachable), at_point(link), brief(link.left), brief(link.right)),
                "If that cannot be mended, the claim is too weak to be its own hypothesis: `propose` a stronger one."};
      }
      return {
          "No point was found where it is false, but it does not follow from one thing with algebra. Put a term in "
          "between, or `have` the fact that it needs."};
  }
}

std::string on_base_cases(const Task& task, const Term& base) {
  if (task.whole.variables.size() != 1 || task.integers.size() != 1) {
    const bool is_empty = !may_hold(base);
    return is_empty ? "" : "The base cases were checked too.";
  }
  const std::string& name = task.integers[0];
  auto [least, most] = interval_of(name, base);
  if (!least || !most) return "";
  const auto is_covered = [&](const Integer& value) {
    return simplify(substitute(base, {{name, value}})).is(Op::False);
  };
  while (*least <= *most && is_covered(*most)) most = *most - 1;
  while (*least <= *most && is_covered(*least)) least = *least + 1;
  if (*least > *most) return "";
  if (*least == *most) return fmt::format("The base case {} = {} holds by evaluation.", name, to_string(*least));
  return fmt::format("The base cases {} {} {}{}{} hold by evaluation.", name, *most == *least + 1 ? "=" : "in",
                     to_string(*least), *most == *least + 1 ? " and " : "..", to_string(*most));
}

std::string chain_end(const CheckedChain& chain) {
  const calc::Course& course = chain.placement.courses[0];
  return to_string(with_arguments(course.end, chain.placement.point));
}

}  // namespace

std::string status(Fault fault) {
  constexpr std::array kStatuses = {"proved",   "false",    "undefined", "circular", "outside-claim",
                                    "too-long", "too-long", "too-long",  "wrong-way"};
  static_assert(kStatuses.size() == static_cast<std::size_t>(Fault::WrongWay) + 1);
  return kStatuses.at(static_cast<std::size_t>(fault));
}

std::vector<std::string> fault_statuses() {
  std::vector<std::string> statuses;
  for (int fault = static_cast<int>(Fault::False); fault <= static_cast<int>(Fault::WrongWay); ++fault) {
    const std::string name = status(static_cast<Fault>(fault));
    if (std::ranges::count(statuses, name) == 0) statuses.push_back(name);
  }
  return statuses;
}

std::vector<LinkMark> marks(const Task& task, const CheckedChain& chain) {
  std::vector<LinkMark> result;
  for (const Link& link : chain.links) {
    LinkMark& mark = result.emplace_back();
    mark.status = status(link.fault);
    mark.by = link.fault == Fault::None ? ground_of(task, link) : on_fault(task, chain)[0];
    if (link.point.empty()) continue;
    mark.point.emplace();
    for (const auto& [name, value] : link.point) mark.point->emplace_back(name, to_string(value));
  }
  return result;
}

std::string table(const Task& task, const WrittenChain& written, const CheckedChain& chain, int width) {
  constexpr std::size_t kRoomForReason = 30;
  std::vector<std::string> rows;
  std::size_t column = 0;
  for (std::size_t i = 0; i < chain.links.size(); ++i) {
    rows.push_back(fmt::format("  {:>4} {}", sign_of_link(written.links[i]), to_string(written.terms[i + 1])));
    const std::size_t own = display_width(rows.back());
    if (own + kRoomForReason <= static_cast<std::size_t>(width)) column = std::max(column, own);
  }
  std::string text = "  " + to_string(written.terms[0]);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Link& link = chain.links[i];
    const std::string gap(column + 3 - std::min(column, display_width(rows[i])), ' ');
    text += fmt::format("\n{}{}{}", rows[i], gap,
                        link.fault == Fault::None ? "by " + ground_of(task, link)
                                                  : fmt::format("# link {} {}", i + 1, verdict_on(link.fault)));
  }
  for (const Link& link : chain.implied) {
    if (chain.placement.courses[0].modulus && &link == chain.implied.data() &&
        !free_variables(written.terms.back()).empty())
      text += fmt::format("\n  So {}, by {}.",
                          to_string(with_arguments(task.parts[chain.covers[0].part].condition, chain.placement.point)),
                          ground_of(task, link));
  }
  return text;
}

std::string headline(const CheckedChain& chain) {
  if (chain.end == CheckedChain::End::Broken)
    return fmt::format("link {} {}", chain.links.size(), verdict_on(chain.links.back().fault));
  return chain.links.empty() ? "the chain is begun" : "the chain holds so far";
}

std::vector<std::string> sentences(const Task& task, const CheckedChain& chain) {
  const calc::Course& course = chain.placement.courses[0];
  if (chain.end == CheckedChain::End::NotStrict) {
    return {fmt::format("It has reached the other side, but the goal has {0}, so one of its links must have {0} too.",
                        sign_of_relation(course.relation))};
  }
  if (chain.end == CheckedChain::End::Broken) {
    std::vector<std::string> lines = on_fault(task, chain);
    if (const auto& reachable = chain.links.back().reachable; reachable && !chain.links.back().overshoots)
      lines.push_back(fmt::format("The hypothesis would turn the left side into {}.", to_string(*reachable)));
    if (agrees_in_remainder(chain.links.back(), course))
      lines.push_back(fmt::format("If only their remainders are meant to agree, end the link with `(mod {})`.",
                                  to_string(*course.modulus)));
    if (!chain.goal_false_at.empty())
      lines.push_back(fmt::format("No chain will do: the goal itself fails at {}.", point(chain.goal_false_at)));
    return lines;
  }
  if (const auto& past = chain.overshoot) {
    return {fmt::format("But it has gone past {}, which it had to reach. {} it stands at {}, against {}.",
                        chain_end(chain), at_point(*past), brief(past->left), brief(past->right))};
  }
  const char* const way_on = "Go on with a line that begins with a relation, or ask for a `hint`.";
  if (!course.modulus) return {fmt::format("It has yet to reach {}.", chain_end(chain)), way_on};
  return {fmt::format("It has yet to reach a sum whose parts show {}, each by the hypothesis or at sight.",
                      to_string(with_arguments(task.parts[course.part].condition, chain.placement.point))),
          way_on};
}

std::vector<std::string> sentences(const Task& task, const calc::Conclusion& conclusion, std::size_t earlier) {
  std::vector<std::string> lines;
  for (const calc::Gap& gap : conclusion.gaps) {
    lines.push_back(fmt::format("Left to prove: {} for {}{}.", to_string(gap.statement), to_string(gap.condition),
                                gap.example.empty() ? "" : ", such as " + point(gap.example)));
  }
  if (const auto& wrong = conclusion.false_base) {
    const bool is_residue = wrong->condition.is_comparison() && wrong->condition[0].is(Op::Remainder);
    lines.push_back(fmt::format("Every link holds, but a base case does not. {} {}.", at_point(*wrong),
                                is_residue ? remainder_left(*wrong) : both_values(*wrong)));
  }
  if (!conclusion.outcome || !conclusion.outcome->proved()) return lines;
  if (earlier > 0)
    lines.push_back(fmt::format("With the {} before it, that is the whole step.",
                                earlier == 1 ? "chain" : counted(earlier, "chain")));
  if (const std::string base = on_base_cases(task, conclusion.base); !base.empty()) lines.push_back(base);
  return lines;
}

Term first_term(const Task& task) {
  const Term& left = task.courses[0].start;
  if (left.is(Op::Call) || task.integers.empty()) return left;
  return with_arguments(left, {{task.integers[0], variable(task.integers[0]) + 1}});
}

std::string opening(const calc::Gap& gap) {
  const auto sides = calc::sides_of(gap.statement);
  const Term left = !sides ? gap.statement : sides->first.is(Op::Remainder) ? sides->first[0] : sides->first;
  return fmt::format("calc {} for {}", to_string(left), to_string(gap.condition));
}

std::string nudge(const calc::NextLink& next) {
  constexpr std::array kNudges = {"Use the equation: put its right side in place of the call.",
                                  "Bring out the left side of the claim at the point before.",
                                  "Use the hypothesis: put in the other side of the claim at the smaller point.",
                                  "Drop the rounding. Here that moves the term the right way.",
                                  "Algebra now leads to the other side of the goal."};
  return kNudges.at(static_cast<std::size_t>(next.move));
}

std::string good_links(const WrittenChain& written, const CheckedChain& chain, const std::string& then) {
  std::string text = to_string(written.terms[0]);
  for (std::size_t i = 0; i < chain.good(); ++i)
    text += fmt::format(" {} {}", sign_of_link(written.links[i]), to_string(written.terms[i + 1]));
  return text + then + (written.condition.is(Op::True) ? "" : " for " + to_string(written.condition));
}

std::string line(const WrittenChain& written, const CheckedChain& chain, const calc::NextLink& next) {
  const std::string link = fmt::format("{} {}", sign_of_relation(next.relation), to_string(next.term));
  return chain.end == CheckedChain::End::Broken ? "calc " + good_links(written, chain, ' ' + link) : link;
}

std::string dead_end(const Task& task, const CheckedChain& chain) {
  const std::string from = to_string(chain.placement.terms[chain.good()]);
  const Term& goal = task.parts[chain.placement.courses[0].part].condition;
  return fmt::format(
      "No link was found that leads on from {}. The chain may need to begin later or to treat cases apart, with `for`; "
      "an estimate may have given too much away; or {} may need a stronger claim, which `check` would show.",
      from, to_string(goal));
}

}  // namespace knaster::wording
