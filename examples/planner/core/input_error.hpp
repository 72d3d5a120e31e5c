#pragma once

#include <stdexcept>

namespace planner {

/// A file, a SPEC or a flag's value is wrong. `what()` is the whole message, in valid UTF-8:
///
///     sales.csv, line 7, column 3 ("rye"): found "n/a", but expected a number
class input_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace planner
