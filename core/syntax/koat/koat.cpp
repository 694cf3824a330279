// From rules to equations. A backward slice keeps the variables that some guard or cost may come to read.
#include "core/syntax/koat/koat.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "core/base/effort.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/koat/rules.hpp"
#include "core/syntax/names.hpp"
#include "core/term/choice.hpp"

namespace knaster::koat {
namespace {

using NameSet = std::set<std::string>;

struct Location {
  std::vector<const Rule*> rules;
  std::set<std::size_t> live = {};  // The positions of the arguments that can affect the cost.
  std::vector<Location*> callers = {};
  bool stale = true;  // A location that it leads to has gained one since it was sliced.
};

// An ordering as `form >= 0`, over the integers.
std::optional<syntax::Affine> room_in(const Term& condition) {
  if (!condition.is_comparison() || condition.is(Op::Equal) || condition.is(Op::NotEqual)) return std::nullopt;
  const std::size_t greater = condition.op() < Op::Equal ? 1 : 0;
  const int strict = condition.is(Op::Less) || condition.is(Op::Greater) ? 1 : 0;
  return syntax::affine_of(condition[greater] - condition[1 - greater] - strict);
}

// Whether all that speak of the variable hold once it is large enough, or all once it is small enough.
bool can_always_be_met(const std::vector<Term>& guards, const std::string& name) {
  std::set<int> directions;
  for (const Term& guard : guards) {
    spend(static_cast<std::int64_t>(guard.size()));
    if (!free_variables(guard).contains(name)) continue;
    const auto form = guard.is(Op::NotEqual) ? syntax::affine_of(guard[0] - guard[1]) : room_in(guard);
    if (!form || !form->slopes.contains(name)) return false;
    if (!guard.is(Op::NotEqual)) directions.insert(sign_of(form->slopes.at(name)));
  }
  return directions.size() < 2;
}

bool are_opposite(const Term& one, const Term& other) {
  const auto a = room_in(one);
  const auto b = room_in(other);
  return a && b && syntax::constant_of(a->term() + b->term()) == Rational(-1);
}

// The greatest of the rules. Two with opposite guards are the cases of one term.
Term greatest_of(const std::vector<Choice>& rules) {
  if (rules.size() == 2 && rules[0].indices.empty() && rules[1].indices.empty() &&
      are_opposite(rules[0].condition, rules[1].condition)) {
    return if_else(rules[0].condition, rules[0].value, rules[1].value);
  }
  std::vector<Term> terms;
  for (const Choice& rule : rules) {
    spend(std::ssize(terms));
    const Term term = term_of_choice(rule);
    if (std::ranges::count(terms, term) == 0) terms.push_back(term);
  }
  return terms.empty() ? 0 : terms.size() == 1 ? terms[0] : Term(Op::Max, terms);
}

// Whether the notation reads it as one name, which an equation may take.
bool can_be_typed(const std::string& name) {
  if (!std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; })) return false;
  if (std::isalpha(static_cast<unsigned char>(name[0])) == 0 || syntax::is_reserved(name)) return false;
  const std::vector<syntax::Token> tokens = syntax::lex(name).list;
  return tokens.size() == 2 && tokens[0].is_name() && tokens[0].text == name;
}

class Translation {
 public:
  explicit Translation(const File& file) : file_(file) {
    for (const Rule& rule : file.rules) locations_[rule.source].rules.push_back(&rule);
    find_reached();
    while (slice_further()) continue;
  }

  Reading<std::vector<Equation>> equations() {
    for (const std::string& name : reached_) {
      if (can_be_typed(name)) taken_.insert(location_names_[name] = name);
    }
    for (const std::string& name : reached_) {
      if (!location_names_.contains(name)) location_names_[name] = new_name(name);
    }
    std::vector<Equation> list;
    for (auto name = reached_.rbegin(); name != reached_.rend(); ++name) list.push_back(equation_of(*name));
    note_variables();
    return {list, notes_.all()};
  }

