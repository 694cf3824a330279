// Equations in any notation, and bare lines.
#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const std::string_view text(data, size);
  const auto read = [](std::string_view each) { return parse_equations(each, fuzz::scope()).value; };
  for (const Equation& equation : fuzz::attempt(text, read).value_or(std::vector<Equation>{})) {
    fuzz::require_readable(to_string(equation), [](std::string_view each) { return parse_equations(each); });
  }
  fuzz::attempt(text, [](std::string_view each) { return classify_line(each, fuzz::scope()); });
  return 0;
}
