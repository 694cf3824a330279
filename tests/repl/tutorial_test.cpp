// Lessons: marking, progress and grading.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "repl/io/bundle.hpp"
#include "repl/tutorial/course.hpp"
#include "repl/tutorial/sitting.hpp"
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

constexpr const char* kSheet = R"(# Sheet

```knaster
equation f(n) = { 0 if n = 0; f(n-1) + 2 otherwise }
let budget = 3
```

Bound f from above.

```exercise
prove: f(n) <= budget*n
forbid: solve
hint: First nudge.
hint: Second nudge.
answer: propose f(n) <= 3*n
answer: check
```

Refute f(n) <= n.

```exercise
goal: f(n) <= n
expect: refuted
```
)";
constexpr const char* kFirstAnswer = "propose f(n) <= 3*n\ncheck\n";
constexpr const char* kSecondAnswer = "propose f(m) <= 2*m - m\ncheck\n";
constexpr const char* kFirstLesson =
    "tutorial 1\ntable\npropose H(n) <= n^2\ncheck\npropose H(n) = (n^2 - n)/2\ncheck\n";

class Tutorial : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    put_file("sheet.md", kSheet);
  }
  std::string run(std::string_view script) { return text_of(run_commands(session, script)); }
  [[nodiscard]] std::size_t solved() const { return session.state().sitting->solved; }

  Session session{all_commands()};
};

TEST_F(Tutorial, AStrongerClaimOrAnotherSpellingCounts) {
  EXPECT_TRUE(has(run("tutorial sheet.md\npropose f(k) = k + k\ncheck"), "Exercise 2 of 2"));
  EXPECT_TRUE(has(run(kSecondAnswer), "Lesson complete"));
}

TEST_F(Tutorial, NearMissesDoNotCount) {
  for (const char* attempt :
       {"propose f(n) <= 3*n", "propose f(n) <= 4*n\ncheck", "propose f(n) <= n\ncheck",
        "propose f(n) <= 3*n for n <= 5\ncheck", "propose f(n) >= 0\ncheck",
        "let budget = 9\npropose f(n) <= budget*n\ncheck", "equation f(n) = 0\npropose f(n) <= 3*n\ncheck", "solve"}) {
    run(fmt::format("tutorial sheet.md\n{}", attempt));
    EXPECT_EQ(solved(), 0U) << attempt;
  }
}

TEST_F(Tutorial, AnotherGoalThanTheOneAskedForGetsAWord) {
  EXPECT_TRUE(
      has(run("tutorial sheet.md\ntutorial skip\npropose f(n) <= 1\ncheck"), "Not yet: the goal should be f(n) <= n"));
}

TEST_F(Tutorial, ProseIsFilledButListsAndCodeAreNot) {
  put_file("prose.md", "# T\none\ntwo `x`\n- a\n1. b\n\n    c\n    d\n");
  EXPECT_TRUE(has(run("tutorial prose.md"), "one two `x`\n- a\n1. b\n\n    c\n    d\n"));
}

TEST_F(Tutorial, HintsComeOneByOne) {
  run("tutorial sheet.md");
  EXPECT_TRUE(has(run("hint"), "First nudge"));
  EXPECT_TRUE(has(run("hint"), "Second nudge"));
  EXPECT_TRUE(has(run("hint"), "tutorial answer"));
  EXPECT_TRUE(has(run("tutorial answer"), "propose f(n) <= 3*n"));
  EXPECT_EQ(solved(), 0U);
}

TEST_F(Tutorial, UndoStepsBackThroughALesson) {
  run(fmt::format("tutorial sheet.md\n{}", kFirstAnswer));
  ASSERT_EQ(solved(), 1U);
  run("undo");
  EXPECT_EQ(solved(), 0U);
}

TEST_F(Tutorial, StoppingBringsBackTheWorkFromBefore) {
  EXPECT_EQ(run("equation f(n) = 7\ntutorial sheet.md\ntutorial 2\ntutorial stop\neval f(1)"), "7\n");
}

