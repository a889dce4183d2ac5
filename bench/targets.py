"""What a set of paired runs amounts to, and whether it meets the project's targets for speed."""
import statistics
from dataclasses import dataclass

from measure import Run

SPEED_RATIO = 10.0  # Over the peer, by geometric mean, on the models that the peer finishes.
FRONTIER_SHARE = 0.5  # Of the models on which the peer runs out of time.
PEAK_BYTES = 2 << 30
JOBS_RATIO = 1.7  # Two jobs over one, on runs that take longer than JOBS_SECONDS with one.
JOBS_SECONDS = 5.0
GROWTH_RATIO = 30.0  # The time for ten times the roles or the links, in growth.py.


@dataclass(frozen=True)
class Row:
    model: str
    ours: Run
    other: Run  # The peer's run, or our own with one job.

    @property
    def ratio(self) -> float | None:
        """How many times as fast we are. Our timeout counts as the limit, which can only flatter us."""
        if not self.other.finished or self.ours.failure not in ('', 'timeout'):
            return None
        return self.other.seconds / self.ours.seconds

    @property
    def lost(self) -> bool:
        return self.other.finished and (not self.ours.finished or self.ours.seconds > self.other.seconds)

    @property
    def disagrees(self) -> bool:
        """An attack on bisimilarity does not contradict the peer's proof of trace equivalence."""
        if not (self.ours.finished and self.other.finished):
            return False
        return len(self.ours.verdicts) != len(self.other.verdicts) or any(
            ours != other and not (ours == 'attack' and kind == 'obs_equiv' and not self.other.kinds)
            for ours, kind, other in zip(self.ours.verdicts, self.ours.kinds, self.other.verdicts))


@dataclass(frozen=True)
class Target:
    text: str
    met: bool


def mean_ratio(rows: list[Row], least: float, what: str) -> list[Target]:
    ratios = [row.ratio for row in rows if row.ratio is not None]
    if not ratios:
        return []
    mean = statistics.geometric_mean(ratios)
    bound = '' if all(row.ours.finished for row in rows) else 'at most '
    return [Target(f'{bound}{mean:.2f} times as fast {what}, by geometric mean over {len(ratios)} models '
                   f'(target: {least:g})', mean >= least and not bound)]


def peer_targets(rows: list[Row]) -> list[Target]:
    shared = [row for row in rows if row.other.finished]
    frontier = [row for row in rows if row.other.failure == 'timeout']
    targets = mean_ratio(shared, SPEED_RATIO, 'as the peer')
    if shared:
        losses = sum(row.lost for row in shared)
        targets.append(Target(f'slower on {losses} of {len(shared)} models (target: none)', losses == 0))
    if frontier:
        won = sum(row.ours.finished for row in frontier)
        targets.append(Target(f'finished {won} of the {len(frontier)} models on which the peer times out '
                              f'(target: {FRONTIER_SHARE:.0%})', won >= FRONTIER_SHARE * len(frontier)))
    peak = max(row.ours.peak_bytes for row in rows)
    targets.append(Target(f'peak memory {peak >> 20} MiB (target: {PEAK_BYTES >> 20})', peak <= PEAK_BYTES))
    return targets


def jobs_targets(rows: list[Row]) -> list[Target]:
    long = [row for row in rows if row.other.finished and row.other.seconds > JOBS_SECONDS]
    return mean_ratio(long, JOBS_RATIO, 'with two jobs as with one') or [
        Target(f'no finished run took over {JOBS_SECONDS:g} s with one job, so nothing is shown', False)]
