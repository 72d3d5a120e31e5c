#pragma once

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>

#include <newsvendor/demand/detail/law.hpp>

namespace newsvendor::detail {

template <real_number Real>
struct root_bracket {
  Real left;
  Real right;
  Real at_left;
  Real at_right;
};

/// Calls `function` ever closer to its change of sign, until `is_settled()` or the bracket cannot shrink.
/// The caller keeps what it needs from those calls.
template <real_number Real, class Function, class Settled>
void close_in(root_bracket<Real> bracket, const Function& function, const Settled& is_settled) {
  std::uintmax_t calls_left = most_root_calls<Real>;
  // TOMS 748 needs finite values at both ends.
  for (; !is_finite<Real>(bracket.at_left - bracket.at_right) && calls_left > 0; --calls_left) {
    const Real middle = (bracket.left + bracket.right) / 2;
    const Real value = function(middle);
    const bool as_left = (value > 0) == (bracket.at_left > 0);
    (as_left ? bracket.left : bracket.right) = middle;
    (as_left ? bracket.at_left : bracket.at_right) = value;
  }
  const auto is_done = [&](const Real& left, const Real& right) {
    return is_settled() || right - left <= rounding_of(std::max(magnitude(left), magnitude(right)));
  };
  if (!is_done(bracket.left, bracket.right)) {
    boost::math::tools::toms748_solve(function, bracket.left, bracket.right, bracket.at_left,
                                      bracket.at_right, is_done, calls_left);
  }
}

/// The least point from `start` on at which a function that never falls is at least 0, or infinity. `step` is
/// a guess at how far that is.
template <real_number Real, std::invocable<Real> Function>
Real least_reaching(const Function& function, const Real& start, Real step) {
  const Real at_start = function(start);
  root_bracket<Real> bracket{start, start, at_start, at_start};
  for (; bracket.at_right < 0; step *= 2) {
    if (!is_finite<Real>(bracket.right + 2 * step)) {
      return infinity<Real>();
    }
    bracket = {bracket.right, bracket.right + step, bracket.at_right, function(Real(bracket.right + step))};
  }
  Real short_of = bracket.left;
  Real enough = bracket.right;
  // An exact 0 would end the search, though the function may be level there.
  const Real least_value = -epsilon<Real>() * bracket.at_left;
  const auto visit = [&](const Real& point) -> Real {
    const Real value = function(point);
    (value < 0 ? short_of : enough) = point;
    return value == 0 ? least_value : value;
  };
  // A root at 0 is never found to a share of its own size.
  const Real resolution = epsilon<Real>() * (enough - short_of) / 16;
  bracket.at_right = std::max(bracket.at_right, least_value);
  close_in(bracket, visit, [&] { return enough - short_of <= resolution; });
  return enough;
}

/// Where a convex function that rises in the end is least, from 0 on. Brent's method finds a smooth minimum
/// to half the digits, and the lines on either side then find a corner to nearly all.
template <std::invocable<double> Function>
double convex_minimum(const Function& function, double guess) {
  const double at_zero = function(0);
  double end = guess;
  for (double before = at_zero, at_end = function(end); at_end < before; at_end = function(end)) {
    before = at_end;
    end *= 2;
  }
  const auto [share, least] = boost::math::tools::brent_find_minima(
      [&](double part) { return function(part * end); }, 0.0, 1.0, std::numeric_limits<double>::digits);
  if (at_zero <= least) {
    return 0;
  }
  const double found = share * end;
  constexpr double clear_of_corner = 2e-7;  // Brent's last bracket is a third of this.
  const double step = std::min(clear_of_corner * end, found / 2);
  const double at_left = function(found - step);
  const double at_right = function(found + step);
  const double fall = function(found - 2 * step) - at_left;
  const double rise = function(found + 2 * step) - at_right;
  const double move = (at_left - at_right + rise - fall) / (fall + rise);
  return magnitude(move) < 1 && function(found + move * step) < least ? found + move * step : found;
}

/// A falling and a rising curve at one point.
template <real_number Real>
struct curve_pair {
  Real at;
  Real falling;
  Real rising;

