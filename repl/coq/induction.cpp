// The induction rule: all the bounds of a claim together, by well-founded induction on their ranks.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

const Claim& no_claim() {
  static const Claim claim;
  return claim;
}

const Certificate& no_certificate() {
  static const Certificate certificate;
  return certificate;
}

}  // namespace

Follower::Follower(Development& development, const System& system, const Theorem& theorem,
                   std::vector<const ProvedTheorem*> premises, IntegerUnknowns integers)
    : development_(development),
      system_(system),
      claim_(theorem.claim()),
      certificate_(theorem.certificate()),
      premises_(std::move(premises)),
      integers_(std::move(integers)),
      parameters_(parameters_of(system, claim_.functions())),
      integer_valued_(system, claim_.functions()) {
  for (std::size_t i = 0; i < premises_.size(); ++i) {
    const std::vector<Bound>& bounds = certificate_.premises[i].claim().bounds;
    for (std::size_t j = 0; j < bounds.size(); ++j) {
      if (premises_[i] == nullptr && !bounds[j].is_asymptotic())
        throw Unsupported("a bound that is cited with an order");
      given_[bounds[j].function].push_back(
          {&bounds[j], premises_[i] == nullptr ? std::nullopt : premises_[i]->parts[j]});
    }
  }
}

Follower::Follower(Development& development, const System& system)
    : development_(development),
      system_(system),
      claim_(no_claim()),
      certificate_(no_certificate()),
      searching_(true),
      evaluating_(true) {}

void Follower::prove(Branch branch, const std::vector<Aim>& aims) {
  aims_ = aims;
  Names& names = branch.names();
  if (!claim_.proposition) choose_ranks();
  const auto rank_of = [&](const Aim& aim) {
    if (claim_.proposition) return rank_text(certificate_.rank, {});
    const Bound& bound = claim_.bounds[aim.part];
    Quantities point;
    for (const std::string& name : bound.variables) point.push_back(branch.of(Atom::variable(name)));
    return rank_text(ranks_.at(bound.function), frame_of(system_.at(bound.function).variables, point));
  };
  const std::string rank = names.new_variable();
  std::vector<std::string> statements;
  for (const Aim& aim : aims) {
    statements.push_back(grouped(development_.text(aim.form, false, fmt::format("{} = {} -> ", rank, rank_of(aim)))));
  }
  std::string order = "none_founded";
  for (std::size_t i = claim_.proposition ? certificate_.rank.size() : ranks_.begin()->second.size(); i > 0; --i) {
    order = application("lex_founded", {order});
  }

  Branch step = branch;
  const Evidence at_each_rank = step.digress(fmt::format("forall {}, {}", rank, fmt::join(statements, " /\\ ")));
  hypothesis_ = names.new_hypothesis();
  step.write(fmt::format("intro {0}. induction {0} as [{0} {1}] using (well_founded_ind {2}).", rank, hypothesis_,
                         grouped(order)));
  std::vector<Evidence> steps;
  std::vector<Evidence> conclusions;
  for (std::size_t i = 0; i < aims.size(); ++i) {
    Path path(step);
    steps.push_back(path.digress(statements[i]));
    if (claim_.proposition) {
      prove_proposition(std::move(path), aims[i]);
    } else if (certificate_.parts.empty()) {
      prove_from_proposition(std::move(path), aims[i]);
    } else {
      prove_step(std::move(path), aims[i]);
    }
    std::vector<std::string> point;
    for (const Variable& each : aims[i].form.variables) point.push_back(names.variable(each.name));
    const Evidence one =
        instance(conjunct(application(at_each_rank, {rank_of(aims[i])}), i, aims.size()), point, {"eq_refl"}, {});
    conclusions.push_back(point.empty() ? one : fmt::format("fun {} : R => {}", fmt::join(point, " "), one));
  }
  step.finish(together(steps));
  branch.finish(together(conclusions));
}

// Returns the hypotheses of the form's conditions. A variable that is cut is left to stand for its quotient.
std::vector<Evidence> Follower::introduce(Path& path, const Form& form, const std::set<std::string>& cut,
                                          Frame& frame) {
  Names& names = path.names();
  std::vector<std::string> patterns;
  std::vector<Evidence> hypotheses;
  for (const auto& [name, integer] : form.variables) {
    const Atom atom = Atom::variable(cut.contains(name) ? name + "#cut" : name, integer);
    patterns.push_back(names.variable(name));
    path.name_variable(atom.name(), patterns.back());
    path.scope.emplace(name, Atom::variable(name, integer));
    frame.values.emplace(name, path.of(atom));
    if (!integer) continue;
    hypotheses.push_back(names.new_hypothesis());
    path.learn_integer(path.of(atom), hypotheses.back());
  }
  std::vector<Evidence> conditions;
  while (conditions.size() < form.conditions.size()) conditions.push_back(names.new_hypothesis());
  patterns.emplace_back("->");
  append(patterns, hypotheses);
  append(patterns, conditions);
  path.write(fmt::format("intros {}.", fmt::join(patterns, " ")));
  for (const auto& [name, integer] : parameters_.variables) path.scope.emplace(name, Atom::variable(name, integer));
  return conditions;
}

