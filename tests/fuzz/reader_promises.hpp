#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>

#include "fuzz/promise.hpp"
#include "input/workbook_bytes.hpp"
#include "planner/input/files/products_file.hpp"
#include "planner/input/forecast_file.hpp"
#include "planner/input/shop.hpp"

namespace fuzz {

template <class Matrix>
bool is_finite_from(double least, const Matrix& cells) {
  return std::ranges::all_of(std::span(cells.data(), static_cast<std::size_t>(cells.size())),
                             [&](double cell) { return std::isfinite(cell) && cell >= least; });
}

inline void check_history(const planner::sales_history& history, Eigen::Index products,
                          const planner::history_request& request) {
  const Eigen::Index days = history.demand.rows();
  promise(days > 0 && history.demand.cols() == products, "there is a day, with a cell for each product");
  promise(is_finite_from(0, history.demand) && is_finite_from(0, history.weights), "no figure is negative");
  promise(history.weights.size() == 0 || history.weights.size() == days,
          "each day has a weight, or none has");
  promise(history.features.rows() == days && history.features.cols() == std::ssize(request.features) &&
              is_finite_from(-HUGE_VAL, history.features),
          "each day has its features");
  promise(std::ssize(history.dates) == days || (history.dates.empty() && !request.dates_matter),
          "each day has a date, where dates matter");
  promise(std::ranges::is_sorted(history.dates), "days are in order");
  promise(!request.dates_matter || std::ranges::adjacent_find(history.dates) == history.dates.end(),
          "no date is repeated, where dates matter");
  std::ranges::for_each(history.notes, check_message);
}

inline void check_forecast(const planner::given_forecast& given, std::size_t products) {
  promise(given.marginals.empty() ? given.paths.rows() > 0 && std::cmp_equal(given.paths.cols(), products)
                                  : given.marginals.size() == products,
          "each product has a forecast");
  promise(is_finite_from(0, given.paths), "no sample is negative");
  for (const planner::demand_spec& marginal : given.marginals) {
    promise(quantile(std::get<newsvendor::any_demand>(marginal.demand), 0.01) >= 0,
            "no quantile is negative");
  }
  std::ranges::for_each(given.notes, check_message);
}

/// Reads the bytes as each kind of file, and throws if a result or a refusal is not as the headers promise.
inline bool is_accepted_as_a_file(std::string_view bytes) {
  namespace reading = planner::reading;
  const input_test::scratch_file file(bytes);
  const std::vector<std::string> names{"rye", "crème"};
  const planner::history_request demanding{.dates_matter = true, .features = {"rain"}};
  const planner::read_options flags{
      .decimal = planner::decimal_mark::comma, .separator = ':', .encoding = "utf-16le"};
  reading::file_log log(file.path());

  bool is_accepted = succeeds([&] { check_history(planner::read_history(file.source(), names), 2, {}); });
  is_accepted |= succeeds([&] { check_history(planner::read_one_history(file.source(), ""), 1, {}); });
  is_accepted |= succeeds([&] {
    const planner::read_options clock{.day_starts = std::chrono::hours(5),
                                      .zone = {{std::chrono::sys_seconds::min(), std::chrono::hours(10)}}};
    const planner::sales_survey survey =
        planner::survey_sales(file.source(), {}, bytes.size() % 2 == 0 ? clock : planner::read_options());
    promise(survey.history.demand.cols() == std::ssize(survey.products), "each product has a column");
    std::ranges::for_each(survey.history.warnings, check_message);
    std::ranges::for_each(survey.files.front().evidence, check_message);
  });
  is_accepted |= succeeds([&] {
    check_history(planner::read_one_history(file.source(), "rye", demanding, flags), 1, demanding);
  });
  is_accepted |= succeeds([&] {
    newsvendor::validate(
        newsvendor::assortment{.products = reading::read_products(file.source(), {}, log).products});
  });
  is_accepted |= succeeds([&] {
    static const input_test::scratch_file products(
        "product,price,cost,kind,oven\nrye,2,1,bread,3\ncrème,2,1,,\n");
    newsvendor::validate(
        planner::read_shop({.products = products.source(), .limits = file.source()}).assortment);
  });
  is_accepted |= succeeds([&] {
    static const input_test::scratch_file products("product,price,cost,supplier\nrye,2,1,\n");
    newsvendor::validate(
        planner::read_shop({.products = products.source(), .suppliers = file.source()}).assortment);
  });
  is_accepted |= succeeds([&] {
    std::vector<std::string> notes;
    promise(is_finite_from(0, planner::read_orders(file.source(), names, {}, notes)), "no order is negative");
  });
  if (planner::is_forecast_file(file.source())) {
    is_accepted |=
        succeeds([&] { check_forecast(planner::read_forecast(file.source(), names), names.size()); });
    is_accepted |=
        succeeds([&] { check_forecast(planner::read_forecast(file.source(), {}, {.cover_days = 2}), 1); });
  }
  std::ranges::for_each(log.notes(), check_message);
  return is_accepted;
}

/// The same for the XML of a workbook, which damage to the archive's bytes never gets past the checksums to.
/// The text is a sheet's rows, or else the part whose root it opens with.
inline bool is_accepted_in_a_workbook(std::string_view xml) {
  input_test::workbook_parts parts = input_test::parts_with(
      R"(<row><c t="s"><v>0</v></c></row><row><c s="2"><v>1</v></c></row><row><c><v>1</v></c></row>)");
  const auto same_root = std::ranges::find_if(
      parts, [&](const auto& part) { return xml.starts_with(part.second.substr(0, 4)); });
  if (same_root != parts.end()) {
    same_root->second = xml;
  } else {
    parts = input_test::parts_with(std::string(xml));
  }
  return is_accepted_as_a_file(input_test::zipped(parts));
}

}  // namespace fuzz
