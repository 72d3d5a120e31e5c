#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/detail/compensated_sum.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor::detail {

/// Names an element only when it throws, as "values[3]".
template <real_number Real>
void require_non_negative_at(std::string_view list, std::size_t index, const Real& value) {
  if (!(value >= 0 && is_finite(value))) {
    require_non_negative(std::string(list) + "[" + number_text(index) + "]", value);
  }
}

/// Demand whose quantile function joins given points by straight lines. Two points at one value make an
/// atom, and two at one probability a gap, so this covers samples and tables as well as forecasts. Every
/// query is a binary search.
template <real_number Real>
class polyline_law {
 public:
  using value_type = Real;

  struct knot {
    Real value;
    probability<Real> level;
    mismatch<Real> expected{};
  };

  /// The knots rise in value and in level, from level 0 to level 1.
  polyline_law(std::vector<knot> knots, bool has_gaps) : knots_(std::move(knots)), has_gaps_(has_gaps) {
    compensated_sum<Real> leftovers;
    compensated_sum<Real> shortage;
    for (std::size_t up = 1, down = knots_.size() - 2; up < knots_.size(); ++up, --down) {
      knots_[up].expected.leftovers = (leftovers += area_under(knots_[up - 1], knots_[up])).value();
      knots_[down].expected.shortage = (shortage += area_over(knots_[down], knots_[down + 1])).value();
    }
  }

  [[nodiscard]] Real value_at(const probability<Real>& p) const {
    const auto [left, right] = segment_reaching(p);
    if (left.value == right.value) {
      return left.value;
    }
    const Real share =
        std::clamp<Real>(mass_between(left.level, p) / mass_between(left.level, right.level), 0, 1);
    return share == 1 ? right.value : Real(left.value + share * (right.value - left.value));
  }

  [[nodiscard]] Real slope_at(const probability<Real>& p) const {
    const auto [left, right] = segment_reaching(p);
    const Real rise = right.value - left.value;
    return rise == 0 ? rise : Real(rise / mass_between(left.level, right.level));
  }

  [[nodiscard]] probability<Real> at_most(const Real& x) const { return level_before(first_above(x), x); }

  [[nodiscard]] probability<Real> less_than(const Real& x) const {
    return level_before(count_while([&](const knot& each) { return each.value < x; }), x);
  }

  [[nodiscard]] Real leftovers(const Real& x) const {
    const std::size_t next = first_above(x);
    if (next == 0) {
      return 0;
    }
    return knots_[next - 1].expected.leftovers + area_under(knots_[next - 1], {x, level_before(next, x)});
  }

  [[nodiscard]] Real shortage(const Real& x) const {
    const std::size_t next = first_above(x);
    if (next == knots_.size()) {
      return 0;
    }
    return knots_[next].expected.shortage + area_over({x, level_before(next, x)}, knots_[next]);
  }

  [[nodiscard]] bool is_continuous() const { return false; }

 private:
  static Real area_under(const knot& left, const knot& right) {
    return (right.value - left.value) * (left.level.below + right.level.below) / 2;
  }
  static Real area_over(const knot& left, const knot& right) {
    return (right.value - left.value) * (left.level.above + right.level.above) / 2;
  }

  template <class Predicate>
  [[nodiscard]] std::size_t count_while(const Predicate& holds) const {
    return static_cast<std::size_t>(std::partition_point(knots_.begin(), knots_.end(), holds) -
                                    knots_.begin());
  }

  [[nodiscard]] std::size_t first_above(const Real& x) const {
    return count_while([&](const knot& each) { return each.value <= x; });
  }

  [[nodiscard]] std::pair<const knot&, const knot&> segment_reaching(const probability<Real>& p) const {
    const probability<Real> goal = has_gaps_ ? less_rounding(p) : p;
    const std::size_t short_of = count_while([&](const knot& each) {
      return goal.in_lower_half() ? each.level.below < goal.below : each.level.above > goal.above;
    });
    const std::size_t right = std::clamp<std::size_t>(short_of, 1, knots_.size() - 1);
    return {knots_[right - 1], knots_[right]};
  }

  /// The level at x, which lies on the segment that ends at knot `next`.
  [[nodiscard]] probability<Real> level_before(std::size_t next, const Real& x) const {
    if (next == 0 || next == knots_.size()) {
      return probability<Real>::from_below(next == 0 ? 0 : 1);
    }
    const knot& left = knots_[next - 1];
    const knot& right = knots_[next];
    const Real density = mass_between(left.level, right.level) / (right.value - left.value);
    return {left.level.below + density * (x - left.value), right.level.above + density * (right.value - x)};
  }

  std::vector<knot> knots_;
  bool has_gaps_;
};

/// The law of (value, weight) pairs, of which at least one has a positive weight.
template <real_number Real>
polyline_law<Real> law_of_atoms(std::vector<std::pair<Real, Real>> atoms) {
  std::erase_if(atoms, [](const std::pair<Real, Real>& atom) { return atom.second == 0; });
  std::sort(atoms.begin(), atoms.end());
  std::vector<typename polyline_law<Real>::knot> knots;
  compensated_sum<Real> below;
  for (const auto& [value, weight] : atoms) {
    if (knots.empty() || knots.back().value != value) {
      knots.insert(knots.end(), 2, {value, {below.value(), 0}});
    }
    knots.back().level.below = (below += weight).value();
  }
  require_finite("the sum of the weights", below.value());
  compensated_sum<Real> above;
  auto atom = atoms.rbegin();
  for (auto top = knots.rbegin(); top != knots.rend(); top += 2) {
    top[0].level = {top[0].level.below / below.value(), above.value() / below.value()};
    for (; atom != atoms.rend() && atom->first == top->value; ++atom) {
      above += atom->second;
    }
    top[1].level = {top[1].level.below / below.value(), above.value() / below.value()};
  }
  return {std::move(knots), true};
}

}  // namespace newsvendor::detail
