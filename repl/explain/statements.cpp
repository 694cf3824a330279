#include "repl/explain/statements.hpp"

#include <algorithm>

#include "repl/explain/values.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"

namespace knaster::explain {
namespace {

constexpr int kBasesShown = 6;
constexpr int kLongestWrittenRange = 4;

// Sums and differences of numbers and variables are collected, and nothing else changes.
Term at_point(const Term& term, const Substitution& point) {
  return rewrite(substitute(term, point), [](const Term& node) {
    const bool is_shift = node.is(Op::Add) && node.size() <= 9 && free_variables(node).size() <= 2 &&
                          std::ranges::any_of(node.args(), [](const Term& part) {
                            return part.is(Op::Add) || free_variables(part).empty();
                          });
    const bool is_linear = std::ranges::none_of(
        std::array{Op::Power, Op::Call, Op::Divide, Op::Sum, Op::Product, Op::Factorial, Op::Binomial},
        [&](Op op) { return contains(node, op); });
    return is_shift && is_linear && formula(simplify(node)).text.size() < formula(node).text.size() ? simplify(node)
                                                                                                    : node;
  });
}

// With each short range written out.
Term written_out(const Term& term) {
  return rewrite(term, [](const Term& node) {
    const auto span = node.is_accumulation() ? expand(node[2] - node[1]).number() : std::nullopt;
    if (!span || *span >= kLongestWrittenRange) return node;
    Term total = node.is(Op::Sum) ? 0 : 1;
    for (int i = 0; i <= *span; ++i) {
      const Term each = at_point(node[0], {{node.name(), simplify(node[1] + i)}});
      total = node.is(Op::Sum) ? total + each : total * each;
    }
    return total;
  });
}

// What the statement says where it has no variable left.
Phrase in_numbers(Evaluator& evaluator, const Term& closed) {
  const auto value = [&](const Term& term) {
    return trial(budget::kPreciseValue, [&] { return evaluator.precise_value(term); }).result;
  };
  if (const auto whole = closed.is(Op::IsInteger) ? value(closed[0]) : std::nullopt)
    return Phrase(related(formula(closed[0]), Op::Equal, number(*whole)));
  if (closed.is(Op::IsInteger)) return closed;
  for (const Term& choice : closed.is(Op::Or) ? closed.args() : std::vector<Term>{}) {
    if (!choice.is(Op::Not) && trial(budget::kPreciseValue, [&] { return evaluator.holds(choice); }).result == true)
      return in_numbers(evaluator, choice);
  }
  if (!closed.is_comparison()) {
    std::vector<Phrase> parts;
    rewrite(closed, [&](const Term& node) {
      const Phrase part = node.is_comparison() || node.is(Op::IsInteger) ? in_numbers(evaluator, node) : Phrase();
      if (!part.empty() && std::ranges::count(parts, part.text(), &Phrase::text) == 0) parts.push_back(part);
      return node;
    });
    return series(parts);
  }
  const bool is_residue = closed[0].is(Op::Remainder);
  const auto left = value(is_residue ? closed[0][0] : closed[0]);
  const auto right = value(closed[1]);
  if (!left || !right) return Phrase(closed) + ", by calculation";
  if (is_residue) {
    const Run dividend =
        closed[0][0].is(Op::Number) ? number(*left) : related(formula(closed[0][0]), Op::Equal, number(*left));
    return Phrase(dividend) + " leaves the remainder " + Phrase(number(value(closed[0]).value_or(*right))) +
           " on division by " + closed[0][1];
  }
  const auto [a, b] = contrast(*left, *right);
  if (closed.is(Op::Equal) && a.text == b.text) return "both sides are " + Phrase(a);
  return "it reads " + Phrase(related(a, closed.op(), b));
}

// A theorem that has forgotten a definition was checked with it, and its premises still hold it.
System with_definitions(const Theorem& theorem) {
  System system = theorem.system();
  for (const Theorem& premise : theorem.certificate().premises) {
    for (const std::string& name : premise.system().names()) {
      if (system.find(name) == nullptr) system.define(premise.system().at(name));
    }
  }
  return system;
}

class PropositionWriter {
 public:
  explicit PropositionWriter(const Theorem& theorem)
      : theorem_(theorem),
        proposition_(*theorem.claim().proposition),
        certificate_(theorem.certificate()),
        cut_(certificate_.cuts.empty() ? nullptr : certificate_.cuts.data()),
        system_(with_definitions(theorem)),
        trace_(trace_of(theorem, certificate_.parts.size() - 1)),
        facts_{system_, lemmas_of(theorem), 0, trace_},
        evaluator_(system_),
        has_parameters_(!parameters_of(theorem.system(), theorem.claim().functions()).variables.empty()) {}

