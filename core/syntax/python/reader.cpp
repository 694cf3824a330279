// Python functions to equations. Nothing is run: each path through a function is followed with its local variables
// standing for terms, and gives one case.

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/clauses.hpp"
#include "core/syntax/python/expressions.hpp"

namespace knaster {
namespace syntax::python {
namespace {

// A line, and the block after its colon.
struct Statement {
  Line line;
  std::vector<Statement> block = {};
};

std::size_t colon_in(const Line& line) {
  const auto colon = std::find_if(line.tokens.begin(), line.tokens.end(),
                                  [](const Token& token) { return token.depth == 0 && token.is(":"); });
  return static_cast<std::size_t>(colon - line.tokens.begin());
}

std::vector<Statement> block_at(const std::vector<Line>& lines, std::size_t& at, std::size_t nesting) {
  static const std::set<std::string> compound = {"def", "if", "elif", "else", "for", "while"};
  if (nesting > kMostNesting)
    throw LimitError("this is nested more than 200 deep, which is the limit", lines[at].tokens[0].span);
  std::vector<Statement> block;
  const std::size_t indent = lines[at].indent;
  while (at < lines.size() && lines[at].indent >= indent) {
    Statement statement{lines[at++]};
    std::vector<Token>& tokens = statement.line.tokens;
    if (statement.line.indent > indent) throw InputError("this line's indentation matches no block", tokens[0].span);
    const std::size_t colon = colon_in(statement.line);
    if (colon + 2 == tokens.size()) {
      if (at == lines.size() || lines[at].indent <= indent)
        throw InputError("expected an indented block after this", tokens[colon].span);
      statement.block = block_at(lines, at, nesting + 1);
    } else if (colon < tokens.size() && compound.contains(tokens[0].text)) {
      const auto rest = tokens.begin() + static_cast<std::ptrdiff_t>(colon) + 1;
      statement.block.push_back({{indent, {rest, tokens.end()}}});
      tokens.erase(rest, tokens.end() - 1);
    }
    block.push_back(std::move(statement));
  }
  return block;
}

const Token& first_of(const Statement& statement) { return statement.line.tokens[0]; }

class FunctionReader {
 public:
  FunctionReader(const std::set<std::string>& functions, Notes& notes) : functions_(functions), notes_(notes) {}

  // The draft has no rule where the function raises an error or returns nothing.
  Draft read(const Statement& definition, const Substitution& constants) {
    Draft draft = signature(definition);
    Path path{constants};
    for (const std::string& name : draft.variables) path.locals[name] = variable(name);

    follow({{&definition.block, 0}}, path, truth(true), 0);
    std::vector<Term> excluded;
    for (const auto& [guard, value] : outcomes_) {
      if (!value) {
        excluded.push_back(negation(guard));
        continue;
      }
      std::vector<Term> parts = excluded;
      parts.push_back(guard);
      spend(static_cast<std::int64_t>(parts.size()));
      const bool split = value->is(Op::Cases) && guard.is(Op::True) && excluded.empty();
      const Term cases = split ? *value : cases_of({{all_of(parts), *value}});
      for (std::size_t i = 0; i < cases.args().size(); i += 2)
        draft.rules.push_back({cases[i], cases[i + 1], !contains(cases[i + 1], Op::Call)});
    }
    if (draft.rules.empty()) throw InputError(draft.name + " returns nothing", first_of(definition).span);
    return draft;
  }

  // The condition of an `assert` or an `if ...: raise` that comes before everything else.
  [[nodiscard]] Term precondition() const { return all_of(required_); }

 private:
  struct Path {
    Substitution locals;
    std::vector<Term> unused_calls = {};  // Python has made them, so the case must too.
  };
  struct Place {
    const std::vector<Statement>* block;
    std::size_t next;
  };

