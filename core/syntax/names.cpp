#include "core/syntax/names.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include "core/base/effort.hpp"

namespace knaster::syntax {
namespace {

const std::set<std::string> kReserved = {"floor", "ceil", "abs", "sqrt", "exp", "ln",      "log",
                                         "log2",  "lg",   "min", "max",  "sum", "binomial"};
// clang-format off
const std::map<std::string, std::string> kOtherSpellings = {
    {"Floor", "floor"}, {"Ceil", "ceil"}, {"Ceiling", "ceil"}, {"ceiling", "ceil"}, {"Abs", "abs"}, {"Sqrt", "sqrt"},
    {"cbrt", "cbrt"}, {"Exp", "exp"}, {"Log", "Log"}, {"Log2", "log2"}, {"log10", "log10"}, {"Log10", "log10"},
    {"Min", "min"}, {"Max", "max"}, {"Sum", "sum"}, {"summation", "sum"}, {"Binomial", "binomial"},
    {"binom", "binomial"}, {"choose", "binomial"}, {"comb", "binomial"}, {"factorial", "factorial"},
    {"Factorial", "factorial"}, {"pow", "pow"}, {"Power", "pow"}, {"Mod", "mod"}, {"Quotient", "quotient"},
    {"Rational", "ratio"}, {"If", "If"}, {"Piecewise", "Piecewise"}, {"EvenQ", "even"}, {"OddQ", "odd"},
    {"Eq", "Eq"}, {"Ne", "Ne"}, {"O", "O"}, {"Omega", "Omega"}, {"Theta", "Theta"}, {"theta", "Theta"},
    {"o", "little"}, {"omega", "little"}, {"lower", "lower"}, {"upper", "upper"}, {"prod", "prod"},
    {"Product", "prod"}};
const std::map<std::string, std::string> kSoftKeywords = {
    {"even", "even"}, {"odd", "odd"}, {"choose", "choose"}, {"div", "//"}, {"all", "all"}, {"every", "all"},
    {"each", "all"}, {"any", "all"}, {"integer", "integer"}, {"integers", "integer"}, {"power", "power"},
    {"of", "of"}, {"defined", "defined"}, {"true", "true"}, {"True", "true"}, {"false", "false"}, {"False", "false"}};
// clang-format on
const std::set<std::string> kBracketless = {"log", "log2", "lg", "ln", "sqrt"};
constexpr std::size_t kLongestRun = 24;
constexpr std::size_t kMostNotes = 24;

bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }
bool all_digits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), is_digit); }

// Edit distance, where swapping two neighbours is one edit and case does not count.
std::size_t distance(const std::string& a, const std::string& b) {
  const auto same = [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    cost[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1])});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

// Cuts one word into declared names, built-in functions, subscripts and at most one free constant.
class Splitter {
 public:
  Splitter(const Token& word, const Token& next, const Vocabulary& vocabulary)
      : word_(word.text), next_(next), vocabulary_(vocabulary) {}

  std::vector<std::string> run() {
    const bool found = word_.size() <= kLongestRun && extend(0, vocabulary_.free_constants);
    return found ? pieces_ : std::vector<std::string>{};
  }

 private:
  [[nodiscard]] bool takes_subscript(const std::string& name) const {
    const std::string builtin = vocabulary_.builtin(name);
    return vocabulary_.is_function(name) || builtin == "log" || builtin == "sum" || builtin == "max" ||
           builtin == "min" || builtin == "prod";
  }
  [[nodiscard]] bool is_applied() const { return next_.is_any({"(", "["}) && !next_.spaced; }

  // With an unknown that may be defined later, `name(` is split only if a function ends it.
  [[nodiscard]] bool is_complete() const {
    if (pieces_.size() < 2) return false;
    if (!is_applied() || !vocabulary_.free_functions) return true;
    const std::string& last = pieces_.back();
    if (last == "_" || !vocabulary_.builtin(last).empty()) return true;
    if (pieces_.size() > 2 && pieces_[pieces_.size() - 2] == "_")
      return pieces_[pieces_.size() - 3] == "log" || !all_digits(last);
    if (!vocabulary_.is_function(last))
      return word_.size() == 2 && std::islower(word_[0]) != 0 && vocabulary_.is_value(last) &&
             (word_[0] == 'c' || vocabulary_.is_value(pieces_[0]));
    return vocabulary_.is_declared(pieces_[0]) || std::isupper(static_cast<unsigned char>(last[0])) != 0;
  }

