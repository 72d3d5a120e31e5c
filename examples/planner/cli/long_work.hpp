#pragma once

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>

namespace planner {

/// While it lives, Ctrl-C asks the work to stop instead of ending the program, and a terminal shows a line of
/// progress once the work has taken a noticeable time. Only one may live at a time.
class long_work {
 public:
  long_work() {
    interrupt_seen = false;
    struct sigaction handling {};
    handling.sa_handler = [](int) { interrupt_seen = true; };
    handling.sa_flags = SA_RESTART;
    sigaction(SIGINT, &handling, &earlier_handling_);
    watcher_ = std::thread([this] { watch(); });
  }

  long_work(const long_work&) = delete;
  long_work& operator=(const long_work&) = delete;

  ~long_work() {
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

  /// Whether Ctrl-C has been pressed. Any thread may ask.
  [[nodiscard]] static bool interrupted() { return interrupt_seen; }

  /// Sets the line of progress.
  void show(std::string activity) {
    const std::scoped_lock lock(guard_);
    activity_ = std::move(activity);
  }

 private:
  using clock = std::chrono::steady_clock;

  static std::size_t terminal_columns() {
    constexpr std::size_t usual = 80;
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
  }

  static void replace_line(const std::string& line) { std::fputs(("\r" + line + "\x1b[K").c_str(), stderr); }

  static void draw_progress(std::chrono::duration<double> elapsed, const std::string& activity) {
    const std::string line = fmt::format("{:.1f} s  {}", elapsed.count(), activity);
    replace_line(line.substr(0, terminal_columns() - 1));  // A line that wraps cannot be replaced.
  }

  static constexpr std::chrono::milliseconds watch_interval{50};
  static constexpr std::chrono::milliseconds noticeable_wait{400};

  /// After this long, a second Ctrl-C ends the program. Tools such as `timeout` send two at once.
  static constexpr std::chrono::seconds second_interrupt_delay{1};

  void watch() {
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

  /// A signal handler may set a lock-free flag and little else.
  static inline std::atomic<bool> interrupt_seen = false;

  struct sigaction earlier_handling_ {};
  std::mutex guard_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::string activity_;
  bool drawn_ = false;
  std::thread watcher_;
};

}  // namespace planner
