// Real numbers in normal form: polynomials with rational coefficients over atoms, such as `n`, `floor(n/2)` or `ln(3)`.
//
// A Poly stands for a number at a point where each of its atoms has a value, and each atom with a negative exponent is
// not 0. Every operation keeps the number at such points, so `x * inverse(x)` is 1 and `exp(ln(x))` is x. Whoever
// calls `inverse`, `ln` or `factorial` must first know that the argument is not 0, is positive, or is at least 0.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/algebra/ball.hpp"

namespace knaster {

class Poly;
struct Root;

// An operation met a constant outside its domain, as in `ln(0)`.
struct OutsideDomain : std::domain_error {
  using std::domain_error::domain_error;
};

class Atom {
 public:
  // Opaque is any function of its arguments, known only by name. Factorial is Gamma(x + 1). Pi has the argument 1, and
  // a Root a number just below it.
  enum class Kind : std::uint8_t { Variable, Opaque, Floor, Inverse, Ln, Exp, Factorial, Pi, Cos, Root };

  static Atom variable(std::string name, bool integer = true);
  static Atom opaque(std::string name, std::vector<Poly> args, bool integer);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is(Kind other) const { return kind() == other; }
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::vector<Poly>& args() const;
  [[nodiscard]] const Poly& arg() const;
  [[nodiscard]] const Root& root() const;
  [[nodiscard]] bool is_integer() const;
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] bool is_positive() const;
  // Whether it is `other`, or has it inside.
  [[nodiscard]] bool mentions(const Atom& other) const;

  // An order that is the same on every run, and puts an atom after those inside it.
  friend int compare(const Atom& a, const Atom& b);
  friend bool operator<(const Atom& a, const Atom& b) { return compare(a, b) < 0; }
  friend bool operator==(const Atom& a, const Atom& b) { return compare(a, b) == 0; }

 private:
  friend class Poly;
  struct Node;
  Atom(Kind kind, std::string name, std::vector<Poly> args, bool integer, std::shared_ptr<const Root> root = {});
  std::shared_ptr<const Node> node_;
};

// Atoms in order, with their exponents. Only an Exp has a fractional one.
using Monomial = std::vector<std::pair<Atom, Rational>>;
int compare(const Monomial& a, const Monomial& b);
struct MonomialOrder {
  bool operator()(const Monomial& a, const Monomial& b) const { return compare(a, b) < 0; }
};
template <typename T>
using ByMonomial = std::map<Monomial, T, MonomialOrder>;

class Poly {
 public:
  Poly() = default;
  Poly(int value) : Poly(ratio(value, 1)) {}             // NOLINT(google-explicit-constructor)
  Poly(const Integer& value) : Poly(Rational(value)) {}  // NOLINT(google-explicit-constructor)
  Poly(const Rational& value);                           // NOLINT(google-explicit-constructor)
  Poly(const Atom& atom);                                // NOLINT(google-explicit-constructor)
  Poly(double) = delete;
  static Poly of(const Monomial& factors, const Rational& coefficient = 1);

  // No coefficient is 0. The constant term, if there is one, comes first.
  [[nodiscard]] const ByMonomial<Rational>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] Rational coefficient(const Monomial& monomial) const;
  [[nodiscard]] Rational constant_term() const { return coefficient({}); }
  [[nodiscard]] std::optional<Rational> rational() const;
  [[nodiscard]] std::optional<Atom> atom() const;
  // Whether it has no variable and no opaque atom.
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] bool is_integer() const;
  [[nodiscard]] bool mentions(const Atom& atom) const;
  // Whether it is 0 on sight, or a constant that the equation of a root shows to be 0.
  [[nodiscard]] bool vanishes() const;
  // Adds its atoms, and those inside them.
  void collect(std::set<Atom>& atoms) const;
  // The positive number that leaves coprime integers when the coefficients are divided by it.
  [[nodiscard]] Rational content() const;
  // The terms grouped by their atoms that are not constant, each with its constant factor.
  [[nodiscard]] ByMonomial<Poly> grouped() const;

  Poly& operator+=(const Poly& other);
  friend Poly operator+(Poly a, const Poly& b) { return a += b, a; }
  friend Poly operator-(Poly a, const Poly& b) { return a += -b, a; }
  friend Poly operator*(const Poly& a, const Poly& b);
  Poly operator-() const { return scaled(-1); }
  [[nodiscard]] Poly scaled(const Rational& factor) const;
  [[nodiscard]] Poly power(const Integer& exponent) const;
  [[nodiscard]] Poly inverse() const;
  [[nodiscard]] Poly floor() const;
  [[nodiscard]] Poly ln() const;
  [[nodiscard]] Poly exp() const;
  [[nodiscard]] Poly factorial() const;
  [[nodiscard]] Poly cos() const;
  [[nodiscard]] Poly sin() const;
  static Poly pi();

  // With `value` in place of the atom, inside other atoms too.
  [[nodiscard]] Poly substitute(const Atom& atom, const Poly& value) const;
  // For the atom `1/d`: this times d^k, and k, the least power that clears it.
  [[nodiscard]] std::pair<Poly, Integer> cleared(const Atom& inverse) const;

  // Every value that it takes when its variables and opaque atoms lie in the balls that `leaf` gives.
  [[nodiscard]] Ball ball(long precision, const std::function<Ball(const Atom&)>& leaf = {}) const;
  // The sign of a constant. Nothing if it is not constant, or is too close to 0 to tell.
  [[nodiscard]] std::optional<int> sign() const;

  friend int compare(const Poly& a, const Poly& b);
  friend bool operator<(const Poly& a, const Poly& b) { return compare(a, b) < 0; }
  friend bool operator==(const Poly& a, const Poly& b) { return compare(a, b) == 0; }

 private:
  friend Poly only_zero(const Poly& function, const Rational& low, const Rational& high);
  static Poly root(Root root);
  // Nothing if this power of a root is in normal form already.
  static std::optional<Poly> reduced_power(const Atom& root, const Rational& exponent);
  [[nodiscard]] bool is_multiple_of_an_equation() const;
  static Poly wrap(Atom::Kind kind, Poly argument);
  static Poly ln_of_integer(Integer number);
  // Adds a term that is in normal form, and one that may not be.
  void add(const Monomial& monomial, const Rational& coefficient);
  void add_reduced(Monomial monomial, const Rational& coefficient);
  // The least exponents of the atoms that pass the test, and what is left when they are divided out.
  [[nodiscard]] std::pair<Monomial, Poly> split_common(const std::function<bool(const Atom&)>& test) const;

  ByMonomial<Rational> terms_;
};

struct Atom::Node {
  Kind kind;
  std::string name;
  std::vector<Poly> args;
  bool integer;
  bool constant;
  std::uint64_t key;          // Its depth in the top byte, then a hash.
  std::optional<Atom> pivot;  // Of `1/(x + r)`: x, if it is greater than every atom of r.
  std::shared_ptr<const Root> root;
  bool has_root;  // It is one, or has one inside.
};

inline Atom::Kind Atom::kind() const { return node_->kind; }
inline const std::string& Atom::name() const { return node_->name; }
inline const std::vector<Poly>& Atom::args() const { return node_->args; }
inline const Poly& Atom::arg() const { return node_->args.at(0); }
inline const Root& Atom::root() const { return *node_->root; }
inline bool Atom::is_integer() const { return node_->integer; }
inline bool Atom::is_constant() const { return node_->constant; }

// 0 if the atom is not among the factors.
Rational exponent_of(const Monomial& monomial, const Atom& atom);

}  // namespace knaster
