#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace planner {

/// The bytes of a table, a piece at a time: those of a file, the text of a workbook's sheet, or that of a
/// frame.
class byte_source {
 public:
  byte_source() = default;
  byte_source(const byte_source&) = delete;
  byte_source& operator=(const byte_source&) = delete;
  virtual ~byte_source() = default;

  /// Appends the next piece. Returns false if it was the last.
  virtual bool append_to(std::string& bytes) = 0;

  /// Starts again, after the last piece.
  virtual void rewind() = 0;

  /// The number of bytes, or 0 if that is not known.
  [[nodiscard]] virtual std::uintmax_t size() const { return 0; }
};

/// An input that a front gives to a command. One that was not given is empty.
struct source {
  std::string name{};                                    ///< What messages call it.
  std::function<std::unique_ptr<byte_source>()> open{};  ///< Throws `input_error`.
  bool can_reopen = true;                                ///< False for a pipe.

  [[nodiscard]] bool empty() const { return !open; }
};

/// The inputs of one flag, of which there can be several.
struct source_list : std::vector<source> {
  using vector::vector;
  // NOLINTNEXTLINE(*-explicit-*): one source is a list of one.
  source_list(source one) : vector(one.empty() ? 0 : 1, one) {}
};

}  // namespace planner
