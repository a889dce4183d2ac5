#include "bench/plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bench/table.hpp"
#include "support/text.hpp"

namespace pibisim::bench {
namespace {

// The plotting area, in the units of the view box.
constexpr double left = 70;
constexpr double top = 14;
constexpr double height = 300;
constexpr double bottom = top + height;

// Whole decades that cover some times, with one step more for what was not solved.
class TimeScale {
 public:
  TimeScale(const std::vector<const Score*>& scores, bool withUnsolved) : withUnsolved_(withUnsolved) {
    std::vector<double> times;
    for (const Score* score : scores) {
      for (const Cell& cell : score->cells) {
        if (cell.outcome == Outcome::Solved) times.push_back(cell.cost);
      }
    }
    if (times.empty()) return;
    first_ = static_cast<int>(std::floor(std::log10(std::ranges::min(times))));
    last_ = std::max(first_ + 1, static_cast<int>(std::ceil(std::log10(std::ranges::max(times)))));
  }

  // From 0 to 1.
  double place(const Cell& cell) const {
    return cell.outcome == Outcome::Solved ? placeOfDecade(std::log10(cell.cost)) : 1;
  }

  std::vector<std::pair<double, std::string>> ticks() const {
    std::vector<std::pair<double, std::string>> result;
    for (int decade = first_; decade <= last_; ++decade) {
      result.emplace_back(placeOfDecade(decade), decade < 0 ? fmt::format("{:g} ms", std::pow(10, decade + 3))
                                                            : fmt::format("{:g} s", std::pow(10, decade)));
    }
    if (withUnsolved_) result.emplace_back(1, "unsolved");
    return result;
  }

 private:
  double placeOfDecade(double decade) const {
    return (decade - first_) / (last_ - first_ + (withUnsolved_ ? 1 : 0));
  }

  int first_ = -3;
  int last_ = 0;
  bool withUnsolved_;
};

class Canvas {
 public:
  Canvas(double width, const std::string& across, const std::string& up) : width_(width) {
    svg_ = fmt::format(
        "<svg viewBox='0 0 {0} {1}' width='{0}' role='img' aria-label='{2} against {3}'>\n"
        "<text x='{4}' y='{5}' text-anchor='middle'>{3}</text>\n"
        "<text transform='translate(12 {6}) rotate(-90)' text-anchor='middle'>{2}</text>\n",
        left + width + 30, bottom + 46, escapeHtml(up), escapeHtml(across), x(0.5), bottom + 40, y(0.5));
  }

  void line(const char* style, double x1, double y1, double x2, double y2) {
    svg_ += fmt::format("<path class='{}' d='M{:.1f} {:.1f}L{:.1f} {:.1f}'/>\n", style, x(x1), y(y1), x(x2),
                        y(y2));
  }

  void tickAcross(double place, const std::string& label) {
    line("grid", place, 0, place, 1);
    svg_ += fmt::format("<text class='tick' x='{:.1f}' y='{}' text-anchor='middle'>{}</text>\n", x(place),
                        bottom + 18, label);
  }

  void tickUp(double place, const std::string& label) {
    line("grid", 0, place, 1, place);
    svg_ += fmt::format("<text class='tick' x='{}' y='{:.1f}' text-anchor='end'>{}</text>\n", left - 6,
                        y(place) + 4, label);
  }

  void point(std::size_t series, double across, double up, const std::string& title) {
    svg_ += fmt::format("<circle class='s{}' cx='{:.1f}' cy='{:.1f}' r='3'><title>{}</title></circle>\n",
                        series % seriesColours, x(across), y(up), escapeHtml(title));
  }

  void curve(std::size_t series, const std::vector<std::pair<double, double>>& places) {
    svg_ += fmt::format("<polyline class='s{}' points='", series % seriesColours);
    for (const auto& [across, up] : places) svg_ += fmt::format("{:.1f},{:.1f} ", x(across), y(up));
    svg_ += "'/>\n";
  }

  std::string finish() const { return svg_ + "</svg>\n"; }

 private:
  double x(double place) const { return left + place * width_; }
  static double y(double place) { return bottom - place * height; }

  double width_;
  std::string svg_;
};

std::string describe(const Score& score, const Cell& cell) {
  const bool solved = cell.outcome == Outcome::Solved;
  return fmt::format("\n{}: {}", score.solver.name, solved ? formatSeconds(cell.cost) : cell.answer);
}

}  // namespace

std::string cactusPlot(const Comparison& comparison, std::size_t baseline) {
  constexpr std::size_t maxTasksWithPoints = 100;
  std::vector<const Score*> group;
  for (const Score& score : comparison.scores) {
    if (score.baseline == baseline) group.push_back(&score);
  }
  const TimeScale scale(group, false);
  const std::size_t tasks = std::max<std::size_t>(comparison.tasks.size(), 1);
  const auto across = [&](std::size_t count) {
    return static_cast<double>(count) / static_cast<double>(tasks);
  };
  Canvas canvas(440, "tasks solved", "solver time of a task");
  for (const auto& [place, label] : scale.ticks()) canvas.tickUp(place, label);
  for (std::size_t count = 0; count <= tasks; count += (tasks + 7) / 8) {
    canvas.tickAcross(across(count), std::to_string(count));
  }
  for (const Score* score : group) {
    const auto series = static_cast<std::size_t>(score - comparison.scores.data());
    std::vector<std::size_t> solved;
    for (std::size_t i = 0; i < score->cells.size(); ++i) {
      if (score->cells[i].outcome == Outcome::Solved) solved.push_back(i);
    }
    std::ranges::sort(solved, {}, [&](std::size_t i) { return score->cells[i].cost; });
    std::vector<std::pair<double, double>> places;
    for (const std::size_t i : solved) {
      const Cell& cell = score->cells[i];
      const auto [x, y] = places.emplace_back(across(places.size() + 1), scale.place(cell));
      if (tasks <= maxTasksWithPoints)
        canvas.point(series, x, y, comparison.tasks[i] + describe(*score, cell));
    }
    canvas.curve(series, places);
  }
  return canvas.finish();
}

std::string scatterPlot(const Comparison& comparison, std::size_t solver) {
  const Score& own = comparison.scores[solver];
  const Score& base = comparison.scores[own.baseline];
  const TimeScale scale({&own, &base}, std::min(own.solved, base.solved) < comparison.tasks.size());
  Canvas canvas(height, base.solver.name, own.solver.name);
  for (const auto& [place, label] : scale.ticks()) {
    canvas.tickAcross(place, label);
    canvas.tickUp(place, label);
  }
  canvas.line("diagonal", 0, 0, 1, 1);
  for (std::size_t i = 0; i < comparison.tasks.size(); ++i) {
    canvas.point(solver, scale.place(base.cells[i]), scale.place(own.cells[i]),
                 comparison.tasks[i] + describe(base, base.cells[i]) + describe(own, own.cells[i]));
  }
  return canvas.finish();
}

}  // namespace pibisim::bench
