#include "planner/input/table/file_source.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

namespace planner::reading {
namespace {

void close_unless_stdin(std::FILE* file) {
  if (file != stdin) {
    std::fclose(file);
  }
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

file_source::file_source(const std::string& path, const file_log& log)
    : log_(log),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close_unless_stdin),
      copy_(nullptr, close_unless_stdin) {
  if (!file_) {
    throw log_.error("cannot open the file: " + last_system_error());
  }
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_directory(path, ignored)) {
    throw log_.error("found a folder, but expected a CSV file or a workbook");
  }
  if (path != "-" && std::filesystem::is_regular_file(path, ignored)) {
    size_ = std::filesystem::file_size(path, ignored);
  }
  start_ = std::ftell(file_.get());
  if (start_ < 0) {
    copy_.reset(std::tmpfile());
  }
  has_more_ = read_piece(opening_);
}

bool file_source::append_to(std::string& bytes) {
  if (opening_.empty()) {
    return read_piece(bytes);
  }
  bytes += std::exchange(opening_, {});
  return has_more_;
}

int file_source::seekable_descriptor(std::size_t most_bytes) {
  for (std::size_t copied = 0; copy_ && has_more_; opening_.clear()) {
    has_more_ = read_piece(opening_);
    if ((copied += opening_.size()) > most_bytes) {
      throw log_.error(fmt::format("the workbook is larger than the limit of {} bytes", most_bytes));
    }
  }
  if (start_ < 0 && (!copy_ || std::fflush(copy_.get()) != 0)) {
    throw log_.error("a workbook in a pipe needs room for a temporary file; give its path instead");
  }
  const int descriptor = dup(fileno(start_ < 0 ? copy_.get() : file_.get()));
  if (descriptor < 0 || lseek(descriptor, 0, SEEK_SET) != 0) {
    throw log_.error("cannot read the file: " + last_system_error());
  }
  return descriptor;
}

bool file_source::read_piece(std::string& bytes) {
  constexpr std::size_t largest_piece = std::size_t{128} * 1024;  // Stays in the processor's cache.
  const auto piece_size =
      static_cast<std::size_t>(size_ > 0 && size_ < largest_piece ? size_ + 1 : largest_piece);
  const std::size_t held = bytes.size();
  bytes.resize(held + piece_size);
  const std::size_t count = std::fread(bytes.data() + held, 1, piece_size, file_.get());
  if (std::ferror(file_.get()) != 0) {
    throw log_.error("cannot read the file: " + last_system_error());
  }
  bytes.resize(held + count);
  if (copy_ && std::fwrite(bytes.data() + held, 1, count, copy_.get()) != count) {
    copy_.reset();
  }
  return count == piece_size;
}

void file_source::rewind() {
  if (copy_) {
    file_ = std::move(copy_);
    start_ = 0;
  }
  if (start_ < 0 || std::fseek(file_.get(), start_, SEEK_SET) != 0) {
    throw log_.error("must be read twice to settle its decimal mark, but cannot be; give --decimal");
  }
}

}  // namespace planner::reading