TEST_F(Tutorial, ProgressLastsButIsNotEarnedBySkipping) {
  run("tutorial 1\ntutorial skip\ntutorial skip\ntutorial skip\ntutorial test 1");
  EXPECT_TRUE(has(run_shell("knaster -e tutorial").output, "Lesson 1 of"));
  run(kFirstLesson);
  EXPECT_EQ(get_file(".local/state/knaster/progress"), "knaster progress 1\n01-induction\n");
  EXPECT_TRUE(has(run_shell("knaster -e tutorial").output, "Lesson 16 of"));
}

TEST_F(Tutorial, TheCourseHasEachLessonOnceUnderTheNumberOfItsFile) {
  std::vector<std::size_t> numbers(bundled_lessons().size());
  std::iota(numbers.begin(), numbers.end(), 1);
  EXPECT_TRUE(std::ranges::is_permutation(course_order(), numbers));
  for (const std::size_t number : numbers)
    EXPECT_TRUE(bundled_lessons()[number - 1].name.starts_with(fmt::format("{:02}-", number)));
}

TEST_F(Tutorial, LessonsThatWereFinishedEarlierStayFinished) {
  put_file(".local/state/knaster/progress",
           "knaster progress 1\n01-induction\n02-two-ways-to-fail\n16-write-the-step\n");
  EXPECT_TRUE(has(run("tutorial list"), "done  2  False, or just not inductive?"));
  EXPECT_TRUE(has(run("tutorial"), "Lesson 17 of"));
  EXPECT_TRUE(has(run("tutorial 33\ntutorial next"), "Lesson 2 of"));
}

TEST_F(Tutorial, ALineThatContinuesTheSheetsChainIsSavedApartFromTheAnswerBefore) {
  put_file("two.md",
           "# Two\n```knaster\nf(n) = f(n-1) + 2, f(0) = 0\npropose f(n) = 2n\n```\n```exercise\nexpect: proved\n```\n"
           "```knaster\npropose f(n) >= n\ncalc f(n) = f(n-1) + 2\n```\n```exercise\nexpect: proved\n```\n");
  run("tutorial two.md\ncalc f(n) = f(n-1) + 2 = 2n");
  run(">= n\nsave two.kn");
  EXPECT_EQ(run_shell("knaster --grade two.md two.kn").status, 0);
}

TEST_F(Tutorial, AnErrorToFindIsFoundOnlyByAChainThatStopsThere) {
  run("tutorial 30\ncalc H(n) = 2H(n-1) + 1");
  EXPECT_TRUE(has(run("calc H(n) = 0"), "not the error that the exercise is about"));
  EXPECT_TRUE(has(run("calc H(n) <= H(n+1)/2 <= 2^n"), "Exercise 1 is solved"));
}

TEST_F(Tutorial, AStatementCountsInAnotherSpellingButNotOnASmallerRegion) {
  const char* const chain = "calc 2^(n+1) = 2*2^n > 2n^2 >= (n+1)^2";
  run("tutorial 20\ntutorial skip");
  EXPECT_TRUE(has(run(fmt::format("propose 2^n > n^2 for n >= 6\n{}", chain)), "Not yet"));
  EXPECT_TRUE(has(run(fmt::format("propose n*n < 2^n for n > 4\n{}", chain)), "Exercise 2 is solved"));
}

TEST_F(Tutorial, ProgressOfAnotherVersionIsLeftAlone) {
  put_file(".local/state/knaster/progress", "knaster progress 2\n");
  EXPECT_TRUE(has(run(kFirstLesson), "progress was not kept"));
  EXPECT_EQ(get_file(".local/state/knaster/progress"), "knaster progress 2\n");
}

