// Follows a certificate as core/kernel/walker.hpp does, and writes the proof in Coq as it goes.
//
// The walker's record says which facts hold on a path. Coq also needs to be told why each term, as it was written, has
// the normal form that those facts are about, and why each thing that the walker takes as granted is true. So this
// walks the terms again. Each method has the name of the walker's, and must ask for advice exactly where that does.
#pragma once

#include <span>

#include "core/kernel/shape.hpp"
#include "core/kernel/walker.hpp"
#include "repl/coq/development.hpp"

namespace knaster::coq {

// A bound of a claim, or its proposition, as a lemma states it.
struct Aim {
  std::size_t part;
  Form form;
  bool integer = false;  // The conclusion adds that the unknown is an integer.
};

class Follower {
 public:
  // The premises are in the certificate's order, and null for an order of growth.
  Follower(Development& development, const System& system, const Theorem& theorem,
           std::vector<const ProvedTheorem*> premises, IntegerUnknowns integers);
  // For values alone.
  Follower(Development& development, const System& system);

  // Closes a goal that is the conjunction of the aims.
  void prove(Branch branch, const std::vector<Aim>& aims);
  // Closes the goal that it returns, which compares the call with `value`.
  std::string prove_value(const Branch& branch, const std::string& function, const Point& point, Poly& value);

 private:
  struct Path : Branch {
    explicit Path(const Branch& branch) : Branch(branch) {}
    Environment scope;
    std::map<Atom, Quantity> calls;
  };
  using Paths = std::vector<Path>;
  template <typename T>
  struct On {
    Path path;
    T value;
  };
  using Quantities = std::vector<Quantity>;
  using Values = std::vector<On<Quantity>>;
  using Tuples = std::vector<On<Quantities>>;
  using Proved = std::vector<On<Evidence>>;
  struct Sides {
    Paths yes;
    Paths no;
  };
  // With proofs of a condition, and of its negation.
  struct Decision {
    Proved yes;
    Proved no;
  };
  struct Frame {
    std::map<std::string, Quantity> values = {};
    bool granted = false;
    bool run = false;
    int quoted = 0;
  };
  struct Call {
    const Term& term;
    Quantities args;  // In normal form.
    const Frame& frame;
    bool subject;
    bool known;
    Evidence in_domain = {};
  };
  struct Range;
  using BodyWalk = std::function<Values(Path, const std::vector<Evidence>&)>;
  struct Cited {
    const Bound* bound;
    std::optional<Citation> citation;
  };

  // advice.cpp
  const Advice& next_advice();
  bool refutes(const Path& path, bool optional);
  void search(Path path, const Term& subject);
  void rule_out(const Paths& paths, const Term& subject, bool granted);
  void require(Path& path, const Fact& fact, const Term& subject, bool granted);
  void require_integer(Path& path, const Poly& poly, const Term& subject, bool granted);

  // conditions.cpp
  [[nodiscard]] std::string text(const Term& term, const Frame& frame) const;
  [[nodiscard]] static Texts texts_of(const Frame& frame);
  static Frame frame_of(const std::vector<std::string>& names, const Quantities& values, bool granted = false);
  static Paths paths_of(Proved proved);
  static Known relation_known(const Evidence& proof, const Quantity& left, Relation relation, const Quantity& right);
  Sides split(Path path, const Fact& fact);
  Sides compare(Path path, const Poly& difference, Op comparison);
  Decision decide(Path path, const Term& condition, const Frame& frame);
  Decision decide_comparison(Path path, const Term& condition, const Frame& frame);
  Decision decide_connective(Path path, const Term& condition, const Frame& frame);
  // As `decide`, for a condition that has this proof.
  Paths inside(Path path, const Term& condition, const Frame& frame, const Evidence& proof);
  Paths grant(Path path, const Term& condition, const Frame& frame, const Evidence& proof);
  Proved establish(Path path, const Term& condition, const Frame& frame);
  Values walk_cases(Path path, const Term& term, const Frame& frame);

  // arithmetic.cpp
  Values walk(Path path, const Term& term, const Frame& frame);
  Tuples walk_all(Path path, const std::vector<Term>& terms, const Frame& frame);
  Values operate(Path path, const Term& term, const Quantities& x, const Frame& frame);
  Values divide(Path path, const Quantity& top, const Quantity& bottom, const Term& term, bool granted);
  Values raise(Path path, const Quantity& base, const Quantity& exponent, const Term& term, bool granted);
  Values raise_to_integer(Path path, const Quantity& base, const Quantity& exponent, const Term& term, bool granted);
  Values choose(Path path, const Quantity& n, const Quantity& k, const Term& term, bool granted);
  Values extremum(Path path, const Quantities& candidates, int direction);