  Draft signature(const Statement& definition) {
    Expressions line(definition.line, functions_, notes_);
    line.expect("def");
    require_usable_name(line.peek().text, line.peek().span);
    Draft draft{line.name(), {}, {}, Sense::Equal, true};
    line.expect("(");
    do {
      const Token& parameter = line.peek();
      if (!parameter.is_name())
        refuse(parameter.is(")") ? "a function with no parameter" : "this kind of parameter", parameter.span);
      require_usable_name(parameter.text, parameter.span);
      if (std::count(draft.variables.begin(), draft.variables.end(), parameter.text) > 0) {
        throw InputError(parameter.text + " names two parameters", parameter.span);
      }
      draft.variables.push_back(line.name());
      if (draft.variables.size() > kMostVariables)
        throw LimitError("this has more than 16 variables, which is the limit", parameter.span);
      if (line.accept(":")) line.skip_until({",", ")", "="});
      if (line.peek().is("="))
        refuse("a default value", line.peek().span, "memoise with `@cache`, and pass every argument");
    } while (line.accept(",") && !line.peek().is(")"));
    line.expect(")");
    return draft;
  }

  Term resolved(const Term& term, const Path& path) const {
    spend(static_cast<std::int64_t>(term.size() + path.locals.size()));
    std::vector<std::string> known;
    for (const auto& entry : path.locals) known.push_back(entry.first);
    if (const std::vector<Term> free = strangers(term, known); !free.empty()) {
      const std::string similar = similar_name(free[0].name(), {known.begin(), known.end()});
      throw InputError(free[0].name() + " has no value here", free[0].span(),
                       similar.empty() ? "" : "did you mean `" + similar + "`?");
    }
    Term result = substitute(term, path.locals);
    spend(static_cast<std::int64_t>(result.size()));
    return result;
  }

  static void mark_used(const Term& term, Path& path) {
    const std::vector<Term> calls = subterms(term, Op::Call);
    spend(static_cast<std::int64_t>(term.size() * (1 + path.unused_calls.size())));
    std::erase_if(path.unused_calls, [&](const Term& call) {
      return std::any_of(calls.begin(), calls.end(),
                         [&](const Term& used) { return used.span().begin == call.span().begin; });
    });
  }

  static void bind(const std::string& name, const Term& value, Path& path) {
    mark_used(value, path);
    for (const Term& call : subterms(value, Op::Call)) path.unused_calls.push_back(call);
    path.locals[name] = value;
  }

  // The variable that the line assigns to, and its new value as written.
  static std::pair<std::string, Term> assignment(Expressions& line) {
    static const std::map<std::string, Op> updates = {{"+=", Op::Add},    {"-=", Op::Add},       {"*=", Op::Multiply},
                                                      {"/=", Op::Divide}, {"//=", Op::Quotient}, {"%=", Op::Remainder},
                                                      {"**=", Op::Power}};
    const Token& name = line.take();
    if (name.is_name() && line.peek().is(":") && line.peek(1).is_name()) line.skip_until({"="});
    const Token& op = line.take();
    if (!name.is_name() || (!op.is("=") && !updates.contains(op.text))) {
      refuse(op.is("(")   ? "a call whose value is dropped"
             : op.is(",") ? "a tuple"
             : op.is("[") ? "a list or an index"
                          : "`" + name.text + "`",
             name.span);
    }
    const Term value = line.number();
    line.expect_end();
    if (op.is("=")) return {name.text, value};
    return {name.text,
            Term(updates.at(op.text), {Term(Op::Variable, {}, name.text, name.span), op.is("-=") ? -value : value})};
  }

