#include "core/syntax/clauses.hpp"

#include <algorithm>
#include <utility>

#include "core/base/effort.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/printer.hpp"

namespace knaster::syntax {
namespace {

const char* const kEquationHint = "write, for example, `T(n) = 2T(n/2) + n, T(1) = 1`";

// The variables whose value shapes the recursion: in an argument, a guard, an exponent or the factor of a call.
void collect_critical(const Term& term, std::set<std::string>& names) {
  spend(static_cast<std::int64_t>(term.size()));
  if (term.is(Op::Call) || term.is_condition()) return names.merge(free_variables(term));
  if (term.is(Op::Power) || term.is(Op::Log)) names.merge(free_variables(term[1]));
  const bool scales_call = (term.is(Op::Multiply) || term.is(Op::Divide)) && contains(term, Op::Call);
  for (const Term& arg : term.args()) {
    if (scales_call && !contains(arg, Op::Call)) names.merge(free_variables(arg));
    collect_critical(arg, names);
  }
}

// Drops headings such as `Base case:`.
std::vector<Token> without_headings(const std::vector<Token>& tokens) {
  std::vector<Token> kept;
  std::size_t clause_start = 0;
  bool only_words = true;
  for (const Token& token : tokens) {
    if (token.is(":") && only_words && kept.size() > clause_start) {
      kept.resize(clause_start);
      continue;
    }
    kept.push_back(token);
    only_words = only_words && token.is_name() && token.text.size() > 2;
    if (token.depth == 0 && token.is_any({",", ";", "."})) {
      clause_start = kept.size();
      only_words = true;
    }
  }
  return kept;
}

Tokens equation_tokens(std::string_view text) {
  Tokens tokens = lex(text);
  tokens.list = without_headings(tokens.list);
  if (is_wrapped(tokens.list)) tokens = {unwrapped(tokens.list), true};
  return tokens;
}

class ClauseReader {
 public:
  ClauseReader(std::string_view text, const Tokens& tokens, const Scope& scope, Notes& notes)
      : notes_(notes), vocabulary_(declarations_of(tokens.list, scope)), grammar_(text, tokens, vocabulary_, notes) {}

  Clauses run() {
    if (grammar_.peek().kind == Kind::End) grammar_.fail_expected("an equation", kEquationHint);
    if (vocabulary_.defined.empty()) {
      const Token& first = grammar_.peek();
      if (first.is_name()) require_variable_name(Term(Op::Variable, {}, first.text, first.span));
      grammar_.expression();
      if (!grammar_.peek().compares()) grammar_.fail_expected("`=`", kEquationHint);
      throw InputError("an equation needs a call on its left", grammar_.since(first.span), kEquationHint);
    }
    do {
      statement();
    } while (separator());
    grammar_.expect_end();
    if (carried_) throw InputError("this condition belongs to no clause with a variable", carried_->span());
    if (written_.empty()) throw InputError("this defines nothing", {}, kEquationHint);
    Clauses result;
    for (const Written& each : written_) result.list.push_back(interpret(each));
    result.textbook = grammar_.is_textbook() || assumed_;
    return result;
  }

 private:
  struct Written {
    Term left;
    Op op;
    std::vector<Branch> branches;
    Span span;
  };

  bool separator() {
    bool found = false;
    while (grammar_.peek().is_any({",", ";", "and", "where"}) || (grammar_.peek().is(".") && !found)) {
      grammar_.take();
      found = true;
    }
    return found && grammar_.peek().kind != Kind::End;
  }

