#pragma once

//     const nv::quantile_function log_logistic([](double p) { return 100 * std::pow(p / (1 - p), 0.25); });

#include <concepts>
#include <utility>

namespace newsvendor {

/// Demand that is given by its quantile function alone, such as SciPy's `ppf`: the least demand whose
/// cumulative probability reaches p. At 0 and 1 it returns an end of the support, which may be infinite.
template <std::regular_invocable<double> Function>
class quantile_function {
 public:
  explicit quantile_function(Function function) : function_(std::move(function)) {}

  friend double quantile(const quantile_function& demand, double p) {
    return static_cast<double>(demand.function_(p));
  }

 private:
  Function function_;
};

}  // namespace newsvendor
