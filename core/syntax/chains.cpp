// The text is taken apart by blanking, so that each piece keeps its place for errors.
#include "core/syntax/chains.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "core/base/effort.hpp"
#include "core/syntax/claims.hpp"

namespace knaster {
namespace {

using syntax::Grammar;
using syntax::Token;

constexpr std::size_t kMostChainPieces = 200;
constexpr auto kRelationSigns = std::to_array<std::string_view>({"<", ">", "=", "≤", "≥", "⩽", "⩾", "≦", "≧", "≡"});
constexpr auto kRelationCommands = std::to_array<std::string_view>(
    {"\\le", "\\leq", "\\leqslant", "\\leqq", "\\ge", "\\geq", "\\geqslant", "\\geqq", "\\lt", "\\gt", "\\equiv"});
constexpr auto kTextCommands =
    std::to_array<std::string_view>({"\\text", "\\textrm", "\\textit", "\\textnormal", "\\mbox"});
constexpr auto kReasonWords = std::to_array<std::string_view>(
    {"by", "since", "because", "as", "using", "from", "IH", "hypothesis", "induction", "inductive", "definition"});
constexpr auto kConditionWords = std::to_array<std::string_view>({"for", "if", "when", "whenever", "where", "mod"});

template <typename List>
bool is_among(const List& list, std::string_view word) {
  return std::ranges::find(list, word) != list.end();
}

// The run of letters at this place, with its backslash if it is a command.
std::string_view word_at(std::string_view text, std::size_t at) {
  std::size_t end = std::min(at, text.size());
  if (end < text.size() && text[end] == '\\') ++end;
  while (end < text.size() && std::isalpha(static_cast<unsigned char>(text[end])) != 0) ++end;
  return text.substr(std::min(at, end), end - std::min(at, end));
}

void blank(std::string& text, std::size_t begin, std::size_t end) {
  std::fill(text.begin() + static_cast<std::ptrdiff_t>(begin), text.begin() + static_cast<std::ptrdiff_t>(end), ' ');
}

std::string only(const std::string& text, Span span) {
  spend(static_cast<std::int64_t>(span.end / 16));
  return std::string(span.begin, ' ') + text.substr(span.begin, span.end - span.begin);
}

std::size_t closing_brace(const std::string& text, std::size_t opener) {
  int depth = 0;
  for (std::size_t at = opener; at < text.size(); ++at) {
    depth += text[at] == '{' ? 1 : text[at] == '}' ? -1 : 0;
    if (depth == 0) return at;
  }
  throw InputError("this `{` is never closed", {opener, opener + 1});
}

// Cuts a chain into rows, and blanks what only lays it out or comments on it.
class RowCutter {
 public:
  RowCutter(std::string& text, const syntax::Vocabulary& vocabulary) : text_(text), vocabulary_(vocabulary) {}

  std::vector<Span> run() {
    while (at_ < text_.size()) step();
    end_row(0);
    return std::move(rows_);
  }

 private:
  void drop(std::size_t length) {
    blank(text_, at_, at_ + length);
    at_ += length;
  }

  void end_row(std::size_t length_of_break) {
    if (reason_) blank(text_, *reason_, at_);
    const std::size_t last = at_ == 0 ? std::string::npos : text_.find_last_not_of(' ', at_ - 1);
    if (last != std::string::npos && last >= row_start_) {
      if ((text_[last] == '.' || text_[last] == ',') && (last == 0 || text_[last - 1] != '.')) text_[last] = ' ';
      rows_.push_back({row_start_, at_});
    }
    drop(length_of_break);
    row_start_ = at_;
    reason_.reset();
  }

  [[nodiscard]] std::string_view next_word(std::size_t from) const {
    return word_at(text_, text_.find_first_not_of(" (", from));
  }

  void begin_reason() {
    if (!reason_ && depth_ == 0) reason_ = at_;
  }

