#include "simulation/pilot.h"

#include <cmath>
#include <utility>

#include "simulation/relabelling.h"

namespace nnct {
namespace {

// A pilot sees too few events of a rare count to measure its spread. So each
// count starts from this many events of a Poisson count, apart from the others.
// That is as many as can hide behind a pilot that sees none, at 95%.
constexpr double kPriorEvents = 3;

}  // namespace

Pilot::Pilot(Counts means, Counts jumps, std::size_t set_size)
    : means_(std::move(means)),
      jumps_(std::move(jumps)),
      set_size_(set_size),
      sums_(means_.size() * (1 + set_size)) {}

void Pilot::run(const Null<Counts>& null, const Workers& workers) {
  const std::size_t count = pilot_count(null.cost);
  const Seed seed = ~seed_from(means_);
  runs_ = static_cast<double>(count);
  sums_ = workers.sum(
      count, count / 16, sums_.size(),
      [&](const Block& block, std::vector<double>& sums) {
        run_simulations(
            {block.end - block.begin, seed, block.begin}, null.cost,
            workers.nested(),
            [&](std::size_t /*number*/, Stream& stream, int /*thread*/) {
              add(null.draw(stream, block.thread), sums);
            });
      });
}

void Pilot::add(const Counts& counts) {
  add(counts, sums_);
  ++runs_;
}

void Pilot::add(const Counts& counts, std::vector<double>& sums) const {
  auto next = sums.begin();
  for (std::size_t first = 0; first < means_.size(); first += set_size_) {
    for (std::size_t i = first; i < first + set_size_; ++i) {
      *next++ += counts[i];
      for (std::size_t j = first; j < first + set_size_; ++j) {
        *next++ += (counts[i] - means_[i]) * (counts[j] - means_[j]);
      }
    }
  }
}

double Pilot::products(std::size_t i, std::size_t j) const {
  return sums_[i * (1 + set_size_) + 1 + j % set_size_];
}

// The variance over the mean is what the pilot measures well, even for a rare
// count. So its sums are scaled to the known mean, not to the number of runs.
double Pilot::scale(std::size_t i) const {
  // A count that can vary differs from its mean, even if it is always 0 here.
  if (std::sqrt(products(i, i) / runs_) <= 1e-9 * means_[i]) return 0;
  const double total = sums_[i * (1 + set_size_)];
  return std::sqrt(means_[i] / (total + kPriorEvents * jumps_[i]));
}

double Pilot::covariance(std::size_t i, std::size_t j) const {
  const double prior = i == j ? kPriorEvents * jumps_[i] * jumps_[i] : 0;
  return scale(i) * scale(j) * (products(i, j) + prior);
}

}  // namespace nnct
