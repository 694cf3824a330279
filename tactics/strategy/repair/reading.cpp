#include "core/syntax/printer.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/repair/families.hpp"

namespace knaster {
namespace {

constexpr double kPriceOfCharacter = 0.002;  // A digit counts as three.
constexpr double kPriceOfRounding = 0.2;
// Past these, a bound is one that nobody would keep.
constexpr std::size_t kMostNewCharacters = 40;
constexpr std::size_t kLongestNumber = 5;

}  // namespace

double price_of_reading(const Term& value, const Term& old_value) {
  const std::string text = to_string(value);
  const std::string old_text = to_string(old_value);
  double price = text.size() > old_text.size() + kMostNewCharacters ? kPriceOfClutter : 0;
  std::size_t characters = text.size();
  constexpr const char* kNumeric = "0123456789.";
  for (std::size_t at = text.find_first_of(kNumeric); at != std::string::npos;) {
    const std::string number = text.substr(at, text.find_first_not_of(kNumeric, at) - at);
    characters += 2 * number.size();
    if (number.size() > kLongestNumber && old_text.find(number) == std::string::npos) price += kPriceOfClutter;
    at = text.find_first_of(kNumeric, at + number.size());
  }
  if (has_rounding(value) && !has_rounding(old_value)) price += kPriceOfRounding;
  return price + kPriceOfCharacter * static_cast<double>(characters);
}

}  // namespace knaster