  // `total += E` or `best = max(best, E)`, after any assignments that serve E.
  void loop(const Statement& statement, Expressions& line, Path& path) const {
    const Expressions::Range range = line.range();
    line.expect(":");
    if (statement.block.empty()) refuse("this loop", first_of(statement).span);
    Substitution temporaries;
    std::pair<std::string, Term> update;
    for (const Statement& inner : statement.block) {
      if (!update.first.empty()) temporaries[update.first] = update.second;
      Expressions body(inner.line, functions_, notes_);
      if (!inner.block.empty()) refuse("`" + first_of(inner).text + "` inside a loop", first_of(inner).span);
      update = assignment(body);
      update.second = substitute(update.second, temporaries);
      if (&inner != &statement.block.back() && (path.locals.contains(update.first) || update.first == range.index)) {
        refuse("a loop that changes several variables", first_of(inner).span);
      }
    }
    const auto& [name, step] = update;
    std::vector<Term> rest = step.args();
    const bool gathers = (step.is(Op::Add) || step.is(Op::Max) || step.is(Op::Min)) &&
                         std::erase(rest, variable(name)) == 1 && !rest.empty() && name != range.index;
    const Term each = !gathers ? step : rest.size() == 1 ? rest[0] : step.with_args(rest);
    if (!gathers || free_variables(each).contains(name))
      refuse("a loop that is not a sum, a maximum or a minimum", first_of(statement).span);
    const Op op = step.is(Op::Add) ? Op::Sum : step.is(Op::Max) ? Op::RangeMax : Op::RangeMin;
    const Term whole = resolved(Term(op, {each, range.first, range.last}, range.index, first_of(statement).span), path);
    const Term before = resolved(Term(Op::Variable, {}, name, first_of(statement.block.back()).span), path);
    bind(name,
         op == Op::Sum ? before + whole
                       : if_else(compare(whole[1], Op::LessEqual, whole[2]), Term(step.op(), {before, whole}), before),
         path);
    path.locals.erase(range.index);
  }

  void finish(const Term& guard, std::optional<Term> value, Path& path, Span span) {
    if (value) mark_used(*value, path);
    if (value && !path.unused_calls.empty()) {
      refuse("a call whose value is not used on every path", path.unused_calls[0].span(), "make it where it is needed");
    }
    if (!value && outcomes_.empty() && !guard.is(Op::True) && !contains(guard, Op::Call))
      return required_.push_back(negation(guard));
    if (outcomes_.size() == kMostCases) throw LimitError("this has more than 1,000 cases, which is the limit", span);
    outcomes_.emplace_back(guard, std::move(value));
  }

  // Records the outcome of every path from here on. Earlier outcomes win, so a failed test need not be added to
  // `guard`.
  void follow(std::vector<Place> places, Path path, const Term& guard, std::size_t nesting) {
    while (!places.empty()) {
      spend(10 + static_cast<std::int64_t>(places.size()));
      if (places.back().next == places.back().block->size()) {
        places.pop_back();
        continue;
      }
      const Statement& statement = (*places.back().block)[places.back().next++];
      const Span span = first_of(statement).span;
      if (nesting > kMostNesting) throw LimitError("this is nested more than 200 deep, which is the limit", span);
      Expressions line(statement.line, functions_, notes_);
      if (line.accept("\"") || line.accept("pass")) continue;
      if (line.accept("raise")) return finish(guard, std::nullopt, path, span);
      if (line.accept("return")) {
        const Term value = line.number();
        line.expect_end();
        return finish(guard, resolved(value, path), path, span);
      }
      if (line.accept("assert")) {
        finish(all_of({guard, negation(resolved(line.test(), path))}), std::nullopt, path, span);
      } else if (line.accept("for")) {
        loop(statement, line, path);
      } else if (line.accept("if")) {
        branch(statement, line, places, path, guard, nesting);
      } else {
        const auto [name, value] = assignment(line);
        bind(name, resolved(value, path), path);
      }
    }
    finish(guard, std::nullopt, path, {});
  }

  // Follows each `if` and `elif`, and leaves `places` at the `else`, or after the whole statement.
  void branch(const Statement& statement, Expressions& line, std::vector<Place>& places, Path& path, const Term& guard,
              std::size_t nesting) {
    std::vector<std::pair<Term, const Statement*>> arms = {{line.test(), &statement}};
    line.expect(":");
    Place& place = places.back();
    const auto next_is = [&](const char* word) {
      return place.next < place.block->size() && first_of((*place.block)[place.next]).text == word;
    };
    while (next_is("elif")) {
      const Statement& arm = (*place.block)[place.next++];
      Expressions header(arm.line, functions_, notes_);
      header.take();
      arms.emplace_back(header.test(), &arm);
      header.expect(":");
    }
    const Statement* const last = next_is("else") ? &(*place.block)[place.next++] : nullptr;
    for (const auto& [written, arm] : arms) {
      const Term test = resolved(written, path);
      mark_used(test, path);
      std::vector<Place> inside = places;
      inside.push_back({&arm->block, 0});
      follow(std::move(inside), path, all_of({guard, test}), nesting + 1);
    }
    if (last != nullptr) places.push_back({&last->block, 0});
  }

