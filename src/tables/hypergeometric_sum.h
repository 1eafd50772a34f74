// The distribution of a sum of independent hypergeometric counts.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "geometry/points.h"
#include "inference/scores.h"
#include "simulation/random.h"

namespace nnct {

class HypergeometricSum {
 public:
  // So many points are `drawn` from `all`, of which some are `marked`. Unless
  // it `is_exact`, only the moments are kept.
  void add(double drawn, double marked, double all, bool is_exact) {
    if (drawn == 0) return;
    const double share = marked / all;
    const double variance =
        drawn * share * (1 - share) * (all - drawn) / std::max(1.0, all - 1);
    mean_ += drawn * share;
    variance_ += variance;
    third_ +=
        variance * (1 - 2 * share) * (all - 2 * drawn) / std::max(1.0, all - 2);
    if (!is_exact || work_ > kMostWork) return chances_.clear();
    // Outwards from the mode, as ratios to its chance.
    const double mode = std::floor((drawn + 1) * (marked + 1) / (all + 2));
    const auto step = [=](double count) {
      return (drawn - count) * (marked - count) /
             ((count + 1) * (all - drawn - marked + count + 1));
    };
    std::vector<double> own{1};
    double low = mode;
    while (low > std::max(0.0, drawn + marked - all) && own.back() > kTiny)
      own.push_back(own.back() / step(--low));
    std::reverse(own.begin(), own.end());
    double high = mode;
    while (high < std::min(drawn, marked) && own.back() > kTiny)
      own.push_back(own.back() * step(high++));
    least_ += low;
    if (own.size() > 1) convolve(std::move(own));
  }

  double variance() const { return variance_; }

  // On two sides, it adds up the counts that are no likelier, as Fisher's does.
  double p_value(double count, Alternative alternative) const {
    if (!(variance_ > 0)) return kUndefined;
    if (chances_.empty()) {
      const double above = normal_tail(count - 0.5, 1);
      const double below = normal_tail(count + 0.5, -1);
      if (alternative == Alternative::kTwoSided)
        return std::min(1.0, 2 * std::min(above, below));
      return alternative == Alternative::kGreater ? above : below;
    }
    const double at = count - least_;
    const bool is_kept = at >= 0 && at < static_cast<double>(chances_.size());
    const double own = is_kept ? chances_[static_cast<std::size_t>(at)] : 0;
    double p = 0;
    for (std::size_t i = 0; i < chances_.size(); ++i) {
      const bool is_extreme =
          alternative == Alternative::kTwoSided
              ? chances_[i] <= own * (1 + 1e-7)
              : extremeness(static_cast<double>(i) - at, alternative) >= 0;
      if (is_extreme) p += chances_[i];
    }
    return std::min(1.0, p);
  }

  double draw(Stream& stream) const {
    double left = stream.uniform();
    if (chances_.empty()) {
      const double length = std::sqrt(-2 * variance_ * std::log1p(-left));
      return std::round(mean_ + length * std::cos(2 * kPi * stream.uniform()));
    }
    std::size_t at = 0;
    while (at + 1 < chances_.size() && (left -= chances_[at]) >= 0) ++at;
    return least_ + static_cast<double>(at);
  }

 private:
  static constexpr double kTiny = 1e-300;
  // A sum that takes more products has a variance in the hundreds.
  static constexpr double kMostWork = 2e6;

  // Drops the tails that no sum needs, and gives how many came first.
  static double trim(std::vector<double>& chances) {
    const auto matters = [](double chance) { return chance > 1e-25; };
    while (!matters(chances.back())) chances.pop_back();
    const auto first = std::find_if(chances.begin(), chances.end(), matters);
    const auto dropped = static_cast<double>(first - chances.begin());
    chances.erase(chances.begin(), first);
    return dropped;
  }

  void convolve(std::vector<double> own) {
    const double total = std::accumulate(own.begin(), own.end(), 0.0);
    for (double& chance : own) chance /= total;
    if (chances_.size() > 1) {
      least_ += trim(own) + trim(chances_);
      work_ += static_cast<double>(own.size() * chances_.size());
      if (work_ > kMostWork) return chances_.clear();
      std::vector<double> sum(own.size() + chances_.size() - 1);
      for (std::size_t i = 0; i < own.size(); ++i) {
        for (std::size_t j = 0; j < chances_.size(); ++j)
          sum[i + j] += own[i] * chances_[j];
      }
      own = std::move(sum);
    }
    chances_ = std::move(own);
  }

  // Wilson and Hilferty's cube root allows for the skewness.
  double normal_tail(double count, int side) const {
    double z = (count - mean_) / std::sqrt(variance_);
    const double skew = third_ / std::pow(variance_, 1.5);
    if (std::abs(skew) > 1e-6)
      z = 6 / skew * (std::cbrt(1 + skew * z / 2) - 1) + skew / 6;
    return std::erfc(side * z / std::sqrt(2.0)) / 2;
  }

  double mean_ = 0;
  double variance_ = 0;
  double third_ = 0;
  double work_ = 0;
  double least_ = 0;
  std::vector<double> chances_{1};  // from `least_` on, unless given up
};

}  // namespace nnct
