#pragma once

#include <concepts>
#include <limits>

#include <newsvendor/model/detail/ieee_arithmetic.hpp>

namespace newsvendor {

/// A type that behaves as the real numbers do: `float`, `double`, `long double` or a Boost.Multiprecision
/// float.
template <class Real>
concept real_number = std::numeric_limits<Real>::is_specialized && !std::numeric_limits<Real>::is_integer &&
                      std::numeric_limits<Real>::has_infinity && std::totally_ordered<Real> &&
                      requires(const Real a, const Real b) {
                        { a + b - a* b / a } -> std::convertible_to<Real>;
                      };

namespace detail {

template <real_number Real = double>
constexpr Real infinity() {
  return std::numeric_limits<Real>::infinity();
}

/// Infinity for a member's default, as it converts to every real type. GCC 12 crashes on some nested braces
/// if a default calls a function.
inline constexpr float open_ended = std::numeric_limits<float>::infinity();

/// False for NaN and for both infinities.
template <real_number Real>
constexpr bool is_finite(const Real& value) {
  return value > -infinity<Real>() && value < infinity<Real>();
}

}  // namespace detail
}  // namespace newsvendor