  void statement() {
    if (!grammar_.accept("otherwise")) grammar_.accept("else");
    if (grammar_.peek().is_any({"for", "if"})) {
      carried_ = grammar_.guard();
      if (!grammar_.accept(":") && !grammar_.accept(",")) grammar_.fail_expected("`,` and then the clause");
    }
    const Span start = grammar_.peek().span;
    std::vector<Term> sides = {grammar_.expression()};
    std::vector<Op> ops;
    while (const std::optional<Op> op = grammar_.comparison()) {
      ops.push_back(*op);
      sides.push_back(grammar_.expression());
    }
    if (ops.empty()) grammar_.fail_expected("`=`", kEquationHint);
    if (sides[0].is(Op::Variable) && vocabulary_.given.contains(sides[0].name())) return give(sides, ops);
    const std::vector<Branch> branches = branches_after(sides.back(), free_variables(sides[0]).empty());
    for (std::size_t i = 0; i < ops.size(); ++i) {
      if (ops.size() > 1 && (!sides[i].is(Op::Call) || ops[i] != Op::Equal)) {
        throw InputError("this has more than one comparison", grammar_.since(start), "put a comma between clauses");
      }
      written_.push_back({sides[i], ops[i], branches, grammar_.since(start)});
    }
    if (written_.size() > kMostCases) throw LimitError("this has more than 1,000 cases, which is the limit", start);
  }

  void give(const std::vector<Term>& sides, const std::vector<Op>& ops) {
    for (std::size_t i = 0; i < ops.size(); ++i) {
      if (!sides[i].is(Op::Variable) || ops[i] != Op::Equal) throw InputError("expected `c = NUMBER`", sides[i].span());
      const Term value = substitute(sides.back(), constants_);
      require_bound(value, {}, vocabulary_);
      require_no_calls(value, "a constant");
      if (!constants_.emplace(sides[i].name(), value).second) {
        throw InputError(sides[i].name() + " is given twice", sides[i].span());
      }
    }
  }

  std::vector<Branch> branches_after(const Term& value, bool fixed) {
    std::vector<Branch> branches = {{grammar_.at_guard() ? grammar_.guard() : truth(true), value}};
    if (fixed) {
      // In `T(1) = 1, for n > 1, T(n) = ...` the condition goes with what follows it.
      if (!branches[0].guard.is(Op::True)) carried_ = std::exchange(branches[0].guard, truth(true));
      return branches;
    }
    while (!branches.back().guard.is(Op::True) && grammar_.at_further_case()) {
      grammar_.take();
      const Term next = grammar_.expression();
      branches.push_back({grammar_.guard(), next});
    }
    if (const auto earlier = std::exchange(carried_, std::nullopt)) {
      for (Branch& branch : branches) branch.guard = all_of({*earlier, branch.guard});
    }
    return branches;
  }

  Sense sense_of(const Written& written) {
    if (written.op == Op::NotEqual) throw InputError("`!=` defines nothing", written.span, "write `=`, `<=` or `>=`");
    if (written.op == Op::Equal) return Sense::Equal;
    if (written.op == Op::Less) notes_.add("`<` is weakened to `<=`");
    if (written.op == Op::Greater) notes_.add("`>` is weakened to `>=`");
    return written.op == Op::Less || written.op == Op::LessEqual ? Sense::AtMost : Sense::AtLeast;
  }

  // `recursive`: the term is part of a case that calls an unknown.
  Term without_orders(const Term& term, bool recursive, Sense& sense) {
    if (is_order(term)) {
      require_no_calls(term[0], "an order of growth");
      assumed_ = true;
      notes_.add(to_string(term) + " is read as " + to_string(term[0]) + ": its constant is taken to be 1");
      const Sense implied = term.name() == kBigO ? Sense::AtMost : Sense::AtLeast;
      if (term.name() == kBigTheta || (!recursive && free_variables(term).empty())) return term[0];
      if (sense != Sense::Equal && sense != implied) {
        throw InputError("this limits the unknown from the other side than the rest of the equation", term.span());
      }
      sense = implied;
      return term[0];
    }
    const std::vector<Term> calls = subterms(term, Op::Call);
    spend(static_cast<std::int64_t>(term.size()));
    const auto order = std::find_if(calls.begin(), calls.end(), is_order);
    if (order == calls.end()) return term;
    if (!term.is(Op::Add) && !term.is(Op::Multiply) && !term.is(Op::Cases) && !term.is(Op::Max) && !term.is(Op::Min) &&
        !term.is_range()) {
      throw InputError("O, Omega and Theta can only be added in an equation", order->span(), "write the constant out");
    }
    const bool calls_unknown = !term.is(Op::Cases) && !std::all_of(calls.begin(), calls.end(), is_order);
    std::vector<Term> args;
    for (const Term& arg : term.args()) args.push_back(without_orders(arg, recursive || calls_unknown, sense));
    return term.with_args(std::move(args));
  }

