#include "repl/explain/cases.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "repl/explain/calls.hpp"
#include "repl/explain/values.hpp"
#include "repl/explain/versions.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/recurrence/step.hpp"
#include "tactics/sampling/sampler.hpp"

namespace knaster::explain {
namespace {

constexpr std::size_t kCasesInBrief = 16;
constexpr std::size_t kCasesInFull = 120;
constexpr std::size_t kPointsEvaluated = 6;
constexpr std::size_t kLongCase = 14;
constexpr int kMostUnfoldings = 4;
constexpr int kMostExtraBases = 4;
constexpr int kLastSmallPoint = 60;
constexpr std::int64_t kEffortOfCases = 1000 * kMillisecond;

// Each call in the equation is replaced by its own right side, `times` over.
System unfolded(const System& system, const std::string& function, int times) {
  Equation equation = system.at(function);
  for (int i = 0; i < times; ++i) {
    equation.body = rewrite(equation.body, [&](const Term& node) {
      if (!node.is(Op::Call) || system.at(node.name()).sense != Sense::Equal) return node;
      const Equation& callee = system.at(node.name());
      return tidied(substitute(callee.body, bind_all(callee.variables, node.args())), truth(true));
    });
  }
  System result = system;
  result.define(equation);
  return result;
}

// The text of one case, and how much it asks of a reader.
struct Written {
  Document blocks = {};
  std::size_t length = 0;
  bool is_smooth = false;  // Its roundings were dropped.

  void add(const Phrase& lead, const Calculation& calculation) {
    blocks.emplace_back(Prose{"", lead});
    add_to(blocks, calculation.blocks());
    length += 1 + calculation.length();
  }
};

class CaseWriter {
 public:
  CaseWriter(const Theorem& theorem, std::size_t position, bool brief)
      : theorem_(theorem),
        system_(theorem.system()),
        bound_(theorem.claim().bounds[position]),
        part_(theorem.certificate().parts[position]),
        trace_(trace_of(theorem, position)),
        evaluator_(system_),
        rest_(bound_),
        cases_left_(brief ? kCasesInBrief : kCasesInFull) {
    // A bound's own hypothesis is tried first, so that it draws in no others without need.
    const std::vector<Bound>& bounds = theorem.claim().bounds;
    for (std::size_t i = 0; trace_.unfoldings > 0 && i < bounds.size(); ++i)
      citations_.insert(i == position ? citations_.begin() : citations_.end(), {bounds[i], hypothesis_source(i)});
    std::ranges::move(lemmas_of(theorem), std::back_inserter(citations_));
    // An exact value leaves no need for a bound.
    std::stable_partition(citations_.begin() + (trace_.unfoldings > 0 ? 1 : 0), citations_.end(),
                          [](const Citation& each) { return each.bound.relation == Relation::Equal; });
  }

  Argument run() {
    if (part_.evaluated) leave_to_evaluation(*part_.evaluated);
    const Term extent = rest_.extent(system_);
    if (is_evaluable() && few_points(bound_.variables, extent, kPointsEvaluated)) {
      evaluate_on(extent);
    } else if (!deduce() && trace_.unfoldings > 0) {
      follow_simplest();
    }
    if (!points_.empty()) {
      const std::string heading = (points_.size() == 1 ? "Base case" : "Base cases") + which_bound();
      argument_.bases.insert(argument_.bases.begin(), Prose{heading, base_cases(system_, evaluator_, bound_, points_)});
    }
    return std::move(argument_);
  }

 private:
  [[nodiscard]] Term domain() const {
    return Bound{bound_.function, bound_.variables, bound_.relation, 0}.extent(system_);
  }
  [[nodiscard]] Op relation() const { return bound_.statement().op(); }
  [[nodiscard]] bool is_line() const { return bound_.variables.size() == 1 && is_evaluable(); }
  [[nodiscard]] bool is_evaluable() const {
    return parameters_of(system_, theorem_.claim().functions()).variables.empty();
  }
  [[nodiscard]] Setting setting_in(const Term& guard) const {
    return setting_for(theorem_, integers(bound_.variables), all_of({rest_.extent(system_), guard}));
  }
  [[nodiscard]] Phrase opening(const Term& guard) const {
    const Term where = readable(all_of({rest_.region(), guard}), domain());
    return Phrase("For ") + (where.is(Op::True) ? domain() : where);
  }

  [[nodiscard]] std::string which_bound() const {
    const std::vector<Bound>& all = theorem_.claim().bounds;
    if (all.size() != 2 || all[0].function != all[1].function || all[0].limits_above() == all[1].limits_above())
      return "";
    return bound_.limits_above() ? ", upper bound" : ", lower bound";
  }