 private:
  void find_reached() {
    reached_ = {file_.start};
    NameSet seen = {file_.start};
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      for (const Rule* rule : locations_[reached_[i]].rules) {
        for (const Rule::Target& target : rule->targets) {
          if (!has_rules(target)) continue;
          locations_.at(target.location).callers.push_back(&locations_.at(rule->source));
          if (seen.insert(target.location).second) reached_.push_back(target.location);
        }
      }
    }
  }

  [[nodiscard]] bool has_rules(const Rule::Target& target) const {
    const auto found = locations_.find(target.location);
    return found != locations_.end() && !found->second.rules.empty();
  }

  // The rule's cost and calls, with the arguments that are live so far, under the guards that matter; and the
  // variables that those read.
  [[nodiscard]] Choice sliced(const Rule& rule, NameSet& read) const {
    Term value = rule.cost;
    for (const Rule::Target& target : rule.targets) {
      if (!has_rules(target)) continue;
      std::vector<Term> args;
      for (const std::size_t position : locations_.at(target.location).live) args.push_back(target.args[position]);
      value = value + Term(Op::Call, args.empty() ? std::vector<Term>{0} : args, target.location, target.span);
    }
    std::vector<Term> guards;
    for (const Term& guard : conjuncts(rule.guard)) {
      spend(std::ssize(guards));
      if (std::ranges::count(guards, guard) == 0) guards.push_back(guard);
    }
    const auto is_chosen = [&](const std::string& name) { return std::ranges::count(rule.variables, name) == 0; };
    read = free_variables(value);
    for (const std::string& name : free_variables(rule.guard)) {
      if (!is_chosen(name) || read.contains(name) || !can_always_be_met(guards, name)) continue;
      std::erase_if(guards, [&](const Term& guard) { return free_variables(guard).contains(name); });
    }
    Choice choice{{}, value, all_of(guards)};
    read.merge(free_variables(choice.condition));
    spend(static_cast<std::int64_t>(4 * (value.size() + rule.guard.size()) + read.size() * rule.variables.size() / 8));
    std::ranges::copy_if(read, std::back_inserter(choice.indices), is_chosen);
    return choice;
  }

  bool slice_further() {
    bool grew = false;
    for (auto name = reached_.rbegin(); name != reached_.rend(); ++name) {
      Location& location = locations_.at(*name);
      spend(1);
      if (!std::exchange(location.stale, false)) continue;
      const std::size_t before = location.live.size();
      for (const Rule* rule : location.rules) {
        NameSet read;
        (void)sliced(*rule, read);
        for (std::size_t i = 0; i < rule->variables.size(); ++i) {
          if (read.contains(rule->variables[i])) location.live.insert(i);
        }
      }
      if (location.live.size() == before) continue;
      for (Location* caller : location.callers) caller->stale = true;
      grew = true;
    }
    return grew;
  }

  std::string new_name(const std::string& wanted) {
    std::string stem = wanted;
    std::ranges::replace_if(
        stem, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
    if (stem[0] == '_') stem = "v" + stem;
    std::string name = stem;
    for (int number = 1; !can_be_typed(name) || taken_.contains(name) || file_.declared.contains(name); ++number)
      name = stem + std::to_string(number);
    taken_.insert(name);
    notes_.add(fmt::format("`{}` is called {} here", wanted, name));
    return name;
  }

  const std::string& variable_name(const std::string& name) {
    const auto [entry, is_new] = variable_names_.try_emplace(name, name);
    if (is_new && (!can_be_typed(name) || !taken_.insert(name).second)) entry->second = new_name(name);
    return entry->second;
  }

  // In the variables of the equation, which are those of the location's first rule.
  Choice renamed(const Rule& rule, const Location& location, const std::vector<std::string>& own) {
    NameSet read;
    Choice choice = sliced(rule, read);
    if (choice.indices.size() > kMostLiveVariables)
      throw LimitError(fmt::format("this rule chooses more than {} variables, the limit", kMostLiveVariables),
                       rule.span);
    Substitution names;
    for (const std::size_t position : location.live)
      names.emplace(rule.variables[position], variable(own[names.size()]));
    for (std::string& index : choice.indices) {
      if (!file_.declared.contains(index))
        notes_.add(fmt::format("`{}` is not listed after VAR, and is read as a free choice", index));
      std::string name = variable_name(index);
      if (std::ranges::count(own, name) > 0) name = new_name(index);
      names.emplace(std::exchange(index, name), variable(name));
    }
    choice.condition = substitute(choice.condition, names);
    choice.value = rewrite(substitute(choice.value, names), [&](const Term& node) {
      return node.is(Op::Call) ? Term(Op::Call, node.args(), location_names_.at(node.name()), node.span()) : node;
    });
    return choice;
  }

  Equation equation_of(const std::string& name) {
    const Location& location = locations_.at(name);
    Equation equation{.name = location_names_.at(name), .variables = {}, .body = 0, .least = true};
    for (const std::size_t position : location.live)
      equation.variables.push_back(variable_name(location.rules[0]->variables[position]));
    if (equation.variables.size() > kMostLiveVariables) {
      throw LimitError(
          fmt::format("more than {} variables affect the cost here, which is the limit", kMostLiveVariables),
          location.rules[0]->span);
    }
    // An unknown has at least one argument.
    if (equation.variables.empty()) equation.variables.push_back(variable_name("x"));
    std::vector<Term> integers;
    for (const Term& each : variables(equation.variables)) integers.emplace_back(Op::IsInteger, std::vector{each});
    equation.condition = all_of(integers);
    std::vector<Choice> rules;
    for (const Rule* rule : location.rules) rules.push_back(renamed(*rule, location, equation.variables));
    equation.body = greatest_of(rules);
    return equation;
  }

  void note_variables() {
    const auto has_fewer = [&](const std::string& name) {
      const Location& location = locations_.at(name);
      return !location.rules.empty() && location.live.size() < location.rules[0]->variables.size();
    };
    if (std::ranges::any_of(reached_, has_fewer))
      notes_.add("each location keeps only the variables that can affect its cost");
  }

  static constexpr std::size_t kMostLiveVariables = 256;
  const File& file_;
  std::map<std::string, Location> locations_;
  std::vector<std::string> reached_;  // Breadth first from the start.
  std::map<std::string, std::string> location_names_;
  std::map<std::string, std::string> variable_names_;
  NameSet taken_;
  syntax::Notes notes_;
};

}  // namespace
}  // namespace knaster::koat

namespace knaster {

Reading<std::vector<Equation>> parse_koat(std::string_view source) {
  const koat::File file = koat::read_rules(source);
  return koat::Translation(file).equations();
}

}  // namespace knaster
