#include "planner/cli/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <list>
#include <optional>
#include <system_error>

#include "planner/core/input_error.hpp"
#include "planner/core/wording.hpp"

namespace planner {
namespace {

namespace fs = std::filesystem;
using file_facts = std::optional<struct stat>;

file_facts facts_of(const fs::path& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 ? file_facts(facts) : std::nullopt;
}

file_facts facts_of(int descriptor) {
  struct stat facts {};
  return fstat(descriptor, &facts) == 0 ? file_facts(facts) : std::nullopt;
}

/// A terminal, a pipe or /dev/null: it holds nothing to lose, and must not be replaced.
bool is_stream(const file_facts& facts) { return facts && !S_ISREG(facts->st_mode); }

bool same_file(const file_facts& one, const file_facts& other) {
  return one && other && !is_stream(one) && one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/// Where a write to the path lands. Unlike `weakly_canonical`, it follows a link whose target is yet to be.
fs::path destination_of(fs::path path) {
  constexpr int most_links = 40;  // As Linux allows.
  std::error_code ignored;
  path = fs::absolute(path, ignored);
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

bool same_destination(const fs::path& one, const fs::path& other) {
  if (const file_facts existing = facts_of(one)) {
    return same_file(existing, facts_of(other));
  }
  const fs::path first = destination_of(one);
  const fs::path second = destination_of(other);
  std::error_code ignored;
  return first.filename() == second.filename() &&
         fs::equivalent(first.parent_path(), second.parent_path(), ignored);
}

[[noreturn]] void refuse_output(const named_path& output, std::string_view reason) {
  throw input_error(fmt::format("{} {}: {}", output.flag, output.path, reason));
}

void require_writable(const named_path& output) {
  const auto require_access = [&](const fs::path& path, int mode, std::string_view what) {
    if (access(path.c_str(), mode) != 0) {
      refuse_output(output, fmt::format("cannot write {}: {}", what, std::generic_category().message(errno)));
    }
  };
  if (output.path == "-") {
    refuse_output(output, "expected the name of a file; --json writes the answer to standard output");
  }
  const file_facts existing = facts_of(output.path);
  if ((existing && S_ISDIR(existing->st_mode)) || output.path.ends_with('/')) {
    refuse_output(output, "this is a folder, but expected the name of a file");
  }
  if (existing || errno != ENOENT) {
    require_access(output.path, W_OK, "to this file");
  }
  if (!is_stream(existing)) {
    const fs::path folder = destination_of(output.path).parent_path();
    require_access(folder, W_OK | X_OK, "in the folder " + folder.string());
  }
}

void require_not_in_use(const named_path& output, const std::vector<named_path>& inputs) {
  const file_facts existing = facts_of(output.path);
  for (const named_path& input : inputs) {
    if (same_file(existing, input.path == "-" ? facts_of(STDIN_FILENO) : facts_of(input.path))) {
      refuse_output(
          output, fmt::format("this would overwrite the input given as {}; choose another name", input.flag));
    }
  }
  if (same_file(existing, facts_of(STDOUT_FILENO)) || same_file(existing, facts_of(STDERR_FILENO))) {
    refuse_output(output, "the program's own output is redirected to this file; choose another name");
  }
}

[[noreturn]] void fail_to_write(std::string_view name) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("cannot write {}", name));
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) {
      return false;
    }
    text.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  return true;
}

/// Ctrl-C comes first, and then the signals that ask a program to end.
constexpr std::array held_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

// A signal handler may touch lock-free atomics and little else.
std::atomic<bool> is_holding = false;
std::atomic<int> held_signal = 0;

void hold_signal(int signal) {
  held_signal = signal;
  if (!is_holding) {  // On another thread, the handler can run just as the holding ends.
    raise(signal);
  }
}

/// While it lives, no signal ends the program and leaves a draft behind. Ctrl-C is ignored, since the work is
/// all but done, and the others take effect afterwards. A mask would hold them for one thread only.
class signal_hold {
 public:
  signal_hold() {
    is_holding = true;
    for (std::size_t index = 0; const int signal : held_signals) {
      struct sigaction handling {};
      handling.sa_handler = signal == SIGINT ? SIG_IGN : hold_signal;
      handling.sa_flags = SA_RESTART;
      sigaction(signal, nullptr, &earlier_[index]);
      if (earlier_[index++].sa_handler != SIG_IGN) {  // Under nohup, a hangup must not displace a SIGTERM.
        sigaction(signal, &handling, nullptr);
      }
    }
  }

