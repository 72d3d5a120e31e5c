#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <concepts>
#include <exception>
#include <functional>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace newsvendor::detail {

/// A stretch of indices, and its number among the stretches that cover a range.
struct block {
  Eigen::Index number = 0;
  Eigen::Index first = 0;
  Eigen::Index size = 0;
  bool on_calling_thread = true;

  [[nodiscard]] Eigen::Index end() const { return first + size; }
};

inline Eigen::Index block_count(Eigen::Index size, Eigen::Index block_size) {
  return (size + block_size - 1) / block_size;
}

inline block block_at(Eigen::Index number, Eigen::Index size, Eigen::Index block_size) {
  return {number, number * block_size, std::min(block_size, size - number * block_size)};
}

/// Runs `work` while no other thread does the same.
template <std::invocable Work>
void one_at_a_time(const Work& work) {
#ifdef _OPENMP
  std::exception_ptr failure;
#pragma omp critical(newsvendor_one_at_a_time)
  try {
    work();
  } catch (...) {  // An exception must not leave an OpenMP region.
    failure = std::current_exception();
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
#else
  work();
#endif
}

/// Shares work among OpenMP's threads, where that is enabled. The blocks depend on the data's shape alone and
/// each writes its own results, so no bit of an answer depends on the number of threads.
struct workers {
  int threads = 0;  ///< At most this many; 0 leaves it to OpenMP.

  /// Covers [0, size) in blocks. `cost` is about how many cells of demand one index stands for.
  template <std::invocable<block> Work>
  void for_blocks(Eigen::Index size, Eigen::Index block_size, [[maybe_unused]] Eigen::Index cost,
                  const Work& work) const {
    const Eigen::Index blocks = block_count(size, block_size);
#ifdef _OPENMP
    constexpr Eigen::Index worth_waking = 1 << 20;  // About 200 µs of work.
    const int team = threads > 0 ? std::min(threads, most_threads) : omp_get_max_threads();
    if (team > 1 && blocks > 1 && size * cost >= worth_waking) {
      in_parallel(team, size, block_size, std::cref(work));
      return;
    }
#endif
    for (Eigen::Index number = 0; number < blocks; ++number) {
      work(block_at(number, size, block_size));
    }
  }

  /// The same, in blocks of a size that suits the cost.
  template <std::invocable<block> Work>
  void for_blocks(Eigen::Index size, Eigen::Index cost, const Work& work) const {
    constexpr Eigen::Index cells_in_block = 1 << 17;
    for_blocks(size, 1 + cells_in_block / std::max<Eigen::Index>(cost, 1), cost, work);
  }

  /// OpenMP ends the process if it cannot start the threads that it is asked for.
  static constexpr int most_threads = 1024;

#ifdef _OPENMP
  /// Throws what the first block to fail has thrown, as one thread would.
  static void in_parallel(int team, Eigen::Index size, Eigen::Index block_size,
                          const std::function<void(const block&)>& work) {
    const Eigen::Index blocks = block_count(size, block_size);
    std::exception_ptr failure;
    Eigen::Index first_failed = blocks;
#pragma omp parallel for schedule(dynamic) num_threads(team)
    for (Eigen::Index number = 0; number < blocks; ++number) {
      block part = block_at(number, size, block_size);
      part.on_calling_thread = omp_get_thread_num() == 0;
      Eigen::Index end = 0;
#pragma omp atomic read
      end = first_failed;
      try {
        if (number < end) {
          work(part);
        }
      } catch (...) {  // An exception must not leave an OpenMP region.
#pragma omp critical(newsvendor_failure)
        if (number < first_failed) {
          failure = std::current_exception();
#pragma omp atomic write
          first_failed = number;
        }
      }
    }
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
#endif
};

}  // namespace newsvendor::detail
