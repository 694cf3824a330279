// The lines of a proof, and the texts of polynomials in them.
#include "repl/coq/branch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/text.hpp"
#include "tactics/prover/induction/terms.hpp"

namespace knaster::coq {
namespace {

using FactorText = std::function<std::string(const Atom&, const Rational&)>;

// The lemmas on integers follow this shape: sums and products lean left, and a sign belongs to the coefficient.
std::string polynomial_text(const Poly& poly, const FactorText& factor_text) {
  std::vector<std::string> terms;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    std::vector<std::string> factors;
    if (coefficient != 1 || monomial.empty()) factors.push_back(number_text(coefficient));
    for (const auto& [atom, exponent] : monomial) factors.push_back(factor_text(atom, exponent));
    terms.push_back(fmt::format("{}", fmt::join(factors, " * ")));
  }
  return terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + "));
}

std::string power_text(const std::string& base, const Rational& exponent) {
  if (exponent == 1) return base.starts_with('/') ? grouped(base) : base;
  return fmt::format("{} ^ {}", grouped(base), to_string(exponent));
}

}  // namespace

void Branch::write(const std::string& tactic) {
  if (!closed()) block_->lines.push_back({{}, tactic});
}

Evidence Branch::state(const std::string& statement, const std::string& tactic) {
  spend(20 + static_cast<std::int64_t>(statement.size() + tactic.size()) / 8);
  if (const Evidence* earlier = stated_.find(statement)) return *earlier;
  Evidence name = names().new_hypothesis();
  if (!closed()) block_->lines.push_back({{name}, fmt::format("assert ({} : {}) by {}.", name, statement, tactic)});
  stated_.set(statement, name);
  return name;
}

Evidence Branch::exact(const std::string& statement, const Evidence& proof) {
  return state(statement, "exact " + grouped(proof));
}

Evidence Branch::linear(const std::string& statement, std::vector<Evidence> from) {
  std::ranges::sort(from);
  from.erase(std::unique(from.begin(), from.end()), from.end());
  return state(statement, "linear " + together(from));
}

Evidence Branch::logically(const std::string& statement, const std::vector<Evidence>& from) {
  return state(statement, "logically " + together(from));
}

Evidence Branch::gap(const std::string& step) {
  Evidence name = names().new_hypothesis();
  if (!closed()) block_->lines.push_back({{name}, "", nullptr, step});
  return name;
}

std::vector<Evidence> Branch::obtain(const Atom& variable, const Evidence& proof, std::size_t count) {
  if (variables_.contains(variable.name())) throw Unsupported("a variable that is defined twice");
  std::vector<std::string> parts = {names().new_variable()};
  while (parts.size() <= count) parts.push_back(names().new_hypothesis());
  name_variable(variable.name(), parts.front());
  if (!closed()) {
    block_->lines.push_back({parts, fmt::format("destruct {} as ({}).", grouped(proof), fmt::join(parts, " & "))});
  }
  return {parts.begin() + 1, parts.end()};
}

Evidence Branch::digress(const std::string& statement) {
  Evidence name = names().new_hypothesis();
  if (closed()) return name;
  auto proof = std::make_shared<Block>();
  block_->lines.push_back({{name}, fmt::format("assert ({} : {}).", name, statement), proof});
  block_ = std::move(proof);
  return name;
}

void Branch::detach() { block_ = std::make_shared<Block>(Block{.ending = "idtac."}); }

std::pair<Evidence, Evidence> Branch::part(Branch& first, Branch& second, const Evidence& either) {
  const std::pair hypotheses{first.names().new_hypothesis(), first.names().new_hypothesis()};
  if (first.closed()) return hypotheses;
  const std::shared_ptr<Block> block = first.block_;
  block->ending = fmt::format("refine (either {} _ (fun {} => _) (fun {} => _)).", grouped(either), hypotheses.first,
                              hypotheses.second);
  first.block_ = std::make_shared<Block>();
  second.block_ = std::make_shared<Block>();
  block->sides = {{hypotheses.first, first.block_}, {hypotheses.second, second.block_}};
  return hypotheses;
}

void Branch::finish(const Evidence& proof) {
  if (!closed()) block_->ending = fmt::format("exact {}.", grouped(proof));
}

void Branch::contradict(const Evidence& absurdity) {
  if (!closed()) block_->ending = fmt::format("exact (False_ind _ {}).", grouped(absurdity));
}

std::string Branch::summand_text(const std::string& name, const std::vector<std::string>& values) const {
  Texts holes;
  for (std::size_t i = 0; i < values.size(); ++i) holes[pattern_variable(i)] = values[i];
  return function_text(names(), "#", summands_.at(name)[0], holes);
}

std::string Branch::opaque_text(const std::string& name, const std::vector<std::string>& args) const {
  const auto summand = summands_.find(name);
  if (summand == summands_.end()) return application(names().function(name), args);
  if (summand->second.is(Op::Sum))
    return application("total", {summand_text(name, {args.begin() + 1, args.end()}), args[0]});
  return application("product_before", {summand_text(name, {args.begin() + 2, args.end()}), args[1], args[0]});
}

std::string Branch::atom_text(const Atom& atom) const {
  std::vector<std::string> args;
  for (const Poly& argument : atom.args()) args.push_back(text(argument));
  switch (atom.kind()) {
    case Atom::Kind::Variable:
      return variables_.contains(atom.name()) ? variables_.at(atom.name()) : names().variable(atom.name());
    case Atom::Kind::Opaque:
      return opaque_text(atom.name(), args);
    case Atom::Kind::Floor:
      return application("floor", args);
    case Atom::Kind::Inverse:
      return application("/", args);
    case Atom::Kind::Ln:
      return application("ln", args);
    case Atom::Kind::Exp:
      return application("exp", args);
    case Atom::Kind::Factorial:
      return application("factorial", args);
    case Atom::Kind::Cos:
      return application("cos", args);
    case Atom::Kind::Pi:
      return "PI";
    default:
      throw Unsupported(fmt::format("`{}`", describe(atom)));
  }
}

std::string Branch::text(const Poly& poly) const {
  return polynomial_text(poly, [&](const Atom& atom, const Rational& exponent) {
    if (atom.is(Atom::Kind::Exp)) return application("exp", {text(atom.arg().scaled(exponent))});
    return power_text(exponent < 0 ? application("/", {atom_text(atom)}) : atom_text(atom), cln::abs(exponent));
  });
}

std::string Branch::formal_text(const Poly& formal) const {
  return polynomial_text(formal, [&](const Atom& atom, const Rational& exponent) {
    const Symbol& symbol = workshop_->symbols.at(atom);
    if (symbol.kind == Symbol::Kind::Defined) return power_text(grouped(symbol.text), exponent);
    if (symbol.kind == Symbol::Kind::Plain) return power_text(text(symbol.poly), exponent);
    return power_text(application(symbol.kind == Symbol::Kind::Inverse ? "/" : "exp", {text(symbol.poly)}), exponent);
  });
}

Quantity Branch::of(const Poly& poly) const { return {text(poly), workshop_->symbols.formal(poly), poly}; }

std::string describe(const Poly& poly) {
  // The variables that a proof makes up have names that no user could type.
  const std::optional<Term> term = induction::term_of(poly);
  if (!term) return "a running total";
  Substitution readable;
  for (const std::string& name : free_variables(*term)) {
    const std::size_t mark = name.find('#');
    if (mark != std::string::npos) readable[name] = variable(mark == 0 ? "x" + name.substr(1) : name.substr(0, mark));
  }
  return to_string(substitute(*term, readable));
}

}  // namespace knaster::coq
