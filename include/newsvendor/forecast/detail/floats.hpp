#pragma once

// A number for each product of a batch, in one vector register. These are the vector types of GCC and Clang,
// whose operators, ?: included, work lane by lane. Unlike Eigen's arrays they have a vectorised choice, and
// are quick without optimisation too. To other compilers a batch is one product.

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace newsvendor::detail {

#ifdef __GNUC__
#ifdef __AVX2__
inline constexpr std::size_t batch_size = 8;
#else
inline constexpr std::size_t batch_size = 4;
#endif
using floats [[gnu::vector_size(4 * batch_size)]] = float;
using int32s [[gnu::vector_size(4 * batch_size)]] = std::int32_t;
using uint32s [[gnu::vector_size(4 * batch_size)]] = std::uint32_t;
using int16s [[gnu::vector_size(2 * batch_size)]] = std::int16_t;
#else
inline constexpr std::size_t batch_size = 1;
using floats = float;
using int32s = std::int32_t;
using uint32s = std::uint32_t;
using int16s = std::int16_t;
#endif

/// What a comparison of `floats` gives.
using lane_mask = decltype(floats{} < floats{});
using lane_array = std::array<float, batch_size>;

template <class Value>
concept float_lanes = std::same_as<Value, floats> || std::same_as<Value, float>;

template <class Value>
concept number_lanes =
    std::same_as<Value, floats> || std::same_as<Value, int32s> || std::same_as<Value, int16s>;

template <number_lanes To, number_lanes From>
To converted(From values) {
#ifdef __GNUC__
  return __builtin_convertvector(values, To);
#else
  return static_cast<To>(values);
#endif
}

inline floats every(float value) { return value - floats{}; }
inline lane_array lanes_of(floats values) { return std::bit_cast<lane_array>(values); }

/// 1 where it holds, and else 0.
inline floats indicator(lane_mask holds) { return holds ? 1 - floats{} : floats{}; }

inline bool any_lane(lane_mask holds) {
  std::uint32_t bits = 0;
  for (const std::uint32_t lane : std::bit_cast<std::array<std::uint32_t, batch_size>>(indicator(holds))) {
    bits |= lane;
  }
  return bits != 0;
}

inline double sum_of(floats values) {
  double sum = 0;
  for (const float value : lanes_of(values)) {
    sum += value;
  }
  return sum;
}

template <float_lanes Bound>
floats at_most(floats values, Bound bound) {
  const floats bounds = bound - floats{};
  return values < bounds ? values : bounds;
}

template <float_lanes Bound>
floats at_least(floats values, Bound bound) {
  const floats bounds = bound - floats{};
  return values > bounds ? values : bounds;
}

template <float_lanes Bound>
floats within(floats values, Bound low, Bound high) {
  return at_most(at_least(values, low), high);
}

inline floats magnitude(floats values) { return at_least(values, -values); }

/// One step of exponential smoothing.
template <float_lanes Value, float_lanes Rate>
void follow(Value& average, Value value, Rate rate) {
  average += rate * (value - average);
}

/// Of numbers that are at least 0: Newton's method for 1/√x, from a guess that halves the exponent.
inline floats square_root(floats values) {
  const floats half = 0.5F * values;
  auto inverse = std::bit_cast<floats>(0x5f375a86 - (std::bit_cast<int32s>(values) >> 1));
  inverse *= 1.5F - half * inverse * inverse;
  inverse *= 1.5F - half * inverse * inverse;
  return values * inverse * (1.5F - half * inverse * inverse);
}

/// Of positive numbers. With x = 2ᵉ·m and m from √½ to √2, it is e·ln 2 + 2·artanh((m − 1)/(m + 1)).
inline floats logarithm(floats values) {
  constexpr auto root_half = std::bit_cast<std::int32_t>(std::numbers::sqrt2_v<float> / 2);
  const int32s bits = std::bit_cast<int32s>(values) - root_half;
  const auto mantissa = std::bit_cast<floats>((bits & 0x7fffff) + root_half);
  const floats ratio = (mantissa - 1) / (mantissa + 1);
  const floats square = ratio * ratio;
  return converted<floats>(bits >> 23) * std::numbers::ln2_v<float> +
         ratio * (2 + square * (2.0F / 3) + square * square * (2.0F / 5 + square * (2.0F / 7)));
}

/// To five digits, with the power cut at ±60. It is 2ⁿ times a Taylor series in the rest.
inline floats exponential(floats powers) {
  const floats cut = within(powers, -60.0F, 60.0F);
  const auto biased = converted<int32s>(cut * std::numbers::log2e_v<float> + 127.5F);
  const floats rest = cut - converted<floats>(biased - 127) * std::numbers::ln2_v<float>;
  const floats square = rest * rest;
  return std::bit_cast<floats>(biased << 23) *
         (1 + rest + square * (0.5F + rest * (1.0F / 6) + square * (1.0F / 24 + rest * (1.0F / 120))));
}

/// Numbers within ±32 to three decimals, in two bytes each. Most of the forecaster's memory is made of these.
class compact_floats {
 public:
  compact_floats() = default;
  explicit compact_floats(floats values)
      : steps_(converted<int16s>(converted<int32s>(within(values, -31.9F, 31.9F) * 1024))) {}

  [[nodiscard]] floats values() const { return converted<floats>(converted<int32s>(steps_)) * (1.0F / 1024); }

 private:
  int16s steps_{};
};

/// A stream of draws for each product. It is stirred by the product's own sales, and not by its place among
/// the products.
class draw_stream {
 public:
  /// Uniform in (0, 1).
  floats next(floats stirred_by = floats{}) {
    state_ = (state_ + std::bit_cast<uint32s>(stirred_by) + 0x9e3779b9U) * 0x85ebca6bU;
    state_ = (state_ ^ (state_ >> 15U)) * 0xc2b2ae35U;
    state_ ^= state_ >> 13U;
    return (converted<floats>(std::bit_cast<int32s>(state_ >> 9U)) + 0.5F) * 0x1p-23F;
  }

 private:
  uint32s state_{};
};

}  // namespace newsvendor::detail