  void leave_to_evaluation(const FiniteSet& set) {
    // On a line, the gaps in the set are filled, so that the step has one range.
    const bool fills = is_line() && interval_of(bound_.variables[0], simplify(bound_.extent(system_))).least &&
                       set.most[0] - set.least[0] < kManyPoints;
    const Term member = fills ? compare(variable(bound_.variables[0]), Op::LessEqual, last_point_of(set))
                              : membership(set, bound_.variables);
    evaluate_on(all_of({bound_.extent(system_), member}));
    rest_.condition = readable(all_of({bound_.condition, negation(member)}), domain());
  }

  [[nodiscard]] Integer last_point_of(const FiniteSet& set) const {
    const auto points = few_points(bound_.variables, membership(set, bound_.variables), kManyPoints);
    return points && !points->empty() ? points->back()[0] : set.most[0];
  }

  void evaluate_on(const Term& condition) {
    if (const auto points = few_points(bound_.variables, condition, kManyPoints)) {
      points_.insert(points_.end(), points->begin(), points->end());
      return;
    }
    std::vector<Phrase> examples;
    for (const Point& point : Sampler({bound_.variables, condition}).near(3))
      examples.push_back(base_case(system_, evaluator_, bound_, point));
    argument_.bases.emplace_back(
        Prose{"Base cases", Phrase("The finitely many points with ") + simplify(condition) +
                                " were each checked by running the equation: " + series(examples) + ", and so on."});
  }

  // On a line, a guard that fails or holds only at a few small points is a threshold. Those points are evaluated.
  Term as_threshold(const Term& guard) {
    const Term n = variable(bound_.variables[0]);
    const Setting setting = setting_in(truth(true));
    const bool is_plain = !has_rounding(guard) && !contains(guard, Op::Or) && !contains(guard, Op::NotEqual);
    if (!is_line() || is_plain) return guard;
    const Setting far = setting.with(compare(n, Op::Greater, kLastSmallPoint));
    const bool ends = far.confirms(negation(guard));
    const Term small = all_of({setting.given, compare(n, Op::LessEqual, kLastSmallPoint)});
    const auto gaps =
        ends || far.confirms(guard) ? few_points(bound_.variables, all_of({small, negation(guard)})) : std::nullopt;
    if (!gaps) return guard;
    const Term later = ends ? truth(false) : gaps->empty() ? truth(true) : compare(n, Op::Greater, gaps->back()[0]);
    evaluate_on(all_of({small, guard, negation(later)}));
    return later;
  }

  // An integer is the floor of y if it lies in (y - 1, y].
  bool deduce_rounding(const CallFacts& facts) {
    const Setting setting = setting_in(truth(true));
    if (relation() != Op::Equal || !bound_.value.is(Op::Floor) || !setting.integer_valued.contains(bound_.function))
      return false;
    const Term& inside = bound_.value[0];
    const auto above = conclude_by_facts({{bound_.subject()}}, Op::LessEqual, inside, setting, facts);
    const auto below =
        above ? conclude_by_facts({{bound_.subject()}}, Op::Greater, inside - 1, setting, facts) : std::nullopt;
    if (!below || above->size() != 1 || below->size() != 1) return false;
    argument_.steps.emplace_back(
        Prose{"", "The equation gives only integers, so two bounds are enough. " + opening(truth(true)) + ","});
    add_to(argument_.steps, above->front().calculation.blocks());
    argument_.steps.emplace_back(Prose{"", "Also,"});
    add_to(argument_.steps, below->front().calculation.blocks());
    return true;
  }

  // The few points that a lemma leaves out are evaluated.
  std::optional<std::vector<Part>> where_lemma_applies(const CallFacts& facts) {
    for (const Citation& lemma : is_evaluable() ? facts.citations : std::vector<Citation>{}) {
      if (lemma.bound.function != bound_.function) continue;
      const Term region =
          substitute(lemma.bound.region(), bind_all(lemma.bound.variables, variables(bound_.variables)));
      const Term outside = setting_in(negation(region)).given;
      auto parts = few_points(bound_.variables, outside, kManyPoints)
                       ? conclude_by_facts({{bound_.subject()}}, relation(), bound_.value, setting_in(region), facts)
                       : std::nullopt;
      if (!parts) continue;
      evaluate_on(outside);
      for (Part& part : *parts) part.conditions.push_back(region);
      return parts;
    }
    return std::nullopt;
  }

