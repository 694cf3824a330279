#include "core/eval/program.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/eval/roots.hpp"
#include "core/eval/sums.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

constexpr std::size_t kInstructionsPerUnit = 16;

std::uint8_t signs_of(Op comparison) {
  const bool negative = comparison == Op::Less || comparison == Op::LessEqual || comparison == Op::NotEqual;
  const bool zero = comparison == Op::LessEqual || comparison == Op::Equal || comparison == Op::GreaterEqual;
  const bool positive = comparison == Op::Greater || comparison == Op::GreaterEqual || comparison == Op::NotEqual;
  return (negative ? kNegative : 0) | (zero ? kZero : 0) | (positive ? kPositive : 0);
}

bool is_constant(const Term& term) {
  if (term.is(Op::Variable) || term.is(Op::Call)) return false;
  return std::all_of(term.args().begin(), term.args().end(), is_constant);
}

// In each method `free` is the first slot that is not in use.
class Compiler {
 public:
  Compiler(Program& program, std::size_t routine, const std::vector<std::string>& variables)
      : program_(program), routine_(routine), slots_(static_cast<Operand>(variables.size())) {
    for (const std::string& name : variables) scope_.emplace_back(name, static_cast<Operand>(scope_.size()));
  }

  void compile(const Term& domain, const Term& body) {
    const std::uint32_t entry = here();
    const Operand free = slots_ + 1;
    slots_ = free;
    Label inside;
    jump_if(domain, true, inside, free);
    emit({.code = Code::OutsideDomain}, domain);
    place(inside);
    const Term result = body.is_condition() ? Term(Op::Cases, {body, 1, truth(true), 0}) : body;
    emit({.code = Code::Return, .left = operand(result, free), .index = static_cast<std::uint32_t>(routine_)}, body);
    // A jump to the end may as well return at once.
    for (std::uint32_t address = entry; address < here(); ++address) {
      Instruction& step = program_.code[address];
      if (step.code == Code::Jump && step.address + 1 == here()) step = program_.code.back();
    }
    Routine& routine = program_.routines[routine_];
    routine.entry = entry;
    routine.slots = static_cast<std::size_t>(slots_);
    routine.cost = cost_since(entry);
  }

 private:
  using Label = std::vector<std::uint32_t>;  // The jumps that wait for its address.

  [[nodiscard]] std::uint32_t here() const { return static_cast<std::uint32_t>(program_.code.size()); }
  [[nodiscard]] std::uint32_t cost_since(std::uint32_t start) const {
    return 1 + static_cast<std::uint32_t>((here() - start) / kInstructionsPerUnit);
  }

  std::uint32_t emit(Instruction instruction, const Term& source) {
    spend(2);
    slots_ = std::max(slots_, instruction.target + 1);
    program_.origins.push_back({routine_, source.span()});
    program_.code.push_back(instruction);
    return here() - 1;
  }

  void place(const Label& label) {
    for (const std::uint32_t jump : label) program_.code[jump].address = here();
  }

  Operand constant(const Rational& number) {
    program_.constants.emplace_back(number);
    return -static_cast<Operand>(program_.constants.size());
  }

  [[nodiscard]] Operand slot_of(const std::string& name, Span span) const {
    const auto found =
        std::find_if(scope_.rbegin(), scope_.rend(), [&](const auto& each) { return each.first == name; });
    if (found == scope_.rend()) throw InputError(name + " has no value here", span, "put a number in its place");
    return found->second;
  }

  // Where the value of `term` is found once the code has run: a variable, a constant, or `free`.
  Operand operand(const Term& term, Operand free) {
    if (term.is(Op::Number)) return constant(term.number());
    if (term.is(Op::Variable)) return slot_of(term.name(), term.span());
    if (term.is(Op::Hole)) {
      throw InputError("the hole ?" + term.name() + " has no value yet", term.span(), "fill it with `fit`");
    }
    if (inside_constant_ || !is_constant(term)) {
      compute(term, free);
      return free;
    }
    const auto index = static_cast<std::uint32_t>(program_.constant_subterms++);
    const Label known = {emit({.code = Code::Recall, .target = free, .index = index}, term)};
    inside_constant_ = true;
    compute(term, free);
    inside_constant_ = false;
    emit({.code = Code::Keep, .target = free, .index = index}, term);
    place(known);
    return free;
  }

