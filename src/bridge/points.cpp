#include "bridge/points.h"

#include <cmath>

namespace nnct {

Coordinates to_coordinates(const Rcpp::List& axes) {
  require_intact(axes.size() == 2 || axes.size() == 3);
  Coordinates points{{},
                     static_cast<int>(axes.size()),
                     static_cast<std::size_t>(Rf_xlength(axes[0]))};
  for (int axis = 0; axis < points.dimensions; ++axis) {
    SEXP values = axes[axis];
    require_intact(TYPEOF(values) == REALSXP &&
                   static_cast<std::size_t>(Rf_xlength(values)) == points.size);
    points.axes[axis] = REAL(values);
  }
  return points;
}

std::vector<Ring> to_rings(const Rcpp::List& rings) {
  std::vector<Ring> result(rings.size());
  for (R_xlen_t i = 0; i < rings.size(); ++i) {
    const Rcpp::List axes = rings[i];
    const Coordinates corners = to_coordinates(axes);
    for (std::size_t row = 0; row < corners.size; ++row) {
      const Point corner = corners.planar(row);
      require_intact(std::isfinite(corner.x * corner.x + corner.y * corner.y));
      result[i].push_back(corner);
    }
  }
  return result;
}

std::optional<Window> to_window(SEXP window) {
  if (Rf_isNull(window)) return std::nullopt;
  return Window(to_rings(field(window, "rings")));
}

Ground to_ground(const Rcpp::List& shift) {
  return {Window(to_rings(field(field(shift, "window"), "rings"))),
          to_window(field(shift, "part"))};
}

GraphOptions to_graph_options(const Rcpp::List& settings) {
  GraphOptions options;
  options.ks = read<std::vector<int>>(settings, "k");
  options.ties = to_enum<Ties>(read<std::string>(settings, "ties"),
                               {"split", "first", "all"});
  options.radius = read_optional<double>(settings, "radius");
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

Generator to_generator(const Rcpp::List& generator) {
  return {to_enum<Process>(read<std::string>(generator, "process"),
                           {"csr", "segregation", "association", "disjoint"}),
          read<std::vector<int>>(generator, "sizes"),
          read_optional<double>(generator, "parameter").value_or(0),
          to_window(field(generator, "window"))};
}

Rcpp::NumericVector from_census(const PileCensus& census) {
  Rcpp::NumericVector result{census.piles, census.points, census.alike};
  result.names() = std::vector<std::string>{"piles", "points", "alike"};
  return result;
}

Sample to_sample(const Rcpp::List& job) {
  SEXP strata = field(job, "stratum");
  Sample sample{to_coordinates(field(job, "axes")),
                INTEGER(field(job, "class")),
                read<std::vector<int>>(job, "sizes"),
                Rf_isNull(strata) ? nullptr : INTEGER(strata),
                {},
                {}};
  if (const auto settings = read_optional<Rcpp::List>(job, "settings")) {
    sample.options = to_graph_options(*settings);
  }
  if (const auto own = read_optional<Rcpp::List>(job, "links")) {
    sample.links = {INTEGER(field(*own, "from")), INTEGER(field(*own, "to")),
                    REAL(field(*own, "weight")),
                    static_cast<std::size_t>(Rf_xlength(field(*own, "from")))};
  }
  return sample;
}

}  // namespace nnct
