// newsvendor._core, which only the package calls. _core.pyi states its types. pybind11 turns the library's
// exceptions into ValueError, as they derive from std::invalid_argument and std::domain_error.

#include "model.hpp"

PYBIND11_MODULE(_core, core) {
  binding::bind_model(core);
  binding::bind_demand(core);
  binding::bind_one_product(core);
  binding::bind_shops(core);
  binding::bind_history(core);
  binding::bind_reading(core);
  binding::bind_arrow(core);
  binding::bind_program(core);
}