  [[nodiscard]] bool may_follow(const std::string& piece, bool last) const {
    const std::string previous = pieces_.empty() ? "" : pieces_.back();
    if (piece == "_") return takes_subscript(previous);
    if (previous == "_") return all_digits(piece) || vocabulary_.is_value(piece) || piece.size() == 1;
    if (!previous.empty() && !vocabulary_.is_value(previous) && vocabulary_.is_function(previous)) return false;
    if (all_digits(piece)) return kBracketless.contains(previous) || (last && next_.is("^") && !all_digits(previous));
    if (vocabulary_.is_value(piece))
      return piece != previous || pieces_[pieces_.size() - std::min<std::size_t>(2, pieces_.size())] == "_";
    if (vocabulary_.is_function(piece)) return !last || next_.opens();
    return kBracketless.contains(piece) ||
           (is_reserved(piece) && (!last || next_.opens()) && (last || takes_subscript(piece)));
  }

  bool extend(std::size_t from, bool constant_left) {
    spend(10);
    if (from == word_.size()) return is_complete();
    if (++tries_ > 200) return false;
    for (std::size_t end = word_.size(); end > from; --end) {
      const std::string piece = word_.substr(from, end - from);
      if (end < word_.size() && is_digit(word_[end]) && is_digit(word_[end - 1])) continue;
      const bool known = may_follow(piece, end == word_.size());
      const bool after_function =
          !pieces_.empty() && vocabulary_.is_function(pieces_.back()) && !vocabulary_.is_value(pieces_.back());
      if (!known && !(constant_left && looks_constant(piece) && !after_function)) continue;
      pieces_.push_back(piece);
      if (extend(end, constant_left && known)) return true;
      pieces_.pop_back();
    }
    return false;
  }

  const std::string& word_;
  const Token& next_;
  const Vocabulary& vocabulary_;
  std::vector<std::string> pieces_;
  int tries_ = 0;
};

void append_pieces(const Token& word, std::vector<std::string> pieces, std::vector<Token>& out) {
  const bool verbatim = word.span.end - word.span.begin == word.text.size();
  std::size_t offset = word.span.begin;
  // `log3(n)` names a base, as `log2(n)` does.
  const bool names_base = pieces.size() == 2 && pieces[0] == "log" && all_digits(pieces[1]);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    Token token = word;
    token.kind = all_digits(pieces[i]) ? Kind::Number : pieces[i] == "_" ? Kind::Symbol : Kind::Name;
    token.spaced = word.spaced && i == 0;
    if (verbatim) token.span = {offset, offset + pieces[i].size()};
    offset += pieces[i].size();
    token.text = std::move(pieces[i]);
    if (names_base && i == 1) out.push_back({Kind::Symbol, "_", token.span, false, word.depth});
    out.push_back(std::move(token));
  }
}

// The words before the noun in `n is an exact power of 2` and `n is an even integer`.
bool is_filler(const std::vector<Token>& tokens, std::size_t at) {
  static const std::set<std::string> fillers = {"a", "an", "exact"};
  static const std::set<std::string> nouns = {"exact", "power", "integer", "even", "odd"};
  if (at == 0 || !tokens[at].is_name() || !fillers.contains(tokens[at].text)) return false;
  return nouns.contains(tokens[at + 1].text) &&
         (tokens[at - 1].is_name() || tokens[at - 1].is("is") || (at > 1 && tokens[at - 2].is("is")));
}

std::string spaced_out(const std::vector<std::string>& pieces) {
  std::string text;
  for (const std::string& piece : pieces)
    text += (text.empty() || piece == "_" || text.back() == '_' ? "" : " ") + piece;
  return text;
}

}  // namespace

Vocabulary::Vocabulary(const Scope& outer) : scope(outer), values(outer.variables.begin(), outer.variables.end()) {
  for (const std::string& name : scope.system.names()) functions.insert(name);
}

const Abbreviation* Vocabulary::abbreviation(const std::string& name) const {
  const auto found = scope.abbreviations.find(name);
  return found == scope.abbreviations.end() || values.contains(name) ? nullptr : &found->second;
}

bool Vocabulary::is_value(const std::string& name) const {
  const Abbreviation* found = abbreviation(name);
  return values.contains(name) || (found != nullptr && found->parameters.empty());
}

bool Vocabulary::is_function(const std::string& name) const {
  const Abbreviation* found = abbreviation(name);
  return functions.contains(name) || (found != nullptr && !found->parameters.empty());
}

std::string Vocabulary::builtin(const std::string& name) const {
  if (is_reserved(name)) return name;
  const auto found = kOtherSpellings.find(name);
  return found == kOtherSpellings.end() || is_declared(name) ? "" : found->second;
}

void Notes::add(const std::string& note) {
  if (notes_.size() < kMostNotes && std::find(notes_.begin(), notes_.end(), note) == notes_.end()) {
    notes_.push_back(note);
  }
}