  void command(std::string_view name) {
    const std::size_t after = at_ + name.size();
    const bool braced = after < text_.size() && text_[after] == '{';
    if ((name == "\\begin" || name == "\\end") && braced) {
      const std::size_t end = closing_brace(text_, after) + 1;
      if (text_.substr(after, end - after).find("cases") == std::string::npos) {
        const bool has_columns = name == "\\begin" && text_.compare(after, 8, "{array}{") == 0;
        return drop((has_columns ? closing_brace(text_, end) + 1 : end) - at_);
      }
      depth_ += name == "\\begin" ? 1 : -1;
      at_ = end;
    } else if (is_among(kTextCommands, name) && braced && depth_ == 0) {
      const std::size_t end = closing_brace(text_, after);
      const std::string word(next_word(after + 1));
      const bool is_name = text_.find_first_not_of(' ', after + 1) + word.size() == end &&
                           (vocabulary_.is_declared(word) || !vocabulary_.builtin(word).empty());
      const bool is_mathematics = is_name || is_among(kConditionWords, word) || word == "and" || word == "is" ||
                                  word == "even" || word == "odd";
      if (!is_mathematics) begin_reason();
      text_[end] = ' ';
      drop(name.size() + 1);
    } else if ((name == "\\overset" || name == "\\stackrel") && braced) {
      // The relation stays, and the label over it goes.
      const std::size_t second = closing_brace(text_, after) + 1;
      if (second < text_.size() && text_[second] == '{') {
        text_[closing_brace(text_, second)] = ' ';
        text_[second] = ' ';
      }
      drop(second - at_);
    } else if (name == "\\tag" || name == "\\qedhere") {
      begin_reason();
      at_ = after;
    } else if (name == "\\quad" || name == "\\qquad") {
      // Before a condition it is a separator, and elsewhere a space.
      const std::string_view next = word_at(text_, text_.find_first_not_of(' ', after));
      const bool parts = depth_ > 0 || (!next.empty() && next[0] != '\\' && !is_among(kReasonWords, next));
      parts ? void(at_ = after) : drop(name.size());
    } else {
      at_ = after;
    }
  }

  void step() {
    spend(1);
    const char c = text_[at_];
    const char next = at_ + 1 < text_.size() ? text_[at_ + 1] : ' ';
    const bool outside = depth_ == 0;
    if (outside && c == '\n') return end_row(1);
    if (outside && c == '\\' && next == '\\') {
      const std::size_t gap = text_.compare(at_ + 2, 1, "[") == 0 ? text_.find(']', at_) : std::string::npos;
      return end_row(gap == std::string::npos ? 2 : gap + 1 - at_);
    }
    if (c == '\\' && std::string_view("[](),;").find(next) != std::string_view::npos) return drop(2);
    if (c == '$' || (outside && c == '&')) return drop(1);
    const std::string_view word = word_at(text_, at_);
    if (c == '\\' && word.size() > 1) return command(word);
    if (c == '\\') return void(at_ = std::min(at_ + 2, text_.size()));
    const auto gives_reason = [&](std::string_view first) {
      return is_among(kReasonWords, first) && !vocabulary_.is_declared(std::string(first));
    };
    if (gives_reason(word) && previous_word_ != "divisible") begin_reason();
    if ((c == '(' || c == '[') && gives_reason(next_word(at_ + 1))) begin_reason();
    if (!word.empty()) previous_word_ = word;
    // The brackets of a reason need not match.
    if (!reason_) depth_ += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    at_ += std::max<std::size_t>(word.size(), 1);
  }

  std::string& text_;
  const syntax::Vocabulary& vocabulary_;
  std::size_t at_ = 0;
  std::size_t row_start_ = 0;
  int depth_ = 0;
  std::optional<std::size_t> reason_;  // Where that of this row begins.
  std::string previous_word_;
  std::vector<Span> rows_;
};

class ChainReader {
 public:
  ChainReader(std::string_view text, const Scope& scope, bool modular)
      : source_(text), text_(text), scope_(scope), has_congruence_(modular) {}

