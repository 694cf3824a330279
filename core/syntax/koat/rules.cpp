// Recursive descent over the sections of a KoAT file.
#include "core/syntax/koat/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/base/effort.hpp"
#include "core/syntax/grammar.hpp"

namespace knaster::koat {
namespace {

constexpr const char* kRuleExample = "a rule is written `f(x, y) -> g(x - 1, y) :|: x > 0 && y >= x`";
constexpr int kHighestPower = 64;
constexpr std::array<std::string_view, 13> kLongSymbols = {":|:", "->", "-{", "}>", "&&", "||", "/\\",
                                                           "\\/", "<=", ">=", "==", "!=", "**"};
constexpr std::array<std::pair<std::string_view, Op>, 7> kRuleComparisons = {{{"<", Op::Less},
                                                                              {"<=", Op::LessEqual},
                                                                              {"=", Op::Equal},
                                                                              {"==", Op::Equal},
                                                                              {"!=", Op::NotEqual},
                                                                              {">=", Op::GreaterEqual},
                                                                              {">", Op::Greater}}};

bool starts_name(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool is_decimal(char c) { return c >= '0' && c <= '9'; }
bool continues_name(char c) { return starts_name(c) || is_decimal(c) || c == '.' || c == '\'' || c == '$'; }

class RuleReader {
 public:
  explicit RuleReader(std::string_view source) : source_(source) { advance(); }

  File read() {
    std::set<std::string> sections;
    while (!word_.empty()) {
      expect("(", "a file has the sections `(GOAL ...)`, `(STARTTERM ...)`, `(VAR ...)` and `(RULES ...)`");
      if (!sections.emplace(word_).second) throw InputError("this section comes twice", span());
      section();
      expect(")");
    }
    if (!sections.contains("RULES")) fail("a section `(RULES ...)`");
    if (file_.start.empty()) fail("a section `(STARTTERM (FUNCTIONSYMBOLS f))`");
    if (!arities_.contains(file_.start)) throw InputError("no rule has this location", start_span_);
    return std::move(file_);
  }

 private:
  [[nodiscard]] Span span() const { return {at_ - word_.size(), at_}; }
  [[nodiscard]] Span since(Span first) const { return {first.begin, last_end_}; }
  [[nodiscard]] bool at_name() const { return !word_.empty() && starts_name(word_[0]); }

  void advance() {
    spend(2);
    last_end_ = at_;
    while (at_ < source_.size() && (source_[at_] == '#' || std::isspace(static_cast<unsigned char>(source_[at_])) != 0))
      at_ = source_[at_] == '#' ? std::min(source_.find('\n', at_), source_.size()) : at_ + 1;
    const std::string_view rest = source_.substr(at_);
    const auto run_of = [&](auto test) { return std::find_if_not(rest.begin() + 1, rest.end(), test) - rest.begin(); };
    const auto symbol = std::ranges::find_if(kLongSymbols, [&](auto each) { return rest.starts_with(each); });
    if (rest.empty() || symbol != kLongSymbols.end()) {
      word_ = rest.substr(0, rest.empty() ? 0 : symbol->size());
    } else if (starts_name(rest[0]) || is_decimal(rest[0])) {
      word_ = rest.substr(0, run_of(is_decimal(rest[0]) ? is_decimal : continues_name));
    } else {
      word_ = rest.substr(0, run_of([](char c) { return (c & 0xC0) == 0x80; }));  // One character of UTF-8.
    }
    at_ += word_.size();
  }

  [[noreturn]] void fail(const std::string& what, const std::string& hint = "") const {
    if (word_.empty()) throw InputError("expected " + what + ", but the file ends", {last_end_, last_end_}, hint);
    throw InputError("expected " + what, span(), hint);
  }

  bool accept(std::string_view word) {
    if (word_ != word) return false;
    advance();
    return true;
  }

  void expect(std::string_view word, const std::string& hint = "") {
    if (!accept(word)) fail(fmt::format("`{}`", word), hint);
  }

  std::string name(const char* what) {
    if (!at_name()) fail(what);
    std::string text(word_);
    advance();
    return text;
  }

  void section() {
    if (accept("GOAL")) {
      if (!accept("COMPLEXITY") && !accept("TERMINATION")) fail("`COMPLEXITY` or `TERMINATION`");
    } else if (accept("STARTTERM")) {
      expect("(");
      expect("FUNCTIONSYMBOLS");
      start_span_ = span();
      file_.start = name("the location where the program starts");
      expect(")");
    } else if (accept("VAR")) {
      while (at_name()) file_.declared.insert(name(""));
    } else if (accept("RULES")) {
      while (word_ != ")") file_.rules.push_back(rule());
    } else {
      fail("`GOAL`, `STARTTERM`, `VAR` or `RULES`");
    }
  }

  Rule::Target location() {
    const Span first = span();
    if (!at_name()) fail("a location, or the `)` that ends the rules", kRuleExample);
    Rule::Target target{name(""), {}, {}};
    if (accept("(") && !accept(")")) {
      do {
        target.args.push_back(number(sum()));
      } while (accept(","));
      if (!accept(")")) fail("`,` or `)`");
    }
    target.span = since(first);
    const std::size_t arity = arities_.try_emplace(target.location, target.args.size()).first->second;
    if (arity != target.args.size()) {
      throw InputError(fmt::format("{} has {} argument{} above, but {} here", target.location, arity,
                                   arity == 1 ? "" : "s", target.args.size()),
                       target.span);
    }
    return target;
  }

  Rule rule() {
    const Rule::Target left = location();
    Rule made{.source = left.location, .variables = {}, .span = left.span};
    std::set<std::string> seen;
    for (const Term& each : left.args) {
      if (!each.is(Op::Variable) || !seen.insert(each.name()).second) {
        throw InputError("the arguments on the left of a rule are distinct variables", each.span(),
                         "put a new variable here, and say in the guard what it equals");
      }
      made.variables.push_back(each.name());
    }
    if (accept("-{")) {
      made.cost = number(sum());
      if (accept(",")) made.cost = number(sum());  // The first was a cost from below.
      expect("}>");
    } else {
      expect("->", kRuleExample);
    }
    made.targets = targets();
    const bool bracketed = accept("[");
    if (bracketed || accept(":|:")) made.guard = condition(disjunction());
    if (bracketed) expect("]");
    return made;
  }

  std::vector<Rule::Target> targets() {
    if (!word_.starts_with("Com_") || !syntax::all_digits(word_.substr(4))) return {location()};
    const Span first = span();
    const std::string head = name("");
    std::vector<Rule::Target> found;
    expect("(");
    while (word_ != ")" && (found.empty() || accept(","))) found.push_back(location());
    expect(")");
    if (head != fmt::format("Com_{}", found.size()))
      throw InputError(fmt::format("with these targets, this should be Com_{}", found.size()), first);
    return found;
  }

  static Term number(const Term& term) {
    if (term.is_condition()) throw InputError("expected a number, not a condition", term.span());
    return term;
  }

  static Term condition(const Term& term) {
    if (!term.is_condition()) throw InputError("expected a comparison", term.span(), kRuleExample);
    return term;
  }

  Term joined(Op op, std::string_view symbol, std::string_view other_symbol, Term (RuleReader::*operand)()) {
    const Span first = span();
    std::vector<Term> parts = {(this->*operand)()};
    while (accept(symbol) || accept(other_symbol)) parts.push_back((this->*operand)());
    if (parts.size() == 1) return parts[0];
    std::ranges::for_each(parts, op == Op::Multiply ? number : condition);
    return {op, parts, "", since(first)};
  }

  Term disjunction() { return joined(Op::Or, "||", "\\/", &RuleReader::conjunction); }
  Term conjunction() { return joined(Op::And, "&&", "/\\", &RuleReader::comparison); }
  Term product() { return joined(Op::Multiply, "*", "*", &RuleReader::factor); }

  Term comparison() {
    const Span first = span();
    Term left = sum();
    for (const auto& [symbol, op] : kRuleComparisons) {
      if (!accept(symbol)) continue;
      const Term right = sum();
      return {op, {number(left), number(right)}, "", since(first)};
    }
    return left;
  }

  Term sum() {
    const Span first = span();
    std::vector<Term> parts = {product()};
    while (word_ == "+" || word_ == "-") {
      accept("+");
      parts.push_back(number(product()));
    }
    if (word_ == "/" || word_ == "%") {
      throw InputError("a rule has only `+`, `-`, `*` and `^`", span(),
                       "for x/2, choose a new variable h with `2*h <= x && x < 2*h + 2`");
    }
    if (parts.size() == 1) return parts[0];
    number(parts[0]);
    return {Op::Add, parts, "", since(first)};
  }

  Term factor() {
    const Span first = span();
    if (++nesting_ > syntax::kMostNesting) throw LimitError("this is nested more than 200 deep, the limit", first);
    const bool negated = accept("-");
    Term term = negated ? number(factor()) : primary();
    if (negated) {
      term = Term(Op::Negate, {term}, "", since(first));
    } else if (accept("^") || accept("**")) {
      const Term exponent = primary();
      if (!exponent.is(Op::Number) || exponent.number() > kHighestPower)
        throw InputError("an exponent is a number from 0 to 64", exponent.span());
      term = Term(Op::Power, {number(term), exponent}, "", since(first));
    }
    --nesting_;
    return term;
  }

  Term primary() {
    const Span first = span();
    if (accept("(")) {
      Term inner = disjunction();
      expect(")");
      return inner;
    }
    if (accept("TRUE")) return {Op::True, {}, "", first};
    if (accept("FALSE")) return {Op::False, {}, "", first};
    if (at_name()) return {Op::Variable, {}, name(""), first};
    if (word_.empty() || !is_decimal(word_[0])) fail("a number or a variable");
    const Rational value = syntax::number_of({syntax::Kind::Number, std::string(word_), first});
    advance();
    return Term::literal(value, "", first);
  }

  std::string_view source_;
  std::size_t at_ = 0;        // The end of the present word,
  std::size_t last_end_ = 0;  // and of the one before.
  std::string_view word_;
  std::size_t nesting_ = 0;
  std::map<std::string, std::size_t> arities_;
  Span start_span_;
  File file_;
};

}  // namespace

File read_rules(std::string_view source) { return RuleReader(source).read(); }

}  // namespace knaster::koat
