// explain, plot and export.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/certificate.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/table.hpp"
#include "repl/commands/values.hpp"
#include "repl/coq/export.hpp"
#include "repl/explain/explain.hpp"
#include "repl/export/python.hpp"
#include "repl/plot/subject.hpp"

namespace knaster {
namespace {

const std::vector<std::string> kFormats = {"latex", "markdown", "python", "sympy", "coq", "svg", "csv"};

const NamedTheorem& stored_theorem(const Invocation& call, const Arguments& name) {
  const TheoremStore& theorems = call.state().theorems;
  if (const NamedTheorem* stored = theorems.find(std::string(name.text()))) return *stored;
  std::vector<std::string> names;
  for (const NamedTheorem& stored : theorems.all()) names.push_back(stored.name);
  throw InputError(fmt::format("there is no theorem `{}`", name.text()), name.span(),
                   did_you_mean(name.text(), names, "`show theorems` lists them"));
}

void explain_goal(Invocation& call) {
  const State& state = call.state();
  const bool is_markdown = call.arguments.take("--markdown");
  const bool whole = call.arguments.take("all");
  Outcome outcome;
  if (call.arguments.empty()) {
    if (!call.goal().tried)
      throw InputError("nothing has been tried on the goal yet", {}, "run `check` or `auto` first");
    outcome = call.goal().outcome;
  } else {
    const Theorem& theorem = stored_theorem(call, call.arguments).theorem;
    outcome = {theorem.claim(), theorem};
  }
  set_activity("writing the explanation");
  explain::Writer writer(!whole);
  for (const NamedTheorem& stored : state.theorems.all()) {
    if (!whole) writer.know(stored);
  }
  writer.define(state.system, outcome.claim.functions());
  writer.report(state.system, outcome);
  if (!is_markdown) return call.say(as_text(writer.document(), call.width(), call.colour()));
  call.reply.value = as_markdown(writer.document());
  call.reply.value->pop_back();
  call.say(*call.reply.value);
}

Integer read_integer(Invocation& call, const Arguments& part) {
  const Value value =
      Evaluator(call.state().system).precise_value(call.read(parse_expression, part, call.state().scope()));
  if (!value.is_rational() || !is_integer(value.rational())) throw call.misuse("expected a whole number", part.span());
  return floor_of(value.rational());
}

// The goal, drawn for the unknown that is named first, or else for the goal's own.
plot::Request subject_of(Invocation& call, Arguments& rest) {
  const State& state = call.state();
  Arguments after = rest;
  const Equation* named = state.system.find(std::string(after.take_word().text()));
  if (named != nullptr && !after.text().starts_with('(')) rest = after;
  const Assigned values = take_assignments(call, rest);
  if (const auto statement = named == nullptr ? ranged_statement(call, values) : std::nullopt) {
    plot::Request request{statement->system, statement->function, statement->system.at(statement->function).variables};
    request.expressions = statement->conclusion.is_comparison() ? statement->conclusion.args()
                                                                : std::vector{if_else(statement->conclusion, 1, 0)};
    return request;
  }
  const Equation& equation = named != nullptr ? *named : call.subject();
  require_no_parameters(values.system, {equation.name}, call.command.name);
  plot::Request request{values.system, equation.name, equation.variables};
  if (!state.goal || !state.goal->claim().holes().empty()) return request;
  const Outcome& outcome = state.goal->outcome;
  std::vector<Bound> bounds = values.goal.value().bounds;
  // What can be drawn of an asymptotic claim is the bound with its constants, or the one that refutes it.
  if (outcome.claim.is_asymptotic()) {
    bounds = outcome.contrary ? outcome.contrary->claim().bounds : std::vector<Bound>{};
    for (const Theorem& premise : outcome.theorem ? outcome.theorem->certificate().premises : std::vector<Theorem>{}) {
      const Claim& claim = premise.claim();
      const bool mirrored = claim.bounds.size() == 2 && claim.bounds[0].value == -claim.bounds[1].value;
      bounds.insert(bounds.end(), claim.bounds.begin() + (mirrored ? 1 : 0), claim.bounds.end());
    }
  }
  request.claim.bounds = bounds;
  const auto own =
      std::find_if(bounds.begin(), bounds.end(), [&](const Bound& bound) { return bound.function == equation.name; });
  if (own != bounds.end()) request.variables = own->variables;
  if (outcome.step_failure && outcome.step_failure->bound.function == equation.name)
    request.focus = outcome.step_failure->point;
  if (outcome.counterexample && outcome.counterexample->bound.function == equation.name)
    request.focus = outcome.counterexample->point;
  const auto too_far = [](const Integer& coordinate) { return cln::integer_length(coordinate) > 48; };
  if (request.focus && std::any_of(request.focus->begin(), request.focus->end(), too_far)) request.focus.reset();
  return request;
}

// `0..20`, `n in 0..20` or `c = 5`. False if the part is none of these.
bool read_range(Invocation& call, Arguments part, plot::Request& request) {
  auto slot = std::find(request.ranges.begin(), request.ranges.end(), std::nullopt);
  const Span place = part.span();
  bool named = false;
  for (std::size_t i = 0; i < request.variables.size() && !named; ++i) {
    Arguments value = part;
    named = value.take(request.variables[i]) && (value.take("in") || value.take("="));
    if (!named) continue;
    slot = request.ranges.begin() + static_cast<std::ptrdiff_t>(i);
    part = value;
  }
  const std::optional<Arguments> last = part.split_off("..");
  if (!named && !last) return false;
  if (slot == request.ranges.end()) throw call.misuse("there are more ranges than variables", place);
  *slot = {read_integer(call, part), read_integer(call, last.value_or(part))};
  if ((*slot)->last < (*slot)->first) throw InputError("the range is empty", place, "put the smaller end first");
  return true;
}

plot::Request read_request(Invocation& call, Arguments arguments) {
  std::optional<bool> logarithmic;
  for (const char* word : {"--log", "--linear"}) {
    Arguments before = arguments;
    const std::optional<Arguments> after = before.split_off(word);
    if (!after) continue;
    if (!before.empty()) after->finish();
    arguments = before.empty() ? *after : before;
    logarithmic = word == std::string_view("--log");
  }
  plot::Request request = subject_of(call, arguments);
  request.logarithmic = logarithmic;
  note_sizes(call, request.system, {request.function});
  request.computable = with_computable_values(call, request.system, {request.function});
  request.ranges.resize(request.variables.size());
  const std::vector<Term> sides = std::exchange(request.expressions, {});
  const std::optional<Arguments> ranges = arguments.split_off("for");
  for (std::optional<Arguments> rest : {std::optional(arguments), ranges}) {
    while (rest && !rest->empty()) {
      Arguments part = *rest;
      rest = part.split_off(",");
      if (read_range(call, part, request)) continue;
      request.expressions.push_back(call.read(parse_expression, part, call.state().scope(request.variables)));
    }
  }
  if (request.expressions.empty()) request.expressions = sides;
  return request;
}

void plot_goal(Invocation& call) {
  call.say(draw_in_terminal(figure_of(read_request(call, call.arguments)), call.width(), call.colour()));
}

// Every equation and stored theorem, then the goal.
explain::Document whole_work(const State& state) {
  set_activity("writing the proofs");
  explain::Writer writer(false);
  const std::vector<std::string> names = state.system.names();
  writer.define(state.system, {names.begin(), names.end()});
  for (const NamedTheorem& stored : state.theorems.all()) writer.prove(stored.theorem, explain::title_of(stored));
  if (state.goal && !state.goal->stored) {
    state.goal->tried ? writer.report(state.system, state.goal->outcome) : writer.conjecture(state.goal->claim());
  }
  return writer.document();
}

std::vector<Finding> findings_of(const State& state) {
  std::vector<Finding> findings;
  if (state.goal && !state.goal->stored && state.goal->claim().holes().empty()) {
    const Status status = state.goal->status();
    findings.push_back({state.goal->claim(), status == Status::Proved    ? "proved"
                                             : status == Status::Refuted ? "FALSE"
                                                                         : "NOT PROVED"});
    if (status == Status::Conditional) findings.back().status = "proved if every run ends";
  }
  for (const auto& [name, theorem] : state.theorems.all()) {
    const char* const status = theorem.assumptions().empty() ? "proved" : "proved if every run ends";
    findings.push_back({theorem.claim(), status});
    if (!theorem.claim().is_asymptotic()) continue;
    for (const Theorem& premise : theorem.certificate().premises) findings.push_back({premise.claim(), status});
  }
  return findings;
}

// Cuts at an `of` that stands between spaces and after any quoted file name, and returns what follows it.
Arguments split_off_subject(const Invocation& call, Arguments& file) {
  Arguments rest = file;
  const std::size_t quoted = file.text().find_first_of("\"'") == 0 ? file.text().find(file.text()[0], 1) : 0;
  while (!rest.empty()) {
    const Arguments word = rest.take_word();
    if (word.text() != "of" || word.span().begin - file.span().begin < quoted) continue;
    file = Arguments(call.text(), {file.span().begin, word.span().begin});
    break;
  }
  return rest;
}

// Those that are named, or else every stored theorem and the goal.
std::vector<NamedTheorem> theorems_for_coq(Invocation& call, const Arguments& names) {
  const State& state = call.state();
  std::vector<NamedTheorem> theorems;
  for (std::optional<Arguments> rest = names; rest && !rest->empty();) {
    Arguments name = *rest;
    rest = name.split_off(",");
    theorems.push_back(stored_theorem(call, name));
  }
  if (names.empty()) theorems = state.theorems.all();
  if (names.empty() && state.goal && !state.goal->stored) {
    const bool proved = state.goal->status() == Status::Proved || state.goal->status() == Status::Conditional;
    if (proved) theorems.push_back({"goal", *state.goal->outcome.theorem});
    if (!proved) call.reply.notes.emplace_back("the goal is not proved, so it is left out");
  }
  if (std::erase_if(theorems, [](const NamedTheorem& each) { return coq::is_termination(each.theorem.claim()); }) > 0) {
    call.reply.notes.emplace_back("a theorem that says only that runs end has no statement in Coq, so it is left out");
  }
  if (theorems.empty()) throw InputError("there is no proved claim to export", {}, "prove one first, as with `auto`");
  const auto has_given = [](const NamedTheorem& each) {
    const System& system = each.theorem.system();
    return std::ranges::any_of(system.names(), [&](const std::string& name) { return !system.at(name).given.empty(); });
  };
  if (std::ranges::any_of(theorems, has_given)) {
    call.reply.notes.emplace_back("the file has each equation with the values that it was given, and no others");
  }
  return theorems;
}

std::string write_coq(Invocation& call) {
  const Arguments names = split_off_subject(call, call.arguments);
  if (Arguments file = call.arguments; !file.empty()) coq::require_module_name(file.take_path(), call.arguments.span());
  return coq::as_coq(call.context(), theorems_for_coq(call, names));
}

void export_work(Invocation& call) {
  bool force = call.arguments.take("--force");
  call.require(call.arguments);
  const Arguments word = call.arguments.take_word();
  const std::string_view format = word.text();
  if (std::find(kFormats.begin(), kFormats.end(), format) == kFormats.end()) {
    throw InputError(fmt::format("cannot export `{}`", format), word.span(),
                     did_you_mean(format, kFormats, fmt::format("choose from {}", fmt::join(kFormats, ", "))));
  }
  force = call.arguments.take("--force") || force;
  if (!call.state().goal && call.state().theorems.empty())
    (void)call.subject();  // Explains what to do if there is no equation yet.
  const State& state = call.state();
  std::string text;
  if (format == "svg" || format == "csv") {
    const plot::Request request = read_request(call, split_off_subject(call, call.arguments));
    text = format == "svg" ? draw_as_svg(figure_of(request)) : table_as_csv(request);
  } else if (format == "coq") {
    text = write_coq(call);
  } else if (format == "python" || format == "sympy") {
    text = (format == "python" ? as_python : as_sympy)(state.system, findings_of(state));
  } else {
    text = (format == "latex" ? explain::as_latex : explain::as_markdown)(whole_work(state));
  }
  if (!call.arguments.empty()) return call.write_file(call.arguments.take_path(), text, force);
  text.pop_back();
  call.reply.value = text;
  call.say(std::move(text));
}

}  // namespace

Area explaining_area() {
  return {"Explain",
          {{"explain",
            "explain [--markdown] [all] [THEOREM]",
            "the proof in words, or why there is none",
            "It writes out the goal's proof, its counterexample or its failed step; or the proof of a stored\n"
            "theorem. `all` adds the proofs of the theorems that are cited, and every case of a long step.\n"
            "`--markdown` gives it with typeset formulas.",
            "equation T(n) = 2T(n/2) + n, T(1) = 1\n"
            "propose T(n) <= 2n lg n for n >= 2\n"
            "auto\n"
            "explain",
            explain_goal,
            {"all", "--markdown"}},
           {"plot",
            "plot [NAME] [RANGE, ...] [--log | --linear]\nplot EXPRESSION, ... [for RANGE, ...] [--log | --linear]",
            "draw the solution, the goal's bounds and where they fail",
            "A range is `0..50`, `n in 0..50`, or `c = 3` to hold a variable. The scale is logarithmic where that\n"
            "reads better. With two variables it draws a slice along each, and a map of where the step fails.",
            "equation f(n) = { 0 if n = 0; f(n-1) + 6 otherwise }\n"
            "propose f(n) <= n^2 + 9\n"
            "plot 0..10\n"
            "plot upper(n) - f(n) for 0..10\n"
            "abort",
            plot_goal,
            {"--log", "--linear", "for"}},
           {"export",
            "export latex | markdown | python | sympy [--force] [FILE]\nexport svg | csv [--force] [FILE] [of PLOT]\n"
            "export coq [--force] [FILE] [of THEOREM, ...]",
            "write the proofs, the functions, a picture or a table",
            "  latex, markdown  the equations, and each theorem with its proof\n"
            "  python, sympy    the equations and their bounds, as functions that run or as SymPy expressions\n"
            "  coq              the theorems and the proved goal, as one file that `coqc` checks\n"
            "  svg, csv         what `plot` draws; `of` takes the arguments of `plot`\n"
            "Without a file it is shown. `--force` replaces a file that exists.",
            "equation H(n) = 2H(n-1) + 1, H(0) = 0\n"
            "propose H(n) = 2^n - 1\n"
            "check\n"
            "export latex hanoi.tex\n"
            "export csv of 0..5",
            export_work, kFormats}}};
}

}  // namespace knaster
