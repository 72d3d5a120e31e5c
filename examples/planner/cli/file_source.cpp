#include "planner/cli/file_source.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "planner/core/input_error.hpp"
#include "planner/core/wording.hpp"

namespace planner {
namespace {

void close_unless_stdin(std::FILE* file) {
  if (file != stdin) {
    std::fclose(file);
  }
}

std::string name_of_path(const std::string& path) { return path == "-" ? "standard input" : path; }

/// The bytes can be read again from the start, since a pipe is copied to a nameless temporary file as it
/// passes.
class file_bytes : public byte_source {
 public:
  explicit file_bytes(const std::string& path)
      : name_(printable(name_of_path(path))),
        file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close_unless_stdin) {
    if (!file_) {
      throw system_fault("cannot open the file");
    }
    std::error_code ignored;
    if (path != "-" && std::filesystem::is_directory(path, ignored)) {
      throw input_error(name_ + ": found a folder, but expected a CSV file or a workbook");
    }
    if (path != "-" && std::filesystem::is_regular_file(path, ignored)) {
      size_ = std::filesystem::file_size(path, ignored);
    }
    start_ = std::ftell(file_.get());
    if (start_ < 0) {
      copy_.reset(std::tmpfile());
    }
  }

  bool append_to(std::string& bytes) override {
    constexpr std::size_t largest_piece = std::size_t{128} * 1024;  // It stays in the processor's cache.
    const auto piece_size =
        static_cast<std::size_t>(size_ > 0 && size_ < largest_piece ? size_ + 1 : largest_piece);
    const std::size_t held = bytes.size();
    bytes.resize(held + piece_size);
    const std::size_t count = std::fread(bytes.data() + held, 1, piece_size, file_.get());
    if (std::ferror(file_.get()) != 0) {
      throw system_fault("cannot read the file");
    }
    bytes.resize(held + count);
    if (copy_ && std::fwrite(bytes.data() + held, 1, count, copy_.get()) != count) {
      copy_.reset();
    }
    return count == piece_size;
  }

  void rewind() override {
    if (copy_) {
      file_ = std::move(copy_);
      start_ = 0;
    }
    if (start_ < 0 || std::fseek(file_.get(), start_, SEEK_SET) != 0) {
      throw input_error(name_ + ": must be read twice, but there is no room for a copy; give it as a file");
    }
  }

  [[nodiscard]] std::uintmax_t size() const override { return size_; }

 private:
  using file_handle = std::unique_ptr<std::FILE, void (*)(std::FILE*)>;

  [[nodiscard]] input_error system_fault(std::string_view what) const {
    return input_error(fmt::format("{}: {}: {}", name_, what, std::generic_category().message(errno)));
  }

  std::string name_;
  file_handle file_;
  file_handle copy_{nullptr, close_unless_stdin};  ///< Null if the file can seek, or if there is no room.
  long start_ = -1;                                ///< Negative if the file cannot seek.
  std::uintmax_t size_ = 0;
};

}  // namespace

source file_at(const std::string& path) {
  if (path.empty()) {
    return {};
  }
  std::error_code unreadable;
  return {.name = name_of_path(path),
          .open = [path] { return std::make_unique<file_bytes>(path); },
          .can_reopen = path != "-" && std::filesystem::is_regular_file(path, unreadable)};
}

}  // namespace planner
