// Where refutations come from: the certificate, or a new search for what the kernel needs no proof of.
#include <fmt/format.h>

#include "core/base/effort.hpp"
#include "core/base/override.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::coq {
namespace {

constexpr std::int64_t kEffortOfOneSearch = 300 * kMillisecond;

}  // namespace

const Advice& Follower::next_advice() {
  if (unread_.empty()) throw Unsupported("a certificate that ends too soon");
  return std::exchange(unread_, unread_.subspan(1)).front();
}

bool Follower::refutes(const Path& path, bool optional) {
  if (searching_) {
    const auto proof =
        optional ? find_linear_refutation(path.facts)
                 : within(kEffortOfOneSearch, [&] { return find_refutation(path.facts); }).value_or(Refutation{}).proof;
    if (proof) follow(path, *proof);
    return proof.has_value();
  }
  const auto* refutation = std::get_if<Refute>(&next_advice());
  if (refutation != nullptr) follow(path, refutation->proof);
  return refutation != nullptr;
}

void Follower::search(Path path, const Term& subject) {
  const Override<bool> searching(searching_, true);
  if (path.closed() || refutes(path, false)) return;
  path.contradict(
      path.gap(fmt::format("a side condition of `{}` that the kernel has no need to prove", to_string(subject))));
}

void Follower::rule_out(const Paths& paths, const Term& subject, bool granted) {
  for (const Path& path : paths) {
    if (path.facts.absurd()) continue;
    if (granted || searching_) {
      search(path, subject);
    } else if (!refutes(path, false)) {
      throw Unsupported(fmt::format("the obligation for `{}`", to_string(subject)));
    }
  }
}

void Follower::require(Path& path, const Fact& fact, const Term& subject, bool granted) {
  if (fact.is_equality()) {
    require(path, non_negative(fact.poly), subject, granted);
    return require(path, non_negative(-fact.poly), subject, granted);
  }
  if (path.facts.knows(fact)) return;
  Paths opposite{path};
  Branch::part(path, opposite.front(), fact);
  rule_out(opposite, subject, granted);
}

void Follower::require_integer(Path& path, const Poly& poly, const Term& subject, bool granted) {
  if (poly.is_integer()) return;
  const Poly whole = rounded_down(path.facts, poly);
  require(path, non_negative(whole - poly), subject, granted);
  const Quantity x = path.of(poly);
  const Known exact = path.show(path.floor(x, whole) - x, Fact::Sign::NonNegative);
  path.learn_integer(x, path.exact(application("integer", {x.text}), application("integer_by_floor", {exact.proof})));
}

}  // namespace knaster::coq
