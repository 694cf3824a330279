// No mark without the proof, and no proof without its mark.
#include <fmt/core.h>

#include "repl/io/text.hpp"
#include "repl/tutorial/sitting.hpp"
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

constexpr const char* kMergeSort = "T(n) = 2T(n/2) + n, T(1) = 1";
constexpr const char* kTwoVariables = "equation P(n, k) = { 1 if n = 0; P(n-1, k) + k + 1 otherwise }";

std::string block(std::string_view kind, std::string_view text) { return fmt::format("```{}\n{}\n```\n", kind, text); }

class Marking : public InScratch {
 protected:
  // How many exercises the commands solve, at the prompt.
  static std::size_t solved(const std::string& sheet, std::string_view commands) {
    put_file("sheet.md", "# Sheet\n" + sheet);
    Session session{all_commands()};
    const Reply opened = run_commands(session, "tutorial sheet.md");
    EXPECT_TRUE(opened.ok()) << text_of(opened);
    for (const Statement& statement : split_script(commands)) EXPECT_FALSE(session.execute(statement).internal);
    return opened.ok() ? session.state().sitting->solved : 0;
  }
};

TEST_F(Marking, AnOrderIsEarnedByWhatImpliesItAndNothingElse) {
  struct Case {
    const char* equation;
    const char* wanted;
    const char* proved;
    std::size_t marks;
  };
  const std::vector<Case> cases = {
      {kMergeSort, "T(n) = O(n log n)", "T(n) <= 2*n*log2(n) for n >= 2", 1},
      {kMergeSort, "T(n) = O(n^2)", "T(n) = O(n log n)", 1},
      {kMergeSort, "T(n) = Omega(n)", "T(n) >= n/2", 1},
      {"load hanoi", "H(n) = Theta(2^n)", "H(n) = 2^n - 1", 1},
      {kTwoVariables, "P(n, 2) = O(n)", "P(n, 2) <= 3*n + 1", 1},
      {kMergeSort, "T(n) = O(n log n)", "T(n) <= n^2", 0},
      {kMergeSort, "T(n) = O(n log n)", "T(n) <= 100*n for n <= 100", 0},
      {kMergeSort, "T(n) = Theta(n log n)", "T(n) <= n*log2(n) + n", 0},
      {kTwoVariables, "P(n, 2) = O(n)", "P(n, 2) = O(2^n)", 0},
      {"equation f(n) = { 0 if n = 0; f(n-1) - n otherwise }", "f(n) = O(n)", "f(n) <= 0", 0}};
  for (const Case& each : cases) {
    const std::string proof = fmt::format("propose {}\nauto\n", each.proved);
    ASSERT_TRUE(succeeds(fmt::format("{}\n{}", each.equation, proof)));
    EXPECT_EQ(solved(block("knaster", each.equation) + block("exercise", fmt::format("prove: {}", each.wanted)), proof),
              each.marks)
        << each.proved << " for " << each.wanted;
  }
}

TEST_F(Marking, ASheetThatRequiresCalcTakesOnlyThePupilsOwnStep) {
  const std::string sheet =
      block("knaster", "f(n) = f(n-1) + 2, f(0) = 0") + block("exercise", "prove: f(n) <= 3*n\nuse: calc");
  const std::string goal = "propose f(n) <= 3n\n";
  const std::string chain = "calc f(n) = f(n-1) + 2 <= 3(n-1) + 2 <= 3n\n";
  EXPECT_EQ(solved(sheet, goal + chain), 1U);
  EXPECT_EQ(solved(sheet, goal + "check\n" + chain), 1U);
  for (const char* evasion : {"check", "check\ncalc", "check\ncalc f(n) = 7", "check\nqed\ncalc f(n) <= 3n",
                              "have f(n) = 2n\ncalc f(n) = 2n <= 3n"})
    EXPECT_EQ(solved(sheet, goal + evasion), 0U) << evasion;
  put_file("slip.kn", goal + "calc f(n) = f(n-1) + 2 <= 3n + 2 <= 3n\n");
  EXPECT_TRUE(has(run_shell("knaster --grade sheet.md --csv slip.kn").output, "link 3 is false"));
}

