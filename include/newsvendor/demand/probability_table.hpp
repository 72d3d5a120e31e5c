#pragma once

//     const nv::probability_table demand({{0, 0.3}, {1, 0.5}, {2, 0.2}});  // {value, probability}

#include <initializer_list>
#include <utility>
#include <vector>

#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/demand/detail/polyline_law.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {

/// Demand that takes each listed value with its probability.
template <real_number Real>
class basic_probability_table
    : public detail::demand_with_law<basic_probability_table<Real>, detail::polyline_law<Real>> {
  using base = detail::demand_with_law<basic_probability_table, detail::polyline_law<Real>>;

 public:
  struct row {
    Real value = 0;
    Real probability = 0;
  };

  /// The rows may come in any order, and those of one value add up. The probabilities must sum to 1.
  explicit basic_probability_table(const std::vector<row>& rows)
      : base(detail::law_of_atoms(atoms_of(rows))) {}
  basic_probability_table(std::initializer_list<row> rows)
      : basic_probability_table(std::vector<row>(rows)) {}

 private:
  static std::vector<std::pair<Real, Real>> atoms_of(const std::vector<row>& rows) {
    // Probabilities typed to six decimals may miss 1 by this much. They are scaled to sum to it.
    const Real typing_slack = Real(1) / 100000;
    std::vector<std::pair<Real, Real>> atoms;
    detail::compensated_sum<Real> sum;
    for (const row& each : rows) {
      detail::require_non_negative("a value of the table", each.value);
      if (!(each.probability >= 0 && each.probability <= 1)) {
        detail::reject("the probability of " + detail::number_text(each.value), each.probability,
                       "must lie in [0, 1]");
      }
      atoms.emplace_back(each.value, each.probability);
      sum += each.probability;
    }
    detail::require(detail::magnitude<Real>(sum.value() - 1) <= typing_slack, "the sum of the probabilities",
                    sum.value(), "must be 1");
    return atoms;
  }
};

using probability_table = basic_probability_table<double>;

}  // namespace newsvendor
