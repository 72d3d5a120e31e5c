#include "planner/cli/long_work.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <optional>
#include <utility>

namespace planner {
namespace {

constexpr std::chrono::milliseconds watch_interval{50};
constexpr std::chrono::milliseconds noticeable_wait{400};

/// After this long, a second Ctrl-C ends the program. Tools such as `timeout` send two at once.
constexpr std::chrono::seconds second_interrupt_delay{1};

/// A signal handler may set a lock-free flag and little else.
std::atomic<bool> interrupt_seen = false;

void note_interrupt(int /*signal*/) { interrupt_seen = true; }

std::size_t terminal_columns() {
  constexpr std::size_t usual = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

void replace_line(const std::string& line) { std::fputs(("\r" + line + "\x1b[K").c_str(), stderr); }

void draw_progress(std::chrono::duration<double> elapsed, const std::string& activity) {
  const std::string line = fmt::format("{:.1f} s  {}", elapsed.count(), activity);
  replace_line(line.substr(0, terminal_columns() - 1));  // A line that wraps cannot be replaced.
}

}  // namespace

long_work::long_work() {
  interrupt_seen = false;
  struct sigaction handling {};
  handling.sa_handler = note_interrupt;
  handling.sa_flags = SA_RESTART;
  sigaction(SIGINT, &handling, &earlier_handling_);
  watcher_ = std::thread([this] { watch(); });
}

long_work::~long_work() {
  {
    const std::scoped_lock lock(guard_);
    finished_ = true;
  }
  wake_.notify_one();
  watcher_.join();
  if (drawn_) {
    replace_line("");
  }
  // After a Ctrl-C its twin may be on the way, and the answer is still to be printed.
  if (!interrupt_seen) {
    sigaction(SIGINT, &earlier_handling_, nullptr);
  }
}

bool long_work::interrupted() { return interrupt_seen; }

void long_work::show(std::string activity) {
  const std::scoped_lock lock(guard_);
  activity_ = std::move(activity);
}

void long_work::watch() {
  const bool on_terminal = isatty(STDERR_FILENO) == 1;
  const clock::time_point start = clock::now();
  std::optional<clock::time_point> interrupted_at;
  std::unique_lock lock(guard_);
  while (!wake_.wait_for(lock, watch_interval, [&] { return finished_; })) {
    const clock::time_point now = clock::now();
    if (interrupt_seen && !interrupted_at) {
      interrupted_at = now;
    } else if (interrupted_at && now - *interrupted_at > second_interrupt_delay) {
      std::signal(SIGINT, SIG_DFL);
    }
    if (on_terminal && now - start > noticeable_wait) {
      const std::string activity = interrupted() ? "Stopping; Ctrl-C again quits" : activity_;
      lock.unlock();  // A terminal that is paused must not hold up the work.
      draw_progress(now - start, activity);
      drawn_ = true;
      lock.lock();
    }
  }
}

}  // namespace planner
