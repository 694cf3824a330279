// The kernel's table of lemmas. Each row has the premises and conclusions of its lemma in library.v, in the same shape.
#include "core/kernel/lemmas.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

using Quantities = std::vector<Quantity>;
using Shapes = Quantities (*)(Branch&, const Quantities&);

struct CoqLemma {
  std::string_view name;
  const char* coq_name;
  Shapes premises;
  Shapes conclusions;
  std::size_t integers = 0;
};

Quantities no_premises(Branch& /*branch*/, const Quantities& /*x*/) { return {}; }
Quantities the_arguments(Branch& /*branch*/, const Quantities& x) { return x; }
Quantities the_rise(Branch& /*branch*/, const Quantities& x) { return {x[1] - x[0]}; }
Quantities first_and_rise(Branch& /*branch*/, const Quantities& x) { return {x[0], x[1] - x[0]}; }
Quantities rise_of_exp(Branch& b, const Quantities& x) { return {b.exp(x[1]) - b.exp(x[0])}; }

Quantity height_above_tangent(Branch& b, const Quantities& x) {
  return x[1] * b.exp(x[2] * b.ln(x[0])) - b.exp(x[2] * b.ln(x[1])) * (x[1] + x[2] * (x[0] - x[1]));
}

const std::vector<CoqLemma>& coq_lemmas() {
  using X = const Quantities&;
  static const std::vector<CoqLemma> table = {
      {"floor", "floor_bounds", no_premises,
       [](Branch& b, X x) -> Quantities {
         const Quantity whole = b.floor(x[0]);
         return {x[0] - whole, whole + 1 - x[0]};
       }},
      {"reciprocal", "reciprocal_facts", the_arguments,
       [](Branch& b, X x) -> Quantities {
         const Quantity inverse = b.inverse(x[0]);
         return {x[0] * inverse - 1, inverse};
       }},
      {"ln of a product", "ln_of_product", the_arguments,
       [](Branch& b, X x) -> Quantities {
         b.learn(product_of(b.show(positive(x[0].poly)), b.show(positive(x[1].poly))));
         return {x[0] * x[1], b.ln(x[0] * x[1]) - b.ln(x[0]) - b.ln(x[1])};
       }},
      {"ln rises", "ln_rises", first_and_rise,
       [](Branch& b, X x) -> Quantities {
         const Parts parts = {{b.show(positive(x[0].poly))}, {b.show(non_negative(x[1].poly - x[0].poly))}};
         b.learn({b.conclude("0 < " + x[1].text, x[1], Fact::Sign::Positive, parts), x[1], Fact::Sign::Positive});
         return {b.ln(x[1]) - b.ln(x[0])};
       }},
      {"ln tangent", "ln_tangent", the_arguments,
       [](Branch& b, X x) -> Quantities { return {x[0] - x[1] - x[1] * (b.ln(x[0]) - b.ln(x[1]))}; }},
      {"exp rises", "exp_rises", the_rise, rise_of_exp},
      {"exp rises strictly", "exp_rises_strictly", the_rise, rise_of_exp},
      {"exp tangent", "exp_tangent", no_premises,
       [](Branch& b, X x) -> Quantities { return {b.exp(x[0]) - b.exp(x[1]) * (1 + x[0] - x[1])}; }},
      {"convex power", "convex_power",
       [](Branch&, X x) -> Quantities {
         return {x[0], x[1], x[2] * (x[2] - 1)};
       },
       [](Branch& b, X x) -> Quantities { return {height_above_tangent(b, x)}; }},
      {"concave power", "concave_power",
       [](Branch&, X x) -> Quantities {
         return {x[0], x[1], x[2] * (1 - x[2])};
       },
       [](Branch& b, X x) -> Quantities { return {-height_above_tangent(b, x)}; }},
      {"cos is bounded", "cos_bounded", no_premises,
       [](Branch& b, X x) -> Quantities {
         return {1 + b.cos(x[0]), 1 - b.cos(x[0])};
       }},
      {"factorial", "factorial_step", [](Branch&, X x) -> Quantities { return {x[0] - 1}; },
       [](Branch& b, X x) -> Quantities { return {b.factorial(x[0]) - x[0] * b.factorial(x[0] - 1)}; }, 1},
      {"factorial rises", "factorial_rises", first_and_rise,
       [](Branch& b, X x) -> Quantities { return {b.factorial(x[1]) - b.factorial(x[0])}; }, 2},
  };
  return table;
}

}  // namespace

void apply_lemma(Branch& branch, const Lemma& step) {
  const LemmaEntry& entry = find_lemma(step.name);
  const std::vector<Fact> conclusions = entry.conclusions(step.args);
  const auto lemma = std::ranges::find(coq_lemmas(), step.name, &CoqLemma::name);
  if (lemma == coq_lemmas().end()) {
    for (const Fact& fact : conclusions) {
      branch.assume({branch.gap(fmt::format("the lemma \"{}\"", step.name)), branch.of(fact.poly), fact.sign});
    }
    return;
  }
  Quantities x;
  std::vector<std::string> arguments;
  for (const Poly& argument : step.args) {
    x.push_back(branch.of(argument));
    arguments.push_back(x.back().text);
  }
  for (std::size_t i = 0; i < lemma->integers; ++i) arguments.push_back(branch.integer(step.args[i]));
  const std::vector<Fact> premises = entry.premises(step.args);
  const Quantities premise_shapes = lemma->premises(branch, x);
  for (std::size_t i = 0; i < premises.size(); ++i)
    arguments.push_back(branch.show(premise_shapes[i], premises[i].sign).proof);
  const Evidence instance = application(lemma->coq_name, arguments);
  const Quantities shapes = lemma->conclusions(branch, x);
  for (std::size_t i = 0; i < conclusions.size(); ++i) {
    const Fact& fact = conclusions[i];
    const Quantity result = branch.of(fact.poly);
    const Parts parts = {{{conjunct(instance, i, conclusions.size()), shapes[i], fact.sign}}};
    branch.assume(
        {branch.conclude(sign_statement(result.text, fact.sign), result, fact.sign, parts), result, fact.sign});
  }
}

}  // namespace knaster::coq
