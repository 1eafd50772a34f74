// A step-down over the ranks that scores have among their own simulations. It
// suits tests whose scores have unlike tails: vignette("methods"), "The test".
#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <set>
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
                 6 * simulations / std::max<std::size_t>(1, tests_.size())),
        marks_(simulations + 1),
        seen_(threads) {
    std::vector<Leaders> leaders;
    for (const int test : tests_) {
      weights_.push_back(1 + 1 / (1.6 + static_cast<double>(weights_.size())));
      observed_.push_back(observed[test]);
      leaders.push_back({least_tied(observed[test], 1), {}});
    }
    leaders_.assign(threads, leaders);
    // The observed scores are ranked as one more draw, which keeps it exact.
    add(simulations, 0, observed);
  }

  // Threads may add different simulations at once.
  void add(std::size_t number, int thread, const std::vector<double>& scores) {
    double mark = 0;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      if (std::isfinite(scores[tests_[i]]))
        mark += scores[tests_[i]] * weights_[i];
    }
    marks_[number] = mark;
    std::set<double>& seen = seen_[thread];
    const auto next = seen.lower_bound(mark * kSame);
    if (next != seen.end() && *next * kSame <= mark) return;
    seen.insert(next, mark);
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      Leaders& own = leaders_[thread][i];
      if (!(scores[tests_[i]] >= own.least)) continue;
      own.draws.push_back({scores[tests_[i]], static_cast<int>(number)});
      if (own.draws.size() > 2 * deepest_ + 2) prune(own);
    }
  }

  // For each test, the simulations that do as well in it or in a weaker one.
  // That is all of them for a test that ranks too low to be followed.
  std::vector<int> counts() const {
    std::vector<double> marks = marks_;
    paced_sort(marks.begin(), marks.end());
    std::vector<int> kinds;  // by draw, and alike for its repeats
    std::vector<int> repeats(marks.size());
    for (const double mark : marks_) {
      kinds.push_back(static_cast<int>(
          std::lower_bound(marks.begin(), marks.end(), mark * kSame) -
          marks.begin()));
      ++repeats[kinds.back()];
    }

    std::vector<std::vector<Ranked>> ranked;
    std::vector<Standing> own;
    for (std::size_t i = 0; i < tests_.size(); ++i, checkpoint()) {
      const std::vector<Ranked>& draws =
          ranked.emplace_back(ranked_in(i, kinds));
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
      for (const auto& [standing, kind] : ranked[i])
        best[kind] = std::min(best[kind], standing);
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
    int number;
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
    int kind;
  };

  // Leaves at most one draw more than are followed.
  void prune(Leaders& own) const {
    std::vector<Draw>& draws = own.draws;
    if (draws.size() <= deepest_) return;
    const auto last = draws.begin() + static_cast<std::ptrdiff_t>(deepest_);
    std::nth_element(draws.begin(), last, draws.end(),
                     [](Draw a, Draw b) { return a.score > b.score; });
    own.least = last->score;
    draws.resize(deepest_ + 1);
  }

  std::vector<Ranked> ranked_in(std::size_t test,
                                const std::vector<int>& kinds) const {
    Leaders all{};
    std::vector<bool> is_taken(kinds.size());
    for (const std::vector<Leaders>& own : leaders_) {
      for (const Draw draw : own[test].draws) {
        if (!is_taken[kinds[draw.number]]) all.draws.push_back(draw);
        is_taken[kinds[draw.number]] = true;
      }
    }
    prune(all);
    const Ranks ranks(parts_of(all.draws, &Draw::score), 1);
    std::vector<Ranked> ranked;
    ranked.reserve(all.draws.size());
    for (const Draw draw : all.draws)
      ranked.push_back(
          {{ranks.as_large[ranked.size()], draw.score}, kinds[draw.number]});
    return ranked;
  }

  std::vector<int> tests_;
  std::vector<double> observed_;
  std::vector<double> weights_;  // of their scores in a mark
  // Beyond this rank, Bonferroni's bound on the adjusted p-value is far over 1.
  std::size_t deepest_;
  std::vector<double> marks_;                  // by draw
  std::vector<std::set<double>> seen_;         // by thread
  std::vector<std::vector<Leaders>> leaders_;  // by thread and test
};

}  // namespace nnct
