// Expressions, conditions, claims and the smaller forms.
#include "tests/fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace knaster;
  const std::string_view text(data, size);
  const auto round_trip = [&](auto parse) {
    const auto read = [&](std::string_view each) { return parse(each, fuzz::scope()).value; };
    if (const auto value = fuzz::attempt(text, read)) fuzz::require_readable(to_string(*value), read);
  };
  round_trip(parse_expression);
  round_trip(parse_condition);
  round_trip(parse_claim);
  fuzz::attempt(text, [](std::string_view each) { return parse_abbreviation(each, fuzz::scope()); });
  fuzz::attempt(text, [](std::string_view each) { return parse_substitution(each, fuzz::scope()); });
  return 0;
}
