#include "core/term/term.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/base/costs.hpp"
#include "core/term/operators.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostNodes = 4'000'000;
constexpr std::size_t kMostLevels = 2'500;

bool arity_fits(Op op, std::size_t count) {
  const Operator& row = operator_of(op);
  return op != Op::Number && op != Op::Root && row.least_operands <= count && count <= row.most_operands &&
         (op != Op::Cases || count % 2 == 0);
}

bool takes_condition(Op op, std::size_t position) {
  return op == Op::And || op == Op::Or || op == Op::Not || (op == Op::Cases && position % 2 == 0);
}

bool is_number(const Term& term, int value) { return term.is(Op::Number) && term.number() == value; }

Term joined(Op op, const Term& a, const Term& b) {
  std::vector<Term> operands;
  for (const Term& side : {a, b}) {
    if (side.is(op)) {
      operands.insert(operands.end(), side.args().begin(), side.args().end());
    } else {
      operands.push_back(side);
    }
  }
  return {op, std::move(operands)};
}

Term connective(Op op, const std::vector<Term>& conditions) {
  const Op neutral = op == Op::And ? Op::True : Op::False;
  std::vector<Term> operands;
  for (const Term& condition : conditions) {
    if (condition.is(op)) {
      operands.insert(operands.end(), condition.args().begin(), condition.args().end());
    } else if (!condition.is(neutral)) {
      operands.push_back(condition);
    }
  }
  if (operands.empty()) return {neutral, {}};
  if (operands.size() == 1 || operands[0].is(Op::True) || operands[0].is(Op::False)) return operands[0];
  return {op, std::move(operands)};
}

void collect(const Term& term, Op op, std::vector<Term>& found) {
  if (term.is(op)) found.push_back(term);
  for (const Term& arg : term.args()) collect(arg, op, found);
}

Term substitute_in_range(const Term& range, const Substitution& values) {
  Substitution inner;
  std::set<std::string> taken = free_variables(range[0]);
  std::set<std::string> incoming;
  for (const auto& [name, value] : values) {
    if (name == range.name() || !taken.contains(name)) continue;
    inner.emplace(name, value);
    incoming.merge(free_variables(value));
  }
  std::string index = range.name();
  if (incoming.contains(index)) {
    taken.merge(incoming);
    for (int suffix = 1; taken.contains(index); ++suffix) index = range.name() + std::to_string(suffix);
    inner.emplace(range.name(), variable(index));
  }
  return {range.op(),
          {substitute(range[0], inner), substitute(range[1], values), substitute(range[2], values)},
          index,
          range.span()};
}

}  // namespace

Term::Term() : Term(0) {}
Term::Term(int value) : Term(to_integer(value)) {}
Term::Term(const Integer& value) : Term(Rational(value)) {}
Term::Term(const Rational& value) : node_(std::make_shared<Node>(Node{Op::Number, {}, value, "", {}, 1, 1})) {}

Term::Term(Op op, std::vector<Term> args, std::string name, Span span) {
  if (!arity_fits(op, args.size())) throw std::invalid_argument("a term has the wrong number of operands");
  std::size_t size = 1;
  std::size_t depth = 1;
  for (std::size_t i = 0; i < args.size(); ++i) {
    if (args[i].is_condition() != takes_condition(op, i)) {
      throw std::invalid_argument("a term mixes conditions and numbers");
    }
    size += args[i].size();
    depth = std::max(depth, args[i].depth() + 1);
  }
  if (size > kMostNodes) throw LimitError("an expression would have more than 4,000,000 parts, the limit", span);
  if (depth > kMostLevels) throw LimitError("an expression would be more than 2,500 operations deep, the limit", span);
  node_ = std::make_shared<Node>(Node{op, std::move(args), 0, std::move(name), span, size, depth});
}

Term Term::literal(const Rational& value, std::string spelling, Span span) {
  Term term;
  term.node_ = std::make_shared<Node>(Node{Op::Number, {}, value, std::move(spelling), span, 1, 1});
  return term;
}

Term Term::root(Term function, std::string unknown, const Rational& low, const Rational& high, Span span) {
  auto definition = std::make_shared<const RootDefinition>(RootDefinition{std::move(function), low, high});
  Term term;
  term.node_ = std::make_shared<Node>(Node{Op::Root, {}, 0, std::move(unknown), span, 1, 1, std::move(definition)});
  return term;
}

Term Term::with_span(Span span) const {
  Node node = *node_;
  node.span = span;
  Term term;
  term.node_ = std::make_shared<Node>(std::move(node));
  return term;
}

Term Term::with_args(std::vector<Term> args) const {
  return node_->args.empty() ? *this : Term(op(), std::move(args), name(), span());
}

bool operator==(const Term& a, const Term& b) {
  if (a.node_ == b.node_) return true;
  if (a.op() != b.op() || a.size() != b.size()) return false;
  if (a.is(Op::Root)) {
    const RootDefinition& x = a.definition();
    const RootDefinition& y = b.definition();
    return a.name() == b.name() && x.low == y.low && x.high == y.high && x.function == y.function;
  }
  return a.is(Op::Number) ? a.number() == b.number() : a.name() == b.name() && a.args() == b.args();
}

Term variable(std::string name) { return {Op::Variable, {}, std::move(name)}; }
Term hole(std::string name) { return {Op::Hole, {}, std::move(name)}; }
Term call(std::string function, std::vector<Term> args) { return {Op::Call, std::move(args), std::move(function)}; }
Term truth(bool value) { return {value ? Op::True : Op::False, {}}; }

