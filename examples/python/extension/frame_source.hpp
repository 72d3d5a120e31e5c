#pragma once

#include <pybind11/pybind11.h>

#include "planner/core/source.hpp"

namespace binding {

/// From a path as bytes, from the package's `Cells`, or from None. It must be made and destroyed with the GIL
/// held, and may be read without.
planner::source source_of(const pybind11::handle& table);

planner::source_list sources_of(const pybind11::handle& tables);

}  // namespace binding
