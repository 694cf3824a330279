// Follows terms through their cases, at a point that is known only by facts. Each way through is a path, with the facts
// that hold on it and the term's value there. Unless it is granted, that the term has a value must be proved on the
// way.
//
// The kernel walks with an advisor that reads a certificate. Search walks with one that finds the answers.
#pragma once

#include "core/eval/evaluator.hpp"
#include "core/kernel/certificate.hpp"
#include "core/kernel/sequent.hpp"
#include "core/kernel/shape.hpp"

namespace knaster {

using Environment = std::map<std::string, Poly>;

struct Path {
  Sequent facts;
  Environment scope;           // The variables of the facts, each as itself.
  std::map<Atom, Poly> calls;  // Calls that are known to have a value.
  std::size_t place = 0;       // The advisor's bookmark, from `Advisor::note`. The walker never acts on it.
};
using Paths = std::vector<Path>;

template <typename T>
struct On {
  Path path;
  T value;
};
using Values = std::vector<On<Poly>>;

// Why some facts must be refuted. Only with Pruning is it optional.
struct Need {
  enum class Kind : std::uint8_t { Pruning, Claim, Value, Case, Integer, Domain, Rank, Hypothesis, Point, Telescope };
  Kind kind;
  Term term;
  std::size_t place = 0;  // That of the path.
};

// Where a term is read.
struct Frame {
  Environment values;
  bool granted = false;  // It is known to have a value.
  bool run = false;      // The run from the point of the step evaluates it.
  int unfolded = 0;      // The bodies that were entered to reach it,
  int quoted = 0;        // and the hypotheses.
};

struct CallSite {
  const Term& term;
  const std::vector<Poly>& args;
  const Frame& frame;
  bool subject;             // It is the left side of the bound.
  bool known;               // It is known to have a value.
  bool hypothesis = false;  // The hypothesis applies to it.
  bool above = false;       // That or a premise bounds it from above,
  bool below = false;       // or from below.
};

// The body of a sum or a product, with a hole for each polynomial that does not read its index, and their values.
struct Pattern {
  Term shape;
  std::vector<Poly> values;
  friend bool operator==(const Pattern&, const Pattern&) = default;
};

struct RangeSite {
  const Term& term;
  const Frame& frame;
  const Environment& scope;  // Of the path that reached it.
  const Poly& first;
  const Poly& last;
  const std::string& index;  // A new variable,
  const Values& body;        // and the body there.
  const Pattern& summand;
};

// What has just happened on a path. The pointers are null where they do not apply, and last only for the call.
struct Event {
  enum class Kind : std::uint8_t {
    Case,        // One side of a split.
    Goal,        // `need` requires the fact. It is proved next, unless it is `granted` or already known.
    Opposite,    // The goal's opposite is supposed, and is refuted next.
    Given,       // A comparison `term` of a region, or of the last Instance, read in `frame`.
    Instance,    // No fact: the proposition `premise`, or else the hypothesis, is used at the point of `frame`.
    Hypothesis,  // The claim's `bound`, at the call `term`, whose arguments are the values of `frame`.
    Premise,     // The same, for a premise's `bound`.
    Least,       // A call of a `least` unknown is not negative.
    Equation,    // The call `term` against its body in `frame`.
    Value,       // The call `term` against the result of running it.
    Index,       // A new index lies in the range `term`.
    RangeTerm,   // One term of the range `term`, against its running total or its extremum.
    Telescope,   // A stretch of the sum `term`, against the ends of its antidifference.
  };
  Kind kind;
  const Term* term = nullptr;
  const Frame* frame = nullptr;
  const Bound* bound = nullptr;
  const Need* need = nullptr;
  bool granted = false;
  std::optional<std::size_t> premise = {};
};

class Advisor {
 public:
  virtual ~Advisor() = default;
  virtual bool refute(const Sequent& facts, const Need& need) = 0;
  virtual Advice at_call(const Path& path, const CallSite& site) = 0;
  virtual UseRange at_range(const Path& path, const RangeSite& site) = 0;
  // For an advisor that keeps a record. Returns the path's new place.
  virtual std::size_t note(const Path& /*path*/, const Fact* /*fact*/, const Event& /*event*/) { return 0; }
};

class Walker {
 public:
  // Each argument must outlive it. It reads all of the certificate but the advice.
  Walker(const System& system, const Claim& claim, const Certificate& certificate, Evaluator& evaluator,
         Advisor& advisor);

