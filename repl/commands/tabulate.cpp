#include "repl/commands/tabulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/algebra/ball.hpp"
#include "core/base/effort.hpp"
#include "core/eval/evaluator.hpp"
#include "core/eval/least_values.hpp"
#include "core/syntax/printer.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/values.hpp"
#include "repl/io/text.hpp"
#include "tactics/base/budgets.hpp"
#include "tactics/base/trial.hpp"

namespace knaster {
namespace {

constexpr long kMaxRows = 10'000;
constexpr int kDigits = 7;
constexpr std::size_t kLongestFraction = 12;
constexpr std::size_t kBitsOfLongFraction = 64;

struct Range {
  Integer first;
  Integer last;
};

// A bound of the goal, in the equation's variables.
struct Column {
  Bound bound;
  Evaluator::Formula applies;
  Evaluator::Formula value;
  Evaluator::Formula holds;
  Evaluator::Formula measure;
  Evaluator::Formula step_holds;
};

using Row = std::vector<std::string>;

// The bound's value in its region, and the call itself outside it.
Term hypothesis(const Bound& bound, const Term& call) {
  const Substitution at = bind_all(bound.variables, call.args());
  return if_else(substitute(bound.region(), at), substitute(bound.value, at), call);
}

Column make_column(Evaluator& evaluator, const Equation& equation, const Bound& bound) {
  const Substitution renaming = bind_all(bound.variables, variables(equation.variables));
  const auto compile = [&](const Term& term) { return evaluator.compile(term, equation.variables); };
  const Term statement = substitute(bound.statement(), renaming);
  const Term value = substitute(bound.value, renaming);
  const Term step = rewrite(equation.body, [&](const Term& term) {
    return term.is(Op::Call) && term.name() == bound.function ? hypothesis(bound, term) : term;
  });
  return {bound,
          compile(substitute(bound.region(), renaming)),
          compile(value),
          compile(statement),
          compile(step - value),
          compile(compare(step, statement.op(), value))};
}

std::vector<Column> goal_columns(const std::optional<Claim>& goal, Evaluator& evaluator, const Equation& equation) {
  std::vector<Column> columns;
  if (!goal || !goal->holes().empty()) return columns;
  for (const Bound& bound : goal->bounds) {
    if (bound.function != equation.name || bound.relation >= Relation::Defined) continue;
    columns.push_back(make_column(evaluator, equation, bound));
  }
  return columns;
}

Integer read_integer(Invocation& call, const Arguments& part, Evaluator& evaluator) {
  const Value value = evaluator.precise_value(call.read(parse_expression, part, call.state().scope()));
  if (!value.is_rational() || !is_integer(value.rational())) throw call.misuse("expected a whole number", part.span());
  return floor_of(value.rational());
}

// The least point of the domain that has equal coordinates, if there is one near the origin.
Integer default_start(Evaluator& evaluator, const Equation& equation) {
  const Evaluator::Formula domain = evaluator.compile(equation.domain(), equation.variables);
  for (int start = 0; start <= 1000; ++start) {
    const Point point(equation.variables.size(), start);
    if (trial(budget::kPoint, [&] { return evaluator.holds(domain, point); }).result == true) return start;
  }
  return 0;
}

std::vector<Range> read_ranges(Invocation& call, Evaluator& evaluator, const Equation& equation) {
  const std::vector<std::string>& names = equation.variables;
  const Integer start = default_start(evaluator, equation);
  const int length = names.size() == 1 ? 10 : names.size() == 2 ? 3 : 1;
  std::vector<Range> ranges(names.size(), {start, start + length});
  std::optional<Arguments> rest = call.arguments;
  for (std::size_t index = 0; rest && !rest->empty(); ++index) {
    Arguments part = *rest;
    rest = part.split_off(",");
    for (std::size_t i = 0; i < names.size(); ++i) {
      Arguments named = part;
      if (!named.take(names[i]) || !(named.take("in") || named.take("="))) continue;
      index = i;
      part = named;
    }
    if (index >= names.size()) {
      throw call.misuse(fmt::format("{} has only {}", equation.name, counted(names.size(), "variable")), part.span());
    }
    const Span place = part.span();
    const std::optional<Arguments> last = part.split_off("..");
    ranges[index] = {read_integer(call, part, evaluator), read_integer(call, last.value_or(part), evaluator)};
    if (ranges[index].last < ranges[index].first)
      throw InputError("the range is empty", place, "put the smaller end first");
  }
  return ranges;
}

std::vector<Point> points_of(const std::vector<Range>& ranges, Span place) {
  Integer count = 1;
  for (const Range& range : ranges) count = count * (range.last - range.first + 1);
  if (count > to_integer(kMaxRows)) {
    throw LimitError(fmt::format("the table is longer than the limit of {} rows", kMaxRows), place,
                     "narrow the ranges");
  }
  std::vector<Point> points = {{}};
  for (const Range& range : ranges) {
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (Integer x = range.first; x <= range.last; x = x + 1) longer.emplace_back(point).push_back(x);
    }
    points = std::move(longer);
  }
  return points;
}

// What `work` gives, or a word for why it has no answer.
template <typename Work>
std::string cell(Work work, const char* undefined = "undefined") {
  try {
    return work();
  } catch (const Undefined&) {
    return undefined;
  } catch (const OnlyFromBelow&) {
    return "";
  } catch (const Undecided&) {
    return "";
  }
}

std::string brief(const Value& value) {
  if (!value.is_rational()) return value.to_string(kDigits);
  const Rational number = value.rational();
  if (is_integer(number) || bit_size(number) < kBitsOfLongFraction) {
    // Writing a number takes somewhat more than linear time.
    const auto bits = static_cast<double>(bit_size(number));
    spend(static_cast<std::int64_t>(bits * std::pow(bits, 0.25) / 24));
    std::string text = to_string(number);
    if (is_integer(number) || text.size() <= kLongestFraction) return text;
  }
  const double rounded = value.to_double();
  return std::isnormal(rounded) ? fmt::format("{:.{}g}", rounded, kDigits)
                                : value.ball(kBitsOfLongFraction).to_string(kDigits);
}

Row make_row(Evaluator& evaluator, const Equation& equation, const std::vector<Column>& columns, const Point& point) {
  Row row;
  for (const Integer& coordinate : point) row.push_back(to_string(coordinate));
  row.push_back(cell([&] { return brief(evaluator.call(equation.name, point)); }));
  std::string remark;
  for (const Column& column : columns) {
    if (!evaluator.holds(column.applies, point)) {
      row.insert(row.end(), 2, "");
      continue;
    }
    row.push_back(cell([&] { return brief(evaluator.precise_value(column.value, point)); }));
    row.push_back(cell([&] { return brief(evaluator.precise_value(column.measure, point)); }));
    const std::string verdict = cell(
        [&] {
          if (!evaluator.holds(column.holds, point)) return "false";
          return evaluator.holds(column.step_holds, point) ? "" : "step fails";
        },
        "");
    if (remark.empty() || verdict == "false") remark = verdict;
  }
  row.push_back(remark);
  return row;
}

Row heading(const Equation& equation, const std::vector<Column>& columns) {
  Row row = equation.variables;
  row.push_back(to_string(call(equation.name, variables(equation.variables))));
  for (const Column& column : columns) {
    const Bound& bound = column.bound;
    row.emplace_back(bound.relation == Relation::Equal ? "formula" : bound.limits_above() ? "upper" : "lower");
    row.emplace_back("measure");
  }
  row.emplace_back();
  return row;
}

// The last cell of a row is a remark, which is not aligned.
void print(Invocation& call, const std::vector<Row>& rows) {
  constexpr std::size_t kWidestColumn = 40;
  std::vector<std::size_t> widths(rows.front().size() - 1);
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], std::min(row[i].size(), kWidestColumn));
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < widths.size(); ++i) line += fmt::format("  {:>{}}", row[i], widths[i]);
    line += "  " + row.back();
    line.erase(line.find_last_not_of(' ') + 1);
    const Tone remark = row.back().empty() || row.back() == "true" ? Tone::Plain
                        : row.back() == "false"                    ? Tone::Bad
                                                                   : Tone::Doubtful;
    call.say(std::move(line), &row == &rows.front() ? Tone::Heading : remark);
  }
}

