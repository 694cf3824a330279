// prove and have: a claim and its proof in one command.
#include <fmt/format.h>

#include "repl/commands/table.hpp"
#include "repl/session/session.hpp"

namespace knaster {
namespace {

void propose_silently(Invocation& call) {
  call.require(call.arguments);
  // Reading it here first puts an error in its place in this line.
  (void)parse_claim(call.arguments.in_place(), call.state().scope());
  const std::size_t said = call.reply.body.size();
  call.run(fmt::format("propose {}", call.arguments.text()));
  call.reply.body.resize(said);
}

void run_prove(Invocation& call) {
  propose_silently(call);
  call.run("auto");
}

std::string unused_fact_name(const State& state) {
  for (std::size_t number = 1;; ++number) {
    std::string name = fmt::format("fact{}", number);
    if (state.theorems.find(name) == nullptr) return name;
  }
}

void run_have(Invocation& call) {
  const std::optional<Goal> goal = call.state().goal;
  const Substitution witnesses = call.state().witnesses;
  propose_silently(call);
  call.run("auto");
  const Goal& side = call.goal();
  if (!side.outcome.proved()) {
    call.reply.suggestions.clear();
    throw Unmet(fmt::format("the side statement is {}, so nothing was stored", to_string(side.status())),
                call.arguments.span(), "`propose` it, to work on it by hand");
  }
  call.run("qed " + unused_fact_name(call.state()));
  State& state = call.change();
  state.goal = goal;
  state.witnesses = witnesses;
}

}  // namespace

Area statements_area() {
  return {"Prove",
          {{"prove",
            "prove CLAIM",
            "propose a claim, and run `auto` on it",
            "A claim is a bound, or any statement about integers and reals: an identity, an inequality or a\n"
            "divisibility, with sums, products and calls, under `and`, `or`, `not`, `implies` and `iff`.",
            "prove 1 + 2 + ... + n = n(n+1)/2\n"
            "prove 6 | 7^n - 1\n"
            "expect proved",
            run_prove,
            {},
            false},
           {"have",
            "have CLAIM",
            "prove a side statement, and keep the goal",
            "It is proved as by `auto`, and stored as a theorem that later tactics use unasked. Where `qed`\n"
            "would fail, the command fails and nothing changes.",
            "propose sum(1/k^2 for k in 1..n) < 2 for n >= 1\n"
            "have sum(1/k^2 for k in 1..n) <= 2 - 1/n for n >= 1\n"
            "check\n"
            "expect proved",
            run_have,
            {},
            false}}};
}

}  // namespace knaster
