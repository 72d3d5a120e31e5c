#include "planner/core/request.hpp"

#include <algorithm>

namespace planner {

double beta_of(const any_objective& objective) {
  return std::visit([](const auto& chosen) { return chosen.beta; }, objective);
}

nv::loss loss_of(const any_objective& objective) {
  return std::visit([](const auto& chosen) { return chosen.loss; }, objective);
}

bool is_classical(const any_objective& objective) {
  const auto* most_profit = std::get_if<nv::max_expected_profit>(&objective);
  return most_profit != nullptr && !most_profit->max_cvar;
}

std::string_view name_of(const any_objective& objective) { return objective_names[objective.index()]; }

std::string_view name_of(nv::loss loss) { return loss_names[static_cast<std::size_t>(loss)]; }

void common_terms::apply_to(nv::product& item) const {
  item.pack_size = whole_units && item.pack_size == 0 ? 1 : item.pack_size;
  item.min_service_level = std::max(item.min_service_level, min_service_level);
  item.min_fill_rate = std::max(item.min_fill_rate, min_fill_rate);
  item.yield = item.yield == 1 ? yield : item.yield;
}

input_error flag_error(const nv::invalid_argument& error) {
  std::string message = error.what();
  std::ranges::replace(message, '_', '-');
  return input_error("--" + message);
}

}  // namespace planner
