#pragma once

#include <newsvendor/model/real.hpp>

namespace newsvendor::detail {

/// A sum of finite terms that carries the rounding error of each addition (Knuth's two-sum). It is as good as
/// a sum in twice the precision, which `long double` is not on every platform.
template <real_number Real = double>
class compensated_sum {
 public:
  compensated_sum& operator+=(const Real& term) {
    const Real total = sum_ + term;
    const Real added = total - sum_;
    error_ += (sum_ - (total - added)) + (term - added);
    sum_ = total;
    return *this;
  }

  [[nodiscard]] Real value() const { return sum_ + error_; }

 private:
  Real sum_ = 0;
  Real error_ = 0;
};

}  // namespace newsvendor::detail