// The two sides of a comparison; for a divisibility, the number and its remainder.
std::vector<Term> shown_parts(const Term& conclusion) {
  if (!conclusion.is_comparison()) return {};
  const bool is_residue = conclusion[0].is(Op::Remainder) && conclusion[1].is(Op::Number);
  return is_residue ? std::vector{conclusion[0][0], conclusion[0]} : conclusion.args();
}

Row statement_heading(const Equation& range, const Term& conclusion) {
  constexpr std::size_t kLongestLabel = 36;
  Row row = range.variables;
  for (const Term& part : shown_parts(conclusion)) {
    const std::string label = to_string(part);
    row.push_back(label.size() <= kLongestLabel ? label : row.size() == range.variables.size() ? "left" : "right");
  }
  row.emplace_back();
  return row;
}

std::function<Row(const Point&)> statement_rows(Evaluator& evaluator, const Equation& range, const Term& conclusion) {
  std::vector<Evaluator::Formula> parts;
  for (const Term& part : shown_parts(conclusion)) parts.push_back(evaluator.compile(part, range.variables));
  return [&evaluator, parts, holds = evaluator.compile(conclusion, range.variables)](const Point& point) {
    Row row;
    for (const Integer& coordinate : point) row.push_back(to_string(coordinate));
    for (const auto& part : parts) row.push_back(cell([&] { return brief(evaluator.precise_value(part, point)); }));
    row.push_back(cell([&] { return !evaluator.holds(holds, point) ? "false" : parts.empty() ? "true" : ""; }));
    return row;
  };
}