bool is_reserved(const std::string& name) { return kReserved.contains(name); }

bool looks_constant(const std::string& name) {
  static const std::set<std::string> letters = {"a", "b", "c",     "d",    "k",     "A",     "B",       "C",
                                                "D", "K", "alpha", "beta", "gamma", "delta", "epsilon", "lambda"};
  const std::size_t end = std::min(name.find_first_of("_0123456789'"), name.size());
  const std::string mark = name.substr(end + (end < name.size() && name[end] == '_' ? 1 : 0));
  return letters.contains(name.substr(0, end)) && (end == name.size() || all_digits(mark) || mark == "'");
}

std::string similar_name(const std::string& name, const std::set<std::string>& candidates) {
  if (name.size() > kLongestRun) return "";
  std::string best;
  std::size_t least = name.size() <= 2 ? 1 : name.size() <= 5 ? 2 : 3;
  for (const std::string& candidate : candidates) {
    if (candidate.size() > kLongestRun || candidate == name) continue;
    if (const std::size_t edits = distance(name, candidate); edits < least) {
      least = edits;
      best = candidate;
    }
  }
  return best;
}

std::string similar_function(const std::string& name, const Vocabulary& vocabulary) {
  std::set<std::string> candidates = vocabulary.functions;
  candidates.insert(kReserved.begin(), kReserved.end());
  candidates.insert({"Theta", "Omega", "lower", "upper", "factorial"});
  for (const auto& [each, abbreviation] : vocabulary.scope.abbreviations) candidates.insert(each);
  return similar_name(name, candidates);
}

void declare_indices(const std::vector<Token>& tokens, Vocabulary& vocabulary) {
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (!tokens[i].is_name() || tokens[i].depth == 0 || is_reserved(tokens[i].text)) continue;
    const Token& before = tokens[i - 1];
    const Token& after = tokens[i + 1];
    const bool generator = before.is("for") && after.is("in");
    const bool in_list = i >= 2 && tokens[i - 2].is(",") && before.is_any({"(", "{"}) && after.is(",");
    const bool bounded =
        tokens[i].text.size() == 1 && after.is_any({"=", "<", "<="}) && !before.is_any({"if", "and", "or"});
    if ((generator || in_list || bounded) && (generator || !vocabulary.is_declared(tokens[i].text))) {
      vocabulary.values.insert(tokens[i].text);
    }
  }
}

std::vector<std::string> argument_names(const std::vector<Token>& tokens, std::size_t position) {
  const std::string& word = tokens[position].text;
  std::vector<std::string> names;
  if (tokens[position + 1].opens() && (word.ends_with('_') || !tokens[position + 1].is("{"))) {
    for (std::size_t i = position + 2; tokens[i].depth > tokens[position].depth; ++i) {
      spend(1);
      if (!tokens[i].is_name() || is_reserved(tokens[i].text)) continue;
      // `n_` is a pattern in Mathematica.
      names.push_back(tokens[i].text.substr(0, tokens[i].text.size() - tokens[i].text.ends_with('_')));
    }
  } else if (const std::size_t bar = word.rfind('_'); bar != std::string::npos && bar + 1 < word.size()) {
    if (!is_digit(word[bar + 1])) names.push_back(word.substr(bar + 1));
  }
  return names;
}

std::vector<Token> resolve_words(const std::vector<Token>& tokens, const Vocabulary& vocabulary, Notes& notes) {
  std::vector<Token> out;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    Token token = tokens[i];
    if (is_filler(tokens, i)) continue;
    if (token.is_name() && token.text.ends_with('_') && !tokens[i + 1].opens()) {
      if (const std::string stem = token.text.substr(0, token.text.size() - 1); vocabulary.values.contains(stem)) {
        token.text = stem;
      }
    }
    if (!token.is_name() || vocabulary.is_declared(token.text)) {
      out.push_back(std::move(token));
      continue;
    }
    const Token& next = tokens[i + 1];
    const auto keyword = kSoftKeywords.find(token.text);
    if (keyword != kSoftKeywords.end() && (!next.is("(") || next.spaced)) {
      token.kind = Kind::Symbol;
      token.text = keyword->second;
    } else if (vocabulary.builtin(token.text).empty()) {
      if (const auto pieces = Splitter(token, next, vocabulary).run(); !pieces.empty()) {
        const std::string reading = spaced_out(pieces);
        if (reading != token.text && pieces[0] != "log") notes.add("`" + token.text + "` is read as `" + reading + "`");
        append_pieces(token, pieces, out);
        continue;
      }
    }
    out.push_back(std::move(token));
  }
  return out;
}

}  // namespace knaster::syntax
