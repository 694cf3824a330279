// Every example runs: those of `help`, the library, the lessons, the manual, and the snapshots in messages/.
// With KNASTER_REFRESH set, each transcript is rewritten with today's output instead of being compared with it.
#include <fmt/core.h>

#include <algorithm>

#include "repl/commands/table.hpp"
#include "repl/io/bundle.hpp"
#include "repl/io/text.hpp"
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

namespace fs = std::filesystem;

class Example : public InScratch, public testing::WithParamInterface<std::string> {};
std::string case_name(const testing::TestParamInfo<std::string>& info) { return identifier(info.param); }

using Help = Example;
TEST_P(Help, HasAnExampleThatRunsAndUsesTheCommand) {
  const Command& command = *find_command(GetParam());
  EXPECT_TRUE(succeeds(command.example));
  EXPECT_TRUE(has('\n' + command.example, '\n' + command.name));
  EXPECT_TRUE(command.usage.starts_with(command.name));
}
TEST_P(Help, IsInTheManual) { EXPECT_TRUE(has(get_file(kSourceDirectory / "docs/commands.md"), "| `" + GetParam())); }
INSTANTIATE_TEST_SUITE_P(All, Help, testing::ValuesIn(command_names()), case_name);

std::vector<std::string> names_of_files(const std::vector<BundledFile>& files) {
  std::vector<std::string> names;
  for (const BundledFile& file : files) names.emplace_back(file.name);
  return names;
}

using Library = Example;
TEST_P(Library, LoadsWithoutAWarningAndWithoutItsProof) {
  Session session{all_commands()};
  const Reply reply = run_commands(session, "load " + GetParam());
  ASSERT_TRUE(reply.ok()) << text_of(reply);
  EXPECT_FALSE(has(text_of(reply), "warning"));
  EXPECT_FALSE(session.state().latest.empty());
  EXPECT_TRUE(session.state().theorems.empty());
}
TEST_P(Library, HasAProofThatReplaysOnceSaved) {
  ASSERT_TRUE(succeeds(fmt::format("load --proof {}\nsave proof.kn", GetParam())));
  EXPECT_TRUE(has(get_file("proof.kn"), "\nqed"));
  EXPECT_TRUE(succeeds(get_file("proof.kn")));
}
INSTANTIATE_TEST_SUITE_P(All, Library, testing::ValuesIn(names_of_files(bundled_equations())), case_name);

using Lessons = Example;
TEST_P(Lessons, AreSolvedByTheirAnswers) {
  EXPECT_TRUE(succeeds(fmt::format("tutorial test \"{}/tutorials/{}.md\"", kSourceDirectory.string(), GetParam())));
}
INSTANTIATE_TEST_SUITE_P(All, Lessons, testing::ValuesIn(names_of_files(bundled_lessons())), case_name);

// A fenced block, or with no kind the text between two. Their texts, joined, are the whole file.
struct Piece {
  std::string kind;
  std::string text = {};
};

std::vector<Piece> pieces_of_markdown(const std::string& markdown) {
  std::vector<Piece> pieces(1);
  std::string fence;  // That opened the current block.
  for (const std::string& line : split_lines(markdown)) {
    const bool opens = fence.empty() && line.starts_with("```");
    if (!fence.empty() && line == fence) {
      fence.clear();
      pieces.emplace_back();
    }
    pieces.back().text += line + '\n';
    if (!opens) continue;
    fence = line.substr(0, line.find_first_not_of('`'));
    pieces.push_back({line.substr(fence.size())});
  }
  return pieces;
}

// The commands of a transcript, each followed by what it prints today.
std::string replayed(const std::string& transcript) {
  Session session{all_commands()};
  Assembler assembler;
  std::string result;
  for (const std::string& line : split_lines(transcript)) {
    const std::string_view prompt = assembler.waiting() ? kContinuedPrompt : kPrompt;
    if (!line.starts_with(prompt)) continue;
    result += line + '\n';
    const std::optional<Statement> statement = assembler.add(line.substr(prompt.size()));
    if (statement) result += text_of(session.execute({statement->text}));
  }
  return result;
}

// A block that starts with `# NAME.py` or `# NAME.koat` is a file for later blocks to load.
void provide_file(const Piece& piece) {
  const std::string first = piece.text.substr(0, piece.text.find('\n'));
  const bool names_file =
      (piece.kind == "python" && first.ends_with(".py")) || (piece.kind == "koat" && first.ends_with(".koat"));
  if (names_file && first.starts_with("# ")) put_file(first.substr(2), piece.text);
}

std::vector<std::string> markdown_files() {
  std::vector<std::string> paths = {"README.md"};
  for (const char* folder : {"docs", "tests/repl/messages"}) {
    for (const fs::directory_entry& entry : fs::directory_iterator(kSourceDirectory / folder)) {
      if (entry.path().extension() == ".md") paths.push_back(fs::relative(entry.path(), kSourceDirectory).string());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

using Markdown = Example;
TEST_P(Markdown, ScriptsSucceed) {
  for (const Piece& piece : pieces_of_markdown(get_file(kSourceDirectory / GetParam()))) {
    provide_file(piece);
    if (piece.kind != "knaster") continue;
    EXPECT_TRUE(succeeds(piece.text));
  }
}

TEST_P(Markdown, TranscriptsAreWhatIsPrinted) {
  const bool refresh = std::getenv("KNASTER_REFRESH") != nullptr;
  const fs::path path = kSourceDirectory / GetParam();
  std::string today;
  for (const Piece& piece : pieces_of_markdown(get_file(path))) {
    provide_file(piece);
    const std::string text = piece.kind == "transcript" ? replayed(piece.text) : piece.text;
    today += text;
    EXPECT_FALSE(has(text, "internal error"));
    if (refresh) continue;
    EXPECT_EQ(piece.text, text) << "If the new output is right, run: KNASTER_REFRESH=1 scripts/test -R repl";
  }
  if (refresh) put_file(path, today);
}

TEST_P(Markdown, LinksLeadSomewhere) {
  const fs::path path = kSourceDirectory / GetParam();
  for (const Piece& piece : pieces_of_markdown(get_file(path))) {
    const std::string& text = piece.text;
    for (std::size_t at = text.find("]("); piece.kind.empty() && at != std::string::npos;
         at = text.find("](", at + 2)) {
      const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
      EXPECT_TRUE(target.starts_with("http") || fs::exists(path.parent_path() / target)) << target;
    }
  }
}
INSTANTIATE_TEST_SUITE_P(All, Markdown, testing::ValuesIn(markdown_files()), case_name);

}  // namespace
}  // namespace knaster
