// The recorded tree holds the whole proof: each refutation follows from the facts on the way to it.
#include <gtest/gtest.h>

#include "tactics/prover/record/record.hpp"
#include "tests/tactics/prover/problem.hpp"

namespace knaster {
namespace {

record::Tree recorded(const std::string& equations, const std::string& claim) {
  const Problem each = problem(equations, claim);
  return record::tree_of(prove(each.context, each.claim).theorem.value(), 0);
}

std::ptrdiff_t count_of(const record::Tree& tree, Event::Kind kind) {
  return std::ranges::count(tree.nodes, kind, &record::Node::kind);
}

TEST(Record, EachRefutationFollowsFromItsAncestors) {
  for (const auto& [equations, claim] : std::vector<std::pair<std::string, std::string>>{
           {"T(n) = 2T(n/2) + n, T(1) = 1", "T(n) <= n*log2(n) + n"},
           {"f(n) = { 1 if n = 0; sum(f(k) for k in 0..n-1)/n + 1 otherwise }", "f(n) <= n + 1"},
           {"f(n) = { 0 if n = 0; f(f(n-1)) + 1 otherwise }", "f(n) = n"}}) {
    const record::Tree tree = recorded(equations, claim);
    EXPECT_GT(count_of(tree, Event::Kind::Hypothesis), 0) << claim;
    for (const record::Obligation& obligation : tree.obligations) {
      Sequent facts;
      const std::vector<std::size_t> path = tree.path_to(obligation.need.place);
      for (std::size_t i = 1; i < path.size(); ++i) {
        const bool denied = i + 1 < path.size() && tree.nodes[path[i + 1]].kind == Event::Kind::Opposite;
        if (!denied) facts.assume(*tree.nodes[path[i]].fact);
      }
      EXPECT_TRUE(facts.is_refuted_by(obligation.proof)) << claim;
    }
  }
}

TEST(Record, NamesTheCallThatTheHypothesisBounds) {
  const record::Tree tree = recorded("T(n) = 2T(n/2) + n, T(1) = 1", "T(n) <= n*log2(n) + n");
  EXPECT_FALSE(tree.obligations.empty());
  const auto use = std::ranges::find(tree.nodes, Event::Kind::Hypothesis, &record::Node::kind);
  ASSERT_NE(use, tree.nodes.end());
  EXPECT_TRUE(use->values.at("n") == Poly(Atom::variable("n")).scaled(ratio(1, 2)).floor());
}

}  // namespace
}  // namespace knaster
