#include "repl/explain/grounds.hpp"

#include <algorithm>

#include "repl/explain/sources.hpp"
#include "repl/explain/values.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"

namespace knaster::explain {
namespace {

using elementary::Ground;

constexpr std::size_t kLongestMargin = 76;
constexpr std::size_t kPointsListed = 8;
constexpr int kDigitsInWorking = 4;

Phrase listed(const std::vector<Term>& facts) { return series({facts.begin(), facts.end()}); }

std::optional<Value> value_of_constant(const Term& constant) {
  return trial(budget::kPreciseValue, [&] { return Evaluator(System()).precise_value(constant); }).result;
}

Phrase in_digits(const Term& constant) {
  const auto value = value_of_constant(constant);
  return value ? Phrase(number(*value, kDigitsInWorking)) : Phrase(constant);
}

Phrase quoted(const Ground& ground) {
  if (ground.sources.empty()) return "since " + listed(ground.facts);
  return "by " + cited(ground.sources) + ", as " + listed(ground.facts);
}

Phrase tangent_law(const Ground& ground) {
  const Term x = variable("x");
  if (ground.kind == Ground::Kind::LogTangent)
    return "from " + Phrase(compare(Term(Op::Ln, {x}), Op::LessEqual, x - 1)) + " at " +
           compare(x, Op::Equal, ground.subject);
  const double exponent = approximate(ground.least);
  return "as " + Phrase(exponent == 0.5 ? Term(Op::Sqrt, {x}) : power(x, ground.least)) + " lies " +
         (exponent > 0 && exponent < 1 ? "below" : "above") + " its tangent at " + ground.subject;
}

// The laws that take a term to its normal form.
struct Laws {
  std::vector<Term> instances;
  std::vector<Phrase> names;

