#include <map>
#include <utility>

#include "core/syntax/lexer.hpp"

namespace knaster::syntax {
namespace {

const std::map<std::string, std::string> kClosers = {{"(", ")"}, {"[", "]"}, {"{", "}"}, {"⌊", "⌋"}, {"⌈", "⌉"}};

bool ends_operand(const Token& token) {
  return token.kind != Kind::Symbol || token.closes() || token.is_any({"!", "|", "otherwise", "else", "...", "."});
}

bool begins_operand(const Token& token) {
  if (token.kind == Kind::End) return false;
  return token.kind != Kind::Symbol || token.opens() || token.is_any({"frac", "binom", "|"});
}

bool is_break(const Token& token) { return token.is("\n") || token.is("gap"); }

struct Level {
  std::size_t opener = 0;
  std::size_t open_if = 0;  // The latest `if` that an `else` could still belong to; 0 if there is none.
  bool compares = false;
  bool branches = false;
  std::vector<std::size_t> bars = {};  // Each `|` since the last comparison or separator.
};

class Layout {
 public:
  std::vector<Token> run(const std::vector<Token>& raw) {
    for (std::size_t i = 0; i < raw.size(); ++i) {
      if (!is_break(raw[i])) {
        add(raw[i]);
        continue;
      }
      Token separator = raw[i];
      while (is_break(raw[i + 1])) {
        if (raw[++i].is("\n")) separator = raw[i];
      }
      spaced_ = true;
      if (!separates(separator, raw[i + 1])) continue;
      separator.text = separator.is("gap") ? "," : ";";
      add(separator);
    }
    if (levels_.size() > 1) {
      const Token& opener = tokens_[levels_.back().opener];
      throw InputError("this `" + opener.text + "` is never closed", opener.span,
                       "add `" + kClosers.at(opener.text) + "`");
    }
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] bool separates(const Token& separator, const Token& next) const {
    if (tokens_.empty() || !ends_operand(tokens_.back())) return false;
    if (levels_.size() > 1 && !tokens_[levels_.back().opener].is("{")) return false;
    if (tokens_.back().is("else") && levels_.back().open_if == 0 && levels_.back().branches && had_if_) return false;
    return begins_operand(next) || (separator.is("\n") && next.is("-"));
  }

  // Bars that pair off are absolute values. Of an odd number, the first that follows a whole operand is `divides`.
  void settle_bars() {
    Level& level = levels_.back();
    const std::vector<std::size_t> bars = std::exchange(level.bars, {});
    if (bars.size() % 2 == 0) return;
    std::size_t open = 0;
    bool opened = false;
    for (const std::size_t at : bars) {
      opened = at == 0 || (tokens_[at - 1].is("|") ? opened : !ends_operand(tokens_[at - 1]));
      if (!opened && open == 0) {
        tokens_[at].text = "divides";
        level.compares = true;
        return;
      }
      opened ? ++open : --open;
    }
  }

  // `\mid` brings in the range of a sum, a maximum or a minimum. Elsewhere it is `divides`.
  [[nodiscard]] bool is_in_range() const {
    const std::size_t opener = levels_.back().opener;
    if (levels_.size() == 1 || opener == 0) return false;
    const std::string& name = tokens_[opener - 1].text;
    return name == "max" || name == "min" || name == "sum" || name == "Max" || name == "Min" || name == "Sum";
  }

  void close(const Token& token) {
    if (levels_.size() == 1) throw InputError("this `" + token.text + "` closes nothing", token.span, "delete it");
    Token& opener = tokens_[levels_.back().opener];
    const std::string& closer = kClosers.at(opener.text);
    if (token.text != closer) {
      throw InputError("expected `" + closer + "` to close `" + opener.text + "`, but found `" + token.text + "`",
                       token.span);
    }
    opener.holds_condition = levels_.back().compares && !levels_.back().branches;
    levels_.pop_back();
  }

  void observe(const Token& token) {
    Level& level = levels_.back();
    const bool first = level.opener + 1 == tokens_.size();
    if (token.compares() || token.is_any({"in", "is", "divides", "nmid"}) || (first && token.is_any({"mod", "for"})))
      level.compares = true;
    if (token.is("else") || (!first && token.is_any({"if", "for", "otherwise"}))) level.branches = true;
    // In braces `&` parts a value from its condition. Elsewhere it joins conditions.
    if (token.is("&") && !first && !tokens_.empty() && tokens_[level.opener].is("{")) level.branches = true;
    if (token.is("else")) had_if_ = level.open_if != 0;
    if (token.is("else") && had_if_) tokens_[level.open_if].has_else = true;
    if (token.is_any({",", ";", "else"})) level.open_if = 0;
    if (token.is("if")) level.open_if = tokens_.size();
  }

  void add(Token token) {
    if (token.is("mid")) token.text = is_in_range() ? ":" : "divides";
    const bool ends_side = token.kind == Kind::End || token.closes() || token.compares() ||
                           token.is_any({",", ";", ":", "&", "and", "or", "if", "for", "then", "else", "otherwise",
                                         "where", "=>", "implies", "iff"}) ||
                           token.text == "implies" || token.text == "iff";
    if (ends_side) settle_bars();
    if (token.is("|")) levels_.back().bars.push_back(tokens_.size());
    if (token.closes()) close(token);
    observe(token);
    token.spaced = token.spaced || spaced_;
    spaced_ = false;
    token.depth = levels_.size() - 1;
    if (token.opens()) levels_.push_back({tokens_.size()});
    if (levels_.size() > kMostNesting + 1) {
      throw LimitError("this is nested more than 200 deep, which is the limit", token.span);
    }
    tokens_.push_back(std::move(token));
  }

  std::vector<Token> tokens_;
  std::vector<Level> levels_ = {{}};
  bool spaced_ = false;
  bool had_if_ = false;  // The latest `else` belongs to an `if`, so a value must follow it.
};

}  // namespace

std::vector<Token> lay_out(const std::vector<Token>& raw) { return Layout().run(raw); }

}  // namespace knaster::syntax