  Document write() {
    if (proposition_.variables.empty() && !has_parameters_)
      return {Prose{"", "By calculation: " + in_numbers(evaluator_, proposition_.conclusion) + "."}};
    const auto telescoped = cut_ != nullptr ? by_creative_telescoping(theorem_, *cut_, facts_) : std::nullopt;
    const bool inductive = telescoped ? telescoped->is_inductive : !certificate_.rank.empty();
    if (inductive) {
      document_.emplace_back(Prose{"", cut_ != nullptr ? "By induction on " + Phrase(variable(cut_->variable)) + "."
                                                       : "By " + wording::method_for_proposition(theorem_) + "."});
    }
    if (cut_ != nullptr)
      add_base_cases(inductive ? "Base case" : "First case", telescoped ? telescoped->from : cut_->from);
    if (telescoped) {
      add_to(document_, telescoped->step);
    } else {
      add_step(inductive);
    }
    return std::move(document_);
  }

 private:
  // The condition under which the rank drops from the point to the instance.
  [[nodiscard]] Term descent_to(const Instance& instance, const Substitution& point) const {
    std::vector<Term> ways;
    std::vector<Term> level;
    for (const Term& rank : certificate_.rank) {
      const Term before = substitute(rank, point);
      const Term after = substitute(substitute(rank, bind_all(proposition_.names(), instance.point)), point);
      ways.push_back(
          all_of({all_of(level), compare(after + 1, Op::LessEqual, before), compare(before, Op::GreaterEqual, 0)}));
      level.push_back(compare(after, Op::LessEqual, before));
    }
    return simplify(any_of(ways));
  }

  // The claim, and what the certificate uses for it, with the variables moved to this point.
  [[nodiscard]] Obligation obligation_at(const Substitution& point, const Term& given, bool with_hypothesis) const {
    Obligation obligation{
        at_point(proposition_.conclusion, point),
        setting_for(theorem_, proposition_.variables, all_of({given, at_point(proposition_.region, point)})),
        {},
        facts_};
    for (const Instance& instance : certificate_.instances) {
      if (!instance.premise && !with_hypothesis) continue;
      const Proposition& used =
          instance.premise ? *certificate_.premises[*instance.premise].claim().proposition : proposition_;
      // The kernel gives the hypothesis only where the rank drops.
      const Term descent = instance.premise ? truth(true) : descent_to(instance, point);
      if (descent.is(Op::False) || (!descent.is(Op::True) && obligation.setting.confirms(negation(descent)))) continue;
      std::vector<Term> there;
      for (const Term& coordinate : instance.point) there.push_back(simplify(substitute(coordinate, point)));
      const Substitution at = bind_all(used.names(), there);
      obligation.premises.push_back({at_point(used.conclusion, at),
                                     instance.premise ? premise_source(*instance.premise, 0) : hypothesis_source(0),
                                     all_of({at_point(used.region, at), descent})});
    }
    return obligation;
  }

  // The opening words run on into the first sentence, or else into a chain.
  void add_argument(const std::string& heading, const Phrase& opening, const Obligation& obligation) {
    std::optional<Document> step = written_step(obligation);
    if (!step) {
      std::vector<std::size_t> sources;
      for (const Premise& premise : obligation.premises) sources.push_back(premise.source);
      for (const Citation& lemma : facts_.citations) sources.push_back(lemma.source);
      step = {Prose{"", "The claim follows " + (sources.empty() ? Phrase() : "from " + cited(sources) + ", ") +
                            unwritten_reason() + "."}};
    }
    const auto* first = std::get_if<Prose>(&step->front());
    const Phrase rest = first != nullptr ? first->words : opening.empty() ? "We have" : "Then";
    document_.emplace_back(Prose{heading, opening + (opening.empty() ? "" : " ") + rest});
    document_.insert(document_.end(), step->begin() + (first == nullptr ? 0 : 1), step->end());
  }

