#pragma once

// Long work without the GIL, which Ctrl-C still ends.

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <concepts>
#include <exception>
#include <functional>
#include <thread>

namespace binding {

/// Runs Python's signal handlers now and then, on the thread that made it, and keeps what they raise.
class signal_watch {
 public:
  bool interrupted() {
    if (!interrupted_ && std::this_thread::get_id() == caller_ && clock::now() >= next_look_) {
      const pybind11::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0) {
        raised_ = std::make_exception_ptr(pybind11::error_already_set());
        interrupted_ = true;
      }
      next_look_ = clock::now() + pause;
    }
    return interrupted_;
  }

  void rethrow() const {
    if (raised_) {
      std::rethrow_exception(raised_);
    }
  }

 private:
  using clock = std::chrono::steady_clock;

  /// Prompt to a person, yet long beside the 5 ms that it can take to get the GIL from a busy thread.
  static constexpr std::chrono::milliseconds pause{100};

  std::thread::id caller_ = std::this_thread::get_id();
  clock::time_point next_look_ = clock::now() + pause;
  std::atomic<bool> interrupted_ = false;
  std::exception_ptr raised_;
};

/// Calls `work` without the GIL, having pointed `should_stop` at Python's signals.
template <std::invocable Work>
auto interruptibly(std::function<bool()>& should_stop, const Work& work) {
  signal_watch watch;
  should_stop = [&watch] { return watch.interrupted(); };
  try {
    const pybind11::gil_scoped_release released;
    auto result = work();
    watch.rethrow();
    return result;
  } catch (...) {
    watch.rethrow();  // Work that was cut short may fail for that reason.
    throw;
  }
}

/// For work that is too short to need a stop.
template <std::invocable Work>
auto without_gil(const Work& work) {
  const pybind11::gil_scoped_release released;
  return work();
}

}  // namespace binding
