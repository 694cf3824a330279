// Integer transition systems.
#include "core/syntax/koat/koat.hpp"

#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const auto read = [](std::string_view each) { return parse_koat(each).value; };
  const std::string text(data, size);
  // Few mutations would keep a header whole, so each input is also read as the rules alone.
  for (const std::string& file : {text, "(STARTTERM (FUNCTIONSYMBOLS f)) (VAR x y) (RULES " + text + ")"}) {
    if (const auto equations = fuzz::attempt(file, read)) fuzz::require_readable(*equations, {});
  }
  return 0;
}
