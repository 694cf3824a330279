#include "repl/coq/names.hpp"

#include <algorithm>
#include <cctype>

#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr std::string_view kKeywords =
    "as at by cofix else end exists exists2 fix for forall fun if in let ltac lazymatch multimatch match mod o return "
    "then using where with Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem "
    "Type Variable";

// What the proofs use of the standard library.
constexpr std::string_view kStandardNames =
    "False False_ind I INR IZR PI R Rabs Rge Rle Rle_trans Rmax Rmin Rmult Rplus True Z classic conj cos "
    "eq eq_refl eq_sym eq_trans exp exp_0 exp_pos f_equal ln ln_exp or_introl or_intror pow proj1 proj2 sin sqrt tt "
    "unit well_founded_ind";

bool is_reserved(std::string_view name) {
  const auto is_numbered = [&](std::string_view stem) {
    return name.starts_with(stem) && is_numeral(name.substr(stem.size()));
  };
  return std::ranges::count(words_in(kKeywords), name) > 0 || std::ranges::count(words_in(kStandardNames), name) > 0 ||
         library_defines(name) || is_numbered("h") || is_numbered("v") || is_numbered("lemma");
}

// From α to ω, in UTF-8.
bool starts_with_greek(std::string_view text) { return text.substr(0, 2) >= "α" && text.substr(0, 2) <= "ω"; }

}  // namespace

std::string as_identifier(std::string_view name) {
  std::string identifier;
  while (!name.empty()) {
    const std::size_t length = starts_with_greek(name) ? 2 : 1;
    const auto byte = static_cast<unsigned char>(name.front());
    const bool continues_a_character = (byte & 0xc0U) == 0x80U;
    if (length == 2 || (byte < 0x80 && std::isalnum(byte) != 0)) {
      identifier += name.substr(0, length);
    } else if (!continues_a_character) {
      identifier += '_';
    }
    name.remove_prefix(length);
  }
  const bool starts_well = !identifier.empty() && identifier[0] != '_' && !is_numeral(identifier.substr(0, 1));
  return starts_well ? identifier : "x" + identifier;
}

std::string Names::unique(const std::string& wish) {
  std::string name = as_identifier(wish);
  while (is_reserved(name) || !taken_.insert(name).second) name += '_';
  return name;
}

const std::string& Names::remembered(std::map<std::string, std::string>& table, const std::string& name) {
  const auto [entry, is_new] = table.try_emplace(name);
  if (is_new) entry->second = unique(name);
  return entry->second;
}

}  // namespace knaster::coq
