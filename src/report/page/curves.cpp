#include <algorithm>
#include <vector>

#include "report/page/chart.h"
#include "report/page/figures.h"

namespace exsa {
namespace {

constexpr Point kHalfArea{398, 210};
constexpr Point kTallArea{398, 330};
constexpr Point kWideArea{890, 160};
/// More dots than this would merge, and are drawn smaller or left to their line.
constexpr std::size_t kFewDots = 60;

Point point_of(std::uint64_t x, std::uint64_t y) {
  return {static_cast<double>(x), static_cast<double>(y)};
}

double highest(std::span<const Point> points) { return std::ranges::max(points, {}, &Point::y).y; }

std::string_view dot_style(std::span<const Point> points) {
  return points.size() > kFewDots ? "dots small" : "dots";
}

}  // namespace

void draw_genome_lengths(const ReportFacts& facts, Output& output) {
  std::vector<Point> points;
  for (const GenomeFacts& genome : facts.genomes) {
    points.push_back(point_of(points.size() + 1, genome.length()));
  }
  Chart chart(output, kWideArea, Axis::linear("Genome, in input order", 0, points.back().x),
              Axis::lengths("Length", 1.1 * highest(points), facts.shape.alphabet));
  chart.dots(points, dot_style(points));
  chart.close();
}

void draw_uniqueness(const ReportFacts& facts, Output& output) {
  if (facts.uniqueness.empty()) return write_note("The index holds no letters.", output);
  std::vector<Point> points;
  for (const UniquenessPoint& point : facts.uniqueness) {
    points.push_back(point_of(point.k, point.positions - point.repeated));
    points.back().y *= 100 / static_cast<double>(point.positions);
  }
  Chart chart(output, kHalfArea, Axis::logarithmic("k", 1, points.back().x),
              Axis::linear("Unique positions (%)", 0, 100));
  chart.line(points, "line");
  if (points.size() == 1) chart.dots(points, "dots");
  chart.close();
}

void draw_spectrum(const ReportFacts& facts, Output& output) {
  if (facts.spectrum.empty()) {
    return write_note("No sequence is that long; give a smaller -k.", output);
  }
  std::vector<Point> points;
  points.reserve(facts.spectrum.size());
  for (const SpectrumPoint& point : facts.spectrum) {
    points.push_back(point_of(point.count, point.kmers));
  }
  Chart chart(output, kHalfArea, Axis::logarithmic("Occurrences", 1, points.back().x),
              Axis::logarithmic(fmt::format("Distinct {}-mers", facts.spectrum_options.k), 1,
                                highest(points)));
  chart.dots(points, dot_style(points));
  chart.close();
}

void draw_profile(const ReportFacts& facts, Output& output) {
  std::vector<Point> points;
  for (const ProfilePoint& point : facts.profile) {
    if (point.length > 0) points.push_back(point_of(point.genomes, point.length));
  }
  if (points.empty()) return write_note("No two genomes share a letter.", output);
  const double longest = points.front().y;
  const double shortest = points.back().y;
  Chart chart(
      output, needs_wide_map(facts) ? kWideArea : kTallArea,
      Axis::linear("Genomes that share it", 2, static_cast<double>(facts.shape.genome_count())),
      longest > 20 * shortest
          ? Axis::logarithmic("Longest string", shortest, longest)
          : Axis::lengths("Longest string", 1.1 * longest, facts.shape.alphabet));
  chart.line(points, "line");
  if (points.size() <= kFewDots) chart.dots(points, "dots");
  chart.close();
}

}  // namespace exsa
