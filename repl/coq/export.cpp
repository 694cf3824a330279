// The statements come first, and are all that a reader has to compare with the script.
#include "repl/coq/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/orders.hpp"
#include "repl/coq/text.hpp"
#include "tactics/prover/proving.hpp"

namespace knaster::coq {
namespace {

constexpr std::string_view kOpening =
    "(* Written by knaster. Check it with coqc.\n"
    "   The equations and the statements follow the definitions that they use. The rest is proof.\n"
    "   An unknown is any function that satisfies its equation at the integer points of its domain. *)\n";

// Adds the unknowns that the theorem, or one under it, shows to have a value on their whole domains.
void add_total_unknowns(const Theorem& theorem, std::set<const Certificate*>& seen, std::set<std::string>& total) {
  if (!seen.insert(&theorem.certificate()).second) return;
  for (const Bound& bound : theorem.claim().bounds) {
    if (!bound.is_asymptotic() && bound.region().is(Op::True)) total.insert(bound.function);
  }
  for (const Theorem& premise : theorem.certificate().premises) add_total_unknowns(premise, seen, total);
}

class Exporter {
 public:
  explicit Exporter(const Context& context) : context_(context) { context_.assumed.clear(); }

  void add(const NamedTheorem& named) {
    const Theorem& theorem = named.theorem;
    if (!theorem.assumptions().empty()) {
      throw Unsupported(fmt::format("the assumption that each run of `{}` ends", *theorem.assumptions().begin()));
    }
    const std::string binders = development_.binders(theorem.system());
    require_solutions(theorem);
    std::vector<std::string> statements;
    std::vector<std::string> proofs;
    const auto add_part = [&](Stated part) {
      statements.push_back(std::move(part.statement));
      proofs.push_back(std::move(part.proof));
    };
    const Claim& claim = theorem.claim();
    if (claim.proposition)
      add_part(over_integers(form_of(*claim.proposition), *development_.prove(theorem).parts.front()));
    for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
      const Bound& bound = claim.bounds[i];
      if (bound.relation == Relation::Defined) continue;
      if (bound.is_asymptotic()) {
        add_part(order_of_growth(development_, theorem, i));
        continue;
      }
      const bool among_orders = claim.is_asymptotic();
      const ProvedTheorem& proved = development_.prove(among_orders ? theorem.certificate().premises.at(i) : theorem);
      add_part(over_integers(form_of(theorem.system(), bound), *proved.parts.at(among_orders ? 0 : i)));
    }
    write(named, binders, statements, proofs);
  }

  std::string file() {
    Words words;
    add_words(words, statements_);
    add_words(words, theorems_);
    const std::string lemmas = development_.workshop().script.print(words);
    const std::string equations = development_.equations(words);
    const LibraryPart library = library_for(words);
    // Coq takes about a second for each `Print Assumptions`.
    const std::string all = names_.size() == 1 ? names_.front() : development_.workshop().names.unique("all_theorems");
    const std::string gathered = names_.size() == 1 ? "" : fmt::format("Definition {} := {}.\n", all, together(names_));
    return fmt::format("{}{}{}{}{}(* The proofs. *)\n\n{}{}{}{}Print Assumptions {}.\n", kOpening, library.preamble,
                       library.vocabulary, equations, statements_, library.lemmas, lemmas, theorems_, gathered, all);
  }

 private:
  // An equation with no solution would make any statement about its solutions true. A run that ends is a solution.
  void require_solutions(const Theorem& theorem) {
    add_total_unknowns(theorem, seen_, total_);
    for (const std::string& name : theorem.system().names()) {
      if (total_.contains(name)) continue;
      if (!terminates(context_, name).theorem) {
        throw Unsupported(fmt::format(
            "the equation of `{}`: it is not known to have a solution on its whole domain, so it may be contradictory",
            name));
      }
      total_.insert(name);
    }
  }

  Stated over_integers(const Form& form, const Citation& citation) {
    const Introduced start = introduce_over_integers(development_.workshop().names, form);
    const Evidence proof = instance(citation.proof, start.point, start.integers, start.conditions);
    return {development_.text(form, true),
            fmt::format("{}exact {}.", start.tactic,
                        grouped(citation.has_integer ? application("proj1", {proof}) : proof))};
  }

  void write(const NamedTheorem& named, const std::string& binders, const std::vector<std::string>& statements,
             const std::vector<std::string>& proofs) {
    Names& names = development_.workshop().names;
    const std::string name = names.unique(named.name);
    const std::string statement = names.unique(name + "_statement");
    const std::string claimed = comment(to_string(named.theorem.claim(), named.theorem.system()));
    statements_ += fmt::format("{}\nDefinition {} : Prop :=\n  ", claimed, statement);
    if (!binders.empty()) statements_ += binders.substr(0, binders.size() - 1) + "\n  ";
    statements_ +=
        statements.size() == 1 ? statements.front() : fmt::format("({})", fmt::join(statements, ") /\\\n  ("));
    statements_ += ".\n\n";

    theorems_ += fmt::format("{}\nTheorem {} : {}.\nProof.\n  unfold {}.", claimed, name, statement, statement);
    if (!binders.empty())
      theorems_ += fmt::format(" intros {}.", fmt::join(development_.bound_names(named.theorem.system()), " "));
    for (std::size_t i = 0; i + 1 < proofs.size(); ++i) theorems_ += fmt::format("\n  split. {{ {} }}", proofs[i]);
    theorems_ += fmt::format("\n  {}\nQed.\n\n", proofs.back());
    names_.push_back(name);
  }

  Context context_;
  Development development_;
  std::set<const Certificate*> seen_;
  std::set<std::string> total_;
  std::string statements_;
  std::string theorems_;
  std::vector<std::string> names_;
};

InputError declined(const std::string& subject, const Unsupported& step) {
  return InputError(fmt::format("cannot export {}to Coq: there is no Coq proof for {}", subject, step.what()), {},
                    "nothing was written; `export coq FILE of NAME, ...` exports only the theorems that it names");
}

}  // namespace

std::string as_coq(const Context& context, const std::vector<NamedTheorem>& theorems) {
  set_activity("writing the proofs for Coq");
  Exporter exporter(context);
  for (const NamedTheorem& named : theorems) {
    try {
      exporter.add(named);
    } catch (const Unsupported& step) {
      throw declined(fmt::format("`{}` ", to_string(named.theorem.claim())), step);
    }
  }
  try {
    return exporter.file();
  } catch (const Unsupported& step) {
    throw declined("", step);
  }
}

bool is_termination(const Claim& claim) {
  return !claim.proposition &&
         std::ranges::all_of(claim.bounds, [](const Bound& bound) { return bound.relation == Relation::Defined; });
}

void require_module_name(const std::string& path, Span place) {
  const std::filesystem::path file(path);
  const std::string module = as_identifier(file.stem().string());
  if (file.extension() == ".v" && module == file.stem().string()) return;
  throw InputError(fmt::format("Coq would refuse the name `{}`", file.filename().string()), place,
                   fmt::format("it takes letters, digits and `_`, then `.v`, as in `{}.v`", module));
}

}  // namespace knaster::coq
