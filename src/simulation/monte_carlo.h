// The one engine behind the Monte Carlo tests. A null model draws, each family
// of tests scores the draw, and the p-values come back in the same order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "runtime/workers.h"
#include "simulation/random.h"
#include "simulation/tally.h"

namespace nnct {

struct Simulations {
  std::size_t count;
  Seed seed;
  std::size_t first = 0;  // the number of the first
};

// Calls `simulate(number, stream, thread)` for each simulation. `cost` is
// roughly the points or cells that one simulation reads.
inline void run_simulations(
    Simulations simulations, std::size_t cost, const Workers& workers,
    const std::function<void(std::size_t, Stream&, int)>& simulate) {
  const std::size_t block_size = 1 + 32768 / std::max<std::size_t>(cost, 1);
  workers.run(simulations.count, block_size, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const std::size_t number = simulations.first + i;
      Stream stream(simulations.seed, number);
      simulate(number, stream, block.thread);
    }
  });
}

// Finding a point's neighbours costs about so many readings of it.
constexpr std::size_t kCostOfSearch = 64;

template <class Draw>
struct Null {
  std::size_t cost;
  std::function<Draw(Stream&, int thread)> draw;

  // The null of some function of the draws.
  template <class Step>
  auto then(Step step) const -> Null<std::invoke_result_t<Step, Draw>> {
    return {cost, [step, draw = draw](Stream& stream, int thread) {
              return step(draw(stream, thread));
            }};
  }
};

template <class Draw>
struct Family {
  Plan plan;
  Joint joint;
  std::function<Scores(const Draw&)> score;
  int sides = 1;  // as for a Tally
};

// The families share their draws, and each stops when it has enough. So a
// family gets the same p-values whichever others run beside it.
template <class Draw>
std::vector<PValues> monte_carlo(const Draw& observed, const Null<Draw>& null,
                                 const std::vector<Family<Draw>>& families,
                                 Seed seed, const Workers& workers) {
  std::vector<Tally> tallies;
  tallies.reserve(families.size());
  std::size_t most = 0;
  for (const Family<Draw>& family : families) {
    tallies.emplace_back(family.score(observed), family.joint, family.plan,
                         family.sides, workers.threads());
    checkpoint();
    most = std::max(most, family.plan.most);
  }
  for (std::size_t done = 0;;) {
    std::vector<std::size_t> open;
    std::size_t until = SIZE_MAX;
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      if (tallies[i].wanted() == 0) continue;
      open.push_back(i);
      until = std::min(until, tallies[i].wanted());
    }
    if (open.empty()) break;
    run_simulations({until - done, seed, done}, null.cost,
                    workers.during(done, until, most),
                    [&](std::size_t number, Stream& stream, int thread) {
                      const Draw draw = null.draw(stream, thread);
                      Pace pace;
                      for (const std::size_t i : open) {
                        const Scores scores = families[i].score(draw);
                        tallies[i].add(number, thread, scores);
                        pace(scores.size());
                      }
                    });
    done = until;
    for (const std::size_t i : open) tallies[i].pause(done);
  }
  std::vector<PValues> results;
  results.reserve(tallies.size());
  for (const Tally& tally : tallies) results.push_back(tally.p_values());
  return results;
}

}  // namespace nnct
