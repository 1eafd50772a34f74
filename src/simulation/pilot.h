// Variances from simulation, where no closed form gives them. A pilot run is
// apart from the run that gives the p-values, so those stay exact.
#ifndef NNCT_SIMULATION_PILOT_H
#define NNCT_SIMULATION_PILOT_H

#include <vector>

#include "simulation/monte_carlo.h"

namespace nnct {

// As many simulations as take a moment.
inline std::size_t pilot_count(std::size_t cost) {
  return std::clamp<std::size_t>(5000000 / cost, 200, 10000);
}

// Measures how some counts vary. They come in consecutive sets, within which
// their covariances are measured too.
class Pilot {
 public:
  using Counts = std::vector<double>;

  // `jumps` are what one event adds to each count.
  Pilot(Counts means, Counts jumps, std::size_t set_size = 1);

  // Draws from a seed that the means give, which the observed labels have no
  // say in.
  void run(const Null<Counts>& null, const Workers& workers);

  // For a caller that has to draw by itself.
  void add(const Counts& counts);

  // Of two counts of one set. Exactly 0 for a count that cannot vary.
  double covariance(std::size_t i, std::size_t j) const;

 private:
  void add(const Counts& counts, std::vector<double>& sums) const;
  double products(std::size_t i, std::size_t j) const;
  double scale(std::size_t i) const;

  Counts means_;
  Counts jumps_;
  std::size_t set_size_;
  double runs_ = 0;
  // For each count its total, and then the products of its deviation with
  // those of its set.
  std::vector<double> sums_;
};

}  // namespace nnct

#endif
