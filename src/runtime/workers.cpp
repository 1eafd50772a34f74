#include "runtime/workers.h"

#include <algorithm>
#include <exception>
#include <future>
#include <mutex>
#include <system_error>
#include <utility>

namespace nnct {
namespace {

constexpr std::chrono::milliseconds kFirstPoll{300};
constexpr std::chrono::milliseconds kPollInterval{100};

struct Cancelled : std::exception {};

}  // namespace

Monitor::Monitor(std::function<void(double)> poll)
    : poll_(std::move(poll)),
      outer_(std::exchange(current(), this)),
      owner_(std::this_thread::get_id()),
      next_poll_(std::chrono::steady_clock::now() + kFirstPoll) {}

Monitor*& Monitor::current() {
  static thread_local Monitor* monitor = nullptr;
  return monitor;
}

void Monitor::check() {
  if (cancelled_) throw Cancelled();
  if (std::this_thread::get_id() != owner_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_poll_) return;
  next_poll_ = now + kPollInterval;
  poll_(progress_.load(std::memory_order_relaxed));
}

Workers Workers::nested() const {
  Workers inner(1, *monitor_);
  inner.progress_span_ = 0;
  return inner;
}

Workers Workers::during(std::size_t from, std::size_t to,
                        std::size_t all) const {
  const double per_unit = progress_span_ / static_cast<double>(all);
  Workers part = *this;
  part.progress_from_ += static_cast<double>(from) * per_unit;
  part.progress_span_ = static_cast<double>(to - from) * per_unit;
  return part;
}

void Workers::run(std::size_t items, std::size_t block_size,
                  const Job& job) const {
  const std::size_t blocks = block_count(items, block_size);
  std::atomic<std::size_t> next{0};
  const auto take_blocks = [&](int thread) {
    for (std::size_t i = next++; i < blocks; i = next++) {
      if (progress_span_ > 0) {
        monitor_->set_progress(progress_from_ +
                               progress_span_ * static_cast<double>(i) /
                                   static_cast<double>(blocks));
      }
      checkpoint();
      job({i, i * block_size, std::min(items, (i + 1) * block_size), thread});
    }
  };
  if (threads_ == 1 || blocks <= 1) {
    take_blocks(0);
  } else {
    run_on_threads(static_cast<int>(std::min<std::size_t>(threads_, blocks)),
                   take_blocks);
  }
}

void Workers::run_on_threads(int threads,
                             const std::function<void(int)>& loop) const {
  std::mutex mutex;
  std::exception_ptr first_failure;
  const auto guarded = [&](const std::function<void()>& step) {
    try {
      step();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex);
      if (!first_failure) first_failure = std::current_exception();
      monitor_->set_cancelled(true);
    }
  };

  std::vector<std::future<void>> helpers;
  helpers.reserve(threads);
  try {
    for (int thread = 1; thread < threads; ++thread) {
      helpers.push_back(std::async(std::launch::async, [&, thread] {
        Monitor::current() = monitor_;
        guarded([&] { loop(thread); });
      }));
    }
  } catch (const std::system_error&) {
    // The system has no more threads to give. Those that started do the work.
  }
  guarded([&] { loop(0); });
  for (const auto& helper : helpers) {
    while (helper.wait_for(kPollInterval) != std::future_status::ready) {
      guarded([] { checkpoint(); });
    }
  }
  // A failure cancels this loop alone. The caller may catch it and go on.
  monitor_->set_cancelled(false);
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace nnct
