#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "planner/input/table/byte_source.hpp"

namespace planner::reading {

/// The bytes of a file or a pipe, a piece at a time. They can be read again from the start: a pipe is copied
/// to a nameless temporary file as it passes.
class file_source : public byte_source {
 public:
  /// The path "-" is standard input.
  file_source(const std::string& path, const file_log& log);

  bool append_to(std::string& bytes) override;
  void rewind() override;

  /// The first piece, until `append_to` takes it.
  [[nodiscard]] std::string_view opening() const { return opening_; }

  /// A new descriptor of the whole file, for a reader that seeks. A pipe is first copied, up to `most_bytes`.
  int seekable_descriptor(std::size_t most_bytes);

  /// 0 if unknown.
  [[nodiscard]] std::uintmax_t size() const { return size_; }

 private:
  using file_handle = std::unique_ptr<std::FILE, void (*)(std::FILE*)>;

  bool read_piece(std::string& bytes);

  const file_log& log_;
  file_handle file_;
  file_handle copy_;  ///< Null if the file can seek, or if there is no room for a copy.
  long start_ = -1;   ///< Negative if the file cannot seek.
  std::uintmax_t size_ = 0;
  std::string opening_;
  bool has_more_ = false;
};

}  // namespace planner::reading
