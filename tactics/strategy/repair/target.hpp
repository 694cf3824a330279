// What a repaired bound has to cover. Near the origin that is the solution itself. Farther out it is a bound that is
// already proved, which can be evaluated anywhere, and from which the repaired bound can then be deduced.
#pragma once

#include "tactics/sampling/profile.hpp"
#include "tactics/strategy/strengthen/lemmas.hpp"

namespace knaster {

class Target {
 public:
  struct Sample {
    Point point;
    bool solved;    // Whether the solution counts here, or the reference.
    double weight;  // Its part in `looseness`. 0 for the farthest tier.
    double size;    // Of what is to be covered there, plus 1.
  };

  // Without a reference, the solution counts at every point where it is known, and nowhere else.
  Target(Profile& profile, Proved reference);
  // With a limit that is not proved, to compare candidates by.
  Target(Profile& profile, const Term& limit);

  [[nodiscard]] Profile& profile() const { return *profile_; }
  [[nodiscard]] const Bound& bound() const { return profile_->bound(); }
  [[nodiscard]] const Proved& reference() const { return reference_; }
  [[nodiscard]] const std::optional<Term>& limit() const { return limit_; }
  // Smallest first. The farthest tier only tests candidates, which shows up a constant that stands in for a logarithm.
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }
  // 1 for an upper bound, -1 for a lower one.
  [[nodiscard]] int side() const { return bound().limits_above() ? 1 : -1; }

  // How far a value falls short, as a function of a sample and of the values of the `extra` variables.
  class Shortfall {
   public:
    Shortfall(const Target& target, const Term& value, const std::vector<std::string>& extra = {});
    // Positive where the value is on the wrong side. Nothing where it is undefined.
    [[nodiscard]] std::optional<Rational> at(const Sample& sample, const Point& extra = {}) const;

   private:
    Profile* profile_;
    Profile::Formula solved_;
    Profile::Formula referred_;
  };

  // Whether the value is on the right side at every sample but the first `spared`.
  [[nodiscard]] bool is_covered_by(const Term& value, std::size_t spared) const;
  // Whether the multiple of the ray that `value` needs has stopped growing before the last samples.
  [[nodiscard]] bool is_settled(const Term& value, const Term& ray) const;
  // How far the value is beyond the target, as a mean logarithm of their ratio in which the far samples count most.
  [[nodiscard]] double looseness(const Term& value) const;

 private:
  void sample();
  void add(const std::vector<Point>& points, bool solved, double weight);

  Profile* profile_;
  Proved reference_;
  std::optional<Term> limit_;
  std::vector<Sample> samples_;
};

// A candidate for the repaired bound.
struct Change {
  Term value;
  std::vector<Edit> edits;
  Proved reference = {};         // It may be deduced from this.
  Term added = 0;                // By an additive repair.
  std::vector<Term> spare = {};  // It is not inductive until some of these are taken away.
};

}  // namespace knaster
