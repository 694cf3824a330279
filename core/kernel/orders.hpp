// The rules for orders of growth. Each proves or refutes one from a theorem about plain bounds.
#pragma once

#include "core/kernel/refutation.hpp"

namespace knaster {

// A value for each variable of a bound: a sum, product or power of whole numbers and `limit_time()`.
using Curve = std::vector<Term>;

struct MasterCertificate;

// What proves one bound of a claim.
struct OrderCertificate {
  // For O, Omega and Theta, of exactly `with_constants`. For o, omega and `~`, of limits on the unknown beyond the
  // threshold, which are narrow enough. For a plain bound, of that bound.
  Theorem premise;
  Constants constants = {};
  // It leads out, so that no threshold leaves the region empty. None is needed if no variable grows.
  Curve curve = {};
};

class OrderRules final {
 public:
  [[nodiscard]] static std::variant<Theorem, Rejection> prove(const System& system, const Claim& claim,
                                                              const std::vector<OrderCertificate>& parts);
  // See master.hpp. The theorem's certificate has no premises, since no constants were named.
  [[nodiscard]] static std::variant<Theorem, Rejection> by_master_theorem(const System& system, const Claim& claim,
                                                                          const std::vector<MasterCertificate>& parts);
  // Some bound of `contrary`, which assumes nothing, rules out some order of the claim along the curve.
  [[nodiscard]] static std::variant<Disproof, Rejection> refute(const System& system, const Claim& claim,
                                                                const Theorem& contrary, const Curve& curve);
};

// The side conditions of the rules, for a search to ask first.

// Whether the curve ends in the bound's region, and each growing variable tends to infinity along it.
bool leads_out(const System& system, const Bound& order, const Curve& curve);
// Whether the curve leads out and ends in the region of the plain bound, which there leaves no room for the order.
bool rules_out(const System& system, const Bound& plain, const Bound& order, const Curve& curve);
// Whether these plain bounds, on the unknown of an o, an omega or a `~` and in its variables, imply it where they hold.
// Only one variable may be free.
bool squeezes(const System& system, const std::vector<Bound>& limits, const Bound& order);

}  // namespace knaster
