// The planner's readers. Each gives a dict, which also holds its notes and its warnings.

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frame_source.hpp"
#include "interruption.hpp"
#include "model.hpp"
#include "planner/cli/option_values.hpp"
#include "planner/commands/demand/demand.hpp"
#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/forecast_file.hpp"
#include "planner/input/read_table.hpp"
#include "planner/input/shop.hpp"

namespace binding {
namespace {

using text_list = std::vector<std::string>;
using flag_list = std::vector<std::pair<std::string, std::string>>;

/// Loading a time zone changes the environment for a moment, so this is called with the GIL held.
planner::read_options read_options_of(const flag_list& flags) {
  planner::read_options options;
  for (const auto& [flag, value] : flags) {
    planner::set_read_option(options, flag, value);
  }
  return options;
}

/// For a call that takes the products' names from this table.
planner::read_options naming_options_of(const flag_list& flags, const py::handle& table) {
  planner::read_options options = read_options_of(flags);
  options.keeps_case = !py::isinstance<py::bytes>(table);
  return options;
}

planner::history_request history_request_of(const py::dict& wanted) {
  return {.dates_matter = py::bool_(wanted["dated"]),
          .order_matters = py::bool_(wanted["ordered"]),
          .features = wanted["features"].cast<text_list>(),
          .keeps_gaps = py::bool_(wanted["keeps_gaps"]),
          .sold_out = sources_of(wanted["sold_out"]),
          .in_stock = sources_of(wanted["in_stock"]),
          .delivered = sources_of(wanted["delivered"])};
}

py::dict remark_fields(const text_list& notes, const text_list& warnings) {
  py::dict fields;
  fields["notes"] = notes;
  fields["warnings"] = warnings;
  return fields;
}

/// NumPy takes over the matrix's memory. An empty one is None.
py::object taken_days(planner::day_matrix days) {
  if (days.size() == 0) {
    return py::none();
  }
  return py::module_::import("numpy").attr("asarray")(py::cast(std::move(days)));
}

py::dict history_fields(planner::sales_history history, bool is_held = false) {
  planner::background about;
  about.warnings = std::move(history.warnings);
  if (history.demand.size() > 0) {
    const py::gil_scoped_release released;
    const nv::scenarios days(history.demand);
    planner::warn_of_outlying_sales(days, history, about);
    if (!is_held) {  // A till's export has the stray sales of closed days, which a prepared frame has not.
      planner::warn_of_nearly_closed_days(days, history, about);
    }
  }
  py::dict fields = remark_fields(history.notes, about.warnings);
  fields["values"] = taken_days(std::move(history.demand));
  fields["days"] = numbers_of(history.dates);
  fields["weights"] = history.weights.size() > 0 ? numpy_vector(history.weights) : py::none();
  fields["sold_out"] = taken_days(history.sold_out.cast<double>());
  fields["delivered"] = taken_days(std::move(history.delivered));
  py::list features;
  for (planner::day_matrix& feature : history.features_by_product) {
    features.append(taken_days(std::move(feature)));
  }
  fields["features"] = features;
  return fields;
}

py::dict read_shop_tables(const py::dict& tables, const py::dict& wanted, const flag_list& flags) {
  const planner::shop_files files{.demand = sources_of(tables["demand"]),
                                  .products = source_of(tables["products"]),
                                  .limits = source_of(tables["limits"]),
                                  .suppliers = source_of(tables["suppliers"])};
  const planner::history_request request = history_request_of(wanted);
  const planner::read_options options = naming_options_of(flags, tables["products"]);
  planner::loaded_shop loaded = without_gil([&] { return planner::read_shop(files, request, options); });
  loaded.history.notes = loaded.notes;
  loaded.history.warnings = loaded.warnings;
  py::dict fields = history_fields(std::move(loaded.history));
  fields["shop"] = shop_fields(loaded.assortment);
  return fields;
}

py::dict read_named_sales(const py::handle& tables, const text_list& products, const py::dict& wanted,
                          const flag_list& flags) {
  const planner::source_list files = sources_of(tables);
  const planner::history_request request = history_request_of(wanted);
  const planner::read_options options = read_options_of(flags);
  return history_fields(
      without_gil([&] { return planner::read_history(files, products, request, options); }));
}

py::dict read_all_sales(const py::list& tables, bool by_shop, const py::dict& wanted,
                        const flag_list& flags) {
  const planner::source_list files = sources_of(tables);
  const planner::history_request request = history_request_of(wanted);
  const planner::read_options options = naming_options_of(flags, tables[0]);
  planner::sales_survey survey =
      without_gil([&] { return planner::survey_sales(files, request, options, by_shop); });
  text_list names;
  text_list shops;
  for (const planner::product_survey& item : survey.products) {
    names.push_back(item.name);
    shops.push_back(item.shop);
  }
  py::dict fields = history_fields(std::move(survey.history));
  fields["names"] = names;
  fields["shops"] = shops;
  py::dict roles;
  for (const auto& [role, heading] : survey.files.front().columns) {
    roles[py::str(heading)] = role;
  }
  fields["roles"] = roles;
  return fields;
}

/// For the package's `Demand`, whose numbers need only the reader's last stage.
py::dict read_held_sales(const py::handle& sales, const std::string& name, const py::dict& wanted,
                         const flag_list& flags) {
  planner::sales_history held{.demand = borrowed_array(sales.attr("values")).matrix(),
                              .dates = dates_of(sales.attr("day_numbers")),
                              .weights = copied_vector(sales.attr("weights")),
                              .features = copied_matrix(sales.attr("features"))};
  const auto products = sales.attr("names").cast<text_list>();
  const planner::history_request request = history_request_of(wanted);
  const planner::read_options options = read_options_of(flags);
  return history_fields(
      without_gil([&] { return planner::history_of(name, std::move(held), products, request, options); }),
      true);
}

py::dict read_given_forecast(const py::handle& table, std::optional<int> day, int cover_days,
                             std::optional<double> interval_width, const flag_list& flags) {
  const planner::source file = source_of(table);
  const planner::read_options options = read_options_of(flags);
  planner::given_forecast given = without_gil([&] {
    return planner::read_forecast(file, {},
                                  {.for_date = date_of(day),
                                   .cover_days = cover_days,
                                   .interval_width = interval_width,
                                   .every_product = true},
                                  options);
  });
  py::list quantiles;
  for (const auto& points : given.quantiles) {
    py::dict by_level;
    for (const auto& [probability, value] : points) {
      by_level[py::float_(probability)] = value;
    }
    quantiles.append(by_level);
  }
  py::dict fields = remark_fields(given.notes, given.warnings);
  fields["names"] = given.products;
  fields["day"] = given.date ? py::cast(given.date->time_since_epoch().count()) : py::none();
  fields["paths"] = taken_days(std::move(given.paths));
  fields["quantiles"] = quantiles;
  return fields;
}

py::tuple read_own_orders(const py::handle& table, const text_list& products, const flag_list& flags) {
  text_list notes;
  const Eigen::VectorXd orders =
      planner::read_orders(source_of(table), products, read_options_of(flags), notes);
  return py::make_tuple(numpy_vector(orders), notes);
}

/// The roles that the package has to find for itself: for an index without a name, and to cut a chain.
const std::map<std::string, planner::reading::heading_test>& role_tests() {
  using namespace planner::reading;
  static const auto tests = [] {
    std::map<std::string, heading_test> by_role;
    for (const role& each : {forecast_roles::date, roles::product, roles::product_shop, roles::supplier,
                             roles::limit, roles::where, roles::order}) {
      by_role.emplace(each.name, heading_of({each}, no_names()));
    }
    return by_role;
  }();
  return tests;
}

std::optional<std::size_t> find_role(const std::string& role, const text_list& headings) {
  const auto found = std::ranges::find_if(headings, role_tests().at(role));
  return found == headings.end() ? std::nullopt
                                 : std::optional(static_cast<std::size_t>(found - headings.begin()));
}

/// The header and the rows of a file, as text.
std::vector<text_list> read_cells(const py::handle& path, bool only_header, const flag_list& flags) {
  using namespace planner::reading;
  const planner::source file = source_of(path);
  if (only_header && !file.can_reopen) {
    return {{}};
  }
  const auto is_known = [](std::string_view heading) {
    return std::ranges::any_of(role_tests(), [&](const auto& test) { return test.second(heading); });
  };
  planner::read_options options = read_options_of(flags);
  options.sheet_is_optional = true;
  std::vector<text_list> cells;
  file_log log(file.name);
  read_table(file, options, log, is_known, [&](table& rows, number_reader& /*numbers*/) {
    for (cells = {rows.headings()}; !only_header && rows.has_row(); rows.advance()) {
      rows.require_whole_row();
      text_list& row = cells.emplace_back();
      while (row.size() < rows.headings().size()) {
        row.emplace_back(rows[row.size()]);
      }
    }
  });
  return cells;
}

}  // namespace

void bind_reading(py::module_& core) {
  py::register_exception<planner::input_error>(core, "InputError", PyExc_ValueError);
  py::class_<planner::day_matrix>(core, "Days", py::buffer_protocol())
      .def_buffer([](planner::day_matrix& days) {
        constexpr py::ssize_t cell = sizeof(double);
        return py::buffer_info(days.data(), {days.rows(), days.cols()}, {cell * days.cols(), cell});
      });
  core.def("read_shop", &read_shop_tables);
  core.def("read_history", &read_named_sales);
  core.def("survey_sales", &read_all_sales);
  core.def("history_of", &read_held_sales);
  core.def("read_forecast", &read_given_forecast);
  core.def("read_orders", &read_own_orders);
  core.def("read_cells", &read_cells);
  core.def("find_role", &find_role);
  core.def("is_forecast", [](const py::handle& table, const flag_list& flags) {
    return planner::is_forecast_file(source_of(table), read_options_of(flags));
  });
}

}  // namespace binding