TEST_F(Tutorial, AHomeThatCannotBeWrittenIsOnlyAWarning) {
  put_file(".local", "a file in the way");
  const std::string text = run(kFirstLesson);
  EXPECT_TRUE(has(text, "Lesson complete"));
  EXPECT_TRUE(has(text, "progress was not kept"));
}

TEST_F(Tutorial, AFaultyLessonIsReportedWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"no title", "bad.md:1:1: error: a lesson starts"},
      {"# T\n```exercise\nprove: x", "bad.md:2:1: error: this block is never closed"},
      {"# T\n```exercise\nuse: table\nproof: x\n```", "bad.md:4:1: error: expected `KEY: VALUE`"},
      {"# T\n```exercise\nhint: x\n```", "asks for nothing"},
      {"# T\n```exercise\nuse: tabel\n```", "did you mean `table`"},
      {"# T\n```excercise\nuse: table\n```", "did you mean `exercise`"},
      {"# T\n```knaster\neval 1/0\n```", "bad.md:3:"},
      {"# T\n```exercise\nexpect: 1 = 2\nanswer: eval 1\n```", "is not solved by its answer"},
      {"# T\n```exercise\nexpect: 1 = 1\nanswer: eval 1\n```", "is solved from the start"},
  };
  for (const auto& [lesson, message] : faults) {
    put_file("bad.md", lesson);
    EXPECT_TRUE(has(run("tutorial test bad.md"), message));
  }
}

TEST_F(Tutorial, ScriptsAreGradedApart) {
  run(fmt::format("tutorial sheet.md\n{}{}save saved.kn", kFirstAnswer, kSecondAnswer));
  put_file("half.kn", fmt::format("tutorial skip\n{}", kSecondAnswer));
  put_file("easy.md", "# Easy\n```exercise\nuse: eval\n```\n");
  put_file("other.kn", "tutorial stop\ntutorial easy.md\neval 1\nlet c = 1\nsave --force sheet.md\nundo\nundo\n");
  EXPECT_EQ(run_shell("knaster --grade sheet.md saved.kn").status, 0);
  EXPECT_EQ(run_shell("knaster --grade sheet.md half.kn").status, 1);
  EXPECT_TRUE(has(run_shell("knaster --grade sheet.md saved.kn half.kn other.kn").output,
                  "  saved.kn: solved 2 of 2 exercises\n"
                  "  half.kn: solved 1 of 2 exercises\n"
                  "  other.kn: solved 0 of 2 exercises\n"));
  EXPECT_EQ(get_file("sheet.md"), kSheet);
}

TEST_F(Tutorial, EarlierWorkInAHandInIsNotGraded) {
  run(fmt::format("tutorial 1\npropose H(n) <= n^2\ntutorial stop\ntutorial sheet.md\n{}{}save late.kn", kFirstAnswer,
                  kSecondAnswer));
  EXPECT_EQ(run_shell("knaster --grade sheet.md late.kn").status, 0);
}

TEST_F(Tutorial, ASecondRepairStartsFromTheExercisesClaim) {
  put_file("mend.md",
           "# Mend\n```knaster\nf(n) = n + 1\npropose f(n) <= n\n```\n```exercise\nprove: f(n) <= n + 1\n```\n");
  EXPECT_TRUE(has(run("tutorial mend.md\nrepair additive 5\nrepair additive 1"), "Exercise 1 is solved"));
}

TEST_F(Tutorial, ThePupilMayChangeAnUnknownThatTheExerciseIsNotAbout) {
  EXPECT_TRUE(
      has(run("tutorial 5\nL(n) = L(n-1) + L(n-2), L(0) = 2\nL(1) = 5\nQ(n) = n // 2"), "Exercise 2 is solved"));
}

TEST_F(Tutorial, TheManualsSheetIsSolvedByItsAnswers) {
  EXPECT_TRUE(succeeds(fmt::format("tutorial test \"{}\"", (kSourceDirectory / "docs/homework.md").string())));
}

}  // namespace
}  // namespace knaster
