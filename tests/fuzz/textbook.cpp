// Equations in any notation, and bare lines.
#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const std::string_view text(data, size);
  const auto read = [](std::string_view each) { return parse_equations(each, fuzz::scope()).value; };
  if (const auto equations = fuzz::attempt(text, read)) fuzz::require_readable(*equations, fuzz::scope());
  fuzz::attempt(text, [](std::string_view each) { return classify_line(each, fuzz::scope()); });
  return 0;
}
