// Threads, progress and interrupts.
//
// Threads live for one loop only. There is no pool to go missing in a forked
// process, and none to keep cores busy between calls.
#ifndef NNCT_RUNTIME_WORKERS_H
#define NNCT_RUNTIME_WORKERS_H

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <thread>
#include <vector>

namespace nnct {

// The link between running threads and the caller that waits for them.
class Monitor {
 public:
  // `poll` gets the share of the running loop that is done. It is called only
  // on the thread that made the monitor, and cancels the work by throwing.
  explicit Monitor(std::function<void(double)> poll);

  // Polls when that is due, and throws once the work has been cancelled.
  void checkpoint();
  void cancel() { cancelled_ = true; }
  void set_progress(double share) {
    progress_.store(share, std::memory_order_relaxed);
  }

 private:
  std::function<void(double)> poll_;
  std::thread::id owner_;
  std::chrono::steady_clock::time_point next_poll_;
  std::atomic<bool> cancelled_{false};
  std::atomic<double> progress_{0};
};

struct Block {
  std::size_t index;
  std::size_t begin;
  std::size_t end;
  int thread;
};

inline std::size_t block_count(std::size_t items, std::size_t block_size) {
  return (items + block_size - 1) / block_size;
}

// Runs loops on threads. Work is cut up without regard to the number of
// threads, so results never depend on it.
class Workers {
 public:
  using Job = std::function<void(const Block&)>;
  using Summand = std::function<void(const Block&, std::vector<double>&)>;

  Workers(int threads, Monitor& monitor)
      : threads_(threads), monitor_(&monitor) {}

  int threads() const { return threads_; }
  void checkpoint() const { monitor_->checkpoint(); }

  // For loops inside a job: one thread, interruptible, no progress of its own.
  Workers nested() const;

  // For a loop that makes up this stretch of the progress from 0 to 1.
  Workers during(double from, double to) const;

  // Calls `job` on consecutive blocks of [0, items).
  void run(std::size_t items, std::size_t block_size, const Job& job) const;

  // Totals, in a fixed order, the `width` sums that each block adds up.
  std::vector<double> sum(std::size_t items, std::size_t block_size,
                          std::size_t width, const Summand& summand) const;

 private:
  void run_on_threads(int threads, const std::function<void(int)>& loop) const;

  int threads_;
  Monitor* monitor_;
  double progress_from_ = 0;
  double progress_span_ = 1;  // 0 for a loop that reports none
};

}  // namespace nnct

#endif
