#pragma once

// Joint scenarios from a distribution for each product, such as another tool's quantile forecasts. They are
// joined by a Gaussian copula, or by the ranks of past days.
//
//     const std::vector<nv::any_demand> marginals{boost::math::gamma_distribution{4.0, 25.0},
//                                                 boost::math::poisson{12}};
//     const Eigen::Matrix2d correlation{{1, 0.6}, {0.6, 1}};
//     const nv::scenarios demand{nv::copula_scenarios(marginals, correlation, {.count = 4096})};
//     const nv::scenarios as_before = past.with_demand(nv::rank_scenarios(marginals, past));

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/random/sobol.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

enum class sampling {
  sobol,  ///< Evenly spread points, shifted by the seed. They are most even when the count is a power of two.
  random,  ///< Independent draws.
};

struct copula_options {
  Eigen::Index count = 1024;
  newsvendor::sampling sampling = newsvendor::sampling::sobol;
  std::uint64_t seed = 0;
};

namespace detail {

/// Enough for a matrix that was computed in `double`, and far too little for a typing mistake.
inline constexpr double correlation_rounding = 1e-10;

inline void validate_correlation_entry(const Eigen::MatrixXd& correlation, Eigen::Index row,
                                       Eigen::Index column) {
  const double value = correlation(row, column);
  const double mirrored = correlation.transpose()(row, column);
  const auto reject_entry = [&](const std::string& rule) {
    reject("the correlation at (" + number_text(row) + ", " + number_text(column) + ")", value, rule);
  };
  if (!(std::abs(value) <= 1 + correlation_rounding)) {
    reject_entry("must lie in [-1, 1]");
  }
  if (row == column && std::abs(value - 1) > correlation_rounding) {
    reject_entry("must be 1 on the diagonal");
  }
  if (std::abs(value - mirrored) > correlation_rounding) {
    reject_entry("must equal its mirror image, " + number_text(mirrored));
  }
}

/// The symmetric square root. Unlike a Cholesky factor, it exists for perfectly correlated products too.
inline Eigen::MatrixXd root_of_correlation(const Eigen::MatrixXd& correlation) {
  for (Eigen::Index row = 0; row < correlation.rows(); ++row) {
    for (Eigen::Index column = 0; column < correlation.cols(); ++column) {
      validate_correlation_entry(correlation, row, column);
    }
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(correlation);
  const Eigen::ArrayXd values = spectrum.eigenvalues();
  const double noise = correlation_rounding * values.maxCoeff();
  require(values.minCoeff() >= -noise, "the least eigenvalue of the correlation matrix", values.minCoeff(),
          "must be at least 0: these correlations cannot all hold at once");
  const Eigen::VectorXd roots = (values > noise).select(values, 0.0).sqrt();
  return spectrum.eigenvectors() * roots.asDiagonal() * spectrum.eigenvectors().transpose();
}

/// The middle of one of 2⁵² equal cells, so never 0 or 1.
inline double uniform_from(std::uint64_t bits) {
  return std::ldexp(static_cast<double>(bits >> 12U) + 0.5, -52);
}

/// A row for each point. The standard fixes the output of its engines, but not that of its distributions.
inline Eigen::MatrixXd uniform_points(Eigen::Index dimensions, const copula_options& options) {
  Eigen::MatrixXd points(options.count, dimensions);
  std::mt19937_64 engine(options.seed);
  if (options.sampling == sampling::random) {
    std::ranges::generate(points.reshaped<Eigen::RowMajor>(), [&] { return uniform_from(engine()); });
    return points;
  }
  constexpr Eigen::Index most = boost::random::default_sobol_table::max_dimension;
  require(dimensions <= most, "the number of marginals", dimensions,
          "must be at most " + number_text(most) + " for Sobol points; sampling::random takes any number");
  boost::random::sobol_engine<std::uint64_t, 64> sobol(static_cast<std::size_t>(dimensions));
  std::vector<std::uint64_t> shifts(static_cast<std::size_t>(dimensions));
  std::ranges::generate(shifts, [&] { return engine(); });
  for (Eigen::Index point = 0; point < options.count; ++point) {
    // Boost leaves out the first point, the origin. Without it the others are not evenly spread.
    std::ranges::transform(shifts, points.row(point).begin(), [&](std::uint64_t shift) {
      return uniform_from(shift ^ (point == 0 ? 0 : sobol()));
    });
  }
  return points;
}

using double_normal = boost::math::normal_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

/// A quantile at 0 or 1 may be infinite.
inline double inner_probability(double value) {
  constexpr double margin = std::numeric_limits<double>::epsilon();
  return std::clamp(value, margin, 1 - margin);
}

inline Eigen::MatrixXd normal_points(Eigen::Index dimensions, const copula_options& options) {
  require(options.count > 0, "count", options.count, "must be at least 1");
  return uniform_points(dimensions, options).unaryExpr([](double p) { return quantile(double_normal{}, p); });
}

/// Points whose coordinates are each uniform on (0, 1), and whose normal scores have the given correlation.
inline Eigen::MatrixXd copula_points(const Eigen::MatrixXd& correlation, const copula_options& options) {
  const Eigen::MatrixXd root = root_of_correlation(correlation);
  const Eigen::MatrixXd scores = normal_points(root.rows(), options) * root;
  return scores.unaryExpr([](double score) { return inner_probability(cdf(double_normal{}, score)); });
}

/// Replaces each value by the middle of its share of the probability. Ties are broken at random, since the
/// order of the rows would make products move together.
inline void to_ranks(Eigen::Ref<Eigen::VectorXd> values, const Eigen::VectorXd& weights,
                     std::mt19937_64& engine) {
  std::vector<std::tuple<double, std::uint64_t, Eigen::Index>> ranked;
  double total = 0;
  for (Eigen::Index row = 0; row < values.size(); ++row) {
    if (!std::isnan(values[row])) {
      ranked.emplace_back(values[row], engine(), row);
      total += weights[row];
    }
  }
  std::sort(ranked.begin(), ranked.end());
  for (double below = 0; const auto& [value, lot, row] : ranked) {
    values[row] = inner_probability((below + weights[row] / 2) / total);
    below += weights[row];
  }
}

/// The empirical copula. An unknown cell, and each of a product that never varied, has its day's mean rank.
inline Eigen::MatrixXd rank_points(const scenarios& past) {
  const Eigen::VectorXd weights = past.probabilities();
  Eigen::MatrixXd points = past.demand();
  Eigen::VectorXd shop = Eigen::VectorXd::Zero(past.count());
  std::mt19937_64 engine(0);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the result must be repeatable
  for (Eigen::Index column = 0; column < points.cols(); ++column) {
    double least = infinity();
    double most = -infinity();
    for (Eigen::Index row = 0; row < points.rows(); ++row) {
      if (weights[row] > 0) {
        least = std::fmin(least, points(row, column));
        most = std::fmax(most, points(row, column));
      }
    }
    if (least < most) {
      to_ranks(points.col(column), weights, engine);
      shop += points.col(column).unaryExpr([](double rank) { return std::isnan(rank) ? 0 : rank - 0.5; });
    } else {
      points.col(column).setConstant(std::numeric_limits<double>::quiet_NaN());
    }
  }
  to_ranks(shop, weights, engine);
  for (Eigen::Index column = 0; column < points.cols(); ++column) {
    if (points.col(column).hasNaN()) {
      points.col(column) = points.col(column).array().isNaN().select(shop, points.col(column));
      to_ranks(points.col(column), weights, engine);
    }
  }
  return points;
}

/// Turns probabilities into each column's quantiles, cut at 0.
template <demand_distribution<double> Demand>
Eigen::MatrixXd demand_at(const std::vector<Demand>& marginals, Eigen::MatrixXd points) {
  for (Eigen::Index column = 0; const Demand& marginal : marginals) {
    const auto& law = law_of<double>(marginal);
    const std::string name = "a quantile of marginal " + number_text(column);
    for (double& cell : points.col(column++)) {
      const double units = law.value_at(probability<double>::from_below(cell));
      require_finite(name, units);
      cell = std::max(0.0, units);
    }
  }
  return points;
}

}  // namespace detail

/// Equally likely scenarios: a row for each, and a column for each marginal. Demand below 0 becomes 0.
///
/// `correlation` is that of the normal scores; the demands' own correlation is usually a little weaker. The
/// same options give the same points on every standard library, and the same scenarios up to rounding.
template <demand_distribution<double> Demand>
Eigen::MatrixXd copula_scenarios(const std::vector<Demand>& marginals, const Eigen::MatrixXd& correlation,
                                 const copula_options& options = {}) {
  const std::string one_each = "must equal the number of marginals, " + detail::number_text(marginals.size());
  detail::require(!marginals.empty(), "the number of marginals", 0, "must be at least 1");
  detail::require(correlation.rows() == std::ssize(marginals), "the number of rows of correlation",
                  correlation.rows(), one_each);
  detail::require(correlation.cols() == std::ssize(marginals), "the number of columns of correlation",
                  correlation.cols(), one_each);
  return detail::demand_at(marginals, detail::copula_points(correlation, options));
}

/// The same with one correlation for every pair, and for any number of products. Each column holds evenly
/// spaced quantiles of its marginal, which the copula only puts in order (Iman and Conover, 1982).
template <demand_distribution<double> Demand>
Eigen::MatrixXd copula_scenarios(const std::vector<Demand>& marginals, double correlation,
                                 copula_options options = {}) {
  const Eigen::Index products = std::ssize(marginals);
  detail::require(products > 0, "the number of marginals", 0, "must be at least 1");
  const auto others = static_cast<double>(products - 1);
  const double least = -1 / std::max(others, 1.0);
  detail::require(correlation >= least && correlation <= 1, "correlation", correlation,
                  "must lie in [" + detail::number_text(least) + ", 1] for " + detail::number_text(products) +
                      " products");
  if (std::cmp_greater(products, boost::random::default_sobol_table::max_dimension)) {
    options.sampling = sampling::random;
  }
  Eigen::MatrixXd scores = detail::normal_points(products, options);
  const double own = std::sqrt(1 - correlation);
  const Eigen::VectorXd common =
      (std::sqrt(std::max(0.0, 1 + others * correlation)) - own) * scores.rowwise().mean();
  const Eigen::VectorXd alike = Eigen::VectorXd::Ones(options.count);
  std::mt19937_64 engine(options.seed);
  for (Eigen::Index column = 0; column < products; ++column) {
    scores.col(column) = own * scores.col(column) + common;
    detail::to_ranks(scores.col(column), alike, engine);
  }
  return detail::demand_at(marginals, std::move(scores));
}

/// A scenario for each past day, with that day's probability: each product takes the quantile of its marginal
/// at the rank that it had on that day (the Schaake shuffle). Demand below 0 becomes 0. Where a past cell is
/// NaN, or a product's never varied, the product moves with the rest of the shop.
template <demand_distribution<double> Demand>
Eigen::MatrixXd rank_scenarios(const std::vector<Demand>& marginals, const scenarios& past) {
  detail::require(!marginals.empty(), "the number of marginals", 0, "must be at least 1");
  detail::require_column_for_each_product(past, marginals.size());
  const Eigen::Index days = (past.probabilities().array() > 0).count();
  detail::require(days > 1, "the number of past days", days, "must be at least 2 to rank them");
  return detail::demand_at(marginals, detail::rank_points(past));
}

}  // namespace newsvendor