  void add(const Term& instance) {
    if (std::ranges::count(instances, instance) == 0) instances.push_back(instance);
  }
};

// A quadratic irrational under a varying exponent satisfies an equation that lowers its powers.
void add_quadratic_laws(Laws& laws, const Term& comparison) {
  std::set<std::string> said;
  std::vector<Phrase> roots;
  Term law;
  for (const Term& raised : subterms(comparison, Op::Power)) {
    const Term& base = raised[0];
    if (!is_constant(base) || is_constant(raised[1]) || !contains(base, Op::Sqrt)) continue;
    const Rational trace = 2 * expand(base).constant();
    const auto rest = expand(base * base - trace * base).number();
    if (!rest || !said.insert(formula(base).text).second) continue;
    const Term x = variable("x");
    const Term own = compare(power(x, 2), Op::Equal, simplify(trace * x + *rest));
    if (!roots.empty() && own != law) continue;
    law = own;
    roots.emplace_back(compare(x, Op::Equal, base));
  }
  if (!roots.empty()) laws.names.push_back(Phrase(law) + " for " + series(roots));
}

// Why two terms with one normal form are equal.
Phrase by_algebra(const Setting& setting, const Term& comparison) {
  constexpr std::size_t kMostInstances = 2;
  const Term& from = comparison[0];
  const Term& to = comparison[1];
  Laws laws;
  add_quadratic_laws(laws, comparison);
  if (!laws.names.empty()) return "since " + series(laws.names);
  for (const Op op : {Op::Log, Op::Ln}) {
    for (const Term& part : subterms(comparison, op)) {
      const auto has = [&](const Term& side) { return std::ranges::count(subterms(side, op), part) > 0; };
      const auto normal = has(from) && has(to) ? std::nullopt : elementary::normal_form(setting, part);
      if (!normal || formula(*normal).text == formula(part).text ||
          (normal->is(op) && simplify(part[0]) == simplify((*normal)[0])))
        continue;
      laws.add(compare(part, Op::Equal, *normal));
    }
  }
  if (laws.instances.empty()) {
    const auto is_odd_power = [](const Term& each) {
      return is_constant(each[1]) && !each[1].is(Op::Number) && !each[0].is(Op::Variable);
    };
    for (const Term& part : subterms(comparison, Op::Power)) {
      if (is_odd_power(part) && part[1].is(Op::Log) &&
          std::ranges::count(subterms(to, Op::Power), part) + std::ranges::count(subterms(from, Op::Power), part) == 1)
        return "by algebra, as " + Phrase(compare(power(part[1][1], part[1]), Op::Equal, part[1][0]));
    }
    return "by algebra";
  }
  const Phrase instances = "since " + listed(laws.instances);
  if (laws.instances.size() <= kMostInstances && instances.text().size() <= kLongestMargin) return instances;
  return "by the laws of logarithms";
}

// Whether it has C(n, k), C(n - 1, k) and C(n - 1, k - 1), and no other.
bool follows_pascal(const Term& comparison) {
  const std::vector<Term> all = subterms(comparison, Op::Binomial);
  const auto has = [&](const Term& n, const Term& k) {
    return std::ranges::any_of(
        all, [&](const Term& each) { return simplify(each[0] - n) == Term(0) && simplify(each[1] - k) == Term(0); });
  };
  return all.size() == 3 && std::ranges::any_of(all, [&](const Term& top) {
           return has(top[0] - 1, top[1]) && has(top[0] - 1, top[1] - 1);
         });
}

// A choice between calls is settled by what is known of them, and says so.
Phrase settled_in(const Setting& setting, const elementary::Case& each) {
  std::vector<Phrase> parts;
  for (const Term& fact : each.settled) {
    Setting bare = setting.with(all_of(each.conditions));
    bare.known.clear();
    if (!contains(fact, Op::Call) || bare.confirms(fact)) {
      parts.emplace_back(fact);
      continue;
    }
    bare.known = setting.known;
    for (std::size_t i = bare.known.size(); i-- > 0;) {
      Setting fewer = bare;
      fewer.known.erase(fewer.known.begin() + static_cast<std::ptrdiff_t>(i));
      if (fewer.confirms(fact)) bare = std::move(fewer);
    }
    Ground ground;
    for (const elementary::Known& known : bare.known) {
      ground.facts.push_back(known.statement);
      ground.sources.push_back(known.source);
    }
    parts.push_back(Phrase(fact) + " (" + quoted(ground) + ")");
  }
  return series(parts);
}

Phrase name_of_difference(const Term& comparison) {
  return comparison.is(Op::Less) || comparison.is(Op::LessEqual) ? "right side minus the left"
                                                                 : "left side minus the right";
}

// The reason in the margin, for a case that is no more than a rearrangement and a look at the signs.
std::optional<Phrase> in_margin(const Setting& setting, const elementary::Case& each, const Term& comparison) {
  const std::vector<elementary::Line>& lines = each.lines;
  const Phrase settled = settled_in(setting, each);
  const auto cites = [](const elementary::Line& line) { return !line.ground.sources.empty(); };
  if (comparison.is(Op::Equal) && contains(comparison, Op::Binomial) && each.settled.empty() &&
      std::ranges::none_of(lines, cites))
    return follows_pascal(comparison) ? "by Pascal's rule" : "by writing each binomial coefficient with factorials";
  if (lines.empty()) return each.settled.empty() ? by_algebra(setting, comparison) : "since " + settled;
  const auto rearranges = [](const elementary::Line& line) {
    return line.ground.kind == Ground::Kind::Algebra ||
           (line.ground.kind == Ground::Kind::Fraction && line.ground.sources.empty());
  };
  const Ground& last = lines.back().ground;
  const auto steps = std::ranges::count_if(lines, std::not_fn(rearranges));
  const Phrase opening = each.settled.empty() ? Phrase("since ") : "since " + settled + ", so ";
  if (steps == 0 && each.settled.empty()) return "by putting it over a common denominator";
  if (steps == 0) return "since " + settled;
  if (steps == 1 && last.kind < Ground::Kind::Signs && each.settled.empty()) return reason_for(last);
  if (steps == 1 && rearranges(lines.back()) && each.settled.empty())
    return reason_for(lines.front().ground) + ", over a common denominator";
  if (lines.size() == 2 && last.kind == Ground::Kind::Number && last.least.is(Op::Number) &&
      is_constant(lines[0].value) && each.settled.empty())
    return reason_for(lines[0].ground);
  if (steps > 1 || last.kind < Ground::Kind::Signs || last.kind == Ground::Kind::Squares) return std::nullopt;
  const Term& shown = lines.size() > 1 ? lines[lines.size() - 2].value : each.difference;
  const Phrase difference = opening + "the difference is ";
  if (last.kind == Ground::Kind::Number && !is_constant(shown)) return difference + compare(shown, Op::Greater, 0);
  if (last.kind == Ground::Kind::Rising && shown == last.subject)
    return opening + "the difference " + shown + " rises, and is " + in_digits(last.least) + " at " +
           listed(last.facts);
  if (last.kind == Ground::Kind::Number)
    return shown.is(Op::Number) ? difference + shown
                                : difference + Phrase(related(formula(shown), Op::Equal, in_digits(shown).runs()[0]));
  if (last.kind == Ground::Kind::Signs && last.facts.empty())
    return difference + compare(shown, lines.back().relation, 0);
  if (last.kind == Ground::Kind::Signs)
    return difference + shown + ", where " + listed(last.facts) +
           (last.sources.empty() ? Phrase() : " by " + cited(last.sources));
  if (last.kind == Ground::Kind::Logarithm && !contains(last.facts[0], Op::Power))
    return difference + shown + ", and " + last.facts[0];
  return std::nullopt;
}

// "At n = 2 and n = 3 it is 1 and 0.245..."
Phrase at_points(const std::vector<elementary::Sample>& points) {
  const auto place = [](const elementary::Sample& point) { return Phrase(all_of(point.conditions)); };
  const bool is_run =
      std::ranges::all_of(points, [](const elementary::Sample& point) { return point.conditions.size() == 1; });
  std::vector<Phrase> values;
  if (points.size() <= kPointsListed) {
    for (const elementary::Sample& point : points)
      values.push_back(in_digits(point.difference) + " at " + place(point));
    return series(values);
  }
  const auto size = [](const elementary::Sample& point) { return approximate(point.difference); };
  const elementary::Sample& least = *std::ranges::min_element(points, {}, size);
  const Phrase range = is_run ? "from " + place(points.front()) + " to " + place(points.back())
                              : "up to " + Phrase(points.back().conditions.back());
  return "at least " + in_digits(least.difference) + " " + range + ", as a table of those " +
         std::to_string(points.size()) + " values shows";
}

Document working_for(const Setting& setting, const elementary::Derivation& derivation, const Term& comparison) {
  const bool is_single = derivation.points.empty() && derivation.cases.size() == 1;
  Document working;
  Phrase words = is_single ? Phrase() : Phrase(kLastLine) + ", take the " + name_of_difference(comparison) + ".";
  if (!derivation.points.empty()) words += " It is " + at_points(derivation.points) + ".";
  for (const elementary::Case& each : derivation.cases) {
    const Phrase settled = settled_in(setting, each);
    if (is_single) {
      words = kLastLine + (each.settled.empty() ? Phrase(",") : " " + settled + ", so") + " the " +
              name_of_difference(comparison) + " is";
    } else {
      words += (words.empty() ? "If " : " If ") + Phrase(all_of(each.conditions)) +
               (each.settled.empty() ? Phrase(",") : ", then " + settled + ", so") + " it is";
    }
    if (each.lines.empty() || each.lines[0].ground.kind == Ground::Kind::Number) {
      words += " " + in_digits(each.difference) + ".";
      continue;
    }
    working.emplace_back(Prose{"", std::exchange(words, {})});
    Chain chain{each.difference};
    for (const elementary::Line& line : each.lines) {
      if (line.relation != Op::Equal || !line.ground.facts.empty() ||
          formula(line.value).text != formula(chain.end()).text)
        chain.links.push_back({line.relation, line.value, reason_for(line.ground)});
    }
    working.emplace_back(std::move(chain));
  }
  if (!words.empty()) working.emplace_back(Prose{"", words});
  return working;
}

}  // namespace

Phrase reason_for(const Ground& ground) {
  if (!ground.sources.empty() && ground.kind != Ground::Kind::Fraction) return quoted(ground);
  const Phrase since = "since " + listed(ground.facts);
  switch (ground.kind) {
    case Ground::Kind::Algebra:
      return "by algebra";
    case Ground::Kind::Fraction:
      return "by taking a common denominator" + (ground.sources.empty() ? Phrase() : ", positive " + quoted(ground));
    case Ground::Kind::Facts:
    case Ground::Kind::Rises:
    case Ground::Kind::Reciprocal:
    case Ground::Kind::RoundedDown:
      return since;
    case Ground::Kind::NoPowerBetween:
      return since + ", as the rounded logarithm changes only at a power of " + ground.subject;
    case Ground::Kind::LogRises:
      return since + ", and logarithms rise";
    case Ground::Kind::PowerRises:
      return since + ", and positive powers rise";
    case Ground::Kind::LogTangent:
    case Ground::Kind::Bernoulli:
      return since + ", " + tangent_law(ground);
    case Ground::Kind::Chord:
      return since + ", as " + ground.subject;
    case Ground::Kind::LeftOut:
      return "by leaving out terms that are not negative";
    case Ground::Kind::Signs:
      return ground.facts.empty() ? "as no term is negative" : since;
    case Ground::Kind::Number:
      return ground.least.is(Op::Number) ? Phrase() : "as that is " + in_digits(ground.least);
    case Ground::Kind::Logarithm:
      return contains(ground.facts[0], Op::Power)
                 ? "since " + Phrase(compare(ground.facts[0][0] - ground.facts[0][1], Op::Equal, ground.subject)) +
                       " is not negative"
                 : since;
    case Ground::Kind::Squares:
      return "since the squares of the two parts differ by " + Phrase(compare(ground.subject, ground.facts[0].op(), 0));
    case Ground::Kind::Rising: {
      const bool is_short = formula(ground.subject).text.size() <= kLongestMargin / 3;
      return "since " + (is_short ? Phrase(ground.subject) + " rises" : "each term rises") +
             (is_short ? ", and is " : ", and their sum is ") + in_digits(ground.least) + " at " + listed(ground.facts);
    }
  }
  return since;
}

Phrase unwritten_reason() { return "by arithmetic that the kernel checked, with no short written form"; }

std::optional<Justification> justify(const Setting& setting, const Term& comparison) {
  const auto derivation = elementary::derive(setting, comparison);
  if (!derivation) return std::nullopt;
  if (derivation->cases.empty() && derivation->points.empty()) return Justification{"as no point is in this case"};
  if (derivation->points.empty() && derivation->cases.size() == 1) {
    const auto reason = in_margin(setting, derivation->cases[0], comparison);
    if (reason && (reason->text().size() <= kLongestMargin || derivation->cases[0].lines.size() <= 1 ||
                   (comparison.is(Op::Equal) && derivation->cases[0].lines.back().ground.kind != Ground::Kind::Signs)))
      return Justification{*reason};
  }
  return Justification{"as shown next", working_for(setting, *derivation, comparison), derivation->points.size()};
}

}  // namespace knaster::explain
