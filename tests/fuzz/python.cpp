// Python files.
#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const auto read = [](std::string_view each) { return parse_python(each).value; };
  for (const Equation& equation : fuzz::attempt({data, size}, read).value_or(std::vector<Equation>{})) {
    fuzz::require_readable(to_string(equation), [](std::string_view each) { return parse_equations(each); });
  }
  return 0;
}
