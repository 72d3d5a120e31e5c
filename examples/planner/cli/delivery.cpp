#include "planner/cli/delivery.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/cli/flag_values.hpp"
#include "planner/cli/flags.hpp"
#include "planner/core/wording.hpp"
#include "planner/output/csv.hpp"

namespace planner {

void check_paths(const command_line& line) {
  const flag_values given(line);
  std::vector<named_path> inputs;
  for (const std::string_view flag : split(input_flags, ' ')) {
    for (const std::string& path : given.texts(flag)) {
      inputs.push_back({std::string(flag), path});
    }
  }
  std::vector<named_path> outputs;
  for (const char* flag : {"--output", "--report", "--write-lp"}) {
    outputs.push_back({flag, given.text(flag)});
  }
  check_outputs(outputs, inputs);
}

void note_guarded_names(const std::vector<std::string>& names, background& about) {
  std::vector<std::string> guarded;
  std::ranges::copy_if(names, std::back_inserter(guarded), needs_apostrophe);
  if (!guarded.empty()) {
    about.notes.push_back(
        fmt::format("{}: an apostrophe goes before {}, so that a spreadsheet keeps the text as it is",
                    about.asked.output, listed_in_quotes(guarded)));
  }
}

void print_remarks(const background& about) {
  for (const std::string& note : about.asked.notes) {
    print_message("note", note);
  }
  for (const std::string& note : about.notes) {
    print_message("note", note);
  }
  for (const std::string& warning : about.warnings) {
    print_message("warning", warning);
  }
}

void note_unwritten_files(const request& asked) {
  for (const std::string& path : {asked.output, asked.report}) {
    if (!path.empty()) {
      print_message("note", path + " was not written; any file of that name is from an earlier run");
    }
  }
}

exit_status report_failure(nv::status status, const std::string& reason, const request& asked) {
  note_unwritten_files(asked);
  if (status == nv::status::infeasible || status == nv::status::unbounded) {
    print_message(nv::to_string(status), reason);
    return exit_status::no_solution;
  }
  print_message("error", reason);
  return status == nv::status::stopped ? exit_status::interrupted : exit_status::failed;
}

}  // namespace planner
