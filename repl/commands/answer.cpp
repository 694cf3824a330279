#include "repl/commands/answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/eval/evaluator.hpp"
#include "core/syntax/printer.hpp"
#include "repl/io/text.hpp"
#include "repl/session/verdict.hpp"
#include "repl/wording/wording.hpp"

namespace knaster {
namespace {

constexpr int kDigitsOfRoot = 6;

// Gives each `root` a letter, so that its definition is written once.
class RootNames {
 public:
  RootNames(const System& system, const Bound& subject) {
    taken_.insert(subject.variables.begin(), subject.variables.end());
    for (const std::string& name : system.names()) taken_.insert(name);
    for (const Variable& each : parameters_of(system, {subject.function}).variables) taken_.insert(each.name);
  }

  Term shortened(const Term& term) {
    for (const Term& raised : subterms(term, Op::Power)) {
      if (raised[1].is(Op::Root)) name_of(raised[1], "p");
    }
    return rewrite(term, [&](const Term& node) { return node.is(Op::Root) ? variable(name_of(node, "r")) : node; });
  }

  Bound shortened(Bound bound) {
    bound.value = shortened(bound.value);
    bound.condition = shortened(bound.condition);
    return bound;
  }

  // ", where r = 1.83929... is root(...)" for those that were named since the last call.
  std::string legend() {
    std::string text;
    for (; told_ < roots_.size(); ++told_) {
      const auto& [root, name] = roots_[told_];
      text += fmt::format("{} {} = {}... is {}", text.empty() ? ", where" : " and", name,
                          Evaluator(System()).precise_value(root).to_string(kDigitsOfRoot), to_string(root));
    }
    return text;
  }

 private:
  std::string name_of(const Term& root, const std::string& letter) {
    for (const auto& [known, name] : roots_) {
      if (known == root) return name;
    }
    std::string name = letter;
    for (int suffix = 1; !taken_.insert(name).second; ++suffix) name = letter + std::to_string(suffix);
    return roots_.emplace_back(root, name).second;
  }

  std::set<std::string> taken_;
  std::vector<std::pair<Term, std::string>> roots_;
  std::size_t told_ = 0;
};

const remark::Growth* growth_in(const Outcome& outcome) {
  for (const Remark& each : outcome.details) {
    if (const auto* growth = each.as<remark::Growth>()) return growth;
  }
  return nullptr;
}

// Such as `2^(0.59*2^n)`.
bool is_tower(const Bound& side) {
  const auto is_exponential = [](const Term& raised) {
    return raised[0].is(Op::Number) && !free_variables(raised[1]).empty();
  };
  return std::ranges::any_of(subterms(side.value, Op::Power), [&](const Term& raised) {
    return is_exponential(raised) && std::ranges::any_of(subterms(raised[1], Op::Power), is_exponential);
  });
}

// An inequation has only the one side.
bool is_order_known(const Summary& summary) {
  return !summary.order.empty() &&
         (summary.order[0].relation != Relation::BigOmega || summary.outcome.claim.is_asymptotic());
}

std::string warning_of(const Summary& summary) {
  const std::vector<Bound>& sides = summary.outcome.claim.bounds;
  if (summary.order.empty() && sides.size() == 2 && std::ranges::all_of(sides, is_tower))
    return "Both bounds are doubly exponential. They are not of one order, since their exponents differ.";
  if (summary.order.size() <= 1 && !summary.exact && !is_order_known(summary))
    return "The solution's order of growth is not known, so a bound may be far from it.";
  if (summary.order.size() == 2 && summary.order[0].relation != summary.order[1].relation)
    return "The two orders differ, so at least one bound is far from the solution.";
  if (summary.lower_is_loose && summary.upper_is_loose) return "Neither bound is shown to be of that order.";
  if (summary.lower_is_loose || summary.upper_is_loose)
    return fmt::format("The {} bound is not of that order.", summary.lower_is_loose ? "lower" : "upper");
  return summary.rounds_root && !summary.exact ? "In the bounds, the root is rounded outwards." : "";
}

}  // namespace

void give_answer(Invocation& call, const Summary& summary) {
  const std::size_t before = call.reply.body.size();
  call.apply(summary.outcome);
  const Outcome& outcome = call.goal().outcome;
  if (!outcome.proved() || outcome.claim != summary.outcome.claim) return;
  call.reply.body.resize(before);
  const auto add_sentence = [&](const std::string& text) {
    const std::string lines = indented(text, "  ");
    if (!text.empty()) call.say(text.ends_with('.') ? wrapped(lines, static_cast<std::size_t>(call.width())) : lines);
  };

  // The session withholds an order that an O or a Theta in the equation puts in doubt.
  const remark::Growth* growth = growth_in(outcome);
  const bool has_order = !summary.order.empty() && growth != nullptr && (growth->lower || growth->upper);
  const bool leads_with_order = has_order && !summary.exact;
  RootNames names(call.state().system, outcome.claim.bounds[0]);
  std::vector<Bound> lead = leads_with_order ? summary.order : outcome.claim.bounds;
  for (Bound& bound : lead) bound = names.shortened(bound);
  const bool by_cases = leads_with_order && !lead[0].condition.is(Op::True);
  Paragraph first = headline(outcome.status(), by_cases ? Claim{{lead[0]}} : Claim{lead}, outcome.given);
  for (std::size_t i = 1; by_cases && i < lead.size(); ++i) first.text += "\n    and " + to_string(lead[i]);
  first.text += names.legend();
  call.reply.body.push_back(first);

  if (outcome.status() == Status::Conditional) {
    add_sentence(fmt::format("It holds if {} terminates, which was assumed.", *outcome.theorem->assumptions().begin()));
  }
  if (leads_with_order && !outcome.claim.is_asymptotic()) {
    for (const Bound& side : outcome.claim.bounds) {
      const std::string text = to_string(names.shortened(side));
      add_sentence(text + names.legend());
    }
  }
  if (by_cases && lead.size() > 1) add_sentence("These are the cases of the master theorem (Akra and Bazzi).");
  for (Remark each : outcome.details) {
    if (by_cases && lead.size() > 1 && each.as<remark::MasterCase>() != nullptr) continue;
    if (const auto* orders = each.as<remark::Growth>()) {
      if (leads_with_order) continue;
      remark::Growth shown = *orders;
      for (std::optional<Term>* order : {&shown.lower, &shown.upper}) {
        if (*order) *order = names.shortened(**order);
      }
      each = shown;
    }
    for (std::string sentence : wording::sentences({each})) {
      if (const std::string legend = names.legend(); !legend.empty()) sentence.replace(sentence.size() - 1, 1, legend);
      add_sentence(sentence);
    }
  }
  if (has_order || summary.order.empty()) add_sentence(warning_of(summary));
}

}  // namespace knaster
