#pragma once

namespace planner {

/// The `newsvendor` command, for the arguments of `main`. It prints, writes files and handles signals, and
/// returns the exit status.
int run_program(int count, const char* const* words);

}  // namespace planner
