#include "planner/cli/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <csignal>
#include <filesystem>
#include <new>
#include <stdexcept>
#include <variant>

#include "planner/cli/files.hpp"
#include "planner/cli/flags.hpp"
#include "planner/cli/long_work.hpp"
#include "planner/commands/commands.hpp"
#include "planner/core/sentences.hpp"
#include "planner/core/unicode.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/output/output.hpp"

namespace planner {
namespace {

enum class exit_status {
  answered = 0,
  failed = 1,  ///< Neither the input nor the model is at fault: a full disk, or no plan within the time.
  bad_input = 2,
  no_solution = 3,
  interrupted = 130,  ///< By Ctrl-C before any plan was found; what a shell reports for that signal.
};

/// Where an answer goes. A path is empty if its flag was not given.
struct destinations {
  bool json = false;
  std::string output{};
  std::string report{};
  std::string lp{};
};

template <class Answer>
concept command_answer = requires(const Answer& answer) {
  { answer.about } -> std::convertible_to<background>;
  as_json(answer);
};

std::string extension_of(const std::string& path) {
  return folded(std::filesystem::path(path).extension().string());
}

bool is_workbook(const std::string& path) { return extension_of(path) == ".xlsx"; }

output_file sheet_file(const sheet& cells, const std::string& path) {
  return {path, is_workbook(path) ? as_workbook(cells) : as_csv(cells)};
}

/// Throws `input_error` unless each output can be written, and is no input.
void check_paths(const flag_values& given, const destinations& to) {
  // A spreadsheet would refuse or mangle CSV under the name of another format.
  given.require(
      !has_word(".xls .xlsb .xlsm .xlt .xltm .xltx .ods .fods .ots .numbers", extension_of(to.output)),
      "--output", "a format that is written: end the name in .xlsx or .csv");
  std::vector<named_path> inputs;
  for (const std::string_view flag : split(input_flags, ' ')) {
    for (const std::string& path : given.texts(flag)) {
      inputs.push_back({std::string(flag), path});
    }
  }
  check_outputs({{"--output", to.output}, {"--report", to.report}, {"--write-lp", to.lp}}, inputs);
}

/// Runs a command with a line of progress. Until its files are read, Ctrl-C simply ends the program.
template <command_answer Answer>
Answer watched(Answer (*answer_to)(const request&, const work_hooks&), const request& asked) {
  std::optional<long_work> work;
  const auto show = [&](const std::string& activity) { (work ? *work : work.emplace()).show(activity); };
  return answer_to(asked, {.on_progress = show, .should_stop = long_work::interrupted});
}

/// Adds a note, at this place among the others, on the names that get an apostrophe in the file of --output.
void note_guarded_names(const std::vector<std::string>& names, const std::string& path, std::size_t place,
                        background& about) {
  std::vector<std::string> guarded;
  std::ranges::copy_if(names, std::back_inserter(guarded), reading::needs_apostrophe);
  if (!path.empty() && !is_workbook(path) && !guarded.empty()) {
    about.notes.insert(
        about.notes.begin() + static_cast<std::ptrdiff_t>(place),
        fmt::format("{}: an apostrophe goes before {}, so that a spreadsheet keeps the text as it is", path,
                    listed_in_quotes(guarded)));
  }
}

void note_guarded_names(shop_answer& answer, const std::string& path) {
  note_guarded_names(answer.shop.names, path, answer.notes_on_files, answer.about);
}

void note_unwritten_files(const destinations& to) {
  for (const std::string& path : {to.output, to.report}) {
    if (!path.empty()) {
      print_message("note", path + " was not written; any file of that name is from an earlier run");
    }
  }
}

/// Writes the files, and then prints the answer or why there is none. The notes and warnings come last, so
/// that a long answer does not scroll them away.
template <command_answer Answer>
exit_status deliver(const Answer& answer, bool has_result, const destinations& to,
                    const std::vector<output_file>& files = {}) {
  write_files(files);
  if (to.json || has_result) {
    print_result(to.json ? as_json(answer) : as_text(answer));
  }
  const background& about = answer.about;
  for (const auto* remarks : {&about.asked.notes, &about.notes, &about.warnings}) {
    for (const std::string& remark : *remarks) {
      print_message(remarks == &about.warnings ? "warning" : "note", remark);
    }
  }
  if constexpr (requires { answer.status; }) {
    if (!has_result) {
      note_unwritten_files(to);
      const bool has_none = answer.status == nv::status::infeasible || answer.status == nv::status::unbounded;
      print_message(has_none ? nv::to_string(answer.status) : "error", failure_sentence(answer));
      const bool was_stopped = answer.status == nv::status::stopped;
      return has_none ? exit_status::no_solution
                      : (was_stopped ? exit_status::interrupted : exit_status::failed);
    }
  }
  return exit_status::answered;
}

/// The files of --output and --report, for an answer that has a result. The page may show another answer.
template <command_answer Answer, command_answer Shown>
std::vector<output_file> files_for(const Answer& answer, const Shown* shown, const destinations& to) {
  std::vector<output_file> files;
  if (!to.output.empty()) {
    files.push_back(sheet_file(as_sheet(answer), to.output));
  }
  if (!to.report.empty() && shown != nullptr) {
    files.push_back({to.report, as_html(*shown)});
  }
  return files;
}

/// The products file is filled in by hand, so running the first step again must not undo the second. An edit
/// cannot be told from a change in the sales, so only the very same content is replaced.
void refuse_to_replace_edits(const output_file& file) {
  if (would_lose_content(file)) {
    throw input_error(
        fmt::format("{} exists and may have been edited, so it is left as it is; give --output "
                    "another name, leave --output out, or delete the file",
                    file.path));
  }
}

exit_status run_inspect(const request& asked, const destinations& to) {
  inspect_answer answer = answer_inspect(asked);
  std::vector<std::string>& notes = answer.about.notes;
  if (!to.json) {
    notes.clear();  // The text has them in its body.
  }
  if (to.output.empty()) {
    return deliver(answer, true, to);
  }
  const output_file file = sheet_file(as_sheet(answer), to.output);
  refuse_to_replace_edits(file);
  std::vector<std::string> names;
  std::ranges::transform(answer.survey.products, std::back_inserter(names), name_within_shop);
  note_guarded_names(names, to.output, notes.size(), answer.about);
  const bool priced = std::ranges::all_of(answer.survey.products,
                                          [](const product_survey& item) { return item.price.has_value(); });
  notes.push_back(fmt::format("{}: fill in each cost{}, and delete the rows of what you do not order",
                              to.output, priced ? "" : " and each missing price"));
  return deliver(answer, true, to, {file});
}

exit_status run_order(const request& asked, const destinations& to) {
  const order_answer answer = answer_order(asked);
  return deliver(answer, answer.given || answer.best, to);
}

exit_status run_plan(const request& asked, const destinations& to) {
  plan_answer answer = watched(answer_plan, asked);
  note_guarded_names(answer, to.output);
  std::vector<output_file> files;
  if (answer.chosen) {
    files = files_for(answer, &answer, to);
  } else if (answer.own) {
    note_unwritten_files(to);
  }
  if (asked.wants_lp) {
    files.insert(files.begin(), {to.lp, std::move(answer.lp)});
  }
  return deliver(answer, answer.chosen || answer.own, to, files);
}

exit_status run_frontier(const request& asked, const destinations& to) {
  frontier_answer answer = watched(answer_frontier, asked);
  note_guarded_names(answer, to.output);
  if (answer.points.empty()) {
    return deliver(answer, false, to);
  }
  if (answer.reported) {
    note_guarded_names(*answer.reported, to.output);
  } else if (asked.wants_report) {
    answer.about.warnings.push_back(to.report +
                                    " was not written, as the search ended before its plan was found.");
  }
  return deliver(answer, true, to, files_for(answer, answer.reported ? &*answer.reported : nullptr, to));
}

exit_status run_backtest(const request& asked, const destinations& to) {
  const backtest_answer answer = watched(answer_backtest, asked);
  return answer.day_names.empty() ? deliver(answer, false, to)
                                  : deliver(answer, true, to, files_for(answer, &answer, to));
}

exit_status run(const information& asked) {
  print_result(asked.text);
  return exit_status::answered;
}

exit_status run(const command_line& line) {
  const request asked = interpret(line);
  const flag_values given(line);
  const destinations to{.json = given.has("--json"),
                        .output = given.text("--output"),
                        .report = given.text("--report"),
                        .lp = given.text("--write-lp")};
  check_paths(given, to);
  // In the order of `command`.
  constexpr std::array runners{run_order, run_plan, run_frontier, run_backtest, run_inspect};
  return runners[static_cast<std::size_t>(asked.command)](asked, to);
}

int fail(exit_status status, const char* message) {
  print_message("error", message);
  return static_cast<int>(status);
}

}  // namespace

int run_program(int count, const char* const* words) {
  // A file that outgrows its quota is then an error that can be cleaned up after.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(
        std::visit([](const auto& asked) { return run(asked); }, parse_command_line(count, words)));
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

}  // namespace planner
