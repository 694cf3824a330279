// Recursive descent over expressions and conditions. A name that is not a function becomes a variable; what a free
// one means is for the caller to say.
#pragma once

#include "core/syntax/names.hpp"

namespace knaster::syntax {

// `O(E)`, `Omega(E)` and `Theta(E)` are parsed as calls to these, which no unknown can be named.
inline const std::string kBigO = "O ";
inline const std::string kBigOmega = "Omega ";
inline const std::string kBigTheta = "Theta ";
inline const std::string kLittleO = "o ";
inline const std::string kLittleOmega = "omega ";
inline bool is_order(const Term& term) { return term.is(Op::Call) && term.name().ends_with(' '); }

inline const std::string kIntervalNote = "square brackets after `in` hold the two ends of a range, not a list";

// The exact value of a number token.
Rational number_of(const Token& token);
// Charges for a number that will be echoed.
void spend_on_number(const Rational& value);

// The sums, by their place in the text, that run backwards where their last index is below the first.
using SignedSums = std::set<std::pair<std::size_t, std::size_t>>;

// One case of a definition. A missing guard is True.
struct Branch {
  Term guard;
  Term value;
};
Term cases_of(const std::vector<Branch>& branches, Span span = {});

class Grammar {
 public:
  Grammar(std::string_view source, const Tokens& tokens, const Vocabulary& vocabulary, Notes& notes);

  Term expression();
  Term condition();
  // Whether a guard comes next: `if COND`, `for all COND`, `, COND`, `(COND)`, `otherwise`.
  [[nodiscard]] bool at_guard() const;
  // Outside brackets it stops before an `and` that begins another clause or claim.
  Term guard();
  // Whether a separator comes next, and then `E if COND`, `E otherwise` or `otherwise E`.
  [[nodiscard]] bool at_further_case() const;
  // The relation of an equation or a claim, which cannot be a congruence.
  std::optional<Op> comparison();

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  void expect_end() const;
  [[noreturn]] void fail_expected(const std::string& what, const std::string& hint = "") const;
  // From the start of `first` to the end of the last token taken.
  [[nodiscard]] Span since(Span first) const;
  [[nodiscard]] std::string text_of(Span span) const;

  // Whether any spelling outside the core notation has been met.
  [[nodiscard]] bool is_textbook() const { return textbook_; }
  // The calls written like the `a_n` of `a_n-1`, where braces may have been forgotten.
  [[nodiscard]] const std::vector<Term>& loose_subscripts() const { return loose_subscripts_; }
  // The ranges that were written with dots, which presume at least one term.
  [[nodiscard]] const std::vector<Term>& dotted_ranges() const { return dotted_ranges_; }
  // Terms around `...` that are those of one of these ranges are then indexed as it is.
  void index_dots_like(std::vector<Term> ranges) { model_ranges_ = std::move(ranges); }
  [[nodiscard]] const SignedSums& signed_sums() const { return signed_sums_; }
  // In a statement parity and congruences keep their wording, and `and` never begins another clause.
  void read_as_statement() { in_statement_ = true; }
  // The variables that a condition has declared, as in `x in R` or `for all integers a`: whether each is an integer.
  [[nodiscard]] const std::map<std::string, bool>& sorts() const { return sorts_; }
  // Whether what comes before the next separator speaks of parameters, and of no unknown.
  [[nodiscard]] bool at_bare_condition() const;
  // Whether this `log(n, b) in Z` was spelt `n is a power of b` or `n = b^k`.
  [[nodiscard]] bool is_power_phrase(const Term& condition) const;
  // After `n = 2^k` in a guard, k stands for log2(n).
  [[nodiscard]] Term with_exponents(const Term& value) const;

 private:
  class Nesting {
   public:
    explicit Nesting(Grammar& grammar);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --grammar_.nesting_; }

