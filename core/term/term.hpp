// Expressions and conditions as immutable trees. A term keeps the shape that was written: `n/n` is not 1.
#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/number.hpp"

namespace knaster {

enum class Op : std::uint8_t {
  Number,    // number(); name() is its spelling if it was written as a decimal
  Variable,  // name()
  Hole,      // name(), without the `?`
  Pi,
  Root,       // definition(); name() is its unknown. A leaf, so that nothing but the evaluator reads into it
  Call,       // name(), and the arguments
  Add,        // two or more; a - b is Add(a, Negate(b))
  Multiply,   // two or more
  Negate,     // one
  Divide,     // a / b
  Quotient,   // a // b
  Remainder,  // a % b
  Power,      // base, exponent
  Factorial,
  Floor,
  Ceil,
  Abs,
  Sqrt,
  Sin,
  Cos,
  Exp,
  Ln,
  Log,       // argument, base
  Binomial,  // n, k: integers, n >= 0
  Min,       // one or more
  Max,       // one or more
  Sum,       // body, first, last; name() is the index, bound in the body only
  Product,   // as Sum
  RangeMin,  // as Sum
  RangeMax,  // as Sum
  Cases,     // guard, value, guard, value, ...; `otherwise` is the guard True
  True,      // conditions from here on
  False,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  GreaterEqual,
  Greater,
  And,  // two or more, read from the left until one decides; a chain `a < b < c` is And
  Or,
  Not,
  IsInteger,
};

struct RootDefinition;

class Term {
 public:
  Term();                       // The number 0.
  Term(int value);              // NOLINT(google-explicit-constructor)
  Term(const Integer& value);   // NOLINT(google-explicit-constructor)
  Term(const Rational& value);  // NOLINT(google-explicit-constructor)
  Term(double) = delete;
  // Exactly this node, with nothing folded. Throws std::invalid_argument if the arguments do not fit `op`.
  Term(Op op, std::vector<Term> args, std::string name = "", Span span = {});
  static Term literal(const Rational& value, std::string spelling, Span span = {});
  static Term root(Term function, std::string unknown, const Rational& low, const Rational& high, Span span = {});

  [[nodiscard]] Op op() const { return node_->op; }
  [[nodiscard]] bool is(Op op) const { return node_->op == op; }
  [[nodiscard]] const std::vector<Term>& args() const { return node_->args; }
  [[nodiscard]] const Term& operator[](std::size_t i) const { return node_->args[i]; }
  [[nodiscard]] const Rational& number() const { return node_->number; }
  [[nodiscard]] const std::string& name() const { return node_->name; }
  [[nodiscard]] Span span() const { return node_->span; }
  [[nodiscard]] const RootDefinition& definition() const { return *node_->definition; }
  // Nodes and levels of the tree, counting a shared subtree each time.
  [[nodiscard]] std::size_t size() const { return node_->size; }
  [[nodiscard]] std::size_t depth() const { return node_->depth; }

  [[nodiscard]] bool is_condition() const { return op() >= Op::True; }
  [[nodiscard]] bool is_comparison() const { return op() >= Op::Less && op() <= Op::Greater; }
  [[nodiscard]] bool is_range() const { return op() >= Op::Sum && op() <= Op::RangeMax; }
  // A range that has a value when it is empty.
  [[nodiscard]] bool is_accumulation() const { return is(Op::Sum) || is(Op::Product); }
  [[nodiscard]] Term with_args(std::vector<Term> args) const;
  [[nodiscard]] Term with_span(Span span) const;

  // The same tree, whatever the spans and the spelling of numbers.
  friend bool operator==(const Term& a, const Term& b);

 private:
  struct Node {
    Op op;
    std::vector<Term> args;
    Rational number;
    std::string name;
    Span span;
    std::size_t size;
    std::size_t depth;
    std::shared_ptr<const RootDefinition> definition = {};
  };
  std::shared_ptr<const Node> node_;
};

// The one zero of the function from `low` to `high`.
struct RootDefinition {
  Term function;
  Rational low;
  Rational high;
  mutable std::any value = {};  // The evaluator keeps the number here, once it has isolated it.
};

Term variable(std::string name);
std::vector<Term> variables(const std::vector<std::string>& names);
Term hole(std::string name);
Term call(std::string function, std::vector<Term> args);
Term truth(bool value);

// Builders for new terms. They fold numbers, flatten, and drop neutral operands; `0 * x` is 0 whatever x is.
Term operator+(const Term& a, const Term& b);
Term operator-(const Term& a, const Term& b);
Term operator-(const Term& a);
Term operator*(const Term& a, const Term& b);
Term operator/(const Term& a, const Term& b);
Term power(const Term& base, const Term& exponent);
Term compare(const Term& a, Op comparison, const Term& b);
Term all_of(const std::vector<Term>& conditions);
Term any_of(const std::vector<Term>& conditions);
Term negation(const Term& condition);
Term if_else(const Term& condition, const Term& then, const Term& otherwise);

using Substitution = std::map<std::string, Term>;
Substitution bind_all(const std::vector<std::string>& names, const std::vector<Term>& values);
// Replaces free variables, all at once, renaming an index that would capture one. Nothing is folded.
Term substitute(const Term& term, const Substitution& values);
Term fill_holes(const Term& term, const Substitution& values);
// Rebuilds the term from the leaves up, passing each rebuilt node through `change`.
Term rewrite(const Term& term, const std::function<Term(const Term&)>& change);

// Every subterm of this kind, outermost and leftmost first.
std::vector<Term> subterms(const Term& term, Op op);
bool contains(const Term& term, Op op);
std::set<std::string> free_variables(const Term& term);
// The names of its subterms of this kind: its holes, or the unknowns that it calls.
std::set<std::string> names_of(const Term& term, Op op);
// The operands of nested `and`s; none for True.
std::vector<Term> conjuncts(const Term& condition);

}  // namespace knaster
