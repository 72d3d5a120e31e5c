#pragma once

#include <string>

#include "planner/core/read_options.hpp"

namespace planner {

/// The zone of this name in the system's database, or an empty one if it has none. It sets the variable TZ
/// for a moment, so no other thread may use the environment meanwhile.
time_zone load_time_zone(const std::string& name);

}  // namespace planner