std::vector<Term> variables(const std::vector<std::string>& names) {
  std::vector<Term> terms;
  terms.reserve(names.size());
  for (const std::string& name : names) terms.push_back(variable(name));
  return terms;
}

Term operator+(const Term& a, const Term& b) {
  if (a.is(Op::Number) && b.is(Op::Number)) {
    spend_on_fraction_sum(a.number(), b.number());
    return a.number() + b.number();
  }
  if (is_number(a, 0)) return b;
  if (is_number(b, 0)) return a;
  return joined(Op::Add, a, b.is(Op::Number) && b.number() < 0 ? Term(Op::Negate, {-b.number()}) : b);
}

Term operator-(const Term& a, const Term& b) { return a + -b; }

Term operator-(const Term& a) {
  if (a.is(Op::Number)) return -a.number();
  return a.is(Op::Negate) ? a[0] : Term(Op::Negate, {a});
}

Term operator*(const Term& a, const Term& b) {
  if (a.is(Op::Number) && b.is(Op::Number)) {
    spend_on_fraction_product(a.number(), b.number());
    return a.number() * b.number();
  }
  if (is_number(a, 0) || is_number(b, 1)) return a;
  if (is_number(b, 0) || is_number(a, 1)) return b;
  if (a.is(Op::Number) && a.number() < 0) return -(-a * b);
  return joined(Op::Multiply, a, b);
}

Term operator/(const Term& a, const Term& b) {
  if (a.is(Op::Number) && b.is(Op::Number) && !is_number(b, 0)) return a * Term(cln::recip(b.number()));
  return is_number(b, 1) ? a : Term(Op::Divide, {a, b});
}

Term power(const Term& base, const Term& exponent) {
  if (is_number(exponent, 0)) return 1;
  return is_number(exponent, 1) ? base : Term(Op::Power, {base, exponent});
}

Term compare(const Term& a, Op comparison, const Term& b) { return {comparison, {a, b}}; }
Term all_of(const std::vector<Term>& conditions) { return connective(Op::And, conditions); }
Term any_of(const std::vector<Term>& conditions) { return connective(Op::Or, conditions); }

Term negation(const Term& condition) {
  switch (condition.op()) {
    case Op::True:
    case Op::False:
      return truth(condition.is(Op::False));
    case Op::Not:
      return condition[0];
    case Op::Less:
      return {Op::GreaterEqual, condition.args()};
    case Op::LessEqual:
      return {Op::Greater, condition.args()};
    case Op::Equal:
      return {Op::NotEqual, condition.args()};
    case Op::NotEqual:
      return {Op::Equal, condition.args()};
    case Op::GreaterEqual:
      return {Op::Less, condition.args()};
    case Op::Greater:
      return {Op::LessEqual, condition.args()};
    default:
      return {Op::Not, {condition}};
  }
}

Term if_else(const Term& condition, const Term& then, const Term& otherwise) {
  if (condition.is(Op::True)) return then;
  if (condition.is(Op::False)) return otherwise;
  std::vector<Term> branches = {condition, then};
  if (otherwise.is(Op::Cases)) {
    branches.insert(branches.end(), otherwise.args().begin(), otherwise.args().end());
  } else {
    branches.insert(branches.end(), {truth(true), otherwise});
  }
  return {Op::Cases, std::move(branches)};
}

Substitution bind_all(const std::vector<std::string>& names, const std::vector<Term>& values) {
  Substitution result;
  for (std::size_t i = 0; i < names.size(); ++i) result.emplace(names[i], values.at(i));
  return result;
}

Term substitute(const Term& term, const Substitution& values) {
  if (term.is(Op::Variable)) {
    const auto found = values.find(term.name());
    return found == values.end() ? term : found->second;
  }
  if (term.is_range()) return substitute_in_range(term, values);
  std::vector<Term> args;
  for (const Term& arg : term.args()) args.push_back(substitute(arg, values));
  return term.with_args(std::move(args));
}

Term fill_holes(const Term& term, const Substitution& values) {
  return rewrite(term, [&](const Term& node) {
    return node.is(Op::Hole) && values.contains(node.name()) ? values.at(node.name()) : node;
  });
}

Term rewrite(const Term& term, const std::function<Term(const Term&)>& change) {
  std::vector<Term> args;
  for (const Term& arg : term.args()) args.push_back(rewrite(arg, change));
  return change(term.with_args(std::move(args)));
}

std::vector<Term> subterms(const Term& term, Op op) {
  std::vector<Term> found;
  collect(term, op, found);
  return found;
}

bool contains(const Term& term, Op op) {
  return term.is(op) ||
         std::any_of(term.args().begin(), term.args().end(), [op](const Term& arg) { return contains(arg, op); });
}

std::set<std::string> free_variables(const Term& term) {
  if (term.is(Op::Variable)) return {term.name()};
  std::set<std::string> names;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    names.merge(free_variables(term[i]));
    if (i == 0 && term.is_range()) names.erase(term.name());
  }
  return names;
}

std::set<std::string> names_of(const Term& term, Op op) {
  std::set<std::string> names;
  for (const Term& found : subterms(term, op)) names.insert(found.name());
  return names;
}

std::vector<Term> conjuncts(const Term& condition) {
  if (condition.is(Op::True)) return {};
  if (!condition.is(Op::And)) return {condition};
  std::vector<Term> parts;
  for (const Term& operand : condition.args()) {
    for (const Term& part : conjuncts(operand)) parts.push_back(part);
  }
  return parts;
}

}  // namespace knaster