  // Proves a bound of the claim outside its evaluated set, from the hypothesis. Throws Rejected.
  void prove_step(std::size_t bound);
  // Proves the goal wherever the hypothesis holds, for integer variables. Throws Rejected.
  void prove_implication(const std::vector<std::string>& variables, const Term& hypothesis, const Term& goal);
  // Proves a proposition in one of its cases, from the certificate's instances. False if the case is a point
  // where it is false. Throws Rejected.
  [[nodiscard]] bool prove_case(std::size_t index);
  // The running total `#i` is that of the ranges with the i-th of these patterns.
  [[nodiscard]] const std::vector<Term>& summands() const { return summands_; }

 private:
  struct Branches {
    Paths yes;
    Paths no;
  };
  using Tuples = std::vector<On<std::vector<Poly>>>;

  // cases.cpp
  [[nodiscard]] Path start(const std::vector<Variable>& variables) const;
  [[nodiscard]] Path start(const std::vector<std::string>& integers) const;
  Paths with_allowed_parameters(Path path);
  void note(Path& path, const Fact& fact, const Event& event);
  void assume(Path& path, const Fact& fact, const Event& event);
  Branches split(Path path, const Fact& fact);
  Branches compare(Path path, const Poly& difference, Op comparison);
  Branches decide(Path path, const Term& condition, const Frame& frame);
  void rule_out(const Paths& paths, const Need& need, bool granted);
  void require(Path& path, const Fact& fact, const Need& need, bool granted);
  void require_integer(Path& path, const Poly& poly, const Term& term, bool granted);
  Values walk_cases(Path path, const Term& term, const Frame& frame);

  // arithmetic.cpp
  Values walk(Path path, const Term& term, const Frame& frame);
  Tuples walk_all(Path path, const std::vector<Term>& terms, const Frame& frame);
  Values operate(Path path, const Term& term, const std::vector<Poly>& x, const Frame& frame);
  Values divide(Path path, const Poly& top, const Poly& bottom, const Term& term, bool granted);
  Values raise(Path path, const Poly& base, const Poly& exponent, const Term& term, bool granted);
  Values choose(Path path, const Poly& n, const Poly& k, const Term& term, bool granted);
  Values extremum(Path path, const std::vector<Poly>& candidates, int direction);

  // ranges.cpp
  Values walk_range(Path path, const Term& term, const Poly& first, const Poly& last, const Frame& frame);
  Paths use_instance(Path path, const RangeSite& site, const Term& instance,
                     const std::function<Fact(const Poly& index, const Poly& body)>& conclusion);
  Paths use_telescope(Path path, const RangeSite& site, const UseRange::Telescope& telescope);
  Poly prefix(const Pattern& summand, const Poly& first, const Poly& end);

  // propositions.cpp
  Paths use_proposition(Path path, const Instance& instance, const Frame& here);
  Branches descends(Path path, const Frame& from, const Frame& to);
  Paths grant(Path path, const Term& condition, const Frame& frame);
  Paths establish(Path path, const Term& condition, const Frame& frame);

  // induction.cpp
  Values walk_call(Path path, const Term& term, const std::vector<Poly>& args, const Frame& frame, bool subject);
  void use_bound(std::vector<On<CallSite>>& states, const Bound& bound, bool hypothesis);
  void require_descent(const Path& path, const CallSite& site);
  Branches drops(Path path, const std::vector<Poly>& before, const std::vector<Poly>& after);
  Values settle(Path path, const CallSite& site);
  Values evaluate(Path path, const CallSite& site, const Point& point);
  Values unfold(Path path, const CallSite& site);
  [[nodiscard]] Atom atom_of(const CallSite& site) const;

  const System& system_;
  const Claim& claim_;
  const Certificate& certificate_;
  Evaluator& evaluator_;
  Advisor& advisor_;
  Parameters parameters_;
  Environment rigid_;  // Each parameter as itself, in every frame.
  IntegerValued integer_valued_;
  std::map<std::string, std::vector<const Bound*>> given_;    // The bounds of the premises, by unknown.
  std::map<std::string, std::vector<const Bound*>> claimed_;  // Those of the claim.
  const Bound* current_ = nullptr;  // The bound whose step is being proved, if it may use the hypothesis.
  std::vector<Term> summands_;      // Their patterns, which number the running totals.
  int indices_ = 0;
  std::optional<Evaluator::Formula> at_a_point_;  // The proposition, for its cases that are single points.
};

// The number of cases that these cuts make.
std::size_t count_cases(const std::vector<Cut>& cuts);
// The floor, with the terms that the facts show to be integers taken out.
Poly rounded_down(const Sequent& facts, const Poly& poly);
// `left relation right` as a fact, for a relation that compares.
Fact fact_of(const Poly& left, Relation relation, const Poly& right);
Environment environment(const std::vector<std::string>& names, const std::vector<Poly>& values);

template <typename T>
void append(std::vector<T>& list, std::vector<T> more) {
  for (T& item : more) list.push_back(std::move(item));
}

}  // namespace knaster
