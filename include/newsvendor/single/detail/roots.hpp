#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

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