  void store(const Term& term, Operand free) {
    const Operand value = operand(term, free);
    if (value != free) emit({.code = Code::Copy, .target = free, .left = value}, term);
  }

  void compute(const Term& term, Operand free) {
    if (term.is(Op::Call)) {
      compute_call(term, free);
    } else if (term.is(Op::Pi)) {
      emit({.code = Code::Apply, .op = Op::Pi, .target = free, .left = constant(0), .right = constant(0)}, term);
    } else if (term.is(Op::Root)) {
      program_.constants.emplace_back(value_of_root(term));
      const Operand number = -static_cast<Operand>(program_.constants.size());
      emit({.code = Code::Apply, .op = Op::Root, .target = free, .left = number, .right = number}, term);
    } else if (term.is(Op::Cases)) {
      compute_cases(term, free);
    } else if (const auto parts = term.is(Op::Sum) ? separated(term) : std::nullopt) {
      store(*parts, free);
    } else if (is_choice(term)) {
      throw LimitError("a choice without bounds has values only from below, in a `least` equation", term.span());
    } else if (term.is_range()) {
      compute_range(term, free);
    } else if (term.is(Op::Floor) && term[0].is(Op::Divide)) {
      compute_operation(Op::Quotient, term[0], free);
    } else if (term.is(Op::Floor) && term[0].is(Op::Sqrt)) {
      emit({.code = Code::FloorRoot, .target = free, .left = operand(term[0][0], free)}, term[0]);
    } else if (term.is(Op::Ceil) && term[0].is(Op::Divide)) {
      const Term opposite(Op::Quotient, {Term(Op::Negate, {term[0][0]}), term[0][1]}, "", term[0].span());
      store(Term(Op::Negate, {opposite}), free);
    } else if (term.args().size() == 1 && (term.is(Op::Min) || term.is(Op::Max))) {
      store(term[0], free);
    } else {
      compute_operation(term.op(), term, free);
    }
  }

  void compute_operation(Op op, const Term& term, Operand free) {
    std::vector<Term> args = term.args();
    if (op == Op::Add || op == Op::Multiply) {
      // Calls go first, so that a deep recursion has no partial results waiting on the stack.
      std::stable_partition(args.begin(), args.end(), [](const Term& arg) { return contains(arg, Op::Call); });
    }
    Operand left = operand(args[0], free);
    if (args.size() == 1) emit({.code = Code::Apply, .op = op, .target = free, .left = left, .right = left}, term);
    for (std::size_t i = 1; i < args.size(); ++i) {
      const bool subtract = op == Op::Add && args[i].is(Op::Negate);
      const Operand right = operand(subtract ? args[i][0] : args[i], left == free ? free + 1 : free);
      emit({.code = subtract ? Code::Subtract : code_of(op), .op = op, .target = free, .left = left, .right = right},
           term);
      left = free;
    }
  }

  static Code code_of(Op op) { return op == Op::Add ? Code::Add : op == Op::Multiply ? Code::Multiply : Code::Apply; }

  void compute_call(const Term& term, Operand free) {
    const std::size_t arity = term.args().size();
    if (const std::size_t wanted = program_.system.at(term.name()).variables.size(); wanted != arity) {
      throw InputError(
          fmt::format("{} takes {} argument{}, not {}", term.name(), wanted, wanted == 1 ? "" : "s", arity),
          term.span());
    }
    const auto [found, added] = program_.unknowns.try_emplace(term.name(), program_.routines.size());
    if (added)
      program_.routines.push_back(
          {.name = term.name(), .arity = arity, .least = program_.system.at(term.name()).least});
    const auto callee = static_cast<std::uint32_t>(found->second);
    for (std::size_t i = 0; i < arity; ++i) store(term[i], free + static_cast<Operand>(i));
    emit({.code = Code::Call, .target = free, .right = static_cast<Operand>(arity), .index = callee}, term);
  }

