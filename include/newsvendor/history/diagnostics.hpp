#pragma once

// Signs that a sales history will mislead a plan.
//
//     const nv::scenarios history{sales};  // A row for each day, oldest first.
//     for (const nv::late_starter& late : nv::late_starters(history)) {
//       std::cout << "product " << late.product << " first sold on day " << late.first_sale << '\n';
//     }

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

/// The rows of positive weight in which nothing sold. Most likely the shop was closed, yet a plan takes them
/// for its worst days.
inline std::vector<Eigen::Index> closed_days(const scenarios& history) {
  std::vector<Eigen::Index> closed;
  for (Eigen::Index day = 0; day < history.count(); ++day) {
    if (history.probability(day) > 0 && detail::nothing_sold(history, day)) {
      closed.push_back(day);
    }
  }
  return closed;
}

/// The rows of positive weight that sold something, but under a tenth of the usual total, and too little for
/// chance. Most likely the shop was closed but for a test sale or a staff meal. The usual total is the median
/// of the open days up to 14 rows away, so a quiet season is not taken for closed.
inline std::vector<Eigen::Index> nearly_closed_days(const scenarios& history) {
  constexpr Eigen::Index reach = 14;
  constexpr double deviations = 4;  // Of the total's square root, which steadies the variance of counts.
  const Eigen::VectorXd totals = history.demand().array().isNaN().select(0, history.demand()).rowwise().sum();
  const auto median = [](std::vector<double>& values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
  };
  std::vector<Eigen::Index> found;
  for (Eigen::Index day = 0; day < totals.size(); ++day) {
    if (!(history.probability(day) > 0 && totals[day] > 0) ||
        2 * history.demand().row(day).array().isNaN().count() >= history.products()) {
      continue;
    }
    std::vector<double> roots;
    for (Eigen::Index other = std::max(day, reach) - reach; other <= day + reach; ++other) {
      if (other < totals.size() && totals[other] > 0) {
        roots.push_back(std::sqrt(totals[other]));
      }
    }
    const double usual = median(roots);
    std::ranges::transform(roots, roots.begin(), [&](double root) { return std::abs(root - usual); });
    constexpr double deviation_per_mad = 1.4826;
    const double deviation = std::max(0.5, deviation_per_mad * median(roots));  // 0.5 is Poisson's.
    if (10 * totals[day] < usual * usual && usual - std::sqrt(totals[day]) > deviations * deviation) {
      found.push_back(day);
    }
  }
  return found;
}

struct outlying_sale {
  Eigen::Index day = 0;  ///< A row of the history.
  Eigen::Index product = 0;
  double usual = 0;  ///< The median of the product's sales on the days when it sold.
};

namespace detail {

/// With fewer days of sales, nothing is usual yet.
inline constexpr Eigen::Index fewest_sales_for_outliers = 5;

/// An extra digit multiplies a sale by 10 or more. This allows for a slip on a quiet day.
inline constexpr double outlier_over_median = 8;

/// The peaks of a season or a holiday have lesser peaks below them, but a slip stands alone.
inline constexpr double outlier_over_rest = 3;

/// Small counts vary more. This is six deviations of a Poisson count, on the scale of square roots.
inline constexpr double outlier_root_gap = 3;

/// How many of so many sales can be outliers. More would be a pattern, such as a weekly market.
inline Eigen::Index most_outliers(Eigen::Index sales) {
  constexpr Eigen::Index three_weeks = 21;
  constexpr Eigen::Index sales_for_each_further_one = 100;
  constexpr Eigen::Index a_few = 3;
  return std::min(1 + sales / three_weeks, a_few + sales / sales_for_each_further_one);
}

inline void add_outlying_sales(const scenarios& history, Eigen::Index product,
                               std::vector<outlying_sale>& found) {
  const Eigen::ArrayXd sales = history.demand().col(product);
  Eigen::ArrayXd sorted = (sales > 0).select(sales, 0);
  std::sort(sorted.begin(), sorted.end(), std::greater{});
  const Eigen::Index sold = (sorted > 0).count();
  if (sold < fewest_sales_for_outliers) {
    return;
  }
  const double usual = sorted[sold / 2];
  double least_outlier = infinity();
  for (Eigen::Index rank = 0; rank < most_outliers(sold); ++rank) {
    const double next = sorted[rank + 1];
    if (sorted[rank] >= std::max(outlier_over_median * usual, outlier_over_rest * next) &&
        std::sqrt(sorted[rank]) - std::sqrt(next) >= outlier_root_gap) {
      least_outlier = sorted[rank];
    }
  }
  for (Eigen::Index day = 0; day < sales.size(); ++day) {
    if (sales[day] >= least_outlier && history.probability(day) > 0) {
      found.push_back({.day = day, .product = product, .usual = usual});
    }
  }
}

}  // namespace detail