  // From lemmas alone. False if the equation is needed.
  bool deduce() {
    const CallFacts facts{system_, lemmas_of(theorem_), 0, trace_};
    const auto speaks_of_it = [&](const Citation& lemma) { return lemma.bound.function == bound_.function; };
    if (trace_.unfoldings > 0 && std::ranges::none_of(facts.citations, speaks_of_it)) return false;
    if (deduce_rounding(facts)) return true;
    auto parts = conclude_by_facts({{bound_.subject()}}, relation(), bound_.value, setting_in(truth(true)), facts);
    if (!parts && trace_.unfoldings > 0) return false;
    if (!parts) parts = where_lemma_applies(facts);
    if (!parts) {
      std::vector<std::size_t> sources;
      for (const Citation& lemma : facts.citations) sources.push_back(lemma.source);
      const Phrase from = sources.empty() ? Phrase() : "from " + cited(sources) + ", ";
      argument_.steps.emplace_back(
          Prose{"", opening(truth(true)) + ", " + bound_.statement() + " follows " + from + unwritten_reason() + "."});
      return true;
    }
    for (const auto& [conditions, calculation] : *parts) {
      const Term guard = all_of(conditions);
      if (is_evaluable() && few_points(bound_.variables, setting_in(guard).given)) {
        evaluate_on(setting_in(guard).given);
      } else if (calculation.chain.links.size() == 1 && calculation.working.empty()) {
        const Chain::Link& link = calculation.chain.links[0];
        argument_.steps.emplace_back(Prose{
            "",
            opening(guard) + ", " + compare(bound_.subject(), link.relation, link.right) + " " + link.reason + "."});
      } else {
        argument_.steps.emplace_back(Prose{"", opening(guard) + ","});
        add_to(argument_.steps, calculation.blocks());
      }
    }
    return true;
  }

  // The certificate may unfold the equation in a few places only, so the fewest unfoldings that give chains are shown.
  void follow_simplest() {
    const auto before = std::tuple(argument_, points_, cases_left_);
    const auto follow = [&](int times, bool by_facts) {
      std::tie(argument_, points_, cases_left_) = before;
      unfoldings_ = times;
      by_facts_ = by_facts;
      all_written_ = true;
      follow_cases();
      return all_written_;
    };
    const bool branches =
        names_of(system_.at(bound_.function).body, Op::Call).size() == 1 && bound_.variables.size() > 1;
    for (int times = 1; !branches && trace_.unfoldings > 1 && times <= std::min(trace_.unfoldings, kMostUnfoldings);
         ++times) {
      if (follow(times, false)) return;
    }
    follow(1, true);
  }

  void follow_cases() {
    const auto cases = trial(kEffortOfCases, [&] {
                         return step_cases(unfolded(system_, bound_.function, unfoldings_ - 1), Claim{{bound_}}, rest_);
                       }).result;
    if (!cases) {
      all_written_ = false;
      argument_.steps.emplace_back(
          Prose{"Step", "The cases of the equation are too many to list. In each, the claim follows from " +
                            cited({citations_[0].source}) + " " + unwritten_reason() + "."});
      return;
    }
    std::size_t omitted = 0;
    for (const StepCase& each : *cases) {
      const Term guard = as_threshold(readable(each.guard, domain()));
      const Term given = all_of({rest_.extent(system_), guard});
      if (!may_hold(given) || setting_in(guard).confirms(compare(1, Op::Less, 0))) continue;
      const auto points = is_evaluable() ? few_points(bound_.variables, given) : std::nullopt;
      const auto has_chain = [&] {
        return contains(each.body, Op::Call) && points->size() > kPointsEvaluated && written_case(each, guard, false);
      };
      if (points && !has_chain()) {
        evaluate_on(given);
      } else if (cases_left_ == 0) {
        ++omitted;
      } else {
        --cases_left_;
        write_case(each, guard);
      }
      if (!all_written_ && !by_facts_) return;
    }
    if (omitted > 0)
      argument_.steps.emplace_back(
          Prose{"", fmt::format("{} further {} left out here.", omitted, omitted == 1 ? "case is" : "cases are")});
  }

  [[nodiscard]] Version version_of(const StepCase& each, const Term& guard) const {
    const char* const by = unfoldings_ == 1   ? "by the equation"
                           : unfoldings_ == 2 ? "by the equation, twice"
                                              : "by the equation, repeatedly";
    const Setting setting = setting_in(guard);
    return {opening(guard),
            {bound_.subject(), {{comparison_of(system_.at(bound_.function).sense), each.body, by}}},
            relation(),
            branch_of(bound_.value, setting).value.value_or(bound_.value),
            setting};
  }