TEST_F(Marking, ASheetIsReadWithItsOwnNames) {
  const std::string first = block("knaster", kMergeSort) + block("exercise", "use: table");
  const std::string own_theta = "equation Theta(n) = T(n) for n >= 1\n";
  const std::string proof = "propose T(n) = Theta(n)\nauto\n";
  EXPECT_EQ(solved(first + block("exercise", "prove: T(n) = Theta(n)"), "table T\n" + own_theta + proof), 1U);
  EXPECT_EQ(solved(first + block("exercise", "prove: T(n) = Theta(n)"), own_theta + "table T\n" + proof), 1U);
  const std::string later = block("knaster", "U(n) = U(n-1) + c, U(0) = 0") + block("exercise", "prove: U(n) <= 0");
  EXPECT_EQ(solved(first + later, "let c = 0\ntable\npropose U(n) <= 0\ncheck"), 1U);
}

TEST_F(Marking, ThePupilsOwnNamesOutliveADemonstration) {
  const std::string sheet =
      block("exercise", "use: show") + block("knaster", "load hanoi") + block("exercise", "use: explain");
  EXPECT_EQ(solved(sheet, "f(n) = f(n-1) + 1, f(0) = 0\npropose f(n) = n\ncheck\nqed mine\nshow\nexplain mine"), 2U);
}

TEST_F(Marking, AnUnknownThatThePupilDefinesMustBeWholeAndThenStays) {
  const std::string sheet =
      block("exercise", "expect: L(0) = 1 and L(3) = 8") + block("exercise", "prove: L(n) <= 2^n");
  const std::string proof = "propose L(n) <= 2^n\ncheck\n";
  EXPECT_EQ(solved(sheet, "L(n) = 2L(n-1), L(0) = 1\n" + proof), 2U);
  EXPECT_EQ(solved(sheet, "L(n) = 2L(n-1), L(0) = 1\nequation L(n) = 0\n" + proof), 1U);
  EXPECT_EQ(solved(sheet, "L(n) = 2L(n-1)\n" + proof), 1U) << "L(0) = 1 is only given";
  EXPECT_EQ(solved(block("knaster", "L(n) = 2L(n-1)") + block("exercise", "prove: L(n) <= 2^n"), proof), 1U);
}

TEST_F(Marking, TheTacticThatIsAskedForMustSucceedByItself) {
  const std::string sheet = block("knaster", "load hanoi") + block("exercise", "prove: H(n) <= 2^n\nuse: check");
  EXPECT_EQ(solved(sheet, "propose H(n) <= 2^n\nauto\ncheck"), 0U);
  EXPECT_EQ(solved(sheet, "propose H(n) <= 2^n - 1\ncheck"), 1U);
}

TEST_F(Marking, AModelAnswerOrAForbiddenTacticEarnsNoLaterMark) {
  const std::string sheet = block("knaster", "load hanoi") +
                            block("exercise", "prove: H(n) >= 0\nanswer: propose H(n) = 2^n - 1\nanswer: check") +
                            block("exercise", "prove: H(n) <= 2^n\nforbid: solve");
  EXPECT_EQ(solved(sheet, "tutorial skip\neval 1"), 0U);
  EXPECT_EQ(solved(sheet, "solve\neval 1"), 1U);
}

TEST_F(Marking, AnExerciseIsFoundInAnyFence) {
  for (const std::string sheet :
       {"1. Task.\n\n   ```exercise\n   use: eval\n   ```\n", "- a\n  - b\n\n\t```exercise\n\tuse: eval\n\t```\n",
        "> Task.\n> ```exercise\n> use: eval\n> ```\n", "~~~ exercise\nuse: eval\n~~~\n",
        "````Exercise title=\"One\"\nuse: eval\n`````\n", "<!--\n```exercise\nuse: eval\n```\n-->\n",
        "````text\n```exercise\nuse: table\n```\n````\n```exercise\n  use: eval\n  hint: one\n    two\n```\n"}) {
    EXPECT_EQ(solved(sheet, "eval 1"), 1U) << sheet;
  }
}

TEST_F(Marking, ASheetWithoutExercisesCannotBeGradedBy) {
  put_file("sheet.md", "Title\n=====\n\n    ```exercise\n    use: eval\n    ```\n");
  put_file("work.kn", "eval 1\n");
  const Finished finished = run_shell("knaster --grade sheet.md work.kn");
  EXPECT_EQ(finished.status, 2);
  EXPECT_TRUE(has(finished.errors, "sheet.md:4:1: warning: this `exercise` block is indented"));
  EXPECT_TRUE(has(finished.errors, "no exercise to grade"));
}