/// The few sales, in rows of positive weight, that lie far above all others of their product: at least 8
/// times its median sale and 3 times any of the rest. Most likely each is mistyped or a one-off order, and it
/// sways whatever counts lost sales. They come by product, and then by day.
inline std::vector<outlying_sale> outlying_sales(const scenarios& history) {
  // Two passes along the rows spare nearly every product a sort, since most have many sales near their peak.
  Eigen::ArrayXd peaks = Eigen::ArrayXd::Zero(history.products());
  Eigen::ArrayXi near_peak = Eigen::ArrayXi::Zero(history.products());
  const scenarios::matrix_view demand = history.demand();
  for (Eigen::Index day = 0; day < demand.rows(); ++day) {
    const auto sales = demand.row(day).transpose().array();
    peaks = (sales > peaks).select(sales, peaks);
  }
  for (Eigen::Index day = 0; day < demand.rows(); ++day) {
    near_peak += (detail::outlier_over_rest * demand.row(day).transpose().array() > peaks).cast<int>();
  }
  std::vector<outlying_sale> found;
  for (Eigen::Index product = 0; product < history.products(); ++product) {
    if (near_peak[product] <= detail::most_outliers(history.count())) {
      detail::add_outlying_sales(history, product, found);
    }
  }
  return found;
}

/// The products that sold nothing in any row of positive weight.
inline std::vector<Eigen::Index> unsold_products(const scenarios& history) {
  const Eigen::ArrayXd probabilities = history.probabilities();
  std::vector<Eigen::Index> unsold;
  for (Eigen::Index product = 0; product < history.products(); ++product) {
    if (!(history.demand().col(product).array() > 0 && probabilities > 0).any()) {
      unsold.push_back(product);
    }
  }
  return unsold;
}

/// The cells that are marked as sold out, or whose sales reach what was delivered. Empty if the history says
/// neither.
inline Eigen::ArrayXX<bool> sold_out_cells(const daily_history& past) {
  detail::validate_shapes(past);
  if (past.delivered.size() == 0) {
    return past.sold_out;
  }
  const Eigen::ArrayXX<bool> reached = past.sales.demand().array() >= past.delivered.array();
  return past.sold_out.size() > 0 ? (reached || past.sold_out).eval() : reached;
}

/// How many days the worst 1 − beta of a history rest on. Days of unequal weight count for fewer: this is
/// 1 − beta times Kish's effective sample size.
inline double days_in_tail(const scenarios& history, double beta) {
  detail::require_beta(beta);
  const double days =
      history.weighted() ? 1 / history.probabilities().squaredNorm() : static_cast<double>(history.count());
  return (1 - beta) * days;
}

struct late_starter {
  Eigen::Index product = 0;
  Eigen::Index first_sale = 0;  ///< A row of the history.
  double weight_before = 0;     ///< The probability of the rows before that one.
};

namespace detail {

/// A product that is sold on one weekday only can open with six zeros.
inline constexpr Eigen::Index shortest_late_start = 7;

/// Zeros that are less likely than this, for how often the product sold later, are not bad luck.
inline constexpr double late_start_significance = 1e-4;

inline bool opens_with_unlikely_zeros(const scenarios::matrix_view& demand, Eigen::Index product,
                                      Eigen::Index first_sale) {
  if (first_sale < shortest_late_start) {
    return false;
  }
  const auto later = demand.col(product).tail(demand.rows() - first_sale);
  // Laplace's rule of succession, so that a few days of sales prove little.
  const double chance_of_zero =
      static_cast<double>((later.array() == 0).count() + 1) / static_cast<double>(later.size() + 2);
  return std::pow(chance_of_zero, static_cast<double>(first_sale)) < late_start_significance;
}

}  // namespace detail

/// The products whose history opens with a run of zeros too long to be chance. They were probably not on sale
/// yet, and a plan takes those days for days without demand. Rows are days, oldest first.
inline std::vector<late_starter> late_starters(const scenarios& history) {
  const scenarios::matrix_view demand = history.demand();
  std::vector<late_starter> found;
  for (Eigen::Index product = 0; product < demand.cols(); ++product) {
    late_starter start{.product = product};
    for (; start.first_sale < demand.rows() && demand(start.first_sale, product) == 0; ++start.first_sale) {
      start.weight_before += history.probability(start.first_sale);
    }
    if (start.first_sale < demand.rows() &&
        detail::opens_with_unlikely_zeros(demand, product, start.first_sale)) {
      found.push_back(start);
    }
  }
  return found;
}

}  // namespace newsvendor
