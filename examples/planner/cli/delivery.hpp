#pragma once

#include <string>
#include <vector>

#include "planner/cli/command_line.hpp"
#include "planner/cli/files.hpp"
#include "planner/commands/commands.hpp"
#include "planner/core/answers.hpp"
#include "planner/output/json/json.hpp"
#include "planner/output/parts/failure.hpp"
#include "planner/output/text.hpp"

namespace planner {

/// Throws `input_error` unless each output can be written, and is no input.
void check_paths(const command_line& line);

/// Says which of the names will get an apostrophe in the file of --output.
void note_guarded_names(const std::vector<std::string>& names, background& about);

/// Prints the notes and the warnings. They follow the answer, so that a long one does not scroll them away.
void print_remarks(const background& about);

/// Says that the files which need a plan were not written.
void note_unwritten_files(const request& asked);

/// Says why there is no answer.
exit_status report_failure(nv::status status, const std::string& reason, const request& asked);

/// Writes the files, and then prints the answer or why there is none.
template <class Answer>
exit_status deliver(const Answer& answer, bool has_result, const std::vector<output_file>& files = {}) {
  const request& asked = answer.about.asked;
  write_files(files);
  if (asked.json) {
    print_result(as_json(answer));
  } else if (has_result) {
    print_result(as_text(answer));
  }
  print_remarks(answer.about);
  return has_result ? exit_status::answered : report_failure(answer.status, failure_sentence(answer), asked);
}

}  // namespace planner
