// Disproofs, which only the kernel makes, and the rule that makes one from a point.
#pragma once

#include "core/kernel/theorem.hpp"

namespace knaster {

// The claim is false of the solution; for an inequation, of some function that satisfies it.
class Disproof {
 public:
  Disproof(const Disproof&) = default;  // There is no move, which would leave an empty one behind.
  Disproof& operator=(const Disproof&) = default;
  ~Disproof() = default;

  [[nodiscard]] const Claim& claim() const { return content_->claim; }
  // The equations that it rests on.
  [[nodiscard]] const System& system() const { return content_->system; }
  // Numbers for the variables and the parameters. It is empty for an order, which fails at no single point.
  [[nodiscard]] const Substitution& point() const { return content_->point; }
  // Whether every equation that it rests on stands unchanged in `current`.
  [[nodiscard]] bool holds_in(const System& current) const { return system().is_part_of(current); }

 private:
  friend class OrderRules;
  friend std::variant<Disproof, Rejection> refute_at(const System&, const Claim&, const Substitution&);
  struct Content {
    Claim claim;
    System system;
    Substitution point;
  };
  // Keeps only the equations that the roots reach.
  Disproof(const Claim& claim, const System& system, const std::set<std::string>& roots, Substitution point);
  std::shared_ptr<const Content> content_;
};

// The point gives a number to each parameter of the equations, and to each variable of the proposition or of one plain
// bound. The numbers have the right sorts and are allowed, the region holds there, and the conclusion is false.
[[nodiscard]] std::variant<Disproof, Rejection> refute_at(const System& system, const Claim& claim,
                                                          const Substitution& point);

}  // namespace knaster
