// Proofs, refutations and failed steps, as a textbook would write them.
#pragma once

#include "repl/explain/document.hpp"
#include "repl/session/state.hpp"

namespace knaster::explain {

// "Theorem halving", or "Theorem 2" for one that `qed` named.
std::string title_of(const NamedTheorem& stored);

// Writes one document. A theorem that it has stated, or was told of, is afterwards cited by name.
class Writer {
 public:
  // A brief document shows only the first cases of a long step.
  explicit Writer(bool brief) : brief_(brief) {}

  // It is stated without its proof where it is first needed.
  void know(const NamedTheorem& stored) { known_.push_back(stored); }
  void define(const System& system, const std::set<std::string>& functions);
  // The lemmas that it needs, then the statement and the proof.
  void prove(const Theorem& theorem, const std::string& heading);
  // Whatever a tactic found.
  void report(const System& system, const Outcome& outcome);
  void conjecture(const Claim& claim);

  [[nodiscard]] const Document& document() const { return document_; }

 private:
  // Of a claim with several bounds, only those that are wanted, and those that their steps use, are stated and proved.
  std::string cite(const Theorem& theorem, std::set<std::size_t> wanted = {});
  [[nodiscard]] std::optional<std::string> name_of(const Claim& part) const;
  // The proof. The lemmas that it cites are written to the document first.
  Document argue(const Theorem& theorem, std::set<std::size_t>& wanted);
  Document argue_by_induction(const Theorem& theorem, std::set<std::size_t>& wanted);
  void name_lemmas(const Theorem& theorem, Document& argument);
  void add_proof(Document argument, const std::string& heading);
  void argue_asymptotically(const Theorem& theorem, const std::string& heading);
  void state(const Theorem& theorem, const Claim& part, const std::string& heading);
  void refute(const System& system, const Counterexample& found);
  void show_failed_step(const System& system, const Outcome& outcome);

  bool brief_;
  Document document_;
  std::vector<NamedTheorem> known_;
  std::vector<std::pair<Claim, std::string>> stated_;
  std::set<std::string> auxiliary_;
  std::set<std::string> terminations_;
  int lemmas_ = 0;
};

}  // namespace knaster::explain
