#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

using KoatFile = InScratch;

void put_program(const std::string& rules) {
  put_file("p.koat", "(GOAL COMPLEXITY)\n(STARTTERM (FUNCTIONSYMBOLS s))\n(VAR x y)\n(RULES\n" + rules + "\n)\n");
}

Reply solved_program(const std::string& rules) {
  put_program(rules);
  Session session{all_commands()};
  return run_commands(session, "load p.koat\nsolve");
}

TEST_F(KoatFile, HasItsComplexityInJson) {
  EXPECT_TRUE(has(render_json(solved_program("s(x) -> e(x)")), R"j("complexity":"WORST_CASE(?, O(1))")j"));
  EXPECT_EQ(solved_program("s(x) -> s(x - 1) :|: x > 0\ns(x) -> s(x + 1) :|: x < 0").complexity,
            "WORST_CASE(?, O(n^1))");
  const Reply endless = solved_program("s(x) -> spin(x)\nspin(x) -> spin(x + 1) :|: x > 0");
  EXPECT_EQ(endless.complexity, "MAYBE");
  EXPECT_TRUE(has(text_of(endless), "the loop at spin"));
}

TEST_F(KoatFile, HasItsMistakeAtItsLine) {
  const Reply reply = solved_program("s(x) -> e(x)\ns(x) => e(x)");
  EXPECT_EQ(reply.error.value().position().first, 6);
}

TEST_F(KoatFile, CanBeExplainedRepairedAndSaved) {
  put_program("s(x) -> f(x)\nf(x) -> f(y) :|: 0 <= y && y < x");
  ASSERT_TRUE(succeeds("load p.koat\nsolve\nexplain\nqed\npropose s(x) <= x\nrepair\nqed\nsave p.kn"));
  EXPECT_TRUE(succeeds(get_file("p.kn")));
}

}  // namespace
}  // namespace knaster
