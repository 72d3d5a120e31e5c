#pragma once

// A product's demand on one day. With probability `presence` it is on sale, and the square root of its demand
// is logistic, cut at 0. The root steadies the variance of counts, and the logistic has a closed form for
// every step from sales to a standardised error and back.

#include <newsvendor/forecast/detail/floats.hpp>

namespace newsvendor::detail {

/// The variance of demand is about this times mean · scale²: 4π²/3.
inline constexpr float dispersion_per_squared_scale = 13.16F;

inline floats logistic(floats values) { return 1 / (1 + exponential(-within(values, -16.0F, 16.0F))); }

/// The standard logistic value that is exceeded with this probability.
inline floats error_exceeded_with(floats chance) {
  constexpr float least = 3e-7F;  // A `float` knows no more of 1 − chance.
  return logarithm(at_least(1 - chance, least) / at_least(chance, least));
}

struct day_law {
  floats mean = every(1);  ///< If on sale.
  floats scale = every(1);
  floats presence{};
  floats half_unit{};  ///< 0.5 for a product sold in whole numbers, and else 0.
  floats most{};       ///< No quantile is higher.
  floats location{};
  floats location_slope{};  ///< Its derivative by the scale.

  /// Sets the location that gives about this mean. For a slow seller it falls as the mean's logarithm does.
  void set_mean(floats units) {
    mean = units;
    const floats root = square_root(units + 0.6F * half_unit);
    const floats linear = scale * (1.64F * square_root(units) + 2.8F * half_unit);
    const floats square = 2 * scale * scale;
    const floats sum = units + 1.5F * half_unit + linear + square;
    const floats shift = logarithm(sum / units);
    location = root - scale * shift;
    location_slope = -shift - (linear + 2 * square) / sum;
  }

  [[nodiscard]] floats standardised(floats units) const { return (square_root(units) - location) / scale; }

  /// Demand before rounding, if on sale, at a standard logistic value.
  [[nodiscard]] floats units_at(floats value) const {
    const floats root = at_least(location + scale * value, 0.0F);
    return root * root;
  }

  /// The quantile whose probability has these log odds.
  [[nodiscard]] floats quantile(floats error) const {
    const floats odds = presence * exponential(error) - (1 - presence);
    const floats units = odds > 0 ? at_most(units_at(logarithm(at_least(odds, 1e-30F))), most) : floats{};
    constexpr float all_whole = 0x1p23F;  // Every `float` from here on is a whole number.
    const auto rounded = converted<floats>(converted<int32s>(at_most(units, all_whole) + 0.5F));
    return half_unit > 0 && units < all_whole ? rounded : units;
  }
};

/// A day's sales, read in the light of their forecast. They stand for an interval of demand, since they are
/// rounded, or 0, or sold out.
struct sales_reading {
  floats on_sale{};               ///< The probability that the product was.
  floats demand{};                ///< The sales, or if they sold out the mean demand beyond them.
  floats information = every(1);  ///< The share of a day's that is left by selling out.
  floats scale_score{};           ///< The slope of the log likelihood in the log scale.
  floats scale_information{};
  /// The log odds of a probability drawn from the interval's. It is logistic if the forecast is right (Dunn
  /// and Smyth, Randomized quantile residuals, 1996).
  floats error{};

  sales_reading(const day_law& law, floats sales, lane_mask sold_out, floats draw) : demand(sales) {
    const floats from = within(law.standardised(at_least(sales - law.half_unit, 0.0F)), -14.0F, 14.0F);
    const floats to = within(law.standardised(sales + law.half_unit), -14.0F, 14.0F);
    const floats lower = sales > 0 ? logistic(-from) : every(1);  // The chances of exceeding them.
    const floats upper = sold_out ? floats{} : logistic(-to);
    const floats chance = upper + draw * (lower - upper);
    const floats nothing = 1 - law.presence * upper;
    on_sale = sales > 0 ? every(1) : law.presence * (1 - upper) / at_least(nothing, 1e-9F);
    error = error_exceeded_with(sales > 0 ? law.presence * chance : 1 - (1 - draw) * nothing);
    scale_score = sales > 0 ? (1 - 2 * chance) * (from + draw * (to - from) + law.location_slope) - 1
                            : -upper * (to + law.location_slope);
    if (any_lane(sold_out)) {
      const floats tail_mean = from - logarithm(at_least(1 - lower, 1e-7F)) / lower;
      const floats beyond = lower > 1e-3F ? tail_mean : from + 1;
      const floats raised = law.units_at(beyond) + law.scale * law.scale * (1 + 2.3F * lower * lower);
      demand = sold_out ? within(raised, sales, at_least(sales, law.most / 2)) : sales;
      information = sold_out ? at_most(2.0F * lower * (1 - lower), 1.0F) : information;
      scale_score = sold_out ? (1 - lower) * (from + law.location_slope) : scale_score;
    }
    scale_information = information * (sales > 0 ? every(1.43F) : upper * (1 + magnitude(scale_score)));
  }
};

}  // namespace newsvendor::detail
