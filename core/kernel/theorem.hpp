// Theorems, and the kernel that alone makes them.
#pragma once

#include <memory>
#include <variant>

#include "core/term/claim.hpp"

namespace knaster {

struct Certificate;

// At every point of each bound's region the run ends, both sides have a value, and the bound holds; or its proposition
// holds. Either is so for every value that the equations allow their parameters.
class Theorem {
 public:
  Theorem(const Theorem&) = default;  // There is no move, which would leave an empty theorem behind.
  Theorem& operator=(const Theorem&) = default;
  ~Theorem() = default;

  [[nodiscard]] const Claim& claim() const { return content_->claim; }
  // The equations that it rests on.
  [[nodiscard]] const System& system() const { return content_->system; }
  // The unknowns whose termination was assumed. It is conditional unless there are none.
  [[nodiscard]] const std::set<std::string>& assumptions() const { return content_->assumptions; }
  // What was checked. For an asymptotic claim, only its premises: the bounds with their constants.
  [[nodiscard]] const Certificate& certificate() const { return *content_->certificate; }
  // Whether every equation that it rests on stands unchanged in `current`.
  [[nodiscard]] bool holds_in(const System& current) const { return system().is_part_of(current); }

 private:
  friend class Kernel;
  friend class OrderRules;
  struct Content {
    Claim claim;
    System system;
    std::set<std::string> assumptions;
    std::shared_ptr<const Certificate> certificate;
  };
  explicit Theorem(Content content) : content_(std::make_shared<const Content>(std::move(content))) {}
  std::shared_ptr<const Content> content_;
};

struct Rejection {
  enum class Kind : std::uint8_t {
    FalsePoint,  // The claim is false, or has no value, at a point that was evaluated.
    Limit,       // The kernel cannot tell: a number is too large or too close to another, or a run says nothing.
    Malformed,   // The certificate is wrong. Coming from a tactic, that is a bug.
  };
  std::string reason;
  Kind kind = Kind::Malformed;
};

class Kernel final {
 public:
  // The induction rule.
  [[nodiscard]] static std::variant<Theorem, Rejection> check(const System& system, const Claim& claim,
                                                              Certificate certificate);
  // Premise i must state exactly `proposition_of(system, claim.bounds[i])`.
  [[nodiscard]] static std::variant<Theorem, Rejection> as_bounds(const System& system, const Claim& claim,
                                                                  const std::vector<Theorem>& premises);
  // The same theorem, no longer resting on an auxiliary definition that only its proof used.
  [[nodiscard]] static std::variant<Theorem, Rejection> forget(const Theorem& theorem, const std::string& function);
};

}  // namespace knaster