Follower::Paths Follower::with_allowed_parameters(Path path) {
  std::vector<Evidence> allowed;
  for (const std::string& name : system_.reachable(claim_.functions())) {
    const std::vector<Term> requirements = requirements_of(system_.at(name));
    for (std::size_t i = 0; i < requirements.size(); ++i) {
      allowed.push_back(
          path.exact(text(requirements[i], {}), conjunct(path.names().solves(name), i, requirements.size() + 1)));
      if (requirements[i].is(Op::IsInteger) && requirements[i][0].is(Op::Variable)) {
        path.learn_integer(path.of(path.scope.at(requirements[i][0].name())), allowed.back());
      }
    }
  }
  const Evidence proof = path.logically(text(parameters_.allowed, {}), allowed);
  return grant(std::move(path), parameters_.allowed, {.granted = true}, proof);
}

void Follower::prove_step(Path path, const Aim& aim) {
  const Bound& bound = claim_.bounds[aim.part];
  const Certificate::Part& part = certificate_.parts.at(aim.part);
  const bool ends = std::ranges::any_of(given_[bound.function], [](const Cited& cited) {
    return !cited.bound->is_asymptotic() && cited.bound->region().is(Op::True);
  });
  current_ = !certificate_.ranks.empty() || ends ? &bound : nullptr;
  summands_.clear();
  indices_ = 0;
  unread_ = part.advice;
  Frame frame;
  std::vector<Evidence> hypotheses = introduce(path, aim.form, {}, frame);
  Term region = bound.extent(system_);
  if (part.evaluated) {
    const Term member = membership(*part.evaluated, bound.variables);
    Path in_set = path;
    const auto [yes, no] = Branch::part(in_set, path, application("classic", {text(member, frame)}));
    hypotheses.push_back(yes);
    prove_on_set(std::move(in_set), aim, *part.evaluated, hypotheses);
    hypotheses.back() = no;
    region = Term(Op::And, {region, Term(Op::Not, {member})});
  }
  const Evidence in_region = path.logically(text(region, frame), hypotheses);
  Paths paths;
  for (Path& each : with_allowed_parameters(std::move(path)))
    append(paths, inside(std::move(each), region, frame, in_region));
  Quantities point;
  for (const std::string& name : bound.variables) point.push_back(frame.values.at(name));
  const Term subject = bound.subject();
  const auto conclude = [&](Path& last, const Quantity& left, const Evidence& proof) {
    last.finish(aim.integer ? together({proof, last.integer(left)}) : proof);
  };
  for (Path& start : paths) {
    for (auto& [each, left] : walk_call(std::move(start), subject, point, frame, true)) {
      if (bound.relation == Relation::Defined) {
        conclude(each, left, "eq_refl");
        continue;
      }
      for (auto& [last, right] : walk(std::move(each), bound.value, frame)) {
        const Known wanted = relation_known("", left, bound.relation, right);
        require(last, wanted.fact(), bound.statement(), false);
        conclude(last, left, last.show(text(bound.statement(), frame), wanted.quantity, wanted.sign));
      }
    }
  }
}

// Each premise is the proposition that its bound says.
void Follower::prove_from_proposition(Path path, const Aim& aim) {
  const Bound& bound = claim_.bounds[aim.part];
  const ProvedTheorem* premise = aim.part < premises_.size() ? premises_[aim.part] : nullptr;
  Frame frame;
  std::vector<Evidence> hypotheses = introduce(path, aim.form, {}, frame);
  Quantities point;
  for (const std::string& name : bound.variables) point.push_back(frame.values.at(name));
  if (premise != nullptr && premise->theorem.claim().proposition == proposition_of(system_, bound)) {
    hypotheses = {path.logically(text(bound.extent(system_), frame), hypotheses)};
  } else if (premise == nullptr || premise->theorem.claim() != Claim{{bound}}) {
    throw Unsupported("a rule of the kernel other than induction");
  }
  const Citation& citation = premise->parts.front().value();
  const Evidence proof = cite(path, citation.proof, point, {}, hypotheses, false);
  path.finish(citation.has_integer ? application("proj1", {proof}) : proof);
}

}  // namespace knaster::coq
