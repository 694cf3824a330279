#include "repl/program/notebook.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/syntax/printer.hpp"
#include "repl/commands/completion.hpp"
#include "repl/explain/latex.hpp"
#include "repl/io/bundle.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"
#include "repl/session/arguments.hpp"

namespace knaster {
namespace {

using Json = nlohmann::ordered_json;

// Typesetting more than these would only slow the page.
constexpr std::size_t kMostFormulas = 50;

void send(const Json& object) { print(object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'); }

// The goal and the equations that the reply prints.
Json formulas_in(const std::string& text, const State& state) {
  Json formulas = Json::array();
  const auto offer = [&](const auto& formula) {
    const std::string printed = to_string(formula);
    if (formulas.size() < kMostFormulas && text.find(printed) != std::string::npos)
      formulas.push_back({{"text", printed}, {"latex", to_latex(formula)}});
  };
  if (state.goal) offer(state.goal->claim());
  for (const std::string& name : state.system.names()) {
    if (text.find(name) != std::string::npos) offer(state.system.at(name));
  }
  return formulas;
}

Json display_of(Session& session, const Statement& statement, const Reply& reply) {
  Json display = {{"command", "display"}, {"formulas", formulas_in(render_output(reply, false), session.state())}};
  if (reply.command != "plot" && reply.command != "explain") return display;
  const bool is_plot = reply.command == "plot";
  Arguments rest(statement.text, {0, statement.text.size()});
  rest.take_word();
  const std::string again = (is_plot ? "export svg of " : "explain --markdown ") + std::string(rest.text());
  if (const auto value = session.execute(Statement{again}).value) display[is_plot ? "svg" : "markdown"] = *value;
  return display;
}

bool run_cell(Runner& runner, const std::string& text) {
  for (const Statement& statement : runner.session().split(with_unix_line_ends(text), "")) {
    const bool goes_on = runner.run(statement);
    if (runner.last_reply().ok()) send(display_of(runner.session(), statement, runner.last_reply()));
    if (!goes_on || runner.session().finished()) return goes_on;
  }
  return true;
}

Json answer(Runner& runner, const std::string& line) {
  const Json request = Json::parse(line, nullptr, false);
  const auto has_text = [&](const char* field) { return request.contains(field) && request[field].is_string(); };
  if (has_text("run")) return {{"command", "done"}, {"ok", run_cell(runner, request["run"])}};
  if (!has_text("complete") || !has_text("after")) {
    throw InputError("a request is a JSON object with `run`, or with `complete` and `after`", {},
                     R"(write `{"run": "eval 1 + 1"}`)");
  }
  const Completions found =
      complete(request["after"].get<std::string>(), request["complete"].get<std::string>(), runner.session().state());
  return {{"command", "done"}, {"ok", true}, {"words", found.words}, {"files", found.files}};
}

std::filesystem::path jupyter_data_folder() {
  const auto folder_in = [](const char* variable) {
    const char* value = std::getenv(variable);
    return std::filesystem::path(value == nullptr ? "" : value);
  };
  if (!folder_in("JUPYTER_DATA_DIR").empty()) return folder_in("JUPYTER_DATA_DIR");
  if (!folder_in("XDG_DATA_HOME").empty()) return folder_in("XDG_DATA_HOME") / "jupyter";
  if (!folder_in("HOME").empty()) return folder_in("HOME") / ".local/share/jupyter";
  throw InputError("there is no home directory to install the kernel in", {}, "set HOME or JUPYTER_DATA_DIR");
}

}  // namespace

void serve_cells(Runner& runner) {
  LineReader reader(STDIN_FILENO, "standard input");
  while (!runner.session().finished()) {
    const std::optional<std::string> line = reader.next();
    if (!line) return;
    try {
      const Json done = answer(runner, *line);
      if (!runner.session().finished()) send(done);
    } catch (const InputError& error) {
      runner.report(error);
      send({{"command", "done"}, {"ok", false}});
    }
  }
}

void install_kernel() {
  const std::filesystem::path folder = std::filesystem::absolute(jupyter_data_folder() / "kernels/knaster");
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) {
    throw InputError(fmt::format("cannot make {}: {}", folder.string(), failure.message()), {},
                     "JUPYTER_DATA_DIR chooses another place");
  }
  const std::string script = folder / "kernel.py";
  // Jupyter puts its own interpreter in place of `python3`.
  const Json specification = {
      {"argv", {"python3", script, "-f", "{connection_file}"}},
      {"display_name", "knaster"},
      {"language", "knaster"},
      {"env", {{"KNASTER_PROGRAM", real_path("/proc/self/exe")}, {"KNASTER_VERSION", KNASTER_VERSION}}}};
  write_atomically(script, std::string(bundled_notebook_kernel().at(0).text));
  write_atomically(folder / "kernel.json", specification.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  print(fmt::format("Installed the Jupyter kernel `knaster` in {}. It needs the Python package ipykernel.\n",
                    printable(folder.string())));
}

}  // namespace knaster