  signal_hold(const signal_hold&) = delete;
  signal_hold& operator=(const signal_hold&) = delete;

  ~signal_hold() {
    for (std::size_t index = 0; const int signal : held_signals) {
      sigaction(signal, &earlier_[index++], nullptr);
    }
    is_holding = false;
    if (const int signal = held_signal.exchange(0); signal != 0) {
      raise(signal);
    }
  }

 private:
  std::array<struct sigaction, held_signals.size()> earlier_{};
};

void write_stream(const output_file& file) {
  const int descriptor = open(file.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0 || !write_all(descriptor, file.content) || close(descriptor) != 0) {
    fail_to_write(file.path);
  }
}

/// A file on its way to its place. Unless it arrives, it leaves nothing behind.
class draft {
 public:
  /// Unlike `mkstemp`, this leaves the permissions of a new file to the user's umask.
  explicit draft(const output_file& file) : file_(file), destination_(destination_of(file.path)) {
    for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
      temporary_ = destination_.parent_path() / fmt::format(".newsvendor-{}-{}.part", getpid(), attempt);
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    }
    require(descriptor_ >= 0);
  }

  draft(const draft&) = delete;
  draft& operator=(const draft&) = delete;

  ~draft() {
    close(descriptor_);
    if (!temporary_.empty()) {
      unlink(temporary_.c_str());
    }
  }

  void fill() const {
    if (const file_facts replaced = facts_of(destination_)) {
      inherit(*replaced);
    }
    require(write_all(descriptor_, file_.content) && fsync(descriptor_) == 0);
  }

  void move_into_place() {
    require(std::rename(temporary_.c_str(), destination_.c_str()) == 0);
    temporary_.clear();
  }

 private:
  /// Each step may fail: only root gives a file away, and a memory stick has no permissions.
  void inherit(const struct stat& replaced) const {
    constexpr auto same_owner = static_cast<uid_t>(-1);
    for (const uid_t owner : {replaced.st_uid, same_owner}) {
      if (fchown(descriptor_, owner, replaced.st_gid) == 0) {
        break;
      }
    }
    fchmod(descriptor_, replaced.st_mode & ACCESSPERMS);
  }

  void require(bool done) const {
    if (!done) {
      fail_to_write(file_.path);
    }
  }

  const output_file& file_;
  fs::path destination_;
  fs::path temporary_;
  int descriptor_ = -1;
};

}  // namespace

void check_outputs(const std::vector<named_path>& outputs, const std::vector<named_path>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->path.empty()) {
      continue;
    }
    require_not_in_use(*output, inputs);
    require_writable(*output);
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (!earlier->path.empty() && same_destination(output->path, earlier->path)) {
        refuse_output(*output,
                      fmt::format("this is also the file of {}; choose another name", earlier->flag));
      }
    }
  }
}

bool would_lose_content(const output_file& file) {
  const file_facts existing = facts_of(file.path);
  if (!existing || is_stream(existing) || existing->st_size == 0) {
    return false;
  }
  std::ifstream old(file.path, std::ios::binary);
  return !std::equal(file.content.begin(), file.content.end(), std::istreambuf_iterator<char>(old), {});
}

void write_files(const std::vector<output_file>& files) {
  std::vector<const output_file*> regular;
  for (const output_file& file : files) {
    if (is_stream(facts_of(file.path))) {
      write_stream(file);
    } else {
      regular.push_back(&file);
    }
  }
  const signal_hold briefly;
  std::list<draft> drafts;
  for (const output_file* file : regular) {
    drafts.emplace_back(*file).fill();
  }
  for (draft& whole : drafts) {
    whole.move_into_place();
  }
}

void print_result(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) {
    fail_to_write("to standard output");
  }
}

void print_message(std::string_view kind, std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("{}: {}\n", kind, printable(message)));
}

}  // namespace planner
