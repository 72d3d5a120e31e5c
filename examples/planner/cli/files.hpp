#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace planner {

/// A path and the flag that gave it. An empty path stands for a flag that was not given.
struct named_path {
  std::string flag{};
  std::string path{};
};

struct output_file {
  std::string path{};
  std::string content{};
};

/// Throws `input_error` unless each output can be written, and is neither an input nor another output under
/// any name. Call it before the work, so that a slip of the hand costs no waiting.
void check_outputs(const std::vector<named_path>& outputs, const std::vector<named_path>& inputs);

/// Whether a file is there that is not empty, and holds something else.
bool would_lose_content(const output_file& file);

/// Writes each file beside its place, and moves them all into place only once all are whole. A link is
/// followed, and a file that is replaced keeps its permissions. A signal to end waits until then. Throws
/// `std::system_error`.
void write_files(const std::vector<output_file>& files);

/// Writes to standard output. Throws `std::system_error` if that fails, as on a full disk.
void print_result(std::string_view text);

/// Writes "kind: message" to standard error, as one `printable` line.
void print_message(std::string_view kind, std::string_view message);

}  // namespace planner
