// Proofs in scripts: `import`, --strict, --keep-going, and the scripts of the first release.
#include <nlohmann/json.hpp>

#include "repl/io/text.hpp"
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

using Development = InScratch;

constexpr const char* kLemma = "load hanoi\npropose H(n) = 2^n - 1\ncheck\nqed moves\n";

nlohmann::json last_object(const Finished& finished) {
  return nlohmann::json::parse(split_lines(finished.output).back());
}

TEST_F(Development, AFileIsImportedOnceByWhateverName) {
  put_file("base.kn", "let count = count + 1\n");
  put_file("parts/left.kn", "import ../base.kn\n");
  EXPECT_TRUE(succeeds("let count = 0\nimport parts/left.kn\nimport base\nimport ./base.kn\nexpect count = 1"));
  EXPECT_TRUE(succeeds("let count = 0\nimport base.kn\nundo\nimport base.kn\nload base.kn\nexpect count = 2"));
}

TEST_F(Development, AFileOnTheCommandLineCountsAsImported) {
  put_file("base.kn", "eval 1\n");
  put_file("top.kn", "import base\neval 2\n");
  EXPECT_EQ(run_shell("knaster base.kn top.kn").output, "1\nbase is imported already\n2\n");
  EXPECT_EQ(run_shell("knaster top.kn base.kn").output, "1\n2\n");
  EXPECT_EQ(run_shell("knaster base.kn base.kn").output, "1\n1\n");
}

TEST_F(Development, StrictFailsIfQuitSkipsAScript) {
  put_file("first.kn", "quit\n");
  put_file("second.kn", "prove 1 = 2\nqed\n");
  EXPECT_EQ(run_shell("knaster first.kn second.kn").status, 0);
  const Finished strict = run_shell("knaster --strict first.kn second.kn");
  EXPECT_EQ(strict.status, 1);
  EXPECT_TRUE(has(strict.errors, "`quit` ended the run before second.kn"));
}

TEST_F(Development, ASavedScriptKeepsWhatItExpected) {
  ASSERT_TRUE(succeeds("load hanoi\nprove H(n) <= n\nexpect refuted\nprove H(n) >= 0\nqed\nsave kept.kn"));
  EXPECT_EQ(run_shell("knaster --strict kept.kn").status, 0) << get_file("kept.kn");
}

TEST_F(Development, AStoredTheoremExcusesNoWrongRank) {
  EXPECT_TRUE(succeeds("load hanoi\nprove H(n) >= 0\nqed\nterminates H by -n\nexpect unknown"));
}

TEST_F(Development, FilesMayImportEachOther) {
  put_file("a.kn", "import b.kn\neval 1\n");
  put_file("b.kn", "import a.kn\neval 2\n");
  EXPECT_EQ(run_shell("knaster a.kn").output, "a.kn is imported already\n2\n1\n");
}

TEST_F(Development, AnUnknownMayStillBeCalledImport) {
  EXPECT_TRUE(succeeds("import(n) = 2*n\nexpect import(4) = 8"));
  EXPECT_TRUE(succeeds("let import = 3\nimport + 1"));
}

TEST_F(Development, AFailureInsideLoadShowsItsCounterexampleAndPlace) {
  put_file("outer.kn", "set effort 77\nload inner.kn\n");
  put_file("inner.kn", "load hanoi\npropose H(n) <= n^3\ncheck\nqed\n");
  Session session{all_commands()};
  const Reply reply = run_commands(session, "load outer.kn");
  EXPECT_TRUE(has(text_of(reply), "false at n = 10"));
  EXPECT_TRUE(has(text_of(reply), "inner.kn:4:1: failed:"));
  EXPECT_EQ(reply.replies.back().replies.back().counterexample, (NamedPoint{{"n", "10"}}));
  EXPECT_EQ(session.settings.effort, Settings{}.effort);
}

TEST_F(Development, JsonHasTheRepliesOfAFileAndTheNameOfATheorem) {
  put_file("lemma.kn", kLemma);
  nlohmann::json replies = last_object(run_shell("knaster --json -e 'import lemma.kn'"))["replies"];
  ASSERT_EQ(replies.size(), 4U);
  EXPECT_EQ(replies[2]["status"], "proved");
  EXPECT_EQ(replies[3]["theorem"], "moves");
  EXPECT_EQ(replies[3]["line"], 4);
  EXPECT_EQ(last_object(run_shell("knaster --json -e 'import lemma.kn' 'import lemma.kn'"))["replies"],
            nlohmann::json::array());
}