  [[nodiscard]] static Phrase lead_of(const Version& version) {
    return version.lead + (version.lead.text().find(", let ") == std::string::npos ? "," : ". Then");
  }

  [[nodiscard]] std::optional<Calculation> by_bounds(const Version& version, bool smoothly) const {
    const auto chain = with_bounds_for_calls(version.start, version.relation, citations_, version.setting, system_);
    if (!chain || (contains(chain->end(), Op::Call) && !contains(version.target, Op::Call))) return std::nullopt;
    const auto start = smoothly ? smoothed({*chain}, version.relation, version.setting) : Calculation{*chain};
    return start ? conclude(*start, version.relation, version.target, version.setting, trace_) : std::nullopt;
  }

  // The shortest of the ways in which bounds stand in for the calls.
  [[nodiscard]] std::optional<Written> with_bounds(const Version& version) const {
    std::optional<Written> best;
    const auto offer = [&](Written written) {
      if (!best || written.length < best->length) best = std::move(written);
    };
    const auto offer_whole = [&](bool smoothly) {
      const auto calculation = by_bounds(version, smoothly);
      Written written{.is_smooth = smoothly};
      if (calculation) written.add(lead_of(version), *calculation);
      if (calculation) offer(written);
    };
    const auto bounded = with_bounds_for_calls(version.start, version.relation, citations_, version.setting, system_);
    if (!bounded) return best;
    const bool rounds = has_rounding(bounded->end());
    offer_whole(rounds);
    if (best && best->length <= kLongCase) return best;
    Written residues;
    for (const Version& part : by_residue(version)) {
      const auto calculation = by_bounds(part, false);
      if (!calculation) {
        residues = {};
        break;
      }
      residues.add((residues.blocks.empty() ? version.lead + ", if " : "If ") + part.lead + ", then", *calculation);
    }
    if (!residues.blocks.empty()) offer(residues);
    if (!best && rounds) offer_whole(false);
    return best;
  }

  [[nodiscard]] std::optional<Written> with_facts(const Version& version) const {
    CallFacts facts{system_, citations_, trace_.unfoldings, trace_};
    if (const auto& ranks = theorem_.certificate().ranks;
        ranks.size() == 1 && bound_.variables == system_.at(bound_.function).variables)
      facts.rank = ranks.begin()->second;
    const auto parts = conclude_by_facts({version.start}, version.relation, version.target, version.setting, facts);
    if (!parts) return std::nullopt;
    Written written;
    for (const auto& [conditions, calculation] : *parts) {
      const Term condition = all_of(conditions);
      const Phrase proviso = contains(condition, Op::Call) ? condition : readable(condition, version.setting.given);
      written.add(conditions.empty() ? lead_of(version)
                                     : (written.blocks.empty() ? version.lead + ". If " : "If ") + proviso + ", then",
                  calculation);
    }
    return written;
  }

