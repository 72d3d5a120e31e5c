#pragma once

// Arrays cross by the buffer protocol, and not by NumPy's C interface. So one build serves NumPy 1 and 2,
// whose descriptions of a type differ in a way that pybind11 before 2.12 does not know.

#include <pybind11/pybind11.h>

#include <Eigen/Core>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/multi/scenarios.hpp>

namespace binding {

namespace nv = newsvendor;
namespace py = pybind11;

/// A view of Python's doubles, in one or two dimensions. Their memory stays put while it lives. It must be
/// made and destroyed with the GIL held, and may be read without.
class borrowed_array {
 public:
  explicit borrowed_array(const py::handle& array) : buffer_(buffer_of(array)) {
    // Arrays that came over a network may be out of alignment, and then have another format.
    if (buffer_.format != "d") {
      buffer_ = buffer_of(py::module_::import("numpy").attr("array")(array, "float64"));
    }
    if (buffer_.ndim < 1 || buffer_.ndim > 2) {
      throw py::type_error("expected an array in one or two dimensions");
    }
  }

  /// One dimension makes a column.
  [[nodiscard]] nv::scenarios::matrix_view matrix() const {
    const bool is_column = buffer_.ndim == 1;
    return {data(),
            buffer_.shape[0],
            is_column ? 1 : buffer_.shape[1],
            {is_column ? buffer_.shape[0] * stride(0) : stride(1), stride(0)}};
  }

  [[nodiscard]] Eigen::Map<const Eigen::ArrayXd> contiguous() const {
    if (buffer_.ndim != 1 || (buffer_.size > 1 && stride(0) != 1)) {
      throw py::type_error("expected a contiguous array in one dimension");
    }
    return {data(), buffer_.size};
  }

 private:
  static py::buffer_info buffer_of(const py::handle& array) {
    return py::reinterpret_borrow<py::buffer>(array).request();
  }

  [[nodiscard]] const double* data() const { return static_cast<const double*>(buffer_.ptr); }
  [[nodiscard]] Eigen::Index stride(std::size_t axis) const {
    return buffer_.strides[axis] / buffer_.itemsize;
  }

  py::buffer_info buffer_;
};

/// Empty for None.
inline Eigen::MatrixXd copied_matrix(const py::handle& array) {
  return array.is_none() ? Eigen::MatrixXd() : Eigen::MatrixXd(borrowed_array(array).matrix());
}

inline Eigen::VectorXd copied_vector(const py::handle& array) {
  return array.is_none() ? Eigen::VectorXd() : Eigen::VectorXd(borrowed_array(array).matrix().col(0));
}

/// Scenarios over an object's `values` and optional `weights`.
class borrowed_scenarios {
 public:
  explicit borrowed_scenarios(const py::handle& source)
      : values_(source.attr("values")),
        scenarios_(source.attr("weights").is_none()
                       ? nv::scenarios{values_.matrix()}
                       : nv::scenarios{values_.matrix(), copied_vector(source.attr("weights"))}) {}

  [[nodiscard]] const nv::scenarios& get() const { return scenarios_; }

 private:
  borrowed_array values_;
  nv::scenarios scenarios_;
};

/// The memory behind an array that is handed to Python.
struct owned_array {
  Eigen::ArrayXd cells;  ///< Column by column.
  std::vector<py::ssize_t> shape;
};

inline py::object to_numpy(owned_array array) {
  return py::module_::import("numpy").attr("asarray")(py::cast(std::move(array)));
}

inline py::object numpy_vector(Eigen::ArrayXd values) {
  const py::ssize_t size = values.size();
  return to_numpy({std::move(values), {size}});
}

template <nv::dense_matrix Matrix>
py::object numpy_matrix(const Matrix& values) {
  owned_array array{Eigen::ArrayXd(values.size()), {values.rows(), values.cols()}};
  Eigen::Map<Eigen::MatrixXd>(array.cells.data(), values.rows(), values.cols()) = values;
  return to_numpy(std::move(array));
}

}  // namespace binding