  [[nodiscard]] Real gap() const { return falling == rising ? Real(0) : Real(falling - rising); }
};

/// The points on either side of where the curves cross. If they do not, both are the end where they are
/// nearest.
template <real_number Real>
struct crossing {
  curve_pair<Real> before;
  curve_pair<Real> after;

  [[nodiscard]] bool exists() const { return before.gap() >= 0 && after.gap() <= 0; }

  /// The curves cross at a height between these two, whether they are smooth or staircases.
  [[nodiscard]] Real lowest() const { return std::max(after.falling, before.rising); }
  [[nodiscard]] Real highest() const { return std::min(before.falling, after.rising); }

  [[nodiscard]] Real position() const {
    const Real span = before.gap() - after.gap();
    return span == 0 ? before.at : Real(before.at + (after.at - before.at) * (before.gap() / span));
  }

  /// Smooth curves cross where their chords do. Staircases may share a riser, whose top is then taken.
  [[nodiscard]] Real height(bool is_smooth) const {
    const Real span = before.gap() - after.gap();
    if (!is_smooth || span == 0 || !is_finite(span)) {
      return highest();
    }
    const Real chords = before.falling + (after.falling - before.falling) * (before.gap() / span);
    return std::min(std::max(chords, lowest()), highest());
  }

  /// Whether `height` is exact. Chords miss by about the product of the two gaps over `bend`, the change in
  /// height over which the curves stop being straight; for staircases that is 0.
  [[nodiscard]] bool is_settled(const Real& bend) const {
    const Real rounding = rounding_of(highest());
    return is_finite(rounding) &&
           (highest() - lowest() <= rounding ||
            -before.gap() * after.gap() < rounding * std::min(bend, magnitude(highest())));
  }
};

/// A view of a function that gives both curves at a point. Through it the search is compiled once for all
/// pairs of curves and, unlike with `std::function`, nothing is allocated.
template <real_number Real>
class curves_view {
 public:
  template <class Curves>
  explicit curves_view(const Curves* curves)
      : curves_(curves),
        call_([](const void* held, const Real& at) { return (*static_cast<const Curves*>(held))(at); }) {}

  curve_pair<Real> operator()(const Real& at) const { return call_(curves_, at); }

 private:
  const void* curves_;
  curve_pair<Real> (*call_)(const void*, const Real&);
};

/// Finds the crossing of `curves(at)` for `at` strictly between `left_end` < 0 and `right_end` > 0. At an
/// end a curve may be infinite, so the search runs over the depth y, at which e^−y of the way there remains.
template <real_number Real>
crossing<Real> find_crossing(const curves_view<Real>& curves, const Real& left_end, const Real& right_end,
                             bool is_smooth) {
  using std::expm1, std::log;
  const curve_pair<Real> start = curves(Real(0));
  const Real end = start.gap() > 0 ? right_end : left_end;
  crossing<Real> found{start, start};
  const auto visit = [&](const Real& depth) -> Real {
    const curve_pair<Real> point = curves(Real(-end * expm1(-depth)));
    if (point.gap() >= 0) {
      found.before = point;
    }
    if (point.gap() <= 0) {
      found.after = point;
    }
    return point.gap();
  };
  const Real deepest = -log(rounding_of(Real(1)));
  root_bracket<Real> bracket{0, 0, start.gap(), start.gap()};
  while (!found.exists()) {
    if (bracket.right == deepest) {
      const curve_pair<Real> nearest = start.gap() > 0 ? found.before : found.after;
      return {nearest, nearest};
    }
    const Real depth = std::min<Real>(6 * bracket.right + 1, deepest);  // 1, 7, 43: tuned for fewest calls
    bracket = {bracket.right, depth, bracket.at_right, visit(depth)};
  }
  const Real bend = is_smooth ? magnitude(start.gap()) : Real(0);
  close_in(bracket, visit, [&] { return found.is_settled(bend); });
  return found;
}

}  // namespace newsvendor::detail
