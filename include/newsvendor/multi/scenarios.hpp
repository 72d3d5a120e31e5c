#pragma once

#include <Eigen/Core>
#include <concepts>
#include <memory>
#include <type_traits>
#include <utility>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/simplex/detail/alignment_guard.hpp>

namespace newsvendor {

/// A dense Eigen matrix, array or expression of numbers.
template <class Matrix>
concept dense_matrix = requires(const std::remove_cvref_t<Matrix>& matrix) {
  matrix.matrix().template cast<double>().eval();
} && std::same_as<typename std::remove_cvref_t<Matrix>::StorageKind, Eigen::Dense>;

/// Demand as a matrix: a row for each scenario, a column for each product.
///
/// A matrix, block or map of `double`, in either storage order, is viewed and not copied, so its memory must
/// outlive the view; that of a block or `Ref` of a temporary does not. A whole temporary matrix is moved into
/// the view, and an expression that must be computed is stored there.
class scenarios {
 public:
  using matrix_view =
      Eigen::Map<const Eigen::MatrixXd, Eigen::Unaligned, Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>>;

  /// Equally likely scenarios.
  template <dense_matrix Matrix>
  explicit scenarios(Matrix&& demand) {  // NOLINT(bugprone-forwarding-reference-overload): constrained
    using plain = std::remove_cvref_t<Matrix>;
    constexpr bool in_memory =
        std::same_as<typename plain::Scalar, double> && (plain::Flags & Eigen::DirectAccessBit) != 0;
    if constexpr (!in_memory) {
      keep(Eigen::MatrixXd(demand.matrix().template cast<double>()));
    } else if constexpr (std::is_lvalue_reference_v<Matrix> ||
                         !std::same_as<plain, typename plain::PlainObject>) {
      view(demand);
    } else {
      keep(plain(std::forward<Matrix>(demand)));
    }
    detail::require(count_ > 0, "the number of scenarios", count_, "must be at least 1");
  }

  /// Scenarios whose probabilities are in proportion to the weights. One of weight 0 has no effect.
  template <dense_matrix Matrix>
  scenarios(Matrix&& demand, Eigen::VectorXd weights) : scenarios(std::forward<Matrix>(demand)) {
    if (weights.size() != count_) {
      detail::reject("the number of weights", weights.size(),
                     "must equal the number of scenarios, " + detail::number_text(count_));
    }
    for (Eigen::Index row = 0; row < count_; ++row) {
      if (!(weights[row] >= 0 && weights[row] < detail::infinity())) {
        detail::require_non_negative("the weight of scenario " + detail::number_text(row), weights[row]);
      }
    }
    const double largest = weights.maxCoeff();
    detail::require(largest > 0, "the sum of the weights", largest, "must be above 0");
    weights /= largest;  // So that the sum cannot overflow.
    weights /= weights.sum();
    probabilities_ = std::make_shared<const Eigen::VectorXd>(std::move(weights));
  }

  [[nodiscard]] Eigen::Index count() const { return count_; }
  [[nodiscard]] Eigen::Index products() const { return products_; }
  [[nodiscard]] bool weighted() const { return probabilities_ != nullptr; }

  [[nodiscard]] matrix_view demand() const {
    return {data_, count_, products_, {product_stride_, scenario_stride_}};
  }

  [[nodiscard]] double probability(Eigen::Index scenario) const {
    return weighted() ? (*probabilities_)[scenario] : 1 / static_cast<double>(count_);
  }

  /// The probability of each scenario. They sum to 1.
  [[nodiscard]] Eigen::VectorXd probabilities() const {
    return weighted() ? *probabilities_ : Eigen::VectorXd::Constant(count_, probability(0)).eval();
  }

  /// Other demand under the same probabilities, bit for bit. It is viewed or kept as by the constructor.
  template <dense_matrix Matrix>
  [[nodiscard]] scenarios with_demand(Matrix&& demand) const {
    scenarios other(std::forward<Matrix>(demand));
    detail::require(other.count_ == count_, "the number of scenarios", other.count_, "must stay the same");
    other.probabilities_ = probabilities_;
    if (!other.owner_) {
      other.owner_ = owner_;  // It may be a part of what this one keeps.
    }
    return other;
  }

 private:
  template <dense_matrix Matrix>
  void view(const Matrix& demand) {
    data_ = demand.data();
    count_ = demand.rows();
    products_ = demand.cols();
    scenario_stride_ = demand.rowStride();
    product_stride_ = demand.colStride();
  }

  template <dense_matrix Matrix>
  void keep(Matrix demand) {
    auto kept = std::make_shared<const Matrix>(std::move(demand));
    view(*kept);
    owner_ = std::move(kept);
  }

  const double* data_ = nullptr;
  Eigen::Index count_ = 0;
  Eigen::Index products_ = 0;
  Eigen::Index scenario_stride_ = 0;
  Eigen::Index product_stride_ = 0;
  std::shared_ptr<const void> owner_;
  std::shared_ptr<const Eigen::VectorXd> probabilities_;
};

/// Throws `invalid_argument` that names the first demand that is negative or not finite. The solvers make
/// this check during their first pass over the matrix.
inline void validate(const scenarios& history) {
  const scenarios::matrix_view demand = history.demand();
  for (Eigen::Index column = 0; column < demand.cols(); ++column) {
    for (Eigen::Index row = 0; row < demand.rows(); ++row) {
      const double value = demand(row, column);
      if (!(value >= 0 && value < detail::infinity())) {
        detail::require_non_negative("the demand for product " + detail::number_text(column) +
                                         " in scenario " + detail::number_text(row),
                                     value);
      }
    }
  }
}

namespace detail {

inline void require_column_for_each_product(const scenarios& history, std::size_t products) {
  if (static_cast<std::size_t>(history.products()) != products) {
    reject("the number of demand columns", history.products(),
           "must equal the number of products, " + number_text(products));
  }
}

}  // namespace detail
}  // namespace newsvendor