const Equation* read_unknown(Invocation& call) {
  Arguments rest = call.arguments;
  const Equation* named = call.state().system.find(std::string(rest.take_word().text()));
  if (named != nullptr) call.arguments = rest;
  return named;
}

}  // namespace

void tabulate(Invocation& call) {
  const Assigned values = take_assignments(call, call.arguments);
  const Equation* named = read_unknown(call);
  const std::optional<Ranged> statement = named == nullptr ? ranged_statement(call, values) : std::nullopt;
  const System& system = statement ? statement->system : values.system;
  const Equation& equation = system.at(statement          ? statement->function
                                       : named != nullptr ? named->name
                                                          : call.subject().name);
  require_no_parameters(system, {equation.name}, "table");
  note_sizes(call, system, {equation.name});
  const System computable = with_computable_values(call, system, {equation.name});
  Evaluator evaluator(computable);
  const std::vector<Range> ranges = read_ranges(call, evaluator, equation);
  const std::vector<Column> columns = goal_columns(values.goal, evaluator, equation);
  const Evaluator::Formula domain = evaluator.compile(equation.domain(), equation.variables);
  std::function<Row(const Point&)> row_at = [&](const Point& point) {
    Row row = make_row(evaluator, equation, columns, point);
    std::string& value = row[point.size()];
    if (computable.at(equation.name).least && (value.empty() || value == "undefined"))
      value = cell([&] { return text_from_below(computable, equation.name, point).value_or(value); });
    return row;
  };
  if (statement) row_at = statement_rows(evaluator, equation, statement->conclusion);
  std::vector<Row> rows = {statement ? statement_heading(equation, statement->conclusion) : heading(equation, columns)};
  for (const Point& point : points_of(ranges, call.arguments.span())) {
    if (trial(budget::kPreciseValue, [&] { return evaluator.holds(domain, point); }).result != true) continue;
    rows.push_back(row_at(point));
    for (const std::string& text : rows.back()) spend(static_cast<std::int64_t>(text.size()));
  }
  if (rows.size() == 1) {
    throw InputError("no point of the table is in the domain", call.arguments.span(),
                     fmt::format("{} is defined for {}", equation.name, to_string(equation.domain())));
  }
  print(call, rows);
}

}  // namespace knaster
