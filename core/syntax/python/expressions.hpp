// Python expressions as terms, with Python's meaning: `^` is not a power, `log` is natural, and a number can be a test.
#pragma once

#include "core/syntax/names.hpp"
#include "core/syntax/python/lines.hpp"

namespace knaster::syntax::python {

[[noreturn]] void refuse(const std::string& construct, Span span, const std::string& hint = "");

// A cursor over one logical line.
class Expressions {
 public:
  // `functions` are those that the file defines.
  Expressions(const Line& line, const std::set<std::string>& functions, Notes& notes)
      : tokens_(line.tokens), functions_(functions), notes_(notes) {}

  Term number();
  Term test();
  // `k in range(A, B)`, after `for`, as the index and its first and last values.
  struct Range {
    std::string index;
    Term first;
    Term last;
  };
  Range range();

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  // Symbols and keywords alike.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  std::string name();
  void expect_end() const;
  // Passes over a type annotation.
  void skip_until(std::initializer_list<std::string_view> symbols);

 private:
  Term conditional();
  Term connective(Op op);
  Term comparison();
  Term membership(const Term& element);
  Term binary(int level);
  Term unary();
  Term atom();
  Term named();
  Term aggregate(const Token& name);
  Term library_call(const Token& name, const std::vector<Term>& args);
  [[nodiscard]] Span since(Span first) const { return {first.begin, tokens_[at_ - 1].span.end}; }
  [[noreturn]] void fail_expected(const std::string& what) const;

  const std::vector<Token>& tokens_;
  const std::set<std::string>& functions_;
  Notes& notes_;
  std::size_t at_ = 0;
  std::size_t nesting_ = 0;
};

}  // namespace knaster::syntax::python
