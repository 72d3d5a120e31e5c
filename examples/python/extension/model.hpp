#pragma once

// The library's arguments, read from the attributes of the package's Python objects. No C++ state outlives a
// call, so those objects can be pickled.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <optional>
#include <vector>

#include <newsvendor/model/frontier_options.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/solve_options.hpp>

#include "arrays.hpp"
#include "planner/core/answers.hpp"

namespace binding {

std::optional<double> optional_number_in(const py::handle& owner, const char* name);
int count_of(const py::handle& value, const char* name);

/// From a dict by the names of the members.
nv::product product_of(const py::dict& fields);
nv::any_objective objective_of(const py::handle& objective);
nv::frontier_options frontier_options_of(const py::handle& objective, int points);
nv::assortment assortment_of(const py::handle& shop);
/// The attributes that `assortment_of` reads.
py::dict shop_fields(const nv::assortment& shop);
nv::solve_options options_of(const py::handle& search);
/// What the explanations read of a plan.
nv::plan plan_of(const py::handle& best);
/// What a report shows of a forecast, which is made anew from a `Demand` and a `Request`.
planner::forecast_used shown_forecast(const py::handle& history, const py::handle& request);

// A date is its number of days since 1970.
std::optional<std::chrono::sys_days> date_of(const std::optional<int>& day);
std::vector<std::chrono::sys_days> dates_of(const py::handle& days);
std::vector<long long> numbers_of(const std::vector<std::chrono::sys_days>& dates);

void bind_model(py::module_& core);
void bind_demand(py::module_& core);
void bind_one_product(py::module_& core);
void bind_shops(py::module_& core);
void bind_history(py::module_& core);
void bind_reading(py::module_& core);
void bind_arrow(py::module_& core);
void bind_program(py::module_& core);

}  // namespace binding
