#include "repl/commands/library.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/syntax/printer.hpp"
#include "core/syntax/python/cost.hpp"
#include "repl/commands/defining.hpp"
#include "repl/commands/loops.hpp"
#include "repl/commands/table.hpp"
#include "repl/io/bundle.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"
#include "repl/session/session.hpp"

namespace knaster {
namespace {

const BundledFile* find_entry(std::string_view name) {
  const std::vector<BundledFile>& entries = bundled_equations();
  const auto found = std::ranges::find(entries, name, &BundledFile::name);
  return found == entries.end() ? nullptr : &*found;
}

// An entry starts with a comment that says what it is.
std::string_view description(const BundledFile& entry) { return trimmed(entry.text.substr(1, entry.text.find('\n'))); }

void load_entry(Invocation& call, const BundledFile& entry, bool with_proof) {
  std::vector<Statement> statements = split_script(entry.text, std::string(entry.name));
  const auto defines = [](const Statement& s) { return s.text.starts_with("equation ") || s.text.starts_with("let "); };
  if (!with_proof) statements.erase(std::ranges::find_if_not(statements, defines), statements.end());
  call.say(std::string(description(entry)), Tone::Faint);
  call.session.run_script(call, statements, {.echo = with_proof, .listed = true});
  if (!with_proof) call.record({fmt::format("load {}", entry.name)});
}

// Returns the commands that define the same equations.
Lines load_python(Invocation& call, const std::string& path, bool as_cost) {
  const std::string source = read_text_file(path);
  Reading<std::vector<Equation>> reading;
  try {
    reading = as_cost ? parse_python_cost(source) : parse_python(source);
  } catch (const InputError& error) {
    throw Failure{{error.what(), error.hint, source, error.span, 1, path}};
  }
  call.reply.notes.insert(call.reply.notes.end(), reading.notes.begin(), reading.notes.end());
  define_all(call, reading.value, {source, 1, path});
  Lines lines;
  for (const Equation& equation : reading.value) lines.push_back("equation " + to_string(equation));
  return lines;
}

// A script names files from its own folder first, so that it works from anywhere.
std::optional<std::string> locate(const std::string& name, const std::string& script) {
  const std::filesystem::path beside = std::filesystem::path(script).parent_path() / name;
  for (const std::string& path : {beside.string(), name, beside.string() + ".kn", name + ".kn"}) {
    if (file_exists(path)) return path;
  }
  return std::nullopt;
}

constexpr std::string_view kProofFlag = "--proof";
constexpr std::string_view kCostFlag = "--cost";

// What `load` or `import` names: a bundled entry, or else a file.
struct Source {
  std::string name;
  Span place;
  std::string_view flag;  // Empty, kProofFlag or kCostFlag.
  const BundledFile* entry = nullptr;
  std::string path = {};

  [[nodiscard]] std::string with_flag(std::string_view command) const {
    return flag.empty() ? std::string(command) : fmt::format("{} {}", command, flag);
  }
};

Source read_source(Invocation& call) {
  call.reply.lists_replies = true;
  const std::string_view flag = call.arguments.take(kProofFlag)  ? kProofFlag
                                : call.arguments.take(kCostFlag) ? kCostFlag
                                                                 : "";
  call.require(call.arguments);
  const Span place = call.arguments.span();
  const std::string typed = call.arguments.take_path();
  // A `#` that is in no file's name starts a comment after all.
  for (const std::string& name : {typed, std::string(trimmed(std::string_view(typed).substr(0, typed.find('#'))))}) {
    if (const BundledFile* entry = find_entry(name)) return {name, place, flag, entry};
    if (name.empty()) continue;
    if (auto path = locate(name, call.session.statement().file)) return {name, place, flag, nullptr, *path};
  }
  throw InputError(fmt::format("there is no file or bundled equation `{}`", typed), place,
                   did_you_mean(typed, library_names(), "`show library` lists the bundled equations"));
}

void run_source(Invocation& call, const Source& source) {
  const std::string& path = source.path;
  const bool as_cost = source.flag == kCostFlag;
  if (has_extension(path, ".py")) {
    return call.record({source.with_flag("load"), source.name, real_path(path)}, load_python(call, path, as_cost));
  }
  if (as_cost) throw InputError("--cost is for a Python file", source.place);
  if (has_extension(path, ".koat")) {
    load_program(call, path);
    return call.record({"load", source.name, real_path(path)}, std::nullopt);
  }
  if (source.entry != nullptr) return load_entry(call, *source.entry, source.flag == kProofFlag);
  const std::string& script = call.session.statement().file;
  if (!script.empty() && real_path(path) == real_path(script)) {
    throw LimitError(fmt::format("{} loads itself", path), source.place);
  }
  call.session.run_script(call, call.session.split(read_text_file(path), path), {.listed = true});
}

}  // namespace

std::vector<std::string> library_names() {
  std::vector<std::string> names;
  for (const BundledFile& entry : bundled_equations()) names.emplace_back(entry.name);
  return names;
}

void load(Invocation& call) { run_source(call, read_source(call)); }

void import_once(Invocation& call) {
  const Source source = read_source(call);
  const bool bundled = source.entry != nullptr;
  const std::string found = bundled ? source.name : real_path(source.path);
  const std::string key = source.with_flag(found);
  if (call.state().imported.contains(key) || call.session.is_running(found)) {
    return call.say(fmt::format("{} is imported already", source.name), Tone::Faint);
  }
  run_source(call, source);
  call.change().imported.insert(key);
  if (bundled) return call.record({fmt::format("{} {}", source.with_flag("import"), found)});
  call.record({source.with_flag("import"), source.name, found}, std::nullopt);
}

void show_library(Invocation& call) {
  if (!call.arguments.empty()) {
    const std::string_view name = call.arguments.text();
    const BundledFile* entry = find_entry(name);
    if (entry == nullptr) {
      throw InputError(fmt::format("there is no bundled equation `{}`", name), call.arguments.span(),
                       did_you_mean(name, library_names(), "`show library` lists them"));
    }
    return call.say(std::string(trimmed(entry->text)));
  }
  std::string_view folder;
  for (const BundledFile& entry : bundled_equations()) {
    if (std::exchange(folder, entry.folder) != entry.folder) call.say(std::string(folder), Tone::Heading);
    call.say(fmt::format("  {:18} {}", entry.name, description(entry)));
  }
  call.say("`load NAME` defines one. `show library NAME` shows its example proof; `load --proof NAME` runs it.",
           Tone::Faint);
}

}  // namespace knaster