  const std::set<std::string>& functions_;
  Notes& notes_;

  std::vector<std::pair<Term, std::optional<Term>>> outcomes_;
  std::vector<Term> required_;
};

// Anything at the top level that is not a function or a constant only uses them.
void read_top_level(const Statement& statement, Substitution& constants, Notes& notes) {
  static const std::set<std::string> silent = {"import", "from", "\"", "@"};
  const std::vector<Token>& tokens = statement.line.tokens;
  if (tokens[0].is("@")) {
    const auto memoises = [](const Token& token) {
      return token.text.find("cache") != std::string::npos || token.text.find("memo") != std::string::npos;
    };
    if (std::none_of(tokens.begin(), tokens.end(), memoises))
      refuse("a decorator that does more than memoise", tokens[1].span, "remove it");
  }
  if (silent.contains(tokens[0].text)) return;
  if (tokens[0].is_name()) constants.erase(tokens[0].text);
  try {
    const std::set<std::string> none;
    Expressions line(statement.line, none, notes);
    const std::string name = line.name();
    line.expect("=");
    const Term value = substitute(line.number(), constants);
    line.expect_end();
    if (free_variables(value).empty()) constants[name] = value;
  } catch (const InputError&) {
    notes.add("statements outside the functions are passed over");
  }
}

// A precondition says where the function starts, in place of the first base case.
Term domain_under(const Term& precondition, const Equation& equation) {
  std::vector<Term> parts;
  for (const Term& part : conjuncts(equation.domain())) {
    const bool replaced =
        part.is(Op::GreaterEqual) && part[0].is(Op::Variable) && limits_of(precondition, part[0].name()).low;
    if (!replaced) parts.push_back(part);
  }
  parts.push_back(precondition);
  return all_of(parts);
}

Reading<std::vector<Equation>> read_file(std::string_view source) {
  const std::vector<Line> lines = lines_of(source);
  std::size_t at = 0;
  const std::vector<Statement> top = lines.empty() ? std::vector<Statement>{} : block_at(lines, at, 0);
  if (at < lines.size()) throw InputError("this line's indentation matches no block", lines[at].tokens[0].span);
  Notes notes;
  std::set<std::string> functions;
  Substitution constants;
  for (const Statement& statement : top) {
    const Token& name = statement.line.tokens[1];
    if (first_of(statement).text != "def") {
      read_top_level(statement, constants, notes);
    } else if (name.text != "main" && !functions.insert(name.text).second) {
      throw InputError(name.text + " is defined twice", name.span);
    }
  }
  std::vector<Draft> drafts;
  std::vector<Term> preconditions;
  for (const Statement& statement : top) {
    if (first_of(statement).text != "def" || !functions.contains(statement.line.tokens[1].text)) continue;
    FunctionReader reader(functions, notes);
    drafts.push_back(reader.read(statement, constants));
    preconditions.push_back(reader.precondition());
  }
  if (drafts.empty()) throw InputError("this file defines no function", {}, "write one with `def f(n):`");
  std::vector<Equation> equations = completed(drafts, notes);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    if (!preconditions[i].is(Op::True)) equations[i].condition = domain_under(preconditions[i], equations[i]);
    // Without braces, the echo would be given a base case if it were typed in.
    Term& body = equations[i].body;
    if (!contains(body, Op::Cases) && names_of(body, Op::Call).contains(equations[i].name)) {
      body = cases_of({{truth(true), body}});
    }
    if (contains(body, Op::Divide)) notes.add("`/` is exact here, where Python rounds it");
    Notes roundings;
    round_arguments(body, truth(true), roundings);
    if (!roundings.all().empty()) {
      notes.add("an argument may not be whole, and such a call has no value; `//` rounds down");
    }
  }
  require_arities(equations);
  return {std::move(equations), notes.all()};
}

}  // namespace
}  // namespace syntax::python

Reading<std::vector<Equation>> parse_python(std::string_view source) { return syntax::python::read_file(source); }

}  // namespace knaster
