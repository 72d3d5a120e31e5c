#pragma once

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <string>
#include <thread>

namespace planner {

/// While it lives, Ctrl-C asks the work to stop instead of ending the program, and a terminal shows a line of
/// progress once the work has taken a noticeable time. Only one may live at a time.
class long_work {
 public:
  long_work();
  long_work(const long_work&) = delete;
  long_work& operator=(const long_work&) = delete;
  ~long_work();

  /// Whether Ctrl-C has been pressed. Any thread may ask.
  [[nodiscard]] static bool interrupted();

  /// Sets the line of progress.
  void show(std::string activity);

 private:
  using clock = std::chrono::steady_clock;

  void watch();

  struct sigaction earlier_handling_ {};
  std::mutex guard_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::string activity_;
  bool drawn_ = false;
  std::thread watcher_;
};

}  // namespace planner