  [[nodiscard]] std::optional<Written> written_version(const Version& whole, bool by_facts) const {
    for (const Version& version : at_one_index(whole, trace_)) {
      if (auto written = by_facts ? with_facts(version) : with_bounds(version)) return written;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Written> written_case(const StepCase& each, const Term& guard, bool by_facts) const {
    Version version = with_sum_prepared(version_of(each, guard), bound_, system_);
    auto written = written_version(version, by_facts);
    const bool has_two_sides = contains(each.body, Op::RangeMax) || contains(each.body, Op::RangeMin) ||
                               (by_facts && std::ranges::any_of(citations_, [](const Citation& lemma) {
                                  return lemma.bound.relation == Relation::AtMost;
                                }));
    if (written || relation() != Op::Equal || !has_two_sides) return written;
    // An extremum, or a call that lemmas enclose, equals the bound if it is at most the bound, and at least.
    version.relation = Op::LessEqual;
    written = written_version(version, by_facts);
    version.relation = Op::GreaterEqual;
    version.lead = "On the other hand";
    const auto other = written ? written_version(version, by_facts) : std::nullopt;
    if (other) add_to(written->blocks, other->blocks);
    return other ? written : std::nullopt;
  }

  std::optional<Written> best_written(const StepCase& each, const Term& guard) {
    std::optional<Written> written = written_case(each, guard, false);
    // The first points of a line may make calls that the hypothesis does not cover.
    const auto least =
        is_line() ? interval_of(bound_.variables[0], simplify(setting_in(guard).given)).least : std::nullopt;
    const auto misses_calls = [&](const Term& where) {
      const Version version = with_sum_prepared(version_of(each, where), bound_, system_);
      return !with_bounds_for_calls(version.start, relation(), citations_, version.setting, system_);
    };
    for (int extra = 1; !written && least && extra <= kMostExtraBases &&
                        (extra > 1 || misses_calls(guard) || contains(each.body, Op::Sum));
         ++extra) {
      const Term later = compare(variable(bound_.variables[0]), Op::GreaterEqual, *least + extra);
      written = written_case(each, all_of({guard, later}), false);
      if (written) evaluate_on(all_of({setting_in(guard).given, negation(later)}));
      if (!misses_calls(all_of({guard, later})) && !contains(each.body, Op::Sum)) break;
    }
    // Dropping the roundings may need a few more base cases, and is still shorter than going by residues.
    for (int extra = 1; written && written->length > kLongCase && least && extra <= kMostExtraBases; ++extra) {
      const Term later = compare(variable(bound_.variables[0]), Op::GreaterEqual, *least + extra);
      const Version version = version_of(each, all_of({guard, later}));
      const auto calculation = written->is_smooth ? std::nullopt : by_bounds(version, true);
      if (!calculation) continue;
      if (calculation->length() >= written->length) break;
      (written = Written{.is_smooth = true})->add(lead_of(version), *calculation);
      evaluate_on(all_of({setting_in(guard).given, negation(later)}));
      break;
    }
    return written || !by_facts_ || was_tried_in_vain(each, guard) ? written : written_case(each, guard, true);
  }

  // Whether the bounds in place of the calls give a true line, for which no written proof was found.
  [[nodiscard]] bool was_tried_in_vain(const StepCase& each, const Term& guard) const {
    const Version version = version_of(each, guard);
    const auto bounded = with_bounds_for_calls(version.start, relation(), citations_, version.setting, system_);
    return bounded &&
           version.setting.confirms(compare(bounded->end(), still_needed(*bounded, relation()), version.target));
  }

  void write_case(const StepCase& each, const Term& guard) {
    std::optional<Written> written = try_stage(stage::kWritingCase, [&] { return best_written(each, guard); });
    all_written_ = all_written_ && written;
    if (!written) written = unwritten(version_of(each, guard));
    const bool recursive = contains(each.body, Op::Call);
    auto& lead = std::get<Prose>(written->blocks[0]);
    lead.heading = (recursive ? "Step" : "Base case") + which_bound();
    // A base case of one link is a sentence.
    const auto* chain = written->blocks.size() == 2 ? std::get_if<Chain>(&written->blocks[1]) : nullptr;
    if (!recursive && chain != nullptr && chain->links.size() == 1) {
      const Chain::Link& link = chain->links[0];
      lead.words += " " + Phrase(compare(chain->left, link.relation, link.right)) + " " + link.reason + ".";
      written->blocks.pop_back();
    }
    add_to(recursive ? argument_.steps : argument_.bases, written->blocks);
  }

  // As far as it can be written.
  [[nodiscard]] Written unwritten(const Version& version) const {
    const auto bounded = with_bounds_for_calls(version.start, relation(), citations_, version.setting, system_);
    const bool follows = bounded && version.setting.confirms(
                                        compare(bounded->end(), still_needed(*bounded, relation()), version.target));
    Chain chain = follows ? *bounded : version.start;
    std::vector<std::size_t> sources;
    for (const Citation& each : contains(chain.end(), Op::Call) ? citations_ : std::vector<Citation>{})
      sources.push_back(each.source);
    chain.links.push_back({still_needed(chain, relation()), version.target,
                           (sources.empty() ? Phrase() : "by " + cited(sources) + ", and ") + unwritten_reason()});
    Written written;
    written.add(lead_of(version), {chain});
    return written;
  }

  const Theorem& theorem_;
  const System& system_;
  const Bound& bound_;
  const Certificate::Part& part_;
  Trace trace_;
  std::vector<Citation> citations_;
  Evaluator evaluator_;
  Bound rest_;  // The bound, less the points that were evaluated.
  std::size_t cases_left_;
  int unfoldings_ = 1;
  bool by_facts_ = true;
  bool all_written_ = true;
  std::vector<Point> points_;
  Argument argument_;
};

}  // namespace

Argument argument_for(const Theorem& theorem, std::size_t bound, bool brief) {
  return CaseWriter(theorem, bound, brief).run();
}

}  // namespace knaster::explain
