// The nearest of many places that lie along a curve or a surface.
//
// Seen from afar, upright boxes around the pieces of a slanted curve all seem
// about as near, and a search must open many. These boxes turn with the curve.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/sites.h"

namespace nnct {

// A box along the directions in which some places spread most.
template <int Dim>
class Slab {
 public:
  template <class Place>
  Slab(const Place* first, const Place* last) : origin_(first->location) {
    for (int axis = 0; axis < Dim; ++axis) {
      // The unit vectors stand in where the places leave no direction.
      Location<Dim> best{};
      for (int i = 0; i < Dim; ++i) {
        Location<Dim> unit{};
        unit[i] = 1;
        keep_longer(across(unit, axis), best);
      }
      Location<Dim> widest{};
      for (const Place* place = first; axis < Dim - 1 && place < last; ++place)
        keep_longer(across(offset(place->location), axis), widest);
      // What rounding left of a direction may not lie across the others.
      if (dot(widest, widest) > 1e-200) {
        widest = across(normalised(widest), axis);
        if (dot(widest, widest) > 0.25) best = widest;
      }
      axes_[axis] = normalised(best);
    }
    for (const Place* place = first; place < last; ++place)
      extent_.add(turned(place->location));
  }

  double along(const Location<Dim>& location) const {
    return dot(axes_[0], offset(location));
  }

  // No place inside is nearer than the root of this.
  double squared_gap(const Location<Dim>& from) const {
    const Location<Dim> own = turned(from);
    double squared = 0;
    for (int i = 0; i < Dim; ++i) {
      const double gap =
          std::max({0.0, extent_.low[i] - own[i], own[i] - extent_.high[i]});
      squared += gap * gap;
    }
    return squared * (1 - 1e-14);
  }

 private:
  static double dot(const Location<Dim>& a, const Location<Dim>& b) {
    double sum = 0;
    for (int i = 0; i < Dim; ++i) sum += a[i] * b[i];
    return sum;
  }

  static Location<Dim> normalised(Location<Dim> way) {
    const double length = std::sqrt(dot(way, way));
    for (double& part : way) part /= length;
    return way;
  }

  static void keep_longer(const Location<Dim>& way, Location<Dim>& longest) {
    if (dot(way, way) > dot(longest, longest)) longest = way;
  }

  Location<Dim> offset(Location<Dim> location) const {
    for (int i = 0; i < Dim; ++i) location[i] -= origin_[i];
    return location;
  }

  // The part of `way` that lies across the first `count` axes.
  Location<Dim> across(Location<Dim> way, int count) const {
    for (int axis = 0; axis < count; ++axis) {
      const double part = dot(way, axes_[axis]);
      for (int i = 0; i < Dim; ++i) way[i] -= part * axes_[axis][i];
    }
    return way;
  }

  Location<Dim> turned(const Location<Dim>& location) const {
    const Location<Dim> way = offset(location);
    Location<Dim> own;
    for (int i = 0; i < Dim; ++i) own[i] = dot(axes_[i], way);
    return own;
  }

  Location<Dim> origin_;
  std::array<Location<Dim>, Dim> axes_{};
  Box<Dim> extent_;
};

// A `Place` has a `location`. Each node halves its places along its slab.
template <int Dim, class Place>
class SlabTree {
 public:
  explicit SlabTree(Range<Place> places) {
    places_.resize(places.size());
    std::copy(places.begin(), places.end(), places_.begin());
    Pace pace;
    build(0, static_cast<int>(places_.size()), pace);
  }

  // Calls `visit(places)` with every leaf that may hold a place whose squared
  // distance is within `reach`, which the visits may shrink.
  template <class Visit>
  void search(const Location<Dim>& from, const double& reach,
              const Visit& visit, int number = 0) const {
    const Node& node = nodes_[number];
    if (node.upper == 0) {
      return visit({places_.data() + node.first, places_.data() + node.last});
    }
    std::pair near(nodes_[number + 1].slab.squared_gap(from), number + 1);
    std::pair far(nodes_[node.upper].slab.squared_gap(from), node.upper);
    if (far.first < near.first) std::swap(near, far);
    if (near.first <= reach) search(from, reach, visit, near.second);
    if (far.first <= reach) search(from, reach, visit, far.second);
  }

 private:
  // Its lower child comes next in the list.
  struct Node {
    Slab<Dim> slab;
    int first;
    int last;
    int upper;  // the other child's place, or 0 for a leaf
  };

  void build(int first, int last, Pace& pace) {
    constexpr int kMostInLeaf = 32;
    Place* places = places_.data();
    const std::size_t own = nodes_.size();
    const Slab<Dim> slab(places + first, places + last);
    nodes_.push_back({slab, first, last, 0});
    if (last - first <= kMostInLeaf) return;
    const int middle = first + (last - first) / 2;
    std::nth_element(places + first, places + middle, places + last,
                     [&](const Place& a, const Place& b) {
                       pace();
                       return slab.along(a.location) < slab.along(b.location);
                     });
    build(first, middle, pace);
    nodes_[own].upper = static_cast<int>(nodes_.size());
    build(middle, last, pace);
  }

  Array<Place> places_;
  std::vector<Node> nodes_;
};

}  // namespace nnct
