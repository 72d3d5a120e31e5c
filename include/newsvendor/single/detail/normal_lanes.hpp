#pragma once

#include <Eigen/Core>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <optional>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/real.hpp>

// The formulas of ideal_stock.hpp for standard normal demand, on several products at once. They have no
// branches, so Eigen runs them on vector registers. Each gives the stock in standard deviations from the
// mean, or nothing if some product needs the general solver.

namespace newsvendor::detail {

/// Enough to hide the latency of a polynomial, and few enough that one slow root holds up little.
inline constexpr Eigen::Index lane_count = 32;
using lanes = Eigen::Array<double, lane_count, 1>;

struct lane_levels {
  lanes below;
  lanes above;

  [[nodiscard]] lane_levels mirrored() const { return {above, below}; }
};

/// `normal_quantiles` is fitted down to this tail.
inline constexpr double thinnest_fitted_tail = 1e-30;

template <std::size_t Size, std::size_t Power = 0>
auto polynomial(const std::array<double, Size>& coefficients, const lanes& x) {
  if constexpr (Power + 2 == Size) {
    return x * coefficients[Power + 1] + coefficients[Power];
  } else {
    return polynomial<Size, Power + 1>(coefficients, x) * x + coefficients[Power];
  }
}

/// The natural logarithm of positive normal numbers, in less than half the time of Eigen's, which also
/// serves the others. With x = 2ᵉ·m and m from √½ to √2, it is e·ln 2 + 2·artanh((m − 1)/(m + 1)).
inline lanes logarithms(const lanes& x) {
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr auto two_to_52 = std::bit_cast<std::uint64_t>(0x1p52);  // Its low bits count in ones.
  constexpr std::uint64_t fraction_bits = (std::uint64_t{1} << 52U) - 1;
  static constexpr std::array series{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                     2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
  lanes exponent;
  lanes mantissa;
  for (Eigen::Index lane = 0; lane < lane_count; ++lane) {
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(x[lane]) + (one - root_half);
    exponent[lane] = std::bit_cast<double>((bits >> 52U) | two_to_52) - (0x1p52 + 1023);
    mantissa[lane] = std::bit_cast<double>((bits & fraction_bits) + root_half);
  }
  const lanes ratio = (mantissa - 1) / (mantissa + 1);
  const lanes square = ratio.square();
  return exponent * std::numbers::ln2 + ratio * polynomial(series, square);
}

/// One rational function of √(−2 ln tail) for the whole range, where the usual methods branch into three.
/// tests/single/fit_normal_quantile.py makes the coefficients. The error of the fit is about 2e-17·(1 + z).
inline lanes normal_quantiles(const lane_levels& level) {
  static constexpr std::array numerator{1.4756646266356017,   4.071859130166109,     4.5827526368457345,
                                        2.7531790614688503,   0.9736588913995646,    0.2099621347974987,
                                        0.027123306838783515, 0.0019253426139946433, 6.286064340542519e-05,
                                        6.486727611271405e-07};
  static constexpr std::array denominator{1.0,
                                          2.923383229683887,
                                          3.4911353244206604,
                                          2.2221144837282165,
                                          0.828490831541179,
                                          0.1871958670409697,
                                          0.02523204192542157,
                                          0.001856326301070426,
                                          6.210062863209782e-05,
                                          6.486639980719362e-07};
  constexpr double at_median = 1.1774100225154747;  // √(2 ln 2)
  const lanes depth = (-2 * logarithms(level.below.min(level.above))).sqrt() - at_median;
  // Eigen's own `sign` is not vectorised.
  const auto sign = ((level.below - level.above) * std::numeric_limits<double>::max()).min(1.0).max(-1.0);
  return sign * depth * polynomial(numerator, depth) / polynomial(denominator, depth);
}

inline bool is_fitted(const lane_levels& level) {
  return level.below.min(level.above).minCoeff() >= thinnest_fitted_tail;
}

inline std::optional<lanes> score_at(const lane_levels& level) {
  return is_fitted(level) ? std::optional(normal_quantiles(level)) : std::nullopt;
}

/// What the formulas need of the prices.
struct lane_prices {
  lane_levels classical;
  lanes penalty_share;  ///< s / (E + U)

  /// The weight of the high edge in the balance of a two-tailed loss.
  [[nodiscard]] const lanes& high_weight(loss kind) const {
    return kind == loss::net_loss ? penalty_share : classical.below;
  }
};

inline lane_levels low_edges(const lane_levels& split, double beta) {
  return {(1 - beta) * split.below, beta + (1 - beta) * split.above};
}

inline lane_levels high_edges(const lane_levels& split, double beta) {
  return {beta + (1 - beta) * split.below, (1 - beta) * split.above};
}

inline std::optional<lanes> ideal_scores(const lane_prices& prices, const max_expected_profit& goal) {
  return goal.max_cvar ? std::nullopt : score_at(prices.classical);
}

inline std::optional<lanes> ideal_scores(const lane_prices& prices, const min_cvar& goal) {
  const lane_levels low = low_edges(prices.classical, goal.beta);
  const lane_levels high = high_edges(prices.classical, goal.beta);
  const bool is_two_tailed = goal.loss == loss::net_loss || goal.loss == loss::total_cost;
  if (goal.min_expected_profit || !is_two_tailed ||
      low.below.min(high.above).minCoeff() < thinnest_fitted_tail) {
    return std::nullopt;
  }
  const lanes low_score = normal_quantiles(low);
  return low_score + prices.high_weight(goal.loss) * (normal_quantiles(high) - low_score);
}

/// As `one_tailed_level`.
inline lane_levels one_tailed_levels(const lane_levels& classical, const lane_levels& split,
                                     const lanes& rate, double beta) {
  const double tail = 1 - beta;
  const lanes scale = (rate + tail).inverse();
  return {(scale * tail * (classical.below + rate * split.below)).max(classical.below - rate * split.above),
          (scale * (tail * classical.above + rate * (beta + tail * split.above)))
              .min(classical.above + rate * split.above)};
}

/// The crossing of `tradeoff_crossing` for the net loss or the total cost, by Halley's method on the log-odds
/// of the shift between its two ends. There both curves are close to straight.
class lane_crossing {
 public:
  lane_crossing(const lane_prices& prices, const mean_cvar& goal)
      : goal_(goal), high_weight_(prices.high_weight(goal.loss)) {
    const lane_levels& classical = prices.classical;
    const lanes left = classical.below.min(classical.above / goal.lambda);
    const lanes right = classical.above.min(classical.below / goal.lambda);
    width_ = left + right;
    inverse_width_ = width_.inverse();
    split_ends_ = {classical.below - left, classical.above - right};
    level_ends_ = {(classical.below - goal.lambda * right).max(0.0),
                   (classical.above - goal.lambda * left).max(0.0)};
    log_odds_ = logarithms(left / right);
  }

  std::optional<lanes> solve() {
    constexpr int most_steps = 16;      // Past these, the general solver takes over.
    constexpr double last_step = 1e-5;  // The error after a step is about its cube.
    for (int step = 0; step < most_steps; ++step) {
      const lanes before = log_odds_;
      const lanes score = advance();
      if ((log_odds_ - before).abs().maxCoeff() < last_step) {
        return is_finite(score.sum()) ? std::optional(score) : std::nullopt;
      }
    }
    return std::nullopt;
  }

 private:
  /// At these log-odds the shift is within a rounding of its end.
  static constexpr double corner = 38;

  /// 1 / density, without the constant factor √(2π).
  static lanes spread_at(const lanes& score) { return (score.square() * 0.5).exp(); }

  /// Takes one step, and returns the height of the falling curve after it.
  lanes advance() {
    constexpr double root_two_pi = 2.5066282746310002;
    const lanes odds = log_odds_.exp();
    const lanes to_right = width_ / (1 + odds);
    const lanes from_left = odds * to_right;
    const lane_levels split{split_ends_.below + from_left, split_ends_.above + to_right};
    const lanes falling = normal_quantiles(
        {level_ends_.below + goal_.lambda * to_right, level_ends_.above + goal_.lambda * from_left});
    const lanes low = normal_quantiles(low_edges(split, goal_.beta));
    const lanes high = normal_quantiles(high_edges(split, goal_.beta));
    const lanes gap = falling - low - high_weight_ * (high - low);

    // The rates at which the three scores move, and the curves' second derivatives.
    const lanes speed = root_two_pi * from_left * to_right * inverse_width_;
    const lanes fall = speed * goal_.lambda * spread_at(falling);
    const lanes low_rise = speed * (1 - goal_.beta) * spread_at(low);
    const lanes high_rise = speed * (1 - goal_.beta) * spread_at(high);
    const lanes lean = (to_right - from_left) * inverse_width_;
    const lanes fall_bend = fall * (lean - falling * fall);
    const lanes bend = fall_bend + (1 - high_weight_) * low_rise * (lean + low * low_rise) +
                       high_weight_ * high_rise * (lean + high * high_rise);
    const lanes slope = fall + (1 - high_weight_) * low_rise + high_weight_ * high_rise;

    // Far from the root, the correction may change Newton's step by no more than a factor of 3.
    const lanes corrected = (slope + gap * bend / (2 * slope)).max(slope * (1.0 / 3)).min(3 * slope);
    const lanes step = (log_odds_ + gap / corrected).min(corner).max(-corner) - log_odds_;
    log_odds_ += step;
    return falling - step * (fall + 0.5 * step * fall_bend);
  }

  mean_cvar goal_;
  lanes high_weight_;
  lanes width_;
  lanes inverse_width_;
  lane_levels split_ends_;
  lane_levels level_ends_;
  lanes log_odds_;
};

inline std::optional<lanes> ideal_scores(const lane_prices& prices, const mean_cvar& goal) {
  const lane_levels& classical = prices.classical;
  const lane_levels all_high{lanes::Zero(), lanes::Ones()};
  if (goal.lambda == 0) {
    return score_at(classical);
  }
  if (goal.loss == loss::excess_cost) {
    return score_at(one_tailed_levels(classical, all_high, goal.lambda * classical.above, goal.beta));
  }
  if (goal.loss == loss::opportunity_cost) {
    return score_at(
        one_tailed_levels(classical.mirrored(), all_high, goal.lambda * classical.below, goal.beta)
            .mirrored());
  }
  if (prices.high_weight(goal.loss).maxCoeff() == 0) {
    return score_at(one_tailed_levels(classical, classical, lanes::Constant(goal.lambda), goal.beta));
  }
  const bool is_in_range =
      is_fitted({(1 - goal.beta) * classical.below.square(), (1 - goal.beta) * classical.above.square()});
  return is_in_range ? lane_crossing(prices, goal).solve() : std::nullopt;
}

}  // namespace newsvendor::detail