   private:
    Grammar& grammar_;
  };
  // What stands between a separator and the next one.
  struct Segment {
    bool compares = false;
    bool guarded = false;
    bool calls = false;
    bool has_variable = false;
    bool has_parameter = false;
    bool has_name = false;  // Any but a built-in function: without one it cannot be a clause.
    std::size_t length = 0;
  };

  // operators.cpp
  Term formula();  // An expression or a condition.
  Term sum();
  Term product();
  Term factor_after_dots();
  Term with_loose_mod(std::vector<Term> terms, std::size_t first_token);
  Term infix_pair(const Term& top, std::size_t first_token);
  Term number();
  Term signed_power();
  Term power();
  Term postfix();
  Term primary();
  Term bracketed();
  Term tex_argument();
  [[nodiscard]] bool at_factor() const;
  void check_juxtaposition(const Term& left, bool after_division, Span start);
  [[nodiscard]] Term numeric(Term term) const;
  [[nodiscard]] Term logical(Term term) const;
  [[noreturn]] void fail_ambiguous(Span span, const std::string& one, const std::string& other) const;

  // conditions.cpp
  Term implication();
  Term disjunction();
  Term divisibility(const Term& divisor);
  Term parity(const Term& subject, bool odd) const;
  std::vector<Term> described_variables();
  Term shared_condition(const std::vector<Term>& names, std::size_t last, const Term& whole);
  Term conjunction();
  Term negated();
  Term relation();
  Op comparison_operator();
  Term membership(const Term& element);
  Term property(const Term& subject);
  Term power_phrase(const Term& subject, const Term& base);
  std::optional<Term> power_equation(const Term& left, const Term& right);
  Term congruence(const Term& left, const Term& right);
  Term listed_values(const Term& first);
  Term braces();
  Term if_then_else();
  [[nodiscard]] bool is_bare_residue(const Term& term) const;
  [[nodiscard]] Segment segment(std::size_t ahead) const;

  // functions.cpp
  Term named();
  Term application(const Token& name);
  Term builtin(const std::string& function, const Token& name);
  Term logarithm(const std::string& function, const Token& name);
  Term bare_argument(const Token& name);
  Term subscript();
  Term piecewise(const Token& name);
  Term side_of_goal(const Token& name);
  std::vector<Term> arguments();

  [[nodiscard]] std::size_t commas_in_next_group() const;
  [[nodiscard]] bool at_range_group() const;
  Term trigonometric(const std::string& function, const Token& name);

  // dots.cpp
  [[nodiscard]] bool at_dots_in_product(std::size_t factors) const;
  // Replaces the operands next to the dots, which stand before `operands[dots]`, by a range over them.
  void fill_dots(Op op, std::vector<Term>& operands, std::size_t dots, Span span);

  // ranges.cpp
  struct Range {
    std::string index;
    Term first;
    Term last;
    bool is_signed = false;  // It is SymPy's or Maple's.
  };
  Term root(const Token& name);
  Term aggregate(const std::string& function, const Token& name);
  Term typeset_range(Op op, const Token& name);
  Range limits(Span start);
  Range generator();
  Range leading_range();
  std::optional<Range> trailing_range();
  std::string index_name();

  std::string_view source_;
  const Vocabulary& vocabulary_;
  Notes& notes_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  std::size_t nesting_ = 0;
  std::vector<std::size_t> bars_;  // The depth of each open `|`.
  bool in_guard_ = false;
  bool in_statement_ = false;
  std::optional<std::size_t> congruence_side_;  // The first token of the right side of the latest `≡`.
  std::optional<std::size_t> range_start_;      // The first token of the lower end of the latest range.
  std::map<std::string, bool> sorts_;
  bool textbook_;
  bool from_solver_;
  std::vector<Term> loose_subscripts_;
  std::vector<Term> dotted_ranges_;
  std::vector<Term> model_ranges_;
  SignedSums signed_sums_;
  std::set<std::size_t> power_phrases_;  // Where each ends in the text.
  Substitution exponents_;
  std::set<std::size_t> worded_remainders_;  // Where each `a mod b` ends in the text.
};

}  // namespace knaster::syntax
