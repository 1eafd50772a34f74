// Threads live for one loop only. There is no pool to go missing in a forked
// process, and none to keep cores busy between calls.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "runtime/polling.h"

namespace nnct {

struct Block {
  std::size_t index;
  std::size_t begin;
  std::size_t end;
  int thread;
};

inline std::size_t block_count(std::size_t items, std::size_t block_size) {
  return (items + block_size - 1) / block_size;
}

template <class T>
void add_to(std::vector<T>& total, const std::vector<T>& part) {
  total.resize(part.size());
  for (std::size_t i = 0; i < part.size(); ++i) total[i] += part[i];
}

// Runs loops on threads. Work is cut up without regard to the number of
// threads, so results never depend on it.
class Workers {
 public:
  using Job = std::function<void(const Block&)>;

  Workers(int threads, Monitor& monitor)
      : threads_(threads), monitor_(&monitor) {}

  int threads() const { return threads_; }

  // For loops inside a job: one thread, interruptible, no progress of its own.
  Workers nested() const;

  // For a loop that makes up this stretch of so much work in `all`.
  Workers during(std::size_t from, std::size_t to, std::size_t all) const;

  // Calls `job` on consecutive blocks of [0, items).
  void run(std::size_t items, std::size_t block_size, const Job& job) const;

  // Calls `task(item, workers)` for each item. The threads share out the items,
  // or the work on the only one.
  template <class Task>
  void share(std::size_t items, Task task) const {
    const Workers inner = items == 1 ? *this : nested();
    run(items, 1, [&](const Block& block) { task(block.index, inner); });
  }

  // Totals, in a fixed order, the `width` sums that each block adds up.
  template <class T = double, class Summand>
  std::vector<T> sum(std::size_t items, std::size_t block_size,
                     std::size_t width, Summand summand) const;

 private:
  void run_on_threads(int threads, const std::function<void(int)>& loop) const;

  int threads_;
  Monitor* monitor_;
  double progress_from_ = 0;
  double progress_span_ = 1;  // 0 for a loop that reports none
};

template <class T, class Summand>
std::vector<T> Workers::sum(std::size_t items, std::size_t block_size,
                            std::size_t width, Summand summand) const {
  // Blocks are grouped into a bounded number of parts, each with its own
  // subtotal, so that memory does not grow with `items`.
  const std::size_t most_parts =
      std::clamp<std::size_t>(4000000 / width, 8, 256);
  const std::size_t part_size =
      block_size *
      std::max<std::size_t>(1, block_count(items, block_size * most_parts));
  std::vector<std::vector<T>> parts(block_count(items, part_size));
  run(items, part_size, [&](const Block& part) {
    std::vector<T> sums;
    for (std::size_t i = part.begin; i < part.end; i += block_size) {
      sums.assign(width, T{});
      summand(Block{i / block_size, i, std::min(part.end, i + block_size),
                    part.thread},
              sums);
      add_to(parts[part.index], sums);
      checkpoint();
    }
  });
  std::vector<T> total(width);
  for (const auto& part : parts) add_to(total, part);
  return total;
}

}  // namespace nnct