  // ranges.cpp
  Values walk_range(Path path, const Term& written, const Quantity& first, const Quantity& last, const Frame& frame);
  Values walk_filled_range(Path outer, const Range& range);
  Range range_of(Path& path, const Term& term, const Quantity& first, const Quantity& last, const Frame& frame);
  Evidence mirrored(Path& path, const Term& written, const Range& range);
  Values walk_body(Path inner, const Range& range, const std::string& index, const std::vector<Evidence>& hypotheses);
  Paths use_instance(Path path, const Range& range, const Environment& scope, const Term& instance,
                     const Quantity& value);
  Paths use_telescope(Path path, const Range& range, const Environment& scope, const std::string& index,
                      const UseRange::Telescope& telescope, const BodyWalk& body);
  static Frame plain_frame(const Path& path, const Environment& scope);
  Quantity prefix(Path& path, const Range& range, const Quantity& end);

  // calls.cpp
  Values walk_call(Path path, const Term& term, const Quantities& args, const Frame& frame, bool subject);
  Values walk_new_call(Path path, Call call);
  void use_bound(std::vector<On<Call>>& states, const Cited& cited, bool hypothesis);
  Values settle(Path path, const Call& call);
  Values evaluate(Path path, const Call& call, const Point& point);
  Values unfold(Path path, const Call& call);
  [[nodiscard]] Atom atom_of(const Call& call) const;
  static Evidence cite(Path& path, const Evidence& proof, const Quantities& point, const std::vector<bool>& integers,
                       const std::vector<Evidence>& conditions, bool hypothesis);

  // ranks.cpp
  void choose_ranks();
  [[nodiscard]] std::string rank_text(const std::vector<Term>& rank, const Frame& frame) const;
  // The hypothesis of the induction, at a point of lower rank.
  [[nodiscard]] Evidence hypothesis_at(std::size_t part, const std::string& rank, const Evidence& descent) const;
  [[nodiscard]] std::string descent_text(const std::vector<Term>& before, const Frame& from,
                                         const std::vector<Term>& after, const Frame& to) const;
  Evidence require_descent(Path& path, const Call& call, const Bound& bound);
  Decision descends(Path path, const std::vector<Term>& rank, const Frame& from, const Frame& to);
  Sides drops(Path path, const Quantities& before, const Quantities& after, std::vector<Evidence>& proofs);

  // induction.cpp
  std::vector<Evidence> introduce(Path& path, const Form& form, const std::set<std::string>& cut, Frame& frame);
  Paths with_allowed_parameters(Path path);
  void prove_step(Path path, const Aim& aim);
  void prove_from_proposition(Path path, const Aim& aim);

  // propositions.cpp
  void prove_proposition(Path path, const Aim& aim);
  void enter_cuts(Path path, const Frame& here, std::size_t next_cut, const Integer& index, const Integer& stride,
                  const Evidence& region);
  void prove_case(Path path, const Frame& here, std::size_t index, const Evidence& region);
  Paths use_proposition(Path path, const Instance& use, const Frame& here);

  // points.cpp
  void prove_on_set(Path path, const Aim& aim, const FiniteSet& set, const std::vector<Evidence>& hypotheses);
  void prove_at_point(Path path, const Term& region, const Evidence& in_region, const Term& conclusion,
                      const Frame& frame);
  Values run_call(Path path, const Term& term, const Quantities& args);
  Values run_range(Path path, const Term& term, const Quantity& first, const Quantity& last, const Frame& frame);

  Development& development_;
  const System& system_;
  const Claim& claim_;
  const Certificate& certificate_;
  std::vector<const ProvedTheorem*> premises_;
  IntegerUnknowns integers_;
  Parameters parameters_;
  IntegerValued integer_valued_{{}, {}};
  std::map<std::string, std::vector<Cited>> given_;

  std::vector<Aim> aims_;
  std::map<std::string, std::vector<Term>> ranks_;  // All of one length.
  Evidence hypothesis_;                             // Empty without an induction.
  const Bound* current_ = nullptr;

  std::span<const Advice> unread_;
  bool searching_ = false;   // The certificate is silent here, so each refutation is searched for.
  bool evaluating_ = false;  // Each call is at a point, and is run.
  std::vector<Term> summands_;
  int indices_ = 0;
};

}  // namespace knaster::coq