  void compute_cases(const Term& term, Operand free) {
    Label end;
    for (std::size_t i = 0; i < term.args().size(); i += 2) {
      Label next;
      jump_if(term[i], false, next, free);
      store(term[i + 1], free);
      if (term[i].is(Op::True)) return place(end);
      end.push_back(emit({.code = Code::Jump}, term));
      place(next);
    }
    emit({.code = Code::NoCase}, term);
    place(end);
  }

  void compute_range(const Term& term, Operand result) {
    const Operand index = result + 1;
    const Operand last = result + 2;
    const Operand first = result + 3;
    store(term[1], index);
    store(term[2], last);
    emit({.code = Code::Copy, .target = first, .left = index}, term);
    std::vector<Operand> inputs = {first};
    for (const std::string& name : free_variables(term[0])) {
      if (name != term.name()) inputs.push_back(slot_of(name, term.span()));
    }
    const auto range = static_cast<std::uint32_t>(program_.range_inputs.size());
    program_.range_inputs.push_back(inputs);
    emit({.code = Code::StartRange, .op = term.op(), .target = result, .index = range}, term);

    const std::uint32_t top = emit({.code = Code::Compare, .signs = kPositive, .left = index, .right = last}, term);
    scope_.emplace_back(term.name(), index);
    const Operand item = operand(term[0], first + 1);
    scope_.pop_back();
    const Op op = term.is(Op::Sum)        ? Op::Add
                  : term.is(Op::Product)  ? Op::Multiply
                  : term.is(Op::RangeMin) ? Op::Min
                                          : Op::Max;
    emit({.code = code_of(op), .op = op, .target = result, .left = result, .right = item}, term);
    emit({.code = Code::Add, .op = Op::Add, .target = index, .left = index, .right = constant(1)}, term);
    emit({.code = Code::Repeat, .index = cost_since(top), .address = top}, term);
    place({top});
    emit({.code = Code::EndRange, .target = result, .index = range}, term);
  }

  // Jumps if the condition has the truth value `wanted`, and otherwise runs on.
  void jump_if(const Term& condition, bool wanted, Label& label, Operand free) {
    if (condition.is_comparison()) {
      const Operand left = operand(condition[0], free);
      const Operand right = operand(condition[1], left == free ? free + 1 : free);
      const std::uint8_t signs = signs_of(condition.op()) ^ (wanted ? 0 : kNegative | kZero | kPositive);
      label.push_back(emit({.code = Code::Compare, .signs = signs, .left = left, .right = right}, condition));
    } else if (condition.is(Op::IsInteger)) {
      const Operand number = operand(condition[0], free);
      label.push_back(emit({.code = wanted ? Code::IfInteger : Code::IfFraction, .left = number}, condition));
    } else if (condition.is(Op::Not)) {
      jump_if(condition[0], !wanted, label, free);
    } else if (condition.is(Op::And) || condition.is(Op::Or)) {
      const bool decisive = condition.is(Op::Or);
      Label skip;
      for (std::size_t i = 0; i + 1 < condition.args().size(); ++i) {
        jump_if(condition[i], decisive, decisive == wanted ? label : skip, free);
      }
      jump_if(condition.args().back(), wanted, label, free);
      place(skip);
    } else if (condition.is(Op::True) == wanted) {
      label.push_back(emit({.code = Code::Jump}, condition));
    }
  }

  Program& program_;
  std::size_t routine_;
  Operand slots_;
  std::vector<std::pair<std::string, Operand>> scope_;
  bool inside_constant_ = false;
};

}  // namespace

std::size_t Program::add_formula(const Term& term, const std::vector<std::string>& variables) {
  const std::size_t routine = routines.size();
  routines.push_back({.name = "", .arity = variables.size()});
  Compiler(*this, routine, variables).compile(truth(true), term);
  return routine;
}

void Program::compile_unknown(std::size_t routine) {
  const Equation& equation = system.at(routines[routine].name);
  Compiler(*this, routine, equation.variables).compile(equation.domain(), equation.body);
}

}  // namespace knaster
