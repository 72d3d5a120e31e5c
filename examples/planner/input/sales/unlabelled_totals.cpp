#include "planner/input/sales/unlabelled_totals.hpp"

#include <fmt/format.h>

#include <cmath>

namespace planner::reading {
namespace {

/// How many sales add up to the last row, or 0 if it is not the sum of the others.
std::size_t sales_summed_by_last_row(const growing_matrix& demand) {
  constexpr double rounding = 1e-9;  // Of adding decimals in binary.
  const std::size_t last = demand.rows() - 1;
  std::size_t sales = 0;
  for (std::size_t product = 0; product < demand.columns(); ++product) {
    const double total = demand[last][product];
    double sum = 0;
    for (std::size_t day = 0; day < last && sum <= 2 * total; ++day) {
      if (demand[day][product] > 0) {
        sum += demand[day][product];
        ++sales;
      }
    }
    if (!(std::abs(sum - total) <= rounding * total)) {
      return 0;
    }
  }
  return sales;
}

}  // namespace

void drop_unlabelled_totals(raw_history& history, file_log& log) {
  // A few small figures can add up by chance, as 10, 20 and 30 do.
  constexpr std::size_t least_days_to_suspect = 3;
  constexpr std::size_t least_days_to_be_sure = 5;
  constexpr std::size_t least_sales_to_be_sure = 8;
  if (history.lines.empty() || history.demand.rows() <= least_days_to_suspect) {
    return;
  }
  const std::size_t sales = sales_summed_by_last_row(history.demand);
  if (sales >= least_sales_to_be_sure && history.demand.rows() > least_days_to_be_sure) {
    log.note(fmt::format("left out line {} as a totals row, since it is the sum of the rows above",
                         history.lines.back()));
    row_order kept = history.every_row();
    kept.pop_back();
    history.reorder(kept);
  } else if (sales >= least_days_to_suspect) {
    log.note(
        fmt::format("read line {} as a day, though it is the sum of the rows above; if it is a totals "
                    "row, remove it",
                    history.lines.back()));
  }
}

}  // namespace planner::reading
