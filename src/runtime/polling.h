// Progress and interrupts. Any loop may poll, on any thread, without being
// handed anything for it.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <thread>

namespace nnct {

// The link between running threads and the caller that waits for them. While
// it lives, checkpoint() on its thread goes to it.
class Monitor {
 public:
  // `poll` gets the share of the running loop that is done. It is called only
  // on the thread that made the monitor, and cancels the work by throwing.
  explicit Monitor(std::function<void(double)> poll);
  ~Monitor() { current() = outer_; }

  // Of this thread, or null.
  static Monitor*& current();

  void check();
  void set_cancelled(bool is_cancelled) { cancelled_ = is_cancelled; }
  void set_progress(double share) {
    progress_.store(share, std::memory_order_relaxed);
  }

 private:
  std::function<void(double)> poll_;
  Monitor* outer_;
  std::thread::id owner_;
  std::chrono::steady_clock::time_point next_poll_;
  std::atomic<bool> cancelled_{false};
  std::atomic<double> progress_{0};
};

// Polls when that is due, and throws once the work has been cancelled.
inline void checkpoint() {
  if (Monitor* monitor = Monitor::current()) monitor->check();
}

// For a loop whose steps are too short, or too uneven, to poll at each.
class Pace {
 public:
  // `work` counts the items that a step reads.
  void operator()(std::size_t work = 1) {
    if ((work_ += work) < kWorkPerPoll) return;
    work_ = 0;
    checkpoint();
  }

 private:
  static constexpr std::size_t kWorkPerPoll = 65536;
  std::size_t work_ = 0;
};

// std::sort() for ranges that can grow with the input. A long one is first
// split around pivots, with polling, into parts that are quick to sort.
template <class Iterator, class IsBefore = std::less<>>
void paced_sort(Iterator first, Iterator last, IsBefore is_before = {}) {
  Pace pace;
  // The pivots' places are scattered, so that no order of the items is slow.
  for (std::uint64_t bits = last - first; last - first >= 100000;) {
    bits = bits * 0x9E3779B97F4A7C15 + 1;
    const auto pivot = first[(bits >> 16) % (last - first)];
    const Iterator equal = std::partition(first, last, [&](const auto& item) {
      pace();
      return is_before(item, pivot);
    });
    const Iterator above = std::partition(equal, last, [&](const auto& item) {
      pace();
      return !is_before(pivot, item);
    });
    paced_sort(first, equal, is_before);
    first = above;
  }
  std::sort(first, last, is_before);
}

}  // namespace nnct
