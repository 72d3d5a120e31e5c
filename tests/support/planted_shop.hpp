#pragma once

#include <Eigen/Core>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>

#include "support/seeded_random.hpp"

namespace support {

struct planted_shape {
  Eigen::Index products = 8;
  Eigen::Index days = 400;
  double level = 60;
  double season = 0;          ///< The log factor in mid-summer; winter has its inverse.
  double promotion = 1;       ///< The factor of a promotion, which a product has on one day in eight.
  double shared_noise = 0.1;  ///< Standard deviations of log demand, beside the Poisson noise.
  double own_noise = 0.1;
  double wander = 0;  ///< That of the daily step of the shop's log level.
  std::uint64_t seed = 1;
};

/// Counts from a known law, on consecutive days from Monday, 4 January 2021.
struct planted_shop {
  /// From Monday. Their geometric mean is 1.
  static constexpr std::array<double, 7> weekdays{0.8, 0.8, 1, 1, 1.25, 2, 0.625};

  Eigen::MatrixXd demand;
  Eigen::MatrixXd promoted;
  std::vector<std::chrono::sys_days> dates{};

  explicit planted_shop(const planted_shape& shape)
      : demand(shape.days, shape.products), promoted(shape.promotion == 1 ? 0 : shape.days, shape.products) {
    seeded_random random(shape.seed);
    double drift = 0;
    for (Eigen::Index day = 0; day < shape.days; ++day) {
      dates.push_back(date(day));
      drift += shape.wander * random.normal();
      const double summer = -std::cos(2 * std::numbers::pi * static_cast<double>(day) / 365.25);
      const double usual = shape.level * weekdays[static_cast<std::size_t>(day % 7)] *
                           std::exp(drift + shape.season * summer + shape.shared_noise * random.normal());
      for (Eigen::Index product = 0; product < shape.products; ++product) {
        double mean = usual * std::exp(shape.own_noise * random.normal());
        if (promoted.size() > 0) {
          promoted(day, product) = random.chance(0.125) ? 1 : 0;
          mean *= promoted(day, product) > 0 ? shape.promotion : 1;
        }
        demand(day, product) = poisson(mean, random);
      }
    }
  }

  static std::chrono::sys_days date(Eigen::Index day) {
    return std::chrono::sys_days{std::chrono::year{2021} / 1 / 4} + std::chrono::days{day};
  }

  /// It views `demand`.
  [[nodiscard]] newsvendor::daily_history history() const {
    newsvendor::daily_history past{.sales = newsvendor::scenarios{demand}, .dates = dates};
    if (promoted.size() > 0) {
      past.product_features = {promoted};
    }
    return past;
  }

 private:
  /// By inversion; or for a large mean, rounded from a normal.
  static double poisson(double mean, seeded_random& random) {
    if (mean > 100) {
      return std::round(mean + std::sqrt(mean) * random.normal());
    }
    double count = 0;
    double mass = std::exp(-mean);
    for (double left = random.uniform() - mass; left > 0 && mass > 0; left -= mass) {
      mass *= mean / ++count;
    }
    return count;
  }
};

}  // namespace support
