// Atoms, and the order on atoms, monomials and polynomials.
#include <algorithm>

#include "core/algebra/roots.hpp"
#include "core/base/error.hpp"

namespace knaster {

namespace {

constexpr int kDepthShift = 56;

std::uint64_t mix(std::uint64_t hash, std::uint64_t word) { return (hash ^ word ^ (hash >> 29)) * 0x100000001b3ULL; }

std::uint64_t low_bits(const Integer& number) { return cln::cl_I_to_ulong(cln::logand(number, 0xffffff)); }

std::uint64_t mix(std::uint64_t hash, const Rational& number) {
  return mix(mix(hash, low_bits(cln::numerator(number))), low_bits(cln::denominator(number)));
}

std::optional<Atom> pivot_of(const Poly& denominator) {
  if (denominator.is_zero()) return std::nullopt;
  const auto& [last, coefficient] = *denominator.terms().rbegin();
  if (last.size() != 1 || last[0].second != 1 || coefficient != 1) return std::nullopt;
  for (const auto& term : denominator.terms()) {
    if (&term.first != &last && !term.first.empty() && !(term.first.back().first < last[0].first)) return std::nullopt;
  }
  return last[0].first;
}

}  // namespace

Atom::Atom(Kind kind, std::string name, std::vector<Poly> args, bool integer, std::shared_ptr<const Root> root) {
  std::uint64_t depth = 0;
  std::uint64_t hash = mix(static_cast<std::uint64_t>(kind), integer ? 1U : 0U);
  bool constant = kind > Kind::Opaque;
  bool has_root = kind == Kind::Root;
  for (const char letter : name) hash = mix(hash, static_cast<unsigned char>(letter));
  for (const Poly& argument : args) {
    depth = std::max<std::uint64_t>(depth, 1);
    for (const auto& [monomial, coefficient] : argument.terms()) {
      hash = mix(hash, coefficient);
      for (const auto& [inner, exponent] : monomial) {
        hash = mix(mix(hash, inner.node_->key), exponent);
        depth = std::max(depth, (inner.node_->key >> kDepthShift) + 1);
        constant = constant && inner.is_constant();
        has_root = has_root || inner.node_->has_root;
      }
    }
  }
  if (depth > 250) throw LimitError("functions are nested more than 250 deep, which is the limit");
  // Variables get no hash, so that they are ordered by name.
  const std::uint64_t key = kind == Kind::Variable ? 0 : (depth << kDepthShift) | (hash >> 8);
  std::optional<Atom> pivot = kind == Kind::Inverse ? pivot_of(args[0]) : std::nullopt;
  node_ = std::make_shared<const Node>(Node{kind, std::move(name), std::move(args), integer, constant, key,
                                            std::move(pivot), std::move(root), has_root});
}

Atom Atom::variable(std::string name, bool integer) { return {Kind::Variable, std::move(name), {}, integer}; }

Atom Atom::opaque(std::string name, std::vector<Poly> args, bool integer) {
  return {Kind::Opaque, std::move(name), std::move(args), integer};
}

bool Atom::is_positive() const {
  if (is(Kind::Root)) return root().cell_low >= 0;
  return is(Kind::Exp) || is(Kind::Factorial) || is(Kind::Pi) || (is(Kind::Ln) && arg().rational().value_or(0) > 1);
}

bool Atom::mentions(const Atom& other) const {
  if (node_->key < other.node_->key) return false;
  return *this == other ||
         std::any_of(args().begin(), args().end(), [&](const Poly& inner) { return inner.mentions(other); });
}

int compare(const Atom& a, const Atom& b) {
  const Atom::Node& x = *a.node_;
  const Atom::Node& y = *b.node_;
  if (&x == &y) return 0;
  if (x.key != y.key) return x.key < y.key ? -1 : 1;
  if (x.kind != y.kind) return x.kind < y.kind ? -1 : 1;
  if (const int order = x.name.compare(y.name); order != 0) return order;
  if (x.integer != y.integer) return x.integer ? -1 : 1;
  if (x.args.size() != y.args.size()) return x.args.size() < y.args.size() ? -1 : 1;
  for (std::size_t i = 0; i < x.args.size(); ++i) {
    if (const int order = compare(x.args[i], y.args[i]); order != 0) return order;
  }
  return x.root == y.root ? 0 : compare(x.root->equation, y.root->equation);
}

// From the greatest atom down, so that a polynomial ends with the highest power of its greatest atom.
int compare(const Monomial& a, const Monomial& b) {
  auto x = a.rbegin();
  auto y = b.rbegin();
  for (; x != a.rend() && y != b.rend(); ++x, ++y) {
    if (const int order = compare(x->first, y->first); order != 0) return order;
    if (x->second != y->second) return x->second < y->second ? -1 : 1;
  }
  return static_cast<int>(x != a.rend()) - static_cast<int>(y != b.rend());
}

int compare(const Poly& a, const Poly& b) {
  if (a.terms_.size() != b.terms_.size()) return a.terms_.size() < b.terms_.size() ? -1 : 1;
  for (auto x = a.terms_.begin(), y = b.terms_.begin(); x != a.terms_.end(); ++x, ++y) {
    if (const int order = compare(x->first, y->first); order != 0) return order;
    if (x->second != y->second) return x->second < y->second ? -1 : 1;
  }
  return 0;
}

Rational exponent_of(const Monomial& monomial, const Atom& atom) {
  for (const auto& [factor, exponent] : monomial) {
    if (factor == atom) return exponent;
  }
  return 0;
}

}  // namespace knaster
