// A step-down over the ranks that scores have among their own simulations. It
// suits tests whose scores have unlike tails: vignette("methods"), "The test".
#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "simulation/ties.h"

namespace nnct {

class RankSteps {
 public:
  // The scores of the `tests` are judged, in so many `simulations`.
  RankSteps(const std::vector<double>& observed, std::vector<int> tests,
            std::size_t simulations, int threads)
      : tests_(std::move(tests)),
        deepest_(32 +
                 16 * simulations / std::max<std::size_t>(1, tests_.size())),
        marks_(simulations + 1) {
    std::vector<Leaders> leaders;
    for (const int test : tests_) {
      observed_.push_back(observed[test]);
      leaders.push_back({least_tied(observed[test], 1), {}});
    }
    leaders_.assign(threads, leaders);
    // The observed scores are ranked as one more draw, which keeps it exact.
    add(simulations, 0, observed);
  }

  // Threads may add different simulations at once.
  void add(std::size_t number, int thread, const std::vector<double>& scores) {
    double& mark = marks_[number];
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      const double score = scores[tests_[i]];
      if (std::isfinite(score))
        mark += score * (1 + 1 / (1.6 + static_cast<double>(i)));
    }
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      Leaders& own = leaders_[thread][i];
      if (!(scores[tests_[i]] >= own.least)) continue;
      own.draws.push_back({scores[tests_[i]], mark});
      if (own.draws.size() > 2 * deepest_ + 2) prune(own);
    }
  }

  // For each test, the simulations that do as well in it or in a weaker one.
  // That is all of them for a test that ranks too low to be followed.
  std::vector<int> counts() const {
    std::vector<double> marks = marks_;
    paced_sort(marks.begin(), marks.end());
    const auto draw_of = [&](double mark) {
      return std::lower_bound(marks.begin(), marks.end(), mark * kSame) -
             marks.begin();
    };
    std::vector<int> repeats(marks.size());
    for (const double mark : marks) ++repeats[draw_of(mark)];

    std::vector<std::vector<Ranked>> ranked;
    std::vector<Standing> own;
    for (std::size_t i = 0; i < tests_.size(); ++i, checkpoint()) {
      const std::vector<Ranked>& draws = ranked.emplace_back(ranked_in(i));
      const bool is_followed = draws.size() <= deepest_;
      own.push_back({is_followed ? static_cast<int>(draws.size()) : INT_MAX,
                     least_tied(observed_[i], 1)});
    }
    std::vector<int> order(tests_.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](int i, int j) { return own[j] < own[i]; });

    std::vector<Standing> best(marks.size(), {INT_MAX, -kInfinity});
    std::vector<int> counts(order.size(), static_cast<int>(marks.size()) - 1);
    for (const int i : order) {
      for (const auto& [standing, mark] : ranked[i]) {
        Standing& least = best[draw_of(mark)];
        least = std::min(least, standing);
      }
      checkpoint();
      if (own[i].rank == INT_MAX) continue;
      counts[i] = -1;  // for the observed draw
      for (std::size_t draw = 0; draw < best.size(); ++draw)
        counts[i] += own[i] < best[draw] ? 0 : repeats[draw];
    }
    for (std::size_t i = order.size(); i > 1; --i)
      counts[order[i - 2]] =
          std::max(counts[order[i - 2]], counts[order[i - 1]]);
    return counts;
  }

 private:
  // Marks whose ratio is above this differ only by rounding.
  static constexpr double kSame = 1 - 1e-12;

  // A small design draws each permutation many times, which must count as one
  // rank. A weighted sum of all its scores is the mark that tells it.
  struct Draw {
    double score;
    double mark;
  };

  // The draws that do best in one test.
  struct Leaders {
    double least;
    std::vector<Draw> draws;
  };

  // Lower is more extreme. The score decides where ranks cannot, so that many
  // tests need no more simulations than a few.
  struct Standing {
    int rank;
    double score;

    bool operator<(const Standing& other) const {
      return std::tie(rank, other.score) < std::tie(other.rank, score);
    }
  };

  struct Ranked {
    Standing standing;
    double mark;
  };

  // Leaves distinct draws, and at most one more than are followed.
  void prune(Leaders& own) const {
    std::vector<Draw>& draws = own.draws;
    paced_sort(draws.begin(), draws.end(),
               [](Draw a, Draw b) { return a.mark < b.mark; });
    draws.erase(
        std::unique(draws.begin(), draws.end(),
                    [](Draw a, Draw b) { return a.mark >= b.mark * kSame; }),
        draws.end());
    if (draws.size() <= deepest_) return;
    const auto last = draws.begin() + static_cast<std::ptrdiff_t>(deepest_);
    std::nth_element(draws.begin(), last, draws.end(),
                     [](Draw a, Draw b) { return a.score > b.score; });
    own.least = last->score;
    draws.resize(deepest_ + 1);
  }

  std::vector<Ranked> ranked_in(std::size_t test) const {
    Leaders all{};
    for (const std::vector<Leaders>& own : leaders_)
      all.draws.insert(all.draws.end(), own[test].draws.begin(),
                       own[test].draws.end());
    prune(all);
    const Ranks ranks(parts_of(all.draws, &Draw::score), 1);
    std::vector<Ranked> ranked;
    ranked.reserve(all.draws.size());
    for (const Draw draw : all.draws)
      ranked.push_back(
          {{ranks.as_large[ranked.size()], draw.score}, draw.mark});
    return ranked;
  }

  std::vector<int> tests_;
  std::vector<double> observed_;
  // Beyond this rank, Bonferroni's bound on the adjusted p-value is far over 1.
  std::size_t deepest_;
  std::vector<double> marks_;                  // by draw
  std::vector<std::vector<Leaders>> leaders_;  // by thread and test
};

}  // namespace nnct
