// `export coq`, as far as it can be tested without Coq. tests/external/coq_test.py gives the files to coqc.
#include "core/kernel/lemmas.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

class Coq : public InScratch {
 protected:
  static std::string output(const std::string& script) {
    const Finished run = run_shell("knaster -", script);
    return run.output + run.errors;
  }
};

const std::string kTowers = "equation H(n) = 2H(n-1) + 1, H(0) = 0\nprove H(n) = 2^n - 1\n";

TEST_F(Coq, StatesTheEquationAndTheClaimAsTheyWereWritten) {
  output(kTowers + "export coq Towers.v\n");
  const std::string file = get_file("Towers.v");
  EXPECT_TRUE(has(file, "forall (n : Z), n >= 0 -> H n = (If n = 0 :> R then 0 else 2 * H (n - 1) + 1)."));
  EXPECT_TRUE(has(file, "forall (H : R -> R), H_equation H ->\n  forall (n : Z), n >= 0 -> H n = power 2 n - 1."));
  EXPECT_TRUE(file.ends_with("Print Assumptions goal.\n"));
  for (const char* unwanted : {"Admitted", "admit", "Axiom", "Parameter", "Definition binomial"}) {
    EXPECT_FALSE(has(file, unwanted));
  }
}

TEST_F(Coq, ExportsEveryTheoremOrThoseThatAreNamed) {
  const std::string said = output(kTowers +
                                  "qed exact\nprove H(n) >= n\nqed large\npropose H(n) <= n\n"
                                  "export coq All.v\nexport coq One.v of large\n");
  EXPECT_TRUE(has(said, "the goal is not proved, so it is left out"));
  EXPECT_TRUE(has(get_file("All.v"), "Definition all_theorems := (conj exact large)."));
  EXPECT_TRUE(has(get_file("One.v"), "Theorem large"));
  EXPECT_FALSE(has(get_file("One.v"), "Theorem exact"));
}

TEST_F(Coq, NamesTheStepThatItCannotExportAndWritesNothing) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"equation least W(x) = { 0 if x = 0; 1 + W(x-1)/2 + W(x)/2 otherwise }\nprove W(x) <= 2x\n", "least solution"},
      {kTowers + "prove H(n) = o(3^n)\n", "the limit behind o"},
      {"prove sin(n) <= 1\n", "`sin(n)`"},
      // No function satisfies it at 9, so Coq would prove anything from it.
      {"equation f(n) = { f(n) + 1 if n = 9; n otherwise }\nprove f(n) <= 5 for n <= 5\n", "may be contradictory"},
      {kTowers + "propose H(n) <= n\n", "there is no proved claim"},
  };
  for (const auto& [script, step] : cases) {
    EXPECT_TRUE(has(output(script + "export coq Out.v\n"), step));
    EXPECT_FALSE(std::filesystem::exists("Out.v"));
  }
}

TEST_F(Coq, RefusesAFileNameThatCoqWould) {
  for (const char* name : {"my-proof.v", "proof.txt", "2nd.v"}) {
    EXPECT_TRUE(has(output(kTowers + "export coq " + name + "\n"), "Coq would refuse the name"));
    EXPECT_FALSE(std::filesystem::exists(name));
  }
}

TEST(CoqText, UsersTextStaysText) {
  EXPECT_EQ(coq::comment("a*) Admitted. (*\"b"), "(* a* ) Admitted. ( *'b *)");
  coq::Names names;
  EXPECT_EQ(names.function("T'"), "T_");
  EXPECT_EQ(names.variable("T_"), "T__");
  EXPECT_EQ(names.variable("α"), "α");
  for (const std::string taken : {"match", "R", "floor", "h12"}) EXPECT_EQ(names.variable(taken), taken + "_");
}

TEST(CoqLemmas, EachLemmaOfTheKernelButOneHasAProof) {
  for (const LemmaEntry& entry : lemma_table()) {
    coq::Workshop workshop;
    const auto block = std::make_shared<coq::Block>();
    coq::Branch branch(workshop, block);
    std::vector<Poly> args;
    for (std::size_t i = 0; i < entry.arity; ++i) {
      args.emplace_back(Atom::variable("x" + std::to_string(i)));
      branch.learn_integer(branch.of(args.back()), "whole");
    }
    for (const Fact& premise : entry.premises(args)) branch.assume({"given", branch.of(premise.poly), premise.sign});
    coq::apply_lemma(branch, {entry.name, args});
    std::vector<coq::Evidence> proofs;
    for (const Fact& conclusion : entry.conclusions(args)) proofs.push_back(branch.show(conclusion).proof);
    branch.finish(coq::together(proofs));
    workshop.script.add({"instance", "True", entry.name, block});
    coq::Words wanted = {"instance"};
    if (entry.name == std::string_view("product of cosines")) {
      EXPECT_THROW((void)workshop.script.print(wanted), coq::Unsupported);
    } else {
      EXPECT_NO_THROW((void)workshop.script.print(wanted)) << entry.name;
    }
  }
}

}  // namespace
}  // namespace knaster
