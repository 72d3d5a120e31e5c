#pragma once

// COIN-OR Clp behind the simplex interface. Compile and link with `pkg-config --cflags --libs clp`.
//
//     const nv::plan best = nv::solve<nv::clp_simplex>(shop, history, nv::mean_cvar{});

#include <ClpEventHandler.hpp>
#include <ClpPackedMatrix.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinIndexedVector.hpp>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <newsvendor/model/real.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/simplex/detail/external_simplex.hpp>
#include <newsvendor/simplex/linear_program.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor {
namespace detail {

class clp_stop_handler : public ClpEventHandler {
 public:
  explicit clp_stop_handler(const std::function<bool()>& should_stop) : should_stop_(&should_stop) {}

  /// ClpEventHandler.hpp: 0 ends the solve with status 5, and −1 carries on.
  int event(Event which) override { return which == endOfIteration && (*should_stop_)() ? 0 : -1; }

  [[nodiscard]] ClpEventHandler* clone() const override {
    return new clp_stop_handler(*this);  // Clp deletes it.
  }

 private:
  const std::function<bool()>* should_stop_;
};

/// Clp's own matrix, but safe from underflow. Clp's factorisation holds the place of a cancelled entry with
/// 1e-100. Rows that nearly cancel, as days of equal demand do once Clp has scaled them, shrink that by a
/// rounding error each, and Clp 1.17 aborts when its product with a coefficient becomes 0.
class clp_guarded_matrix : public ClpPackedMatrix {
 public:
  explicit clp_guarded_matrix(const ClpPackedMatrix& plain) : ClpPackedMatrix(plain) {}

  // Clp deletes both of these.
  [[nodiscard]] ClpMatrixBase* clone() const override { return new clp_guarded_matrix(*this); }
  [[nodiscard]] ClpMatrixBase* reverseOrderedCopy() const override {
    const std::unique_ptr<ClpMatrixBase> by_rows(ClpPackedMatrix::reverseOrderedCopy());
    return new clp_guarded_matrix(static_cast<const ClpPackedMatrix&>(*by_rows));
  }

  void transposeTimesByRow(const ClpSimplex* model, double scalar, const CoinIndexedVector* multipliers,
                           CoinIndexedVector* spare, CoinIndexedVector* product) const override {
    if (multipliers->packedMode()) {
      const auto count = static_cast<std::size_t>(multipliers->getNumElements());
      for (double& value : std::span(multipliers->denseVector(), count)) {
        value = std::abs(value) < placeholder ? placeholder : value;
      }
    }
    ClpPackedMatrix::transposeTimesByRow(model, scalar, multipliers, spare, product);
  }

 private:
  static constexpr double placeholder = COIN_INDEXED_REALLY_TINY_ELEMENT;
};

/// Clp's name for infinity is the largest double.
inline Eigen::VectorXd clp_bounds(const Eigen::VectorXd& bounds) {
  return bounds.cwiseMax(-COIN_DBL_MAX).cwiseMin(COIN_DBL_MAX);
}

/// Loads a program whose matrix is compressed, silences Clp, and leaves its other settings alone.
inline void load_into_clp(ClpSimplex& model, const linear_program& lp, const Eigen::VectorXd& cost) {
  const Eigen::Index columns = lp.matrix.cols();
  std::vector<CoinBigIndex> starts(static_cast<std::size_t>(columns) + 1);
  std::copy_n(lp.matrix.outerIndexPtr(), starts.size(), starts.begin());
  model.setLogLevel(0);
  model.loadProblem(static_cast<int>(columns), static_cast<int>(lp.matrix.rows()), starts.data(),
                    lp.matrix.innerIndexPtr(), lp.matrix.valuePtr(), clp_bounds(lp.column_lower).data(),
                    clp_bounds(lp.column_upper).data(), cost.data(), clp_bounds(lp.row_lower).data(),
                    clp_bounds(lp.row_upper).data());
}

class clp_backend {
 public:
  static external_outcome run(const external_request& request) {
    if (!within_range(request.lp)) {
      return {};
    }
    external_outcome outcome = run_once(request);
    if (outcome.status == status::optimal && (outcome.primal.array().abs() > suspect_value).any()) {
      const simplex_basis start = outcome.basis;
      outcome = run_once({request.lp, request.cost, simplex_method::primal, &start, request.should_stop});
    }
    return outcome;
  }

