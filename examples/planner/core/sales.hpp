#pragma once

#include <Eigen/Core>
#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/core/read_options.hpp"

// What files of past sales hold, once they are read.

namespace planner {

using day_matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using day_flags = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// What a demand file holds: at least one day, oldest first where there are dates.
struct sales_history {
  /// A row for each day and a column for each product; finite and at least 0. Under `keeps_gaps` a cell is
  /// NaN where it is empty or comes before the product's first row, and rows after `last_date` hold only
  /// features.
  day_matrix demand{};
  /// Empty, or one for each day, ascending. Where dates matter it is never empty, and none is repeated.
  std::vector<std::chrono::sys_days> dates{};
  Eigen::VectorXd weights{};  ///< Empty, or one for each day; at least 0, and not all 0.
  /// A row for each day and a column for each feature requested; under `keeps_gaps`, no column.
  day_matrix features{};
  /// The last date with any demand, also if an empty cell has left that day out.
  std::optional<std::chrono::sys_days> last_date{};
  /// The features of the days that lack only demand, as the day to plan for does.
  std::map<std::chrono::sys_days, std::vector<double>> features_of_days_left_out{};
  /// What was left out or assumed, each a sentence that opens with the file's name. They cover empty cells,
  /// also where a product's history opens with them; runs of zeros are for the caller to find.
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};  ///< What may well make the plan wrong, each with its remedy.
  /// Under `keeps_gaps`, a matrix for each feature requested, with a row for each day. It has one column if
  /// all products share the feature, and otherwise one for each. NaN is unknown.
  std::vector<day_matrix> features_by_product{};
  day_flags sold_out{};    ///< Empty, or shaped as `demand`: where sales are only a lower bound on demand.
  day_matrix delivered{};  ///< Empty, or shaped as `demand`: what there was to sell. NaN is unknown.
  std::vector<std::string> names{};  ///< Of the columns of `demand`.
};

/// How one file was understood. A stream of joined files gives one for each header.
struct file_survey {
  std::string name{};    ///< As messages give it.
  std::string layout{};  ///< Such as "a row for each sale".
  std::vector<column_choice> columns{};
  std::vector<std::string> evidence{};  ///< A sentence on each column that has a role or holds numbers.
};

struct product_survey {
  std::string name{};             ///< As the till spells it, or SHOP/PRODUCT.
  double total = 0;               ///< Units sold, net of refunds.
  std::optional<double> price{};  ///< The present price of one unit, if the files have prices.
  std::string shop{};             ///< Set where `name` is SHOP/PRODUCT.
};

/// What `inspect` reports.
struct sales_survey {
  std::vector<file_survey> files{};
  std::vector<product_survey> products{};  ///< In the order of the history's columns.
  /// Its notes say what was left out and why. An empty cell is NaN, and costs no day.
  sales_history history{};
  // How the first file is written, and so how the user's spreadsheet expects a CSV file.
  char separator = ',';
  decimal_mark decimal = decimal_mark::point;
};

}  // namespace planner
