// Replies as JSON.
#include <nlohmann/json.hpp>

#include "repl/session/reply.hpp"

namespace knaster {
namespace {

using Json = nlohmann::ordered_json;

Json describe(const Diagnostic& diagnostic) {
  const auto [line, column] = diagnostic.position();
  Json json = {{"message", diagnostic.message}, {"line", line}, {"column", column}};
  if (!diagnostic.file.empty()) json["file"] = diagnostic.file;
  if (!diagnostic.hint.empty()) json["hint"] = diagnostic.hint;
  return json;
}

Json describe(const NamedPoint& point) {
  Json json = Json::object();
  for (const auto& [name, value] : point) json[name] = value;
  return json;
}

Json or_null(const std::optional<std::string>& text) { return text ? Json(*text) : Json(); }

std::string one_line(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace

std::string render_json(const Reply& reply) {
  Json json = {{"ok", reply.ok()}, {"command", reply.command}, {"line", reply.line}};
  if (reply.status) json["status"] = *reply.status;
  if (reply.claim) json["claim"] = *reply.claim;
  if (reply.counterexample) json["counterexample"] = describe(*reply.counterexample);
  if (reply.step_fails_at) json["step_fails_at"] = describe(*reply.step_fails_at);
  if (reply.sides) {
    json["lower"] = or_null(reply.sides->lower);
    json["upper"] = or_null(reply.sides->upper);
  }
  if (reply.value) json["value"] = *reply.value;
  json["suggestions"] = reply.suggestions;
  json["notes"] = reply.notes;
  for (const Diagnostic& warning : reply.warnings) json["warnings"].push_back(describe(warning));
  if (reply.error) json["error"] = describe(*reply.error);
  json["text"] = render_output(reply, false) + render_error(reply, false);
  return one_line(json);
}

std::string render_script_result(const std::string& file, int exit_status) {
  return one_line({{"ok", exit_status == 0}, {"file", file}, {"exit_status", exit_status}});
}

}  // namespace knaster
