#pragma once

// The library's arguments, read from the attributes of the package's Python objects. No C++ state outlives a
// call, so those objects can be pickled.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

#include <newsvendor/model/frontier_options.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/solve_options.hpp>

#include "arrays.hpp"

namespace binding {

std::optional<double> optional_number_in(const py::handle& owner, const char* name);
int count_of(const py::handle& value, const char* name);

/// From a dict by the names of the members.
nv::product product_of(const py::dict& fields);
nv::any_objective objective_of(const py::handle& objective);
nv::frontier_options frontier_options_of(const py::handle& objective, int points);
nv::assortment assortment_of(const py::handle& shop);
nv::solve_options options_of(const py::handle& search);

void bind_model(py::module_& core);
void bind_demand(py::module_& core);
void bind_one_product(py::module_& core);
void bind_shops(py::module_& core);
void bind_history(py::module_& core);

}  // namespace binding
