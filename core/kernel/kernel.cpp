// The only place where theorems are made.
#include <algorithm>
#include <span>

#include "core/base/effort.hpp"
#include "core/kernel/alternatives.hpp"
#include "core/kernel/judged.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/shape.hpp"
#include "core/kernel/walker.hpp"

namespace knaster {

namespace {

// Reads its answers from the certificate, and checks each refutation.
class Replay final : public Advisor {
 public:
  void read(const std::vector<Advice>& advice) { unread_ = advice; }

  bool refute(const Sequent& facts, const Need& /*need*/) override {
    const auto* refutation = std::get_if<Refute>(&next());
    return refutation != nullptr && facts.is_refuted_by(refutation->proof);
  }
  Advice at_call(const Path& /*path*/, const CallSite& /*site*/) override { return next(); }
  UseRange at_range(const Path& /*path*/, const RangeSite& /*site*/) override {
    const auto* use = std::get_if<UseRange>(&next());
    return use == nullptr ? UseRange{} : *use;
  }

 private:
  const Advice& next() {
    insist(!unread_.empty(), "the advice ends too soon");
    return std::exchange(unread_, unread_.subspan(1)).front();
  }

  std::span<const Advice> unread_;
};

// The next point of the box, like an odometer. False after the last.
bool advance(Point& point, const FiniteSet& set) {
  for (std::size_t i = point.size(); i-- > 0;) {
    point[i] = point[i] + 1;
    if (point[i] <= set.most[i]) return true;
    point[i] = set.least[i];
  }
  return false;
}

std::optional<Rejection> check_by_evaluation(const System& system, const Bound& bound, const FiniteSet& set,
                                             Evaluator& evaluator) {
  using Kind = Rejection::Kind;
  const auto sense = sense_of_run(system, bound.function);
  if (!sense || (sense == Sense::AtMost && bound.limits_below()) || (sense == Sense::AtLeast && bound.limits_above())) {
    return Rejection{"a run does not bound the solutions of the inequation on this side", Kind::Limit};
  }
  for (const std::string& name : names_of(bound.value, Op::Call)) {
    if (sense_of_run(system, name) != Sense::Equal)
      return Rejection{"a run does not give the value of the bound", Kind::Limit};
  }
  const Term member(Op::And, {bound.extent(system), set.condition});
  const auto formula = evaluator.compile(Term(Op::Or, {Term(Op::Not, {member}), bound.statement()}), bound.variables);
  Point point = set.least;
  do {
    spend(1);
    if (!evaluator.holds(formula, point))
      return Rejection{"the claim is false at a point that was evaluated", Kind::FalsePoint};
  } while (advance(point, set));
  return std::nullopt;
}

// What a theorem rests on: these unknowns' equations, and whatever the premises rest on.
void gather(const System& system, const std::set<std::string>& functions, const std::vector<Theorem>& premises,
            System& equations, std::set<std::string>& assumptions) {
  std::set<std::string> roots = functions;
  for (const Theorem& premise : premises) {
    insist(premise.holds_in(system), "a premise is about another equation");
    roots.merge(premise.system().tops());
    assumptions.insert(premise.assumptions().begin(), premise.assumptions().end());
  }
  // Going on from a premise's table shares its memory along a chain of theorems.
  equations = system.part(roots, premises.empty() ? System() : premises.front().system());
  const std::set<std::string> own = equations.reachable_unless_plain(functions);
  for (const std::string& name : equations.reachable_unless_plain(roots)) {
    // A premise holds only where its own equations allow their parameters to be.
    insist(own.contains(name) || equations.find(name) == nullptr || equations.at(name).parameters.empty(),
           "a premise has other parameters");
  }
}

}  // namespace

std::variant<Theorem, Rejection> Kernel::check(const System& system, const Claim& claim, Certificate certificate) {
  return judged([&]() -> std::variant<Theorem, Rejection> {
    insist(claim.bounds.empty() == claim.proposition.has_value() && !claim.is_asymptotic() && claim.holes().empty(),
           "the claim is neither plain bounds nor a proposition");
    if (uses_program_rule(certificate)) {
      const System equations = check_program_rule(system, claim, certificate);
      return Theorem({claim, equations, {}, std::make_shared<const Certificate>(std::move(certificate))});
    }
    if (uses_least_rule(system, claim, certificate)) {
      auto [equations, assumptions] = check_least_rule(system, claim, certificate);
      return Theorem({claim, equations, assumptions, std::make_shared<const Certificate>(std::move(certificate))});
    }
    insist(certificate.parts.size() == (claim.proposition ? count_cases(certificate.cuts) : claim.bounds.size()),
           "each bound, or each case, needs one part of the certificate");
    Theorem::Content content{claim, {}, certificate.assumed, {}};
    gather(system, claim.functions(), certificate.premises, content.system, content.assumptions);
    require_admissible(content.system, certificate.premises);
    Evaluator evaluator(content.system);
    Replay replay;
    Walker walker(content.system, claim, certificate, evaluator, replay);
    for (std::size_t i = 0; i < certificate.parts.size(); ++i) {
      const Certificate::Part& part = certificate.parts[i];
      replay.read(part.advice);
      if (claim.proposition) {
        if (walker.prove_case(i)) continue;
        return Rejection{"the claim is false at a point that was evaluated", Rejection::Kind::FalsePoint};
      }
      walker.prove_step(i);
      if (!part.evaluated) continue;
      if (auto rejection = check_by_evaluation(content.system, claim.bounds[i], *part.evaluated, evaluator))
        return *rejection;
    }
    content.certificate = std::make_shared<const Certificate>(std::move(certificate));
    return Theorem(std::move(content));
  });
}

std::variant<Theorem, Rejection> Kernel::as_bounds(const System& system, const Claim& claim,
                                                   const std::vector<Theorem>& premises) {
  return judged([&]() -> std::variant<Theorem, Rejection> {
    insist(
        !claim.proposition && !claim.bounds.empty() && !claim.is_asymptotic() && premises.size() == claim.bounds.size(),
        "each plain bound needs one premise");
    Theorem::Content content{claim, {}, {}, std::make_shared<const Certificate>(Certificate{{}, premises})};
    gather(system, claim.functions(), premises, content.system, content.assumptions);
    for (std::size_t i = 0; i < premises.size(); ++i) {
      const Proposition wanted = proposition_of(system, claim.bounds[i]);
      // A proposition is silent where its region has no value, and a bound is not.
      insist(always_has_value(wanted.region), "the region may have no value");
      insist(premises[i].claim().proposition == wanted, "a premise is not what the bound says");
    }
    return Theorem(std::move(content));
  });
}

// Any system can be given one more equation, under a name that it does not use.
std::variant<Theorem, Rejection> Kernel::forget(const Theorem& theorem, const std::string& function) {
  return judged([&]() -> std::variant<Theorem, Rejection> {
    const Equation& equation = theorem.system().at(function);
    insist(equation.sense == Sense::Equal && equation.parameters.empty() && !theorem.assumptions().contains(function),
           "only a plain definition can be forgotten");
    insist(!theorem.claim().functions().contains(function), "the claim speaks of the definition");
    Theorem::Content content = *theorem.content_;
    content.system = {};
    for (const std::string& name : theorem.system().names()) {
      if (name == function) continue;
      insist(!theorem.system().callees(name).contains(function), "another equation calls the definition");
      content.system.define(theorem.system().at(name));
    }
    return Theorem(std::move(content));
  });
}

}  // namespace knaster
