// Errors that the user caused and can mend.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace knaster {

// Byte offsets into the text that was parsed. Empty where there is no such text.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct InputError : std::runtime_error {
  explicit InputError(const std::string& message, Span place = {}, std::string way_forward = "")
      : std::runtime_error(message), span(place), hint(std::move(way_forward)) {}
  Span span;
  std::string hint;
};

// A size limit was passed. The message names it.
struct LimitError : InputError {
  using InputError::InputError;
};

}  // namespace knaster
