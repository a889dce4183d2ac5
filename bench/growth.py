#!/usr/bin/env python3
"""Checks that the time grows gently with the size of two easy models: many roles, and a chain of keys."""
import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import run_pibisim
from targets import GROWTH_RATIO

DECLARATIONS = 'free c, a, b. fun senc/2. reduc sdec(senc(x,y),y) -> x.\n'


def roles(count: int) -> str:
    return ('let R = new k; ((in(c,x); let (=a,y) = sdec(x,k) in new n; out(c,senc((y,n,choice[a,b]),k)))'
            f' | new m; out(c,senc((a,m),k))).\nquery obs_equiv({" | ".join(["R"] * count)}).\n')


def links(count: int) -> str:
    chain = ''.join(f'new k{i + 1}; out(c,senc(k{i},k{i + 1}));\n' for i in range(count))
    return f'query obs_equiv(new k0;\n{chain}out(c,senc(choice[a,b],k0)); out(c,k{count})).\n'


FAMILIES: list[tuple[Callable[[int], str], int, str]] = [(roles, 300, 'equivalent'), (links, 200, 'attack')]


def seconds(program: Path, text: str, verdict: str) -> float:
    """The quickest of three runs on one core. Exits if the verdict is another."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / 'model.apc'
        model.write_text(DECLARATIONS + text)
        runs = [run_pibisim(program, model, [], {min(os.sched_getaffinity(0))}, 60) for _ in range(3)]
    for run in runs:
        if run.verdicts != [verdict]:
            sys.exit(f'expected {verdict}, got {run.failure or run.verdicts}')
    return min(run.seconds for run in runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    built = Path(__file__).resolve().parent.parent / 'build/pibisim'
    parser.add_argument('--pibisim', type=Path, default=built)
    program = parser.parse_args().pibisim
    if not os.access(program, os.X_OK):
        parser.error(f'{program} is not a program; build it, or pass --pibisim')
    ratios = []
    for family, size, verdict in FAMILIES:
        small, large = (seconds(program, family(count), verdict) for count in (size, 10 * size))
        ratios.append(large / small)
        print(f'{size} {family.__name__}: {small:.2f} s; {10 * size}: {large:.2f} s; '
              f'{ratios[-1]:.1f} times as long (target: at most {GROWTH_RATIO:g})')
    return 0 if max(ratios) <= GROWTH_RATIO else 1


if __name__ == '__main__':
    sys.exit(main())
