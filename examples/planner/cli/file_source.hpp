#pragma once

#include <string>

#include "planner/core/source.hpp"

namespace planner {

/// The file or pipe at this path, which is opened only when it is read. "-" is standard input, and "" is
/// none.
source file_at(const std::string& path);

}  // namespace planner
