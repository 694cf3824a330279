#include "repl/coq/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "core/base/effort.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// In bytes. Coq checks about 15,000 a second.
constexpr std::size_t kLongestProof = 1'000'000;

struct Printed {
  std::list<std::string> lines = {};
  Words words = {};
  std::string gap = {};

  void prepend(const std::string& line) {
    add_words(words, line);
    lines.push_front(line);
  }

  void prepend(Printed inner, std::string_view opening) {
    for (std::string& line : inner.lines) line.insert(0, &line == &inner.lines.front() ? opening : "  ");
    if (!inner.lines.empty()) inner.lines.back() += " }";
    lines.splice(lines.begin(), inner.lines);
    words.merge(inner.words);
    if (!inner.gap.empty()) gap = inner.gap;
  }
};

Printed print_block(const Block& block);

Printed print_ending(const Block& block) {
  Printed printed;
  if (block.sides.empty()) {
    if (block.ending.empty()) return {.gap = "a case that the kernel closes on sight"};
    printed.prepend(block.ending);
    return printed;
  }
  std::vector<Printed> sides;
  for (const Block::Side& side : block.sides) {
    Printed each = print_block(*side.block);
    if (each.gap.empty() && !each.words.contains(side.hypothesis)) return each;
    sides.push_back(std::move(each));
  }
  // The shorter side is indented, so that a long chain of splits stays at the margin.
  const std::size_t shorter = sides[1].lines.size() < sides[0].lines.size() ? 1 : 0;
  printed = std::move(sides[1 - shorter]);
  printed.prepend(std::move(sides[shorter]), shorter == 0 ? "{ " : "2: { ");
  printed.prepend(block.ending);
  return printed;
}

Printed print_block(const Block& block) {
  Printed printed = print_ending(block);
  const auto is_used = [&](const std::string& name) { return printed.words.contains(name); };
  for (auto line = block.lines.rbegin(); line != block.lines.rend(); ++line) {
    spend(1);
    if (!line->names.empty() && std::ranges::none_of(line->names, is_used)) continue;
    if (!line->gap.empty()) printed.gap = line->gap;
    if (line->proof) printed.prepend(print_block(*line->proof), "{ ");
    printed.prepend(line->tactic);
  }
  return printed;
}

}  // namespace

std::string Script::print(Words& words) const {
  std::vector<std::string> texts;
  for (auto lemma = lemmas_.rbegin(); lemma != lemmas_.rend(); ++lemma) {
    if (!words.contains(lemma->name)) continue;
    Printed proof = print_block(*lemma->proof);
    if (!proof.gap.empty()) throw Unsupported(fmt::format("{}, in the proof of `{}`", proof.gap, lemma->subject));
    words.merge(proof.words);
    add_words(words, lemma->statement);
    std::string text =
        fmt::format("{}\nLemma {} : {}.\nProof.\n", comment(lemma->subject), lemma->name, lemma->statement);
    for (const std::string& line : proof.lines) text += "  " + line + "\n";
    if (text.size() > kLongestProof) {
      throw Unsupported(
          fmt::format("`{}` in under {} kB, past which Coq would take minutes", lemma->subject, kLongestProof / 1000));
    }
    texts.push_back(text + "Qed.\n\n");
  }
  std::string all;
  for (auto text = texts.rbegin(); text != texts.rend(); ++text) all += *text;
  return all;
}

void add_words(Words& words, std::string_view text) {
  for (const std::string_view word : words_in(text)) {
    if (!is_numeral(word) && !words.contains(word)) words.emplace(word);
  }
}

Evidence together(const std::vector<Evidence>& proofs) {
  if (proofs.empty()) return "I";
  Evidence all = grouped(proofs.back());
  for (std::size_t i = proofs.size() - 1; i-- > 0;) all = fmt::format("(conj {} {})", grouped(proofs[i]), all);
  return all;
}

Evidence conjunct(Evidence proof, std::size_t index, std::size_t count) {
  for (std::size_t i = 0; i < index; ++i) proof = application("proj2", {proof});
  return index + 1 < count ? application("proj1", {proof}) : proof;
}

}  // namespace knaster::coq