  Reading<WrittenChain> run() {
    const std::vector<Span> rows = RowCutter(text_, syntax::Vocabulary(scope_)).run();
    if (rows.size() > kMostChainPieces) throw LimitError("this chain has more than 200 lines, which is the limit");
    const syntax::Tokens all = syntax::lex(text_);
    const std::vector<Equation> sequences = sequences_used(all, scope_);
    scope_ = syntax::with_equations(scope_, sequences);
    declare_letters(all.list);
    const auto first_relation =
        std::ranges::find_if(all.list, [](const Token& t) { return t.depth == 0 && t.compares(); });
    if (std::any_of(all.list.begin(), first_relation, [](const Token& t) {
          return t.depth == 0 && t.is_any({"mod", "%"});
        }))
      has_congruence_ = false;
    if (std::ranges::any_of(all.list, [](const Token& t) { return t.depth == 0 && t.is("≡"); })) has_congruence_ = true;
    for (const Span& row : rows) take_asides(row);
    read_terms();
    return {std::move(chain_), notes_.all(), sequences};
  }

 private:
  void declare_letters(const std::vector<Token>& tokens) {
    const syntax::Vocabulary known(scope_);
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
      const std::string& name = tokens[i].text;
      const bool names_set = i > 0 && tokens[i - 1].is("in") && (name == "Z" || name == "N" || name == "R");
      const bool is_article = name == "a" && tokens[i + 1].is_name() && tokens[i + 1].text.size() > 1;
      const bool is_applied = tokens[i + 1].is("(") && !syntax::looks_integer(name);
      if (tokens[i].is_name() && syntax::is_letter_name(name) && name != "e" && !known.is_declared(name) &&
          !known.is_function(syntax::without_number(name)) && !names_set && !is_article && !is_applied) {
        letters_.insert(name);
      }
    }
  }

  [[nodiscard]] std::vector<Term> ranges_of_goal() const {
    if (!scope_.goal || !scope_.goal->proposition) return {};
    std::vector<Term> ranges = subterms(scope_.goal->proposition->conclusion, Op::Sum);
    for (const Term& product : subterms(scope_.goal->proposition->conclusion, Op::Product)) ranges.push_back(product);
    return ranges;
  }

  // `read` takes the whole text from a grammar.
  template <typename Read>
  Term parse(const std::string& text, Read read) {
    const syntax::Tokens tokens = syntax::lex(text);
    syntax::Vocabulary vocabulary(scope_);
    // A letter that only a range binds is declared by that range.
    for (const Token& token : tokens.list) {
      for (const std::string& letter : letters_) {
        if (token.is_name() && token.text.find(letter) != std::string::npos && token.text.size() <= 3 * letter.size())
          vocabulary.values.insert(letter);
      }
    }
    declare_indices(tokens.list, vocabulary);
    Grammar grammar(source_, tokens, vocabulary, notes_);
    grammar.index_dots_like(ranges_of_goal());
    const Term term = read(grammar);
    grammar.expect_end();
    syntax::require_no_orders(term);
    std::vector<std::string> allowed = scope_.variables;
    allowed.insert(allowed.end(), letters_.begin(), letters_.end());
    syntax::require_bound(term, allowed, vocabulary);
    if (const auto holes = subterms(term, Op::Hole); !holes.empty())
      throw InputError("a chain cannot have a hole", holes[0].span(), "write a number in its place");
    return with_backward_sums(term, grammar.signed_sums(), truth(true), notes_);
  }

  [[nodiscard]] bool begins_modulus(const std::vector<Token>& tokens, std::size_t at) const {
    return tokens[at].is("pmod") || (tokens[at].is("(") && tokens[at + 1].is("mod")) ||
           (has_congruence_ && tokens[at].is("mod"));
  }

  static bool begins_condition(const Token& token) {
    return token.is_any({"for", "if", "where", ","}) || (token.is("(") && token.holds_condition);
  }

