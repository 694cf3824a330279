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
    {"Eq", "Eq"}, {"Ne", "Ne"}, {"And", "And"}, {"Or", "Or"}, {"Not", "Not"},
    {"O", "O"}, {"Omega", "Omega"}, {"Theta", "Theta"}, {"theta", "Theta"},
    {"o", "little"}, {"omega", "little"}, {"lower", "lower"}, {"upper", "upper"}, {"prod", "prod"},
    {"Product", "prod"}, {"product", "prod"}, {"Prod", "prod"}, {"mul", "prod"}, {"round", "round"}, {"sin", "sin"},
    {"Sin", "sin"}, {"cos", "cos"}, {"Cos", "cos"}};
// clang-format on
constexpr std::size_t kLongestCompared = 24;
constexpr std::size_t kMostNotes = 24;

bool is_numeral(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }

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

// The names from `first` on, if `in` follows them. The indices of a choice are a list: `for j, k in Z`.
void declare_generated(const std::vector<Token>& tokens, std::size_t first, Vocabulary& vocabulary) {
  std::size_t last = first;
  while (tokens[last + 1].is(",") && tokens[last + 2].is_name()) last += 2;
  for (std::size_t i = first; i <= last && tokens[last + 1].is("in"); i += 2) {
    if (!is_reserved(tokens[i].text)) vocabulary.values.insert(tokens[i].text);
  }
}

}  // namespace

Vocabulary::Vocabulary(const Scope& outer) : scope(outer), values(outer.variables.begin(), outer.variables.end()) {}

const Abbreviation* Vocabulary::abbreviation(const std::string& name) const {
  return values.contains(name) ? nullptr : scope.abbreviations.find(name);
}

bool Vocabulary::is_value(const std::string& name) const {
  const Abbreviation* found = abbreviation(name);
  return values.contains(name) || (found != nullptr && found->parameters.empty());
}

bool Vocabulary::is_unknown(const std::string& name) const {
  return defined.contains(name) || announced.contains(name) || scope.system.find(name) != nullptr;
}

bool Vocabulary::is_function(const std::string& name) const {
  const Abbreviation* found = abbreviation(name);
  return is_unknown(name) || (found != nullptr && !found->parameters.empty());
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

bool all_digits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), is_numeral); }

std::string without_number(const std::string& name) {
  const std::size_t last = name.find_last_not_of("0123456789");
  if (last == std::string::npos || last + 1 == name.size()) return name;
  return name.substr(0, name[last] == '_' ? last : last + 1);
}

bool is_reserved(const std::string& name) { return kReserved.contains(name); }

bool is_letter_name(const std::string& name) {
  static const std::set<std::string> greek = {"alpha", "beta",  "gamma", "delta", "epsilon", "lambda", "mu",
                                              "rho",   "sigma", "tau",   "theta", "psi",     "ell"};
  const std::string stem = without_number(name.ends_with('\'') ? name.substr(0, name.size() - 1) : name);
  return (stem.size() == 1 && std::isalpha(static_cast<unsigned char>(stem[0])) != 0) || greek.contains(stem);
}

bool looks_integer(const std::string& name) {
  return is_letter_name(name) && without_number(name).size() == 1 && name[0] >= 'i' && name[0] <= 'n';
}

bool is_order_name(const std::string& name) {
  return name == "O" || name == "Omega" || name == "Theta" || name == "theta" || name == "o" || name == "omega";
}

bool looks_constant(const std::string& name) {
  static const std::set<std::string> letters = {"a", "b", "c",     "d",    "k",     "A",     "B",       "C",
                                                "D", "K", "alpha", "beta", "gamma", "delta", "epsilon", "lambda"};
  const std::size_t end = std::min(name.find_first_of("_0123456789'"), name.size());
  const std::string mark = name.substr(end + (end < name.size() && name[end] == '_' ? 1 : 0));
  return letters.contains(name.substr(0, end)) && (end == name.size() || all_digits(mark) || mark == "'");
}

std::string similar_name(const std::string& name, const std::set<std::string>& candidates) {
  if (name.size() > kLongestCompared) return "";
  std::string best;
  std::size_t least = name.size() <= 2 ? 1 : name.size() <= 5 ? 2 : 3;
  for (const std::string& candidate : candidates) {
    if (candidate.size() > kLongestCompared || candidate == name) continue;
    if (std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size()) >= least) continue;
    spend(static_cast<std::int64_t>(name.size() + candidate.size()));
    if (const std::size_t edits = distance(name, candidate); edits < least) {
      least = edits;
      best = candidate;
    }
  }
  return best;
}

std::string similar_function(const std::string& name, const Vocabulary& vocabulary) {
  std::set<std::string> candidates = vocabulary.defined;
  for (const std::string& each : vocabulary.scope.system.names()) candidates.insert(each);
  candidates.insert(kReserved.begin(), kReserved.end());
  candidates.insert({"Theta", "Omega", "lower", "upper", "factorial"});
  for (const std::string& each : vocabulary.scope.abbreviations.keys()) candidates.insert(each);
  return similar_name(name, candidates);
}

std::string similar_reserved(const std::string& name) { return similar_name(name, kReserved); }

void declare_indices(const std::vector<Token>& tokens, Vocabulary& vocabulary) {
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (!tokens[i].is_name() || tokens[i].depth == 0) continue;
    if (tokens[i - 1].is("for")) declare_generated(tokens, i, vocabulary);
    if (is_reserved(tokens[i].text)) continue;
    const Token& before = tokens[i - 1];
    const Token& after = tokens[i + 1];
    const bool in_list = i >= 2 && tokens[i - 2].is(",") && before.is_any({"(", "{"}) && after.is(",");
    const bool bounded = tokens[i].text.size() == 1 && after.is_any({"=", "<", "<="}) &&
                         !before.is_any({"if", "and", "or", "+", "-", "*", "/", "^"});
    if ((in_list || bounded) && !vocabulary.is_declared(tokens[i].text)) vocabulary.values.insert(tokens[i].text);
  }
}

void declare_parameters(const std::vector<Token>& tokens, Vocabulary& vocabulary) {
  std::set<std::string> unknowns;
  for (const Token& token : tokens) {
    if (!token.is_name()) continue;
    // `a_n` and `aT` hold the names a and T.
    for (const std::string& name : {token.text, token.text.substr(0, token.text.rfind('_')), token.text.substr(1)}) {
      if (vocabulary.scope.system.find(name) != nullptr && !vocabulary.defined.contains(name)) unknowns.insert(name);
    }
  }
  for (const Variable& each : parameters_of(vocabulary.scope.system, unknowns).variables) {
    if (vocabulary.values.insert(each.name).second) vocabulary.parameters.insert(each.name);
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
    if (!is_numeral(word[bar + 1])) names.push_back(word.substr(bar + 1));
  }
  return names;
}

}  // namespace knaster::syntax
