#pragma once

#include <exception>
#include <string_view>

#include <newsvendor/model/errors.hpp>

// Boost.Math's errors name its own functions and arguments, which mean nothing to our caller. Those of a
// user's own demand pass through as they are.

namespace newsvendor::detail {

/// Boost throws the standard types, so only the text tells.
inline bool is_from_boost(const std::exception& error) {
  return std::string_view(error.what()).starts_with("Error in function ");
}

/// For a handler that has caught `error`.
[[noreturn, gnu::cold, gnu::noinline]] inline void rethrow_in_own_words(const std::exception& error) {
  if (is_from_boost(error)) {
    throw undefined_figure(
        "demand cannot be computed, because its parameters are too large, too small or too far apart");
  }
  throw;
}

}  // namespace newsvendor::detail