  Term with_constants(const Term& term, const std::vector<std::string>& variables) {
    Substitution ones;
    std::set<std::string> critical;
    for (const Term& stranger : strangers(term, variables)) {
      const std::string& name = stranger.name();
      // In core notation any other stray name is more likely a slip than a constant.
      const bool plausible = grammar_.is_textbook() || !term.is(Op::Cases) || name[0] == 'c' || name[0] == 'd';
      if (!looks_constant(name) || !plausible || is_index(term, name) || vocabulary_.defined.contains(name)) break;
      if (ones.empty()) collect_critical(term, critical);
      if (critical.contains(name)) {
        throw InputError(name + " has no value, and the recursion depends on it", stranger.span(),
                         "add `, " + name + " = 2` to the equation, with the value that you mean");
      }
      notes_.add("the constant " + name + " is taken to be 1; to change it, add `, " + name + " = 3` to the equation");
      ones.emplace(name, 1);
    }
    if (ones.empty()) return term;
    assumed_ = true;
    return without_unit_factors(substitute(term, ones));
  }

  void note_doubtful_calls(const Term& value) {
    if (value.is(Op::Cases) && !grammar_.is_textbook()) return;
    for (const std::string& name : names_of(value, Op::Call)) {
      if (vocabulary_.is_function(name) || !looks_constant(name)) continue;
      notes_.add(name + "(...) is read as a call to another unknown; for a product, write `" + name + "*(...)`");
    }
  }

  static Term without_unit_factors(const Term& term) {
    return rewrite(term, [](const Term& node) {
      if (!node.is(Op::Multiply)) return node;
      std::vector<Term> factors = node.args();
      std::erase(factors, Term(1));
      return factors.empty() ? Term(1) : factors.size() == 1 ? factors[0] : node.with_args(factors);
    });
  }

  // `T(n) = 2T(n/2) + n for n a power of 2` is the usual way to leave out the floor.
  Term without_power_restriction(const Branch& branch) {
    std::vector<Term> kept = conjuncts(branch.guard);
    const auto dropped = std::erase_if(kept, [&](const Term& part) {
      return (part.is(Op::IsInteger) && part[0].is(Op::Log) &&
              grammar_.text_of(branch.guard.span()).find("power") != std::string::npos) ||
             (part.is(Op::Equal) && part[0].is(Op::Variable) && part[1].is(Op::Power) && part[1][0].is(Op::Number) &&
              part[1][1].is(Op::Variable) && !vocabulary_.values.contains(part[1][1].name()));
    });
    if (dropped == 0) return branch.guard;
    notes_.add("the equation is extended from exact powers to every number; its values at those powers are the same");
    // What is left of "a power of 2" says only that the variable is positive.
    std::erase_if(kept,
                  [](const Term& part) { return part.is(Op::GreaterEqual) && part[1] == 1 && part.span().end == 0; });
    return all_of(kept);
  }

  void refuse_lost_braces(const Term& left, const Term& right) const {
    for (const Term& loose : grammar_.loose_subscripts()) {
      spend(static_cast<std::int64_t>(left.size() + right.size()));
      const std::vector<Term> calls = subterms(Term(Op::Add, {left, right}), Op::Call);
      const auto inside = [&](const Term& call) { return call.span().begin == loose.span().begin; };
      const auto later = [&](const Term& call) {
        return call.name() == loose.name() && !(call == loose) && reaches_head(loose, call);
      };
      if (std::none_of(calls.begin(), calls.end(), inside) || std::count(calls.begin(), calls.end(), loose) < 2)
        continue;
      if (std::any_of(calls.begin(), calls.end(), later)) continue;
      const std::string whole = grammar_.text_of({loose.span().begin, loose.span().end + 2});
      const std::string shift = whole.substr(whole.size() - 2);
      throw InputError("`" + whole + "` is ambiguous", {loose.span().begin, loose.span().end + 2},
                       "write `" + loose.name() + "_{" + loose[0].name() + shift + "}` or `" + to_string(loose) + " " +
                           shift[0] + " " + shift[1] + "`");
    }
  }