TEST_F(Development, StrictFindsWhatAPlainRunPassesOver) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"propose H(n) <= n\ncheck\npropose H(n) >= 0\ncheck", "5:1: failed: the goal is left refuted"},
      {"propose H(n) <= n\nsolve", "5:1: failed: the goal is left open"},
      {"propose H(n) <= n\nabort", "5:1: failed: the goal is left open"},
      {"load collatz\nassume terminates\npropose C(n) >= 0\ncheck\nqed c", "9:1: failed: c is conditional"},
      {"T(n) = T(n-1) + 1\npropose T(n) <= n + 1\ncheck\nqed t", "8:1: failed: t holds only given T(0) = 1"},
      {"equation H(n) = n", "5:1: failed: this drops 1 theorem: moves"},
      {"propose H(n) >= 0\ncheck\nqed moves", "7:1: failed: the name moves is used again"},
      {"equation g(n) = 1 + h(n)", "5:21: failed: g calls h, which is never defined"}};
  put_file("main.kn", "import dev.kn\n");
  for (const auto& [script, fault] : faults) {
    put_file("dev.kn", kLemma + script);
    EXPECT_EQ(run_shell("knaster dev.kn").status, 0) << script;
    for (const std::string file : {"dev.kn", "main.kn"}) {
      const Finished finished = run_shell("knaster --strict " + file);
      EXPECT_EQ(finished.status, 1) << script;
      EXPECT_TRUE(has(finished.errors, "dev.kn:" + fault));
    }
  }
}

TEST_F(Development, StrictPassesASoundOne) {
  put_file("dev.kn", std::string(kLemma) + kLemma +
                         "propose H(n) <= n\ncheck\nexpect refuted\n"
                         "equation g(n) = h(n)\nequation h(n) = { 0 if n = 0; h(n-1) + 2 otherwise }\n"
                         "propose h(n) <= ?a*n\nfit\nqed\npropose h(n) <= 2*n - 1\ncheck\nrepair\nqed\n");
  const Finished finished = run_shell("knaster --strict dev.kn");
  EXPECT_EQ(finished.status, 0) << finished.errors;
}

TEST_F(Development, KeepGoingListsEveryTheoremAndFailure) {
  put_file("base.kn", "load hanoi\npropose H(n) <= n\ncheck\nqed small\npropose H(n) >= 0\ncheck\nqed positive\n");
  put_file("main.kn", "import base.kn\npropose H(n) >= (n\nqed typo\npropose H(n) = 2^n - 1\ncheck\nqed moves\n");
  const Finished finished = run_shell("knaster --keep-going main.kn");
  EXPECT_EQ(finished.status, 2);
  EXPECT_TRUE(has(finished.output,
                  "base.kn:4  failed       the goal is refuted, not proved: H(n) <= n\n"
                  "base.kn:7  proved       positive: H(n) >= 0\n"
                  "main.kn:2  failed       this `(` is never closed\n"
                  "main.kn:3  failed       there is no goal to store\n"
                  "main.kn:6  proved       moves: H(n) = 2^n - 1\n"
                  "2 theorems, 3 failures\n"));
  EXPECT_TRUE(finished.errors.starts_with("base.kn:4:1: failed:"));
  EXPECT_EQ(run_shell("knaster --keep-going base.kn").status, 1);
  nlohmann::json summary = last_object(run_shell("knaster --keep-going --json main.kn"));
  EXPECT_EQ(summary["ok"], false);
  EXPECT_EQ(summary["theorems"][1]["theorem"], "moves");
  EXPECT_EQ(summary["failures"][0]["file"], "base.kn");
}

TEST_F(Development, TheLastGoalIsReportedWhereItWasSet) {
  put_file("open.kn", "load hanoi\npropose H(n) <= n\ncheck\n");
  EXPECT_TRUE(run_shell("knaster open.kn").errors.starts_with("open.kn:2:1: failed: the last goal is refuted"));
}

// These files work with version 0.1.0, and are never to be changed.
TEST_F(Development, WorkOfTheFirstReleaseStillRuns) {
  std::filesystem::copy(kSourceDirectory / "tests/repl/version-0.1", ".");
  for (const std::string arguments : {"notation.kn", "proofs.kn", "saved.kn", "--grade sheet.md hand-in.kn"}) {
    const Finished finished = run_shell("knaster " + arguments);
    EXPECT_EQ(finished.status, 0) << arguments << '\n' << finished.errors;
  }
}

}  // namespace
}  // namespace knaster
