// From lines to commands: drops comments and pasted prompts, and joins lines while a bracket or a chain is open.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace knaster {

inline constexpr std::string_view kPrompt = "knaster> ";
inline constexpr std::string_view kContinuedPrompt = "    ...> ";
inline constexpr std::size_t kMaxCommandSize = 1'000'000;

// The text of one command, and where it starts.
struct Statement {
  std::string text;
  int line = 1;
  std::string file = {};
  std::string comment = {};  // The rest of its last line, which may turn out to be part of a file's name.
};

class Assembler {
 public:
  explicit Assembler(std::string file = "", int first_line = 1) : file_(std::move(file)), next_line_(first_line) {}

  // The command that this line completes, if any. One past kMaxCommandSize ends there, for the session to refuse.
  // `next` is the line after it, where that is known: it may continue a chain.
  std::optional<Statement> add(std::string_view line, std::string_view next = "");
  // What is left at the end of the input.
  std::optional<Statement> finish();
  [[nodiscard]] bool waiting() const { return !text_.empty(); }

 private:
  // Counts the line's brackets, and returns it without its comment.
  std::string_view scan(std::string_view line);

  std::string file_;
  int next_line_;
  int first_line_ = 1;
  std::string text_;
  std::string comment_;
  long depth_ = 0;
};

std::vector<Statement> split_script(std::string_view text, const std::string& file = "", int first_line = 1);

// As `split_script`, but a bracket that is left open reaches only up to a line that begins with one of these words.
std::vector<Statement> split_leniently(std::string_view text, const std::string& file, int first_line,
                                       const std::vector<std::string>& commands);

// The same command without line breaks: one that ends a case becomes `;`.
std::string on_one_line(std::string_view command);

// The lines of a stream, each as soon as it has arrived, decoded like a file's.
class LineReader {
 public:
  LineReader(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  std::optional<std::string> next();

 private:
  void fill();

  int descriptor_;
  std::string name_;
  std::string buffer_;
  std::size_t position_ = 0;
  bool started_ = false;
  bool ended_ = false;
  bool after_return_ = false;  // The last line ended in "\r", so a "\n" that follows belongs to it.
};

}  // namespace knaster