  [[nodiscard]] bool has_fixed_clause(const std::string& name) const {
    return std::any_of(written_.begin(), written_.end(), [&](const Written& each) {
      return each.left.is(Op::Call) && each.left.name() == name &&
             free_variables(each.left).size() < each.left.args().size();
    });
  }

  void solve(Clause& clause) {
    const Term left = clause.head;
    const bool alone = left.is(Op::Call) && vocabulary_.defined.contains(left.name());
    const Branch& first = clause.branches[0];
    refuse_lost_braces(left, first.value);
    const bool plain = clause.branches.size() == 1 && !contains(first.value, Op::Cases);
    if (alone && !(plain && !limits_of(first.guard, to_string(left[0])).high && reaches_head(left, first.value) &&
                   has_fixed_clause(left.name())))
      return;
    const Sense written = clause.sense;
    for (Branch& branch : clause.branches) {
      const Solved solved = solve_for_latest(left, branch.value, vocabulary_.defined, clause.span);
      if (&branch != &first && !(solved.head == clause.head)) {
        throw InputError("the cases of this clause have different latest terms", clause.span,
                         "write each as a clause of its own");
      }
      if (written != Sense::Equal && !solved.sign_known) {
        throw InputError("dividing by the factor of " + to_string(solved.head) + " may turn the comparison round",
                         clause.span, "write `" + to_string(solved.head) + " <= ...`");
      }
      if (written != Sense::Equal && solved.negated)
        clause.sense = written == Sense::AtMost ? Sense::AtLeast : Sense::AtMost;
      clause.head = solved.head;
      branch.value = solved.value;
    }
    assumed_ = true;
    notes_.add("the equation is solved for " + to_string(clause.head) + ", its latest term");
  }

  Clause interpret(const Written& written) {
    require_no_orders(written.left);
    Clause clause{substitute(written.left, constants_), sense_of(written), written.branches, written.span};
    for (Branch& branch : clause.branches) {
      if (clause.branches.size() == 1 && contains(branch.value, Op::Call))
        branch.guard = without_power_restriction(branch);
      branch = {substitute(branch.guard, constants_),
                without_orders(substitute(branch.value, constants_), false, clause.sense)};
    }
    solve(clause);
    const std::set<std::string> free = free_variables(clause.head);
    const std::vector<std::string> variables(free.begin(), free.end());
    Term earlier = truth(true);
    for (Branch& branch : clause.branches) {
      branch.value = with_constants(branch.value, variables);
      note_doubtful_calls(branch.value);
      for (const Term& part : {branch.value, branch.guard}) {
        require_bound(part, variables, vocabulary_);
        require_no_orders(part);
        if (const auto holes = subterms(part, Op::Hole); !holes.empty()) {
          throw InputError("an equation cannot have a hole", holes[0].span(), "give the constant a value");
        }
      }
      const Term rounded = round_arguments(branch.value, all_of({earlier, branch.guard}), notes_);
      assumed_ = assumed_ || !(rounded == branch.value);
      branch = {round_arguments(branch.guard, truth(true), notes_), rounded};
      if (earlier.size() < 400) earlier = all_of({earlier, negation(branch.guard)});
    }
    return clause;
  }

  Notes& notes_;
  Vocabulary vocabulary_;
  Grammar grammar_;
  std::vector<Written> written_;
  Substitution constants_;
  std::optional<Term> carried_;
  bool assumed_ = false;
};

}  // namespace

Clauses read_clauses(std::string_view text, const Scope& scope, Notes& notes) {
  return ClauseReader(text, equation_tokens(text), scope, notes).run();
}

}  // namespace knaster::syntax
