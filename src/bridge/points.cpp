#include "bridge/points.h"

#include <cmath>

namespace nnct {

Coordinates to_coordinates(SEXP axes) {
  const std::vector<SEXP> columns = elements(axes);
  require_intact(columns.size() == 2 || columns.size() == 3);
  Coordinates points{{},
                     static_cast<int>(columns.size()),
                     static_cast<std::size_t>(Rf_xlength(columns[0]))};
  for (int axis = 0; axis < points.dimensions; ++axis) {
    const Range<double> values = reals(columns[axis]);
    require_intact(values.size() == points.size);
    points.axes[axis] = values.first;
  }
  return points;
}

std::vector<Ring> to_rings(SEXP rings) {
  std::vector<Ring> result;
  for (SEXP axes : elements(rings)) {
    const Coordinates corners = to_coordinates(axes);
    Ring& ring = result.emplace_back();
    for (std::size_t row = 0; row < corners.size; ++row) {
      const Point corner = corners.planar(row);
      require_intact(std::isfinite(corner.x * corner.x + corner.y * corner.y));
      ring.push_back(corner);
    }
  }
  return result;
}

std::optional<Window> to_window(SEXP window) {
  if (Rf_isNull(window)) return std::nullopt;
  return Window(to_rings(field(window, "rings")));
}

Ground to_ground(SEXP shift) {
  return {Window(to_rings(field(field(shift, "window"), "rings"))),
          to_window(field(shift, "part"))};
}

GraphOptions to_graph_options(SEXP settings) {
  GraphOptions options;
  options.ks = read<std::vector<int>>(settings, "k");
  options.ties = to_enum<Ties>(read<std::string>(settings, "ties"),
                               {"split", "first", "all"});
  options.radius = read_optional<double>(settings, "radius");
  options.reach = read_optional<double>(settings, "reach");
  options.inner_radii =
      read_optional<std::vector<double>>(settings, "inner_radii")
          .value_or(std::vector<double>());
  options.tolerance = read_optional<double>(settings, "tolerance");
  options.sphere_radius = read_optional<double>(settings, "sphere_radius");
  options.edge = to_enum<EdgeRule>(read<std::string>(settings, "edge"),
                                   {"none", "torus", "buffer"});
  options.window = to_window(field(settings, "window"));
  options.inner_window = to_window(field(settings, "inner_window"));
  options.buffer_width = read_optional<double>(settings, "buffer_width");
  return options;
}

Generator to_generator(SEXP generator) {
  return {to_enum<Process>(read<std::string>(generator, "process"),
                           {"csr", "segregation", "association", "disjoint"}),
          read<std::vector<int>>(generator, "sizes"),
          read_optional<double>(generator, "parameter").value_or(0),
          to_window(field(generator, "window"))};
}

std::vector<Covariate> to_covariates(SEXP columns, std::size_t rows) {
  std::vector<Covariate> covariates;
  for (SEXP column : elements(columns)) {
    const Range<double> values = reals(column);
    require_intact(values.size() == rows);
    covariates.push_back({values.first, TYPEOF(column) == INTSXP});
  }
  return covariates;
}

SEXP from_census(const PileCensus& census) {
  const auto& [all, rarer] = census;
  return with_names(
      from_values({all.piles, all.points, all.alike, rarer.piles, rarer.points,
                   rarer.alike, all.chance, all.n, rarer.chance, rarer.n}),
      {"piles", "points", "alike", "rarer_piles", "rarer_points", "rarer_alike",
       "chance", "n", "rarer_chance", "rarer_n"});
}

Sample to_sample(SEXP job) {
  Sample sample{to_coordinates(field(job, "axes")),
                integers(field(job, "class")).first,
                read<std::vector<int>>(job, "sizes"),
                integers(field(job, "stratum")).first,
                {},
                {}};
  if (SEXP settings = field(job, "settings"); !Rf_isNull(settings)) {
    sample.options = to_graph_options(settings);
  }
  if (SEXP own = field(job, "links"); !Rf_isNull(own)) {
    const Range<int> from = integers(field(own, "from"));
    sample.links = {from.first, integers(field(own, "to")).first,
                    reals(field(own, "weight")).first, from.size()};
  }
  return sample;
}

}  // namespace nnct