  // Takes the moduli and the condition out of the row.
  void take_asides(Span row) {
    const std::vector<Token> tokens = syntax::lex(only(text_, row)).list;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
      if (tokens[i].depth > 0) continue;
      if (begins_modulus(tokens, i)) {
        std::size_t end = i + 1;
        const auto ends = [&](const Token& t) { return t.depth == 0 && (t.compares() || begins_condition(t)); };
        while (end + 1 < tokens.size() && !ends(tokens[end])) ++end;
        const Span word = tokens[tokens[i].is("(") ? i + 1 : i].span;
        blank(text_, word.begin, word.end);
        take_modulus({tokens[i].span.begin, end + 1 < tokens.size() ? tokens[end].span.begin : row.end});
        i = end - 1;
      } else if (begins_condition(tokens[i])) {
        const std::size_t from = tokens[i].span.begin;
        const std::size_t start = tokens[i].is(",") ? tokens[i].span.end : from;
        const Term condition = parse(only(text_, {start, row.end}), [](Grammar& grammar) { return grammar.guard(); });
        syntax::require_no_calls(condition.is(Op::Equal) ? Term(0) : condition, "the condition after `for`");
        chain_.condition = all_of({chain_.condition, condition});
        return blank(text_, from, row.end);
      }
    }
  }

  void take_modulus(Span span) {
    const Term modulus = parse(only(text_, span), [](Grammar& grammar) { return grammar.expression(); });
    if (chain_.modulus && !(*chain_.modulus == modulus))
      throw InputError("a chain has one modulus", span, "use the same one throughout");
    chain_.modulus = modulus;
    moduli_.push_back(span.begin);
    blank(text_, span.begin, span.end);
  }

  void read_terms() {
    static const std::map<std::string, Op> relations = {{"<", Op::Less},    {"<=", Op::LessEqual},    {"=", Op::Equal},
                                                        {">", Op::Greater}, {">=", Op::GreaterEqual}, {"≡", Op::Equal}};
    std::size_t from = 0;
    std::optional<Token> before;
    for (const Token& token : syntax::lex(text_).list) {
      const bool last = token.kind == syntax::Kind::End;
      if (!last && (token.depth > 0 || !token.compares())) continue;
      if (token.is("!=")) throw InputError("`!=` cannot be a link of a chain", token.span, "use =, <, <=, > or >=");
      if (chain_.links.size() == kMostChainPieces)
        throw LimitError("this chain has more than 200 links, which is the limit", token.span);
      const Span place = {from, last ? text_.size() : token.span.begin};
      if (text_.find_first_not_of(' ', from) >= place.end) {
        // One line may end with the relation that the next repeats.
        if (before && before->text == token.text) {
          from = token.span.end;
          continue;
        }
        if (before) throw InputError("expected an expression after this", before->span);
        throw InputError("a chain begins with an expression", token.span, "begin with the left side of the goal");
      }
      bool dotted = false;
      const Term term = parse(only(text_, place), [&](Grammar& grammar) {
        const Term read = grammar.expression();
        dotted = !grammar.dotted_ranges().empty();
        return read;
      });
      chain_.terms.push_back(round_arguments(term, chain_.condition, notes_));
      const auto follows = [&](std::size_t at) { return at >= place.begin && at < place.end; };
      if (before && before->is("=") && std::ranges::any_of(moduli_, follows)) chain_.links.back().congruent = true;
      if (!last) chain_.links.push_back({relations.at(token.text), token.is("≡"), dotted});
      before = token;
      from = token.span.end;
    }
  }

  std::string_view source_;
  std::string text_;
  Scope scope_;
  std::set<std::string> letters_;
  bool has_congruence_;
  std::vector<std::size_t> moduli_;  // Where each was written.
  syntax::Notes notes_;
  WrittenChain chain_;
};

}  // namespace

Reading<WrittenChain> parse_chain(std::string_view text, const Scope& scope, bool modular) {
  return ChainReader(text, scope, modular).run();
}

bool continues_chain(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" &"), line.size()));
  const std::string_view word = word_at(line, 0);
  return is_among(kRelationCommands, word) || (word == "for" && line.find(':') == std::string_view::npos) ||
         std::ranges::any_of(kRelationSigns, [&](std::string_view sign) { return line.starts_with(sign); });
}

bool leaves_chain_open(std::string_view line) {
  line = line.substr(0, line.find_last_not_of(" &") + 1);
  const auto ends_it = [&](std::string_view sign) { return line.ends_with(sign); };
  return line.ends_with("\\\\") || std::ranges::any_of(kRelationSigns, ends_it) ||
         std::ranges::any_of(kRelationCommands, ends_it);
}

}  // namespace knaster
