// The proof of a step follows the reason that the search gave for it. Linear programmes prove a limit on each maximum,
// and one sum of products lifts those to the polynomials. So the work grows with the number of maxima, not their cases.
#include "tactics/strategy/loops/certify.hpp"

#include <algorithm>
#include <bit>

#include "core/kernel/walker.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::loops {
namespace {

constexpr std::size_t kMostFactorsOfProduct = 10;

// The reason is that of another edge.
struct WrongReason {};

// The named maxima of a condition, each with its operands.
using NamedMaxima = std::map<Atom, std::vector<Poly>>;

bool mentions_any(const Poly& poly, const NamedMaxima& maxima) {
  return std::ranges::any_of(maxima, [&](const auto& entry) { return poly.mentions(entry.first); });
}

Sequent without_maxima(const Sequent& facts, const NamedMaxima& maxima) {
  Sequent plain;
  for (const Fact& fact : facts.facts()) {
    if (!mentions_any(fact.poly, maxima)) plain.assume(fact);
  }
  return plain;
}

std::optional<Proof> linear_refutation(const Sequent& facts) {
  return facts.absurd() ? Proof() : find_linear_refutation(facts);
}

// Facts that were consistent one at a time may clash when they are assumed again.
Proof assumed_again(const Sequent& facts) {
  Proof proof;
  for (const Fact& fact : facts.facts()) proof.push_back({Combine{{{{fact}}}}});
  return proof;
}

std::vector<std::size_t> factors_of(const Monomial& monomial) {
  std::vector<std::size_t> factors;
  for (const auto& [atom, exponent] : monomial)
    factors.insert(factors.end(), static_cast<std::size_t>(to_small(exponent).value()), number_of(atom));
  return factors;
}

class StepProof {
 public:
  StepProof(const ProgramCondition& condition, const NamedMaxima& maxima, const Sequent& plain,
            const StepReason& reason)
      : condition_(condition), maxima_(maxima), plain_(plain), reason_(reason) {}

  // Throws WrongReason.
  Proof of(const Sequent& facts) {
    Poly room = before(reason_.own) - value_of(reason_.cost.first);
    for (const StepReason::Part& part : reason_.calls) room += -after(part);
    if (!facts.knows(positive(-room))) throw WrongReason{};
    for (const ProductLimit& product : reason_.products) derive_product(product);
    Poly left = reason_.own - reason_.cost.second;
    sum_.push_back({{derive_limit(value_of(reason_.cost.first), reason_.cost.second)}});
    for (const StepReason::Part& part : reason_.calls) {
      for (const auto& [monomial, coefficient] : part.polynomial.terms())
        left += -lift(part, factors_of(monomial), coefficient);
    }
    append(sum_, as_products(left));
    proof_.push_back({Combine{sum_}});
    return proof_;
  }

 private:
  [[nodiscard]] Poly value_of(const Term& term) const {
    const auto named = std::ranges::find(condition_.names, term, &std::pair<Term, std::string>::first);
    if (named != condition_.names.end()) return Atom::variable(named->second);
    // A maximum that the bounds do not have is multiplied by 0.
    return polynomial_of(term).value_or(kAbsent);
  }

  [[nodiscard]] Poly before(const Poly& in_measures) const {
    return with_symbols(in_measures, [&](std::size_t i) {
      return reason_.measures.contains(i) ? value_of(reason_.measures.at(i).first) : kAbsent;
    });
  }

  [[nodiscard]] Poly after(const StepReason::Part& part) const {
    return with_symbols(part.polynomial, [&](std::size_t i) { return value_of(part.limits.at(i).first); });
  }

  // The facts that a linear proof about this polynomial may need.
  [[nodiscard]] Sequent facts_about(const Poly& poly) const {
    Sequent facts = plain_;
    for (const auto& [name, operands] : maxima_) {
      const auto reads = [&, &name = name](const Fact& fact) { return fact.poly.mentions(name); };
      if (!poly.mentions(name) && std::ranges::none_of(nonlinear_, reads)) continue;
      for (const Poly& operand : operands) facts.assume(non_negative(name - operand));
    }
    for (const Fact& fact : nonlinear_) facts.assume(fact);
    return facts;
  }

  // If `maximum` is a named one, the fact is shown for each of its operands in its place.
  Fact derive(const Poly& poly, const Poly& maximum = 0) {
    const Fact fact = non_negative(poly);
    if (poly.mentions(*kAbsent.atom())) throw WrongReason{};
    if (!derived_.insert(poly).second || plain_.knows(fact)) return fact;
    Sequent facts = facts_about(poly);
    if (facts.knows(fact)) return fact;
    facts.assume(fact.negated());
    const auto refuted = [](const Sequent& sequent) {
      std::optional<Proof> proof = linear_refutation(sequent);
      if (!proof) throw WrongReason{};
      return *std::move(proof);
    };
    const std::optional<Atom> name = maximum.atom();
    if (!name || !maxima_.contains(*name)) return proof_.push_back({Have{fact, refuted(facts)}}), fact;
    Proof opposite;
    Combine::Product above_all;
    for (const Poly& operand : maxima_.at(*name)) {
      const Fact above = positive(maximum - operand);
      Sequent equal = facts;
      equal.assume(above.negated());
      opposite.push_back({Have{above, refuted(equal)}});
      above_all.factors.push_back(above);
    }
    opposite.push_back({Combine{{above_all}}});
    proof_.push_back({Have{fact, opposite}});
    return fact;
  }

