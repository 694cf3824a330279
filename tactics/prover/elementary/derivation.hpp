// Proofs of single inequalities that a reader can check on paper.
//
// The kernel's certificates refute the opposite of a claim, often by an expansion about the leading term. Here the
// difference of the two sides is instead lowered, one named fact at a time, until its sign is plain to see. The kernel
// checks each fact that a line rests on.
#pragma once

#include <optional>

#include "core/term/equation.hpp"

namespace knaster::elementary {

// A comparison that the caller has a name for, such as an instance of the hypothesis. If it bounds a call or a sum,
// that is its left side.
struct Known {
  Term statement;
  std::size_t source;
};

// The points that an inequality speaks of. A call, a sum or a product is a number of which only `known` tells.
struct Setting {
  std::vector<Variable> variables;
  Term given = truth(true);
  std::vector<Known> known = {};
  std::set<std::string> integer_valued = {};  // Unknowns.

  [[nodiscard]] Setting with(const Term& condition) const;
  // Inside the range, with its index as one more variable.
  [[nodiscard]] Setting over(const Term& range) const;
  // Whether the kernel accepts a proof of the condition.
  [[nodiscard]] bool confirms(const Term& condition) const;
  // A name that no variable has.
  [[nodiscard]] std::string fresh_name() const;
};

// Why a line follows from the one before.
struct Ground {
  enum class Kind : std::uint8_t {
    Algebra,
    Fraction,        // It is put over one denominator.
    Facts,           // The facts are laws or bounds of a function, or have a source.
    NoPowerBetween,  // The facts equate two rounded logarithms.
    LogRises,        // The facts compare the arguments of logarithms,
    PowerRises,      // of powers,
    Rises,           // or of other functions that rise.
    Reciprocal,      // The facts compare denominators.
    LogTangent,      // The facts are instances of ln(x) <= x - 1,
    Bernoulli,       // or of Bernoulli's inequality.
    Chord,           // The fact bounds a root, since `subject` compares its base with another.
    RoundedDown,     // Each irrational coefficient.
    LeftOut,         // Terms that are not negative.
    // The rest end a derivation.
    Signs,      // A sum of terms that the facts show not to be negative.
    Number,     // A constant.
    Logarithm,  // A positive multiple of the logarithm of a ratio. The fact compares its top with its bottom.
    Squares,    // A difference of two terms that are not negative. The fact compares their squares.
    Rising,     // Each term of `subject` rises. The facts fix the least point, where its value is `least`.
  };
  Kind kind = Kind::Algebra;
  std::vector<Term> facts = {};
  std::vector<std::size_t> sources = {};
  Term subject = {};
  Term least = {};
};

struct Line {
  Op relation;
  Term value;
  Ground ground;
};

// Where the conditions hold, `difference` leads by the lines to 0.
struct Case {
  std::vector<Term> conditions;
  std::vector<Term> settled;  // What they fix, such as `n = 1` or `max(0, n) = n`.
  Term difference;
  std::vector<Line> lines = {};
};

// A point that no case covers, and the difference there, which is a constant.
struct Sample {
  std::vector<Term> conditions;
  Term difference;
};

struct Derivation {
  std::vector<Sample> points = {};
  std::vector<Case> cases = {};
};

// Of the greater side minus the lesser; for an equality, the left minus the right.
std::optional<Derivation> derive(const Setting& setting, const Term& comparison);

// Puts what is known in place of the calls on the left of the comparison, as long as it then still holds. Each line is
// the left side after one replacement.
std::vector<Line> replace_calls(const Setting& setting, const Term& comparison);

// The term multiplied out, with the laws of logarithms and powers applied. Nothing if it has cases that are left open.
std::optional<Term> normal_form(const Setting& setting, const Term& term);
// In one of the setting's variables: the derivative, an integral, and G such that the term is G(k + 1) - G(k).
std::optional<Term> slope_of(const Setting& setting, const Term& term, const std::string& name);
std::optional<Term> integral_of(const Setting& setting, const Term& term, const std::string& name);
std::optional<Term> antidifference_of(const Setting& setting, const Term& term, const std::string& name);

}  // namespace knaster::elementary
