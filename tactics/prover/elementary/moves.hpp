// The moves from which a derivation is made.
#pragma once

#include "tactics/prover/elementary/assumptions.hpp"
#include "tactics/prover/elementary/powers.hpp"

namespace knaster::elementary {

// From one difference to the next.
struct Move {
  Op relation;  // Equal, GreaterEqual or Greater.
  Poly next;
  Ground ground;
  std::vector<Fact> rests_on = {};  // For the kernel to check. Given these, the move is an identity.
  std::optional<Term> form = {};    // How to write `next`, if not in the usual way.
  Powers divisor = {};              // `next` is still to be divided by this.
  int cost = 2;
  std::function<void(Ground&)> fill_in = {};  // Writes the terms of the ground, which most moves never need.
};
using Moves = std::vector<Move>;

// signs.cpp

// Whether the fact is plain from the lower limits of its variables: it is a sum of terms that are not negative, once
// each variable is counted from its limit.
bool is_plain(const Assumptions& assumptions, const Fact& fact);
// The moves that show the fact in that way.
std::optional<Moves> by_signs(const Assumptions& assumptions, const Fact& fact);
// The same for a sum of products of the assumptions, which a linear programme finds (Handelman 1988).
std::optional<Moves> by_products(const Assumptions& assumptions, const Fact& fact);
// The two limits of a floor, a ceiling, a remainder or a cosine.
std::vector<Item> limits_of(const Assumptions& assumptions, const Atom& atom);
void quote(Ground& ground, const Item& item);

// endings.cpp

// The moves that take the difference to 0, if its sign can be seen without an estimate.
std::optional<Moves> ending_for(const Assumptions& assumptions, const Fact& fact);
// With each variable at its lower limit. Nothing unless that gives a constant.
std::optional<Poly> at_corner(const Assumptions& assumptions, Poly poly);
// To so many significant digits: up for the side 1, and down for -1.
std::optional<Rational> rounded(const Poly& constant, int digits, int side);

// estimates.cpp

// Each puts a bound in place of one function in the difference, and so lowers it.
Moves estimates_for(const Assumptions& assumptions, const Poly& difference);
// Those that use what is known of a call or a sum.
Moves known_estimates_for(const Assumptions& assumptions, const Poly& difference);

// laws.cpp

// The atoms that are inside no other.
std::set<Atom> outer_atoms(const Poly& poly);
// A law that leaves fewer different factorials, roundings or remainders.
std::optional<Move> law_for(const Assumptions& assumptions, const Poly& difference);

}  // namespace knaster::elementary
