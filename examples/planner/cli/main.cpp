// The `newsvendor` program. arguments/ reads the command line and input/ the files; commands/ calls the
// library, by way of solving/ for a whole shop; output/ and report/ show the answer.

#include <csignal>
#include <exception>
#include <new>
#include <stdexcept>
#include <variant>

#include "planner/cli/command_line.hpp"
#include "planner/cli/delivery.hpp"
#include "planner/cli/files.hpp"
#include "planner/commands/commands.hpp"
#include "planner/core/input_error.hpp"
#include "planner/core/request.hpp"

namespace planner {
namespace {

exit_status run(const information& asked) {
  print_result(asked.text);
  return exit_status::answered;
}

exit_status run(const command_line& line) {
  const request asked = interpret(line);
  check_paths(line);
  switch (asked.command) {
    case command::order:
      return run_order(asked);
    case command::frontier:
      return run_frontier(asked);
    case command::backtest:
      return run_backtest(asked);
    case command::inspect:
      return run_inspect(asked);
    case command::plan:
      break;
  }
  return run_plan(asked);
}

exit_status fail(exit_status status, const char* message) {
  print_message("error", message);
  return status;
}

exit_status run_program(int count, const char* const* words) {
  try {
    return std::visit([](const auto& asked) { return run(asked); }, parse_command_line(count, words));
  } catch (const input_error& error) {
    return fail(exit_status::bad_input, error.what());
  } catch (const std::invalid_argument& error) {
    return fail(exit_status::bad_input, error.what());
  } catch (const std::domain_error& error) {
    return fail(exit_status::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_status::failed, "there is not enough memory");
  } catch (const std::exception& error) {
    return fail(exit_status::failed, error.what());
  }
}

}  // namespace
}  // namespace planner

int main(int count, char** words) {
  std::signal(SIGXFSZ,
              SIG_IGN);  // A file that outgrows its quota is then an error that can be cleaned up after.
  return static_cast<int>(planner::run_program(count, words));
}
