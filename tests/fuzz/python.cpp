// Python files.
#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const auto read = [](std::string_view each) { return parse_python(each).value; };
  if (const auto equations = fuzz::attempt({data, size}, read)) fuzz::require_readable(*equations, {});
  return 0;
}
