// An entry of library.v is a paragraph. The first is the preamble, and the vocabulary ends at the first heading.
#include "repl/coq/library.hpp"

#include <algorithm>
#include <vector>

#include "repl/coq/text.hpp"
#include "repl/io/bundle.hpp"

namespace knaster::coq {
namespace {

struct LibraryEntry {
  std::string_view text;
  std::vector<std::string_view> names;
  bool vocabulary;
};

std::vector<std::string_view> names_defined_in(std::string_view paragraph) {
  const Words commands = {"Definition", "Fixpoint", "Lemma", "Ltac", "Notation"};
  const std::vector<std::string_view> words = words_in(paragraph);
  std::vector<std::string_view> names;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (commands.contains(words[i - 1])) names.push_back(words[i]);
  }
  return names;
}

const std::vector<LibraryEntry>& library_entries() {
  static const std::vector<LibraryEntry> entries = [] {
    std::vector<LibraryEntry> result;
    bool vocabulary = true;
    for (std::string_view rest = bundled_coq().front().text; !rest.empty();) {
      const std::string_view paragraph = rest.substr(0, std::min(rest.find("\n\n"), rest.size() - 1));
      rest.remove_prefix(std::min(paragraph.size() + 2, rest.size()));
      vocabulary = vocabulary && !paragraph.starts_with("(***");
      result.push_back({paragraph, names_defined_in(paragraph), vocabulary});
    }
    return result;
  }();
  return entries;
}

}  // namespace

LibraryPart library_for(Words words) {
  const std::vector<LibraryEntry>& entries = library_entries();
  LibraryPart part{std::string(entries.front().text) + "\n\n", "", ""};
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    if (std::ranges::none_of(entry->names, [&](std::string_view name) { return words.contains(name); })) continue;
    for (const std::string_view word : words_in(entry->text)) words.emplace(word);
    (entry->vocabulary ? part.vocabulary : part.lemmas).insert(0, std::string(entry->text) + "\n\n");
  }
  return part;
}

bool library_defines(std::string_view name) {
  return std::ranges::any_of(library_entries(),
                             [&](const LibraryEntry& entry) { return std::ranges::count(entry.names, name) > 0; });
}

}  // namespace knaster::coq
