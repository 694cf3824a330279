// benchmark_inputs PREFIX < SCRIPT
//
// Takes the first equation and the first claim of a script, and writes the same two jobs for knaster and its peers:
// PREFIX.solve.kn, PREFIX.py and PREFIX.mac solve the equation; PREFIX.check.kn and PREFIX.smt2 check the claim.
#include <fstream>
#include <iostream>
#include <sstream>

#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"
#include "repl/io/script.hpp"
#include "scripts/benchmark/peers.hpp"

namespace knaster::benchmark {
namespace {

std::string argument_of(const std::vector<Statement>& script, const std::string& command) {
  for (const Statement& statement : script) {
    if (statement.text.starts_with(command + " ")) return statement.text.substr(command.size() + 1);
  }
  throw InputError("the script has no `" + command + "`");
}

void write(const std::string& path, const std::string& text) {
  if (!(std::ofstream(path) << text << std::flush)) throw InputError("cannot write " + path);
}

void write_inputs(const std::string& prefix, const std::string& text) {
  const std::vector<Statement> script = split_script(text);
  const Equation equation = parse_equations(argument_of(script, "equation")).value.at(0);
  Scope scope;
  scope.system.define(equation);
  const Bound bound = parse_claim(argument_of(script, "propose"), scope).value.bounds.at(0);
  const std::string definition = "equation " + to_string(equation) + "\n";
  write(prefix + ".solve.kn", definition + "solve\n");
  write(prefix + ".check.kn", definition + "propose " + to_string(bound) + "\ncheck\n");
  write(prefix + ".py", for_sympy(equation));
  write(prefix + ".mac", for_maxima(equation));
  write(prefix + ".smt2", for_z3(equation, bound));
}

}  // namespace
}  // namespace knaster::benchmark

int main(int count, char** arguments) {
  try {
    if (count != 2) throw knaster::InputError("usage: benchmark_inputs PREFIX < SCRIPT");
    std::ostringstream text;
    text << std::cin.rdbuf();
    knaster::benchmark::write_inputs(arguments[1], text.str());
  } catch (const std::out_of_range&) {
    std::cerr << arguments[1] << ": the script uses an operation that has no translation\n";
    return 2;
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 2;
  }
  return 0;
}
