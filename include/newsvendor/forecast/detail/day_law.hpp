#pragma once

// One product's demand on one day. With probability `presence` it is on sale, and the square root of its
// demand is logistic, cut at 0. The root steadies the variance of counts, and the logistic has a closed form
// for every step from sales to a standardised error and back.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace newsvendor::detail {

/// Beyond this, a logistic probability is 0 or 1 to a `float`.
inline constexpr float largest_error = 15;

/// The variance of demand is about this times mean · scale²: 4π²/3.
inline constexpr float dispersion_per_squared_scale = 13.16F;

inline float logistic(float value) { return 1 / (1 + std::exp(-std::clamp(value, -30.0F, 30.0F))); }

/// The standard logistic value that is exceeded with this probability.
inline float error_exceeded_with(float chance) {
  constexpr float least = 3e-7F;  // logistic(−largest_error)
  return std::log(std::max(1 - chance, least) / std::max(chance, least));
}

/// SplitMix64's finaliser (Steele, Lea and Flood, 2014).
inline std::uint64_t scrambled(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// In (0, 1).
inline float uniform_of(std::uint64_t bits) { return (static_cast<float>(bits >> 41U) + 0.5F) / (1U << 23U); }

struct day_law {
  float mean = 1;  ///< If on sale.
  float scale = 1;
  float presence = 0;
  float half_unit = 0;  ///< 0.5 for a product sold in whole numbers, and else 0.
  float location = 0;

  /// Sets the location that gives about this mean. For a slow seller it falls as the mean's logarithm does.
  [[nodiscard]] day_law with_mean(float units) const {
    const float basket = 1.5F * half_unit + 2 * scale * (1.4F * half_unit + scale);  // A sale's mean size.
    day_law law = *this;
    law.mean = units;
    law.location = std::sqrt(units + 0.6F * half_unit) -
                   scale * std::log(1 + 1.64F * scale / std::sqrt(units) + basket / units);
    return law;
  }

  [[nodiscard]] float standardised(float units) const { return (std::sqrt(units) - location) / scale; }

  /// P(demand > units), before rounding, if on sale.
  [[nodiscard]] float exceeds(float units) const { return logistic(-standardised(units)); }

  /// Demand before rounding, if on sale, at a standard logistic value.
  [[nodiscard]] float units_at(float value) const {
    const float root = std::max(0.0F, location + scale * value);
    return root * root;
  }

  /// The quantile whose probability has these log odds.
  [[nodiscard]] double quantile(float error) const {
    const float odds = presence * std::exp(error) - (1 - presence);
    const double units = odds > 0 ? units_at(std::log(odds)) : 0;
    return half_unit > 0 ? std::floor(units + 0.5) : units;
  }
};

}  // namespace newsvendor::detail
