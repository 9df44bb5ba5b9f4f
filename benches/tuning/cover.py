"""Builds a schedule from recorded results, by greedy cover."""

from collections import defaultdict

from trials import Record

SECOND = 100_000_000  # units of work
SLICES = [int(SECOND * seconds) for seconds in (0.03, 0.06, 0.1, 0.15, 0.22, 0.33, 0.45, 0.6)]
# A problem that is covered already still counts for this much. Unseen problems resemble it without being it, so a
# second way to solve it is some evidence of solving them.
AGAIN = 0.3
START_UP = SECOND // 25


def cover(record: Record, problems: list[str], budget: int) -> list[tuple[str, int]]:
    """Slices that together take `budget`, those that solve most for their work first."""
    solves: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for problem in problems:
        for strategy, work in record.solved[problem].items():
            solves[strategy].append((work, problem))
    worth = dict.fromkeys(problems, 1.0)
    chosen: dict[str, int] = {}

    def gained(strategy: str, work: int) -> list[str]:
        return [problem for needed, problem in solves[strategy] if chosen.get(strategy, -1) < needed <= work]

    def merit(option: tuple[str, int]) -> float:
        strategy, work = option
        return sum(worth[problem] for problem in gained(strategy, work)) / (work - chosen.get(strategy, 0) + START_UP)

    while True:
        left = budget - sum(chosen.values())
        options = [
            (strategy, work) for strategy in solves for work in SLICES if 0 < work - chosen.get(strategy, 0) <= left
        ]
        best = max(options, key=merit, default=None)
        if best is None or merit(best) == 0:
            return ordered(solves, chosen)
        for problem in gained(*best):
            worth[problem] *= AGAIN
        chosen[best[0]] = best[1]


def ordered(solves: dict[str, list[tuple[int, str]]], chosen: dict[str, int]) -> list[tuple[str, int]]:
    covered: set[str] = set()
    slices = []
    while chosen:
        gains = {
            strategy: {problem for needed, problem in solves[strategy] if needed <= work} - covered
            for strategy, work in chosen.items()
        }
        best = max((len(gains[strategy]) / (work + START_UP), -work, strategy) for strategy, work in chosen.items())[2]
        covered |= gains[best]
        slices.append((best, chosen.pop(best)))
    return slices