 private:
  /// The dual method stands in 1e10 for a missing bound. Where that costs nothing it may end out there, with
  /// few digits left for the other values. The primal method, from the same basis, ends at a true vertex.
  static constexpr double suspect_value = 1e6;

  /// Clp reads a number much beyond this as infinite, or aborts on it.
  static constexpr double largest_number = 1e20;

  static bool within_range(const linear_program& lp) {
    return (lp.matrix.coeffs().abs() < largest_number).all() &&
           (lp.column_lower.array() < largest_number).all() &&
           (lp.row_lower.array() < largest_number).all() &&
           (lp.column_upper.array() > -largest_number).all() &&
           (lp.row_upper.array() > -largest_number).all();
  }

  static external_outcome run_once(const external_request& request) {
    try {
      ClpSimplex model;
      prepare(model, request);
      iterate(model, request.method);
      return outcome_of(model);
    } catch (const CoinError&) {
      return {};
    }
  }

  static void prepare(ClpSimplex& model, const external_request& request) {
    load_into_clp(model, request.lp, request.cost);
    model.replaceMatrix(new clp_guarded_matrix(static_cast<const ClpPackedMatrix&>(*model.clpMatrix())),
                        true);
    model.setPrimalTolerance(external_tolerance);
    model.setDualTolerance(external_tolerance);
    model.setMaximumIterations(request.pivot_limit());
    if (request.should_stop) {
      const clp_stop_handler handler(request.should_stop);
      model.passInEventHandler(&handler);
    }
    if (request.start != nullptr) {
      set_basis(model, request.lp, *request.start);
    }
  }

  static void iterate(ClpSimplex& model, simplex_method method) {
    if (method == simplex_method::dual) {
      model.dual();
    } else {
      model.primal();
    }
    // A secondary status beside "optimal" says that only Clp's scaled copy met the tolerances.
    if (model.isProvenOptimal() && model.secondaryStatus() != 0) {
      model.scaling(0);
      model.primal();
    }
  }

  static ClpSimplex::Status to_clp(basis_status place, double lower, double upper) {
    if (place == basis_status::basic) {
      return ClpSimplex::basic;
    }
    if (is_finite(upper) && (place == basis_status::at_upper || !is_finite(lower))) {
      return ClpSimplex::atUpperBound;
    }
    return is_finite(lower) ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
  }

  static basis_status from_clp(ClpSimplex::Status place) {
    if (place == ClpSimplex::basic) {
      return basis_status::basic;
    }
    return place == ClpSimplex::atUpperBound ? basis_status::at_upper : basis_status::at_lower;
  }

  static void set_basis(ClpSimplex& model, const linear_program& lp, const simplex_basis& start) {
    for (int column = 0; const basis_status place : start.columns) {
      model.setColumnStatus(column, to_clp(place, lp.column_lower[column], lp.column_upper[column]));
      ++column;
    }
    for (int row = 0; const basis_status place : start.rows) {
      model.setRowStatus(row, to_clp(place, lp.row_lower[row], lp.row_upper[row]));
      ++row;
    }
  }

  /// The codes are those of `ClpModel::status`.
  static status status_of(const ClpSimplex& model) {
    switch (model.status()) {
      case 0:
        return status::optimal;
      case 1:
        return status::infeasible;
      case 2:
        return status::unbounded;
      case 5:
        return status::stopped;
      default:
        return status::stalled;
    }
  }

  static external_outcome outcome_of(const ClpSimplex& model) {
    external_outcome outcome{.status = status_of(model)};
    if (outcome.status != status::optimal) {
      return outcome;
    }
    outcome.primal = Eigen::Map<const Eigen::VectorXd>(model.getColSolution(), model.getNumCols());
    outcome.dual = Eigen::Map<const Eigen::VectorXd>(model.getRowPrice(), model.getNumRows());
    for (int column = 0; column < model.getNumCols(); ++column) {
      outcome.basis.columns.push_back(from_clp(model.getColumnStatus(column)));
    }
    for (int row = 0; row < model.getNumRows(); ++row) {
      outcome.basis.rows.push_back(from_clp(model.getRowStatus(row)));
    }
    return outcome;
  }
};

}  // namespace detail

/// Clp's sparse dual simplex, as an `interruptible_simplex`. It prints nothing. A program that needs numbers
/// of 1e20 or more is `stalled`.
class clp_simplex : public detail::external_simplex<detail::clp_backend> {};

}  // namespace newsvendor
