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

Json describe(const Reply& reply) {
  Json json = {{"ok", reply.ok()}, {"command", reply.command}, {"line", reply.line}};
  if (reply.status) json["status"] = *reply.status;
  if (reply.claim) json["claim"] = *reply.claim;
  if (!reply.given.empty()) json["given"] = reply.given;
  if (reply.counterexample) json["counterexample"] = describe(*reply.counterexample);
  if (reply.step_fails_at) json["step_fails_at"] = describe(*reply.step_fails_at);
  if (reply.sides) {
    json["lower"] = or_null(reply.sides->lower);
    json["upper"] = or_null(reply.sides->upper);
  }
  if (reply.order) json["order"] = {{"lower", or_null(reply.order->lower)}, {"upper", or_null(reply.order->upper)}};
  if (reply.complexity) json["complexity"] = *reply.complexity;
  if (reply.value) json["value"] = *reply.value;
  if (reply.theorem) json["theorem"] = *reply.theorem;
  if (reply.links) {
    json["links"] = Json::array();
    for (const LinkMark& link : *reply.links) {
      json["links"].push_back({{"status", link.status}, {"by", link.by}});
      if (link.point) json["links"].back()["point"] = describe(*link.point);
    }
  }
  json["suggestions"] = reply.suggestions;
  json["notes"] = reply.notes;
  for (const Diagnostic& warning : reply.warnings) json["warnings"].push_back(describe(warning));
  if (reply.error) json["error"] = describe(*reply.error);
  json["text"] = render_output(reply, false) + render_error(reply, false);
  if (reply.lists_replies) json["replies"] = Json::array();
  for (const Reply& part : reply.replies) json["replies"].push_back(describe(part));
  return json;
}

}  // namespace

std::string render_json(const Reply& reply) { return one_line(describe(reply)); }

std::string render_json(const Reply& reply, const std::vector<SummaryRow>& rows) {
  Json json = describe(reply);
  json["theorems"] = Json::array();
  json["failures"] = Json::array();
  for (const auto& [place, theorem, status, given] : rows) {
    if (theorem.empty()) {
      json["ok"] = false;
      json["failures"].push_back(describe(place));
      continue;
    }
    Json row = {{"theorem", theorem}, {"status", status}, {"claim", place.message}, {"line", place.line}};
    if (!given.empty()) row["given"] = given;
    if (!place.file.empty()) row["file"] = place.file;
    json["theorems"].push_back(row);
  }
  return one_line(json);
}

std::string render_json(const Reply& reply, const std::vector<Mark>& marks) {
  Json json = describe(reply);
  for (const Mark& mark : marks) json["exercises"].push_back({{"solved", mark.solved}, {"feedback", mark.feedback}});
  return one_line(json);
}

std::string render_script_result(const std::string& file, int exit_status) {
  return one_line({{"ok", exit_status == 0}, {"file", file}, {"exit_status", exit_status}});
}

}  // namespace knaster
