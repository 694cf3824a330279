// A cost analyser's last stage: it has turned a loop into an equation, and asks whether some budgets hold.
#include <iostream>
#include <knaster/knaster.hpp>

int main() {
  knaster::api::Prover prover;
  const knaster::api::Answer defined = prover.run("cost(n) = { 0 if n = 0; cost(n-1) + 2*n + 3 otherwise }");
  if (!defined.ok) {
    std::cerr << defined.error << '\n';
    return 1;
  }
  for (const std::string budget : {"5*n^2", "100*n"}) {
    const knaster::api::Answer answer = prover.run("propose cost(n) <= " + budget + "\nauto");
    std::cout << answer.claim << ": " << answer.status;
    for (const auto& [variable, value] : answer.counterexample) std::cout << " at " << variable << " = " << value;
    std::cout << '\n';
  }
}