class Grading : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    put_file("sheet.md", "# Sheet\n" + block("rules", "forbid: load\neffort: 500") + block("knaster", "load hanoi") +
                             block("exercise", "goal: H(n) <= n^3\nexpect: refuted") +
                             block("exercise", "expect: L(0) = 2 and L(5) = 7") +
                             block("knaster", "f(n) = f(n-1) + 6, f(0) = 0\npropose f(n) <= n^2 + 9") +
                             block("exercise", "prove: f(n) <= n^2 + 9\nforbid: auto"));
  }

  // The row without its file's name.
  static std::string row(const std::string& hand_in) {
    put_file("work.kn", hand_in);
    return split_lines(run_shell("knaster --grade sheet.md --csv work.kn").output)
        .at(1)
        .substr(std::size("\"work.kn\""));
  }

  const std::vector<std::string> answers = {"propose H(n) <= n^3\ncheck\n", "L(n) = L(n-1) + 1, L(0) = 2\n",
                                            "hybrid\n"};
};

TEST_F(Grading, AnswersCountInAnyOrder) {
  std::vector<std::size_t> order = {0, 1, 2};
  do {
    EXPECT_EQ(row(answers[order[0]] + answers[order[1]] + answers[order[2]]), "3,3,1,1,1,,,");
  } while (std::ranges::next_permutation(order).found);
}

TEST_F(Grading, AMistakeCostsOnlyItsOwnMarkAndGetsFeedback) {
  EXPECT_EQ(row("propose H(n) <= n^2\ncheck\n" + answers[1] + answers[2]),
            "2,3,0,1,1,\"line 2: `H(n) <= n^2` is refuted; the goal should be H(n) <= n^3\",,");
  EXPECT_EQ(row("propose H(n) <= (n^3\ncheck\n" + answers[1] + answers[2]),
            "2,3,0,1,1,\"no answer was found; line 1 failed: this `(` is never closed\",,");
  EXPECT_EQ(row(answers[0] + "L(n) = L(n-1) + 2, L(0) = 2\n" + answers[2]),
            "2,3,1,0,1,,\"line 3: the exercise expects `L(0) = 2 and L(5) = 7`\",");
  EXPECT_EQ(row(answers[0] + answers[1] + "auto\n"),
            "2,3,1,1,0,,,\"line 4: this exercise is to be done without `auto`\"");
}

TEST_F(Grading, ATacticForAnotherGoalDoesNotSolveTheSheets) {
  EXPECT_TRUE(row("propose H(n) <= n^2\nhybrid\n").starts_with("0,3,"));
}

TEST_F(Grading, OneCommandAnswersOneExercise) {
  put_file("sheet.md", "# Sheet\n" + block("knaster", "load hanoi") + block("exercise", "prove: H(n) >= 0") +
                           block("exercise", "prove: H(n) = 2^n - 1"));
  EXPECT_TRUE(row("propose H(n) = 2^n - 1\ncheck\n").starts_with("1,2,"));
  EXPECT_EQ(row("propose H(n) = 2^n - 1\ncheck\npropose H(n) >= 0\ncheck\n"), "2,2,1,1,,");
}

TEST_F(Grading, ASheetCanForbidFilesAndCapTheEffort) {
  put_file("friend.kn", answers[0] + answers[1] + answers[2]);
  EXPECT_TRUE(row("load friend.kn\nimport friend.kn\n").starts_with("0,3,"));
  EXPECT_TRUE(has(row("set effort 100000000\neval sum(k % 7 for k in 1..10^15)\n"), "this lesson's limit is 500"));
}

TEST_F(Grading, TheTableHasARowForEachFileAndHoldsNoFormula) {
  put_file("=a,\"b.kn", answers[1]);
  const Finished finished = run_shell("knaster --grade sheet.md --csv =*.kn missing.kn");
  const std::vector<std::string> rows = split_lines(finished.output);
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[0], "file,solved,out of,exercise 1,exercise 2,exercise 3,feedback 1,feedback 2,feedback 3");
  EXPECT_TRUE(rows[1].starts_with("\"'=a,\"\"b.kn\",1,3,0,1,0,")) << rows[1];
  EXPECT_TRUE(has(rows[2], "cannot read missing.kn"));
  EXPECT_EQ(finished.status, 2);
}

}  // namespace
}  // namespace knaster