  Fact derive_limit(const Poly& value, const Poly& limit) {
    for (const auto& [monomial, coefficient] : limit.terms()) {
      if (factors_of(monomial).size() < 2) continue;
      const Poly product = Poly::of(monomial);
      if (!before(product).is_zero()) combine(as_products(product), before(product));
    }
    return derive(before(limit) - value, value);
  }

  void combine(std::vector<Combine::Product> products, const Poly& total) {
    proof_.push_back({Combine{std::move(products)}});
    nonlinear_.push_back(non_negative(total));
  }

  // With H >= |x| for each factor, the products of H + x or H - x that have the wrong sign add up to the room.
  void derive_product(const ProductLimit& limit) {
    std::vector<std::array<Fact, 2>> sides;
    Poly limits = 1;
    Poly product = limit.sign;
    for (const auto& [variable, absolute] : limit.factors) {
      const Poly most = before(absolute);
      if (most.mentions(*kAbsent.atom()) || limit.factors.size() > kMostFactorsOfProduct) return;
      sides.push_back({derive(most + variable), derive(most - variable)});
      limits = limits * most;
      product = product * variable;
    }
    std::vector<Combine::Product> products;
    for (unsigned signs = 0; signs < 1U << sides.size(); ++signs) {
      if ((std::popcount(signs) % 2 == 1) != (limit.sign > 0)) continue;
      products.emplace_back();
      for (std::size_t i = 0; i < sides.size(); ++i) products.back().factors.push_back(sides[i][signs >> i & 1U]);
    }
    combine(std::move(products), limits - product);
  }

  // Puts the limits in place of the factors, one at a time. Gives the result, in the measures.
  Poly lift(const StepReason::Part& part, std::vector<std::size_t> factors, const Rational& coefficient) {
    const auto value = [&](std::size_t i) { return value_of(part.limits.at(i).first); };
    const auto limit = [&](std::size_t i) { return part.limits.at(i).second; };
    if (std::ranges::any_of(factors, [&](std::size_t i) { return value(i).is_zero(); })) return 0;
    std::stable_partition(factors.begin(), factors.end(), [&](std::size_t i) { return before(limit(i)).is_zero(); });
    std::vector<Fact> replaced = {positive(coefficient)};
    Poly result = coefficient;
    for (std::size_t at = 0; at < factors.size(); ++at) {
      const std::size_t i = factors[at];
      const Fact room = derive_limit(value(i), limit(i));
      Combine::Product product{replaced};
      product.factors.push_back(room);
      for (std::size_t later = at + 1; later < factors.size(); ++later)
        product.factors.push_back(derive(value(factors[later])));
      sum_.push_back(std::move(product));
      const Poly most = before(limit(i));
      if (most.is_zero()) return 0;
      result = result * limit(i);
      if (at + 1 == factors.size()) break;
      if (const Fact sign = derive(value(i)); derived_.insert(most).second)
        proof_.push_back({Combine{{{{room}}, {{sign}}}}});
      replaced.push_back(non_negative(most));
    }
    return result;
  }

  // A polynomial in the measures, whose coefficients are not negative once each measure counts from its least value.
  std::vector<Combine::Product> as_products(const Poly& in_measures) {
    const Poly shifted = with_symbols(in_measures, [&](std::size_t i) {
      const Poly value = before(symbol(i));
      return value.rational() ? value : symbol(i) + reason_.measures.at(i).second;
    });
    std::vector<Combine::Product> products;
    for (const auto& [monomial, coefficient] : shifted.terms()) {
      if (coefficient < 0) throw WrongReason{};
      Combine::Product& product = products.emplace_back(Combine::Product{{positive(coefficient)}});
      for (const std::size_t i : factors_of(monomial))
        product.factors.push_back(derive(before(symbol(i)) - reason_.measures.at(i).second));
    }
    return products;
  }

  const Poly kAbsent = Atom::variable("absent maximum");
  const ProgramCondition& condition_;
  const NamedMaxima& maxima_;
  const Sequent& plain_;
  const StepReason& reason_;
  std::set<Poly> derived_;
  std::vector<Fact> nonlinear_;
  std::vector<Combine::Product> sum_;
  Proof proof_;
};

Attempt checked(const System& system, const Claim& claim, Certificate certificate) {
  const auto verdict = Kernel::check(system, claim, std::move(certificate));
  if (const auto* rejection = std::get_if<Rejection>(&verdict)) return {.reason = reason_for(*rejection)};
  return {std::get<Theorem>(verdict)};
}

// Answers the walker by `answer`, keeps the answers, and has the kernel check them.
class Recorder final : public Advisor {
 public:
  using Answer = std::function<std::optional<Proof>(const Sequent&, const Need&, bool in_body)>;
  Recorder(Answer answer, Advice at_call) : answer_(std::move(answer)), at_call_(std::move(at_call)) {}

