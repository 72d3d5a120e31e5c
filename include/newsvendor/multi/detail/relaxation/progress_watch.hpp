#pragma once

#include <algorithm>

#include <newsvendor/multi/detail/problem/incumbent.hpp>

namespace newsvendor::detail {

/// Notices when the gap closes slowly, or not at all.
class progress_watch {
 public:
  void observe(const proven_orders& best) {
    constexpr double worthwhile = 1e-3;  // Of the gap.
    constexpr double stride = 0.5;       // A good round leaves at most this much of it.
    const double gap = best.value - best.bound;
    const double least = gap < infinity() ? worthwhile * gap : 0;
    const bool gained = best.value < value_ - least || best.bound > bound_ + least;
    idle_rounds_ = gained ? 0 : idle_rounds_ + 1;
    value_ = gained ? best.value : value_;
    bound_ = gained ? best.bound : bound_;
    striding_ = gap < infinity() ? gap < stride * last_stride_ : gained;
    last_stride_ = striding_ ? gap : last_stride_;
  }

  /// Knots and groups are dropped only after a good round. That makes the method finite.
  [[nodiscard]] bool may_drop() const { return striding_; }
  [[nodiscard]] int idle_rounds() const { return idle_rounds_; }

 private:
  double value_ = infinity();
  double bound_ = -infinity();
  double last_stride_ = infinity();
  bool striding_ = true;
  int idle_rounds_ = 0;
};

}  // namespace newsvendor::detail