  void add_base_cases(const std::string& heading, const Integer& end) {
    const bool is_closed = proposition_.variables.size() == 1 && !has_parameters_;
    const Term own = variable(cut_->variable);
    Phrase closed;
    int shown = 0;
    for (Integer value = cut_->first; value < end; value = value + 1) {
      const Substitution point = {{cut_->variable, value}};
      const Term place = compare(own, Op::Equal, value);
      if (simplify(substitute(proposition_.region, point)).is(Op::False)) continue;
      const auto is_inside = [&] { return evaluator_.holds(substitute(proposition_.region, point)); };
      if (is_closed && trial(budget::kPoint, is_inside).result != true) continue;
      if (shown++ == kBasesShown && end - value > 1) {
        const Phrase rest = "The cases " +
                            Phrase(all_of({compare(value, Op::LessEqual, own), compare(own, Op::Less, end)})) +
                            " are worked out in the same way.";
        if (is_closed) closed += " " + rest;
        if (!is_closed) document_.emplace_back(Prose{"", rest});
        break;
      }
      Obligation obligation = obligation_at(point, truth(true), false);
      if (is_closed) {
        closed +=
            (closed.empty() ? "For " : " For ") + Phrase(place) + ", " + in_numbers(evaluator_, obligation.goal) + ".";
        continue;
      }
      obligation.goal = written_out(obligation.goal);
      const auto side = [&](std::size_t i) { return elementary::normal_form(obligation.setting, obligation.goal[i]); };
      const auto left =
          obligation.goal.is_comparison() && !contains(obligation.goal, Op::Call) ? side(0) : std::nullopt;
      if (left && left == side(1) && !obligation.goal[0].is(Op::Remainder)) {
        document_.emplace_back(Prose{heading, "For " + Phrase(place) + ", both sides are " + *left + "."});
      } else {
        add_argument(heading, "Let " + Phrase(place) + ".", obligation);
      }
    }
    if (!closed.empty()) document_.emplace_back(Prose{heading + (shown > 1 ? "s" : ""), closed});
  }

  // How far the lowest hypothesis lies below the point, so that the step can go from n upwards.
  [[nodiscard]] Integer reach() const {
    Integer deepest = 0;
    const std::vector<std::string> names = proposition_.names();
    const auto place = static_cast<std::size_t>(std::ranges::find(names, cut_->variable) - names.begin());
    for (const Instance& instance : certificate_.instances) {
      if (instance.premise) continue;
      const auto drop = expand(variable(cut_->variable) - instance.point.at(place)).number();
      if (!drop || !is_integer(*drop)) return 0;
      deepest = cln::max(deepest, cln::numerator(*drop));
    }
    return deepest;
  }

  void add_step(bool inductive) {
    const Integer shift = cut_ != nullptr && inductive ? reach() : 0;
    const bool has_start = cut_ != nullptr && cut_->from > cut_->first;
    const Term start =
        has_start ? compare(variable(cut_->variable), Op::GreaterEqual, cut_->from - shift) : truth(true);
    const Substitution point =
        shift == 0 ? Substitution{} : Substitution{{cut_->variable, variable(cut_->variable) + shift}};
    const Obligation obligation = obligation_at(point, start, true);
    std::vector<Phrase> assumed;
    for (const Premise& premise : obligation.premises) {
      std::vector<Term> provisos = conjuncts(premise.proviso);
      std::erase_if(provisos, [&](const Term& part) {
        return std::ranges::count(conjuncts(obligation.setting.given), part) > 0 ||
               (!contains(part, Op::Remainder) && obligation.setting.confirms(part));
      });
      const Term proviso = contains(all_of(provisos), Op::Remainder) ? all_of(provisos) : simplify(all_of(provisos));
      if (is_hypothesis(premise.source))
        assumed.push_back(Phrase(premise.statement) + (provisos.empty() ? Phrase() : " if " + Phrase(proviso)));
    }
    Phrase opening = has_start ? "Let " + Phrase(start) : Phrase();
    if (!assumed.empty()) opening += (has_start ? ", and assume " : "Assume ") + series(assumed);
    add_argument(inductive   ? "Step"
                 : has_start ? "Other cases"
                             : "",
                 opening.empty() ? opening : opening + ".", obligation);
  }

  const Theorem& theorem_;
  const Proposition& proposition_;
  const Certificate& certificate_;
  const Cut* cut_;
  System system_;
  Trace trace_;
  CallFacts facts_;
  Evaluator evaluator_;
  bool has_parameters_;
  Document document_;
};

}  // namespace

Document argument_for_proposition(const Theorem& theorem) { return PropositionWriter(theorem).write(); }

}  // namespace knaster::explain