  Attempt prove(const System& system, const Bound& bound, Certificate certificate) {
    const Claim claim{{bound}};
    certificate.parts.resize(1);
    Evaluator evaluator(system);
    try {
      Walker(system, claim, certificate, evaluator, *this).prove_step(0);
    } catch (const Rejected&) {
      return {.reason = reason::Error{"a bound was found, but one of its steps was not proved"}};
    }
    certificate.parts[0].advice = std::move(advice_);
    return checked(system, claim, std::move(certificate));
  }

  bool refute(const Sequent& facts, const Need& need) override {
    std::optional<Proof> proof = answer_(facts, need, in_body_);
    const bool refuted = proof.has_value();
    advice_.push_back(refuted ? Advice(Refute{*std::move(proof)}) : Advice(Proceed{}));
    return refuted;
  }
  Advice at_call(const Path& /*path*/, const CallSite& /*site*/) override {
    in_body_ = true;
    return advice_.emplace_back(at_call_);
  }
  UseRange at_range(const Path& /*path*/, const RangeSite& /*site*/) override { throw Rejected("a range"); }

 private:
  Answer answer_;
  Advice at_call_;
  bool in_body_ = false;
  std::vector<Advice> advice_;
};

std::optional<Proof> any_refutation(const Sequent& facts) {
  return try_stage(stage::kLoopObligation, [&] { return find_refutation(facts).proof; });
}

Attempt prove_condition(const System& all, const ProgramCondition& condition, const std::vector<StepReason>& steps) {
  NamedMaxima maxima;
  for (const auto& [maximum, name] : condition.names) {
    for (const Term& operand : maximum.args()) maxima[Atom::variable(name)].push_back(polynomial_of(operand).value());
  }
  const Equation& equation = all.at(condition.bound.function);
  const std::vector<Term> cases = subterms(equation.body, Op::Cases);
  const bool has_phases = std::ranges::any_of(cases, [](const Term& each) { return each.args().size() > 2; });
  const auto answer = [&](const Sequent& facts, const Need& need, bool in_body) -> std::optional<Proof> {
    // With one phase, a wrong turn ends at once in an obligation.
    if (need.kind == Need::Kind::Pruning && !(in_body && has_phases)) return std::nullopt;
    const Sequent plain = without_maxima(facts, maxima);
    if (plain.absurd()) return assumed_again(facts);
    if (need.kind == Need::Kind::Pruning) return find_linear_refutation(plain);
    for (const StepReason& step : steps) {
      if (need.kind != Need::Kind::Claim || step.place != condition.place || step.alternative != condition.alternative)
        continue;
      try {
        return StepProof(condition, maxima, plain, step).of(facts);
      } catch (const WrongReason&) {
        continue;
      }
    }
    return any_refutation(plain);
  };
  return Recorder(answer, Unfold{}).prove(all, condition.bound, {});
}

}  // namespace

Attempt certify(const Context& context, const LoopBounds& bounds) {
  const Claim& claim = bounds.claim.value();
  Certificate certificate;
  for (const std::string& name : with_doubtful_costs(context.system, claim)) {
    Attempt admissible = prove_admissible(context, name);
    if (!admissible.theorem) return admissible;
    certificate.premises.push_back(*admissible.theorem);
  }
  const ProgramConditions conditions = program_conditions(context.system, claim, Maxima::Named);
  for (const ProgramCondition& condition : conditions.list) {
    Attempt step = prove_condition(conditions.system, condition, bounds.steps);
    if (!step.theorem) return step;
    certificate.premises.push_back(*step.theorem);
  }
  return checked(context.system, claim, std::move(certificate));
}

Attempt entry_bound(const System& system, const Theorem& theorem, const std::string& function) {
  std::vector<Term> cases;
  for (const Bound& bound : theorem.claim().bounds) {
    if (bound.function == function) append(cases, {bound.condition, bound.value});
  }
  cases[cases.size() - 2] = truth(true);
  const bool has_phases = cases.size() > 2;
  const Bound bound = bound_on(system.at(function), Relation::AtMost, has_phases ? Term(Op::Cases, cases) : cases[1]);
  if (theorem.claim() == Claim{{bound}}) return {theorem};
  return has_phases ? from_premise(system, bound, theorem) : checked(system, {{bound}}, {.premises = {theorem}});
}

Attempt from_premise(const System& system, const Bound& bound, const Theorem& theorem) {
  const auto answer = [&](const Sequent& facts, const Need& need, bool /*in_body*/) {
    return need.kind == Need::Kind::Pruning ? linear_refutation(facts) : any_refutation(facts);
  };
  return Recorder(answer, Proceed{}).prove(system, bound, {.premises = {theorem}});
}

}  // namespace knaster::loops
