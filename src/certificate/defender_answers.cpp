#include "certificate/defender_answers.hpp"

#include <algorithm>

namespace pibisim::proof {

DefenderAnswers::DefenderAnswers(Messages& messages, Steps& steps, Renaming& renaming, FrameClasses& frames,
                                 const Position& position, std::function<bool(Term)> isProved)
    : messages_(messages),
      steps_(steps),
      renaming_(renaming),
      frames_(frames),
      isProved_(std::move(isProved)) {
  const Move& move = position.move;
  if (!move.label) {
    ready_.emplace_back();
    return;
  }
  label_ = *move.label;
  messages.doubtsOf([&] { moved_ = steps.take(position.states[move.mover], move.offer, label_); });
  consider({position.states[1 - move.mover], {}, label_.action == Action::Silent});
  lengthen();
}

Numbers DefenderAnswers::prefixesOf(const State& state) const {
  Numbers kinds;
  for (const Term thread : state.threads) kinds.push_back(messages_.terms.index(thread));
  std::ranges::sort(kinds);
  return kinds;
}

void DefenderAnswers::consider(const Path& path) {
  std::tuple key{path.answered, path.state.frame, path.state.threads, path.state.rows};
  std::ranges::sort(std::get<2>(key));
  if (!seen_.insert(std::move(key)).second || (path.answered && !frames_.equivalent(moved_, path.state)))
    return;
  longest_.push_back(path);
  if (path.answered) (prefixesOf(path.state) == prefixesOf(moved_) ? likely_ : unlikely_).push_back(path);
}

void DefenderAnswers::lengthen() {
  messages_.doubtsOf([&] {
    for (const Path& path : std::exchange(longest_, {})) {
      const std::vector<Offer> offers = steps_.offers(path.state);
      for (std::uint32_t i = 0; i < offers.size(); ++i) {
        const bool silent = offers[i].action == Action::Silent;
        if (!silent && (path.answered || !steps_.fits(path.state, offers[i], label_))) continue;
        Path longer{steps_.take(path.state, offers[i], label_), path.offers, path.answered || !silent};
        longer.offers.push_back(i);
        consider(longer);
      }
    }
  });
}

std::optional<Numbers> DefenderAnswers::next() {
  if (ready_.empty()) {
    while (likely_.empty() && !longest_.empty()) lengthen();
    const std::vector<Path> paths = std::exchange(likely_.empty() ? unlikely_ : likely_, {});
    if (paths.size() == 1) return paths[0].offers;
    std::vector<std::pair<std::size_t, std::size_t>> ranking;
    for (std::size_t i = 0; i < paths.size(); ++i) {
      const Standard pair = renaming_.standardise({moved_, paths[i].state});
      const std::vector<State>& states = pair.position.states;
      std::size_t likeness = pair.sidesAlike || isProved_(pair.key) ? ~std::uint32_t{0} : 0;
      for (const Term thread : states[0].threads) likeness += std::ranges::count(states[1].threads, thread);
      for (std::size_t j = 0; j < states[0].frame.size(); ++j)
        likeness += states[0].frame[j] == states[1].frame[j] ? 1 : 0;
      ranking.emplace_back(likeness, paths.size() - i);
    }
    std::ranges::sort(ranking);
    for (const auto& [likeness, fromEnd] : ranking) ready_.push_back(paths[paths.size() - fromEnd].offers);
  }
  if (ready_.empty()) return std::nullopt;
  Numbers answer = std::move(ready_.back());
  ready_.pop_back();
  return answer;
}

}  // namespace pibisim::proof
