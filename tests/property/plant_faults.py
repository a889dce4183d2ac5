#!/usr/bin/env python3
"""Plants each fault of faults.toml in a copy of the checkout, and checks that the quick run catches it.

The copy is built once, and must pass before any fault is planted. The checkout is never changed.
"""
import argparse
import contextlib
import os
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
COPIED = ('CMakeLists.txt', 'cmake', 'docs', 'src', 'tests', 'theories')
MARK = '.plant_faults'


@dataclass(frozen=True)
class Fault:
    name: str
    effect: str
    file: str
    right: str
    wrong: str
    suite: str = 'property'

    def planted_in(self, source: str) -> str:
        if source.count(self.right) != 1:
            sys.exit(f'{self.name}: its text does not occur exactly once in {self.file}')
        return source.replace(self.right, self.wrong)


def run(command: list[str], copy: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=copy, env={**os.environ, 'CCACHE_BASEDIR': str(copy)},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors='replace')


def require(command: list[str], copy: Path) -> None:
    done = run(command, copy)
    if done.returncode != 0:
        sys.exit(f'{done.stdout}\nfailed: {shlex.join(command)}')


def sources_in(root: Path) -> set[Path]:
    paths = [path for name in COPIED for path in (root / name, *(root / name).rglob('*'))]
    return {path.relative_to(root) for path in paths if path.is_file()}


def mirror(copy: Path) -> None:
    """Writes only the files that differ, so that the build of an earlier run stays of use."""
    wanted = sources_in(ROOT)
    for name in sources_in(copy) - wanted:
        (copy / name).unlink()
    for name in wanted:
        content = (ROOT / name).read_bytes()
        if not (copy / name).exists() or (copy / name).read_bytes() != content:
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_bytes(content)


def claim(copy: Path) -> None:
    """Refuses a folder that holds anything but an earlier copy."""
    copy.mkdir(parents=True, exist_ok=True)
    if any(copy.iterdir()) and not (copy / MARK).exists():
        sys.exit(f'{copy} is neither empty nor a copy from an earlier run')
    (copy / MARK).touch()


def quick_run(suite: str, copy: Path, jobs: int) -> str | None:
    """What the quick run objects to, if anything."""
    require(['cmake', '--build', 'build', '--target', f'{suite}_test', '-j', str(jobs)], copy)
    done = run([f'build/tests/{suite}_test', '--abort', '[quick]'], copy)
    if done.returncode == 0:
        return None
    violation = re.search(r"Seed \d+, property\s+'[^']*'", done.stdout)
    crash = re.search(r'SIG[A-Z]+', done.stdout)
    found = violation or crash
    return ' '.join(found.group().split()) if found else done.stdout


def is_caught(fault: Fault, copy: Path, jobs: int) -> bool:
    path = copy / fault.file
    source = path.read_text()
    path.write_text(fault.planted_in(source))
    objection = quick_run(fault.suite, copy, jobs)
    path.write_text(source)
    print('caught' if objection else 'MISSED', f'{fault.name}: {objection or fault.effect}', flush=True)
    return objection is not None


def main() -> int:
    table = tomllib.loads((HERE / 'faults.toml').read_text())
    faults = [Fault(name, **fields) for name, fields in table.items()]
    parser = argparse.ArgumentParser(description=__doc__, epilog='PIBISIM_CMAKE_ARGS goes to CMake.')
    parser.add_argument('names', nargs='*', metavar='FAULT', help='plant these alone')
    parser.add_argument('--suite', choices=sorted({fault.suite for fault in faults}),
                        help='plant only the faults that this quick run is to catch')
    parser.add_argument('--copy', type=Path, metavar='FOLDER', help='keep the copy here, for later runs')
    parser.add_argument('--fit', action='store_true', help='only check that each fault fits the sources')
    parser.add_argument('--jobs', type=int, default=len(os.sched_getaffinity(0)), help='compilers at a time')
    args = parser.parse_args()
    if unknown := set(args.names) - {fault.name for fault in faults}:
        parser.error(f'no such fault: {", ".join(sorted(unknown))}')
    faults = [fault for fault in faults if not args.names or fault.name in args.names]
    faults = [fault for fault in faults if args.suite in (None, fault.suite)]
    for fault in faults:
        fault.planted_in((ROOT / fault.file).read_text())
    if args.fit:
        return 0

    with contextlib.ExitStack() as stack:
        folder = args.copy or stack.enter_context(tempfile.TemporaryDirectory(prefix='pibisim-faults-'))
        copy = Path(folder).resolve()
        claim(copy)
        mirror(copy)
        options = shlex.split(os.environ.get('PIBISIM_CMAKE_ARGS', ''))
        require(['cmake', '-S', '.', '-B', 'build', '-DPIBISIM_UNITY=OFF', *options], copy)
        for suite in sorted({fault.suite for fault in faults}):
            if objection := quick_run(suite, copy, args.jobs):
                sys.exit(f'the quick run fails with no fault planted: {objection}')
        caught = sum(is_caught(fault, copy, args.jobs) for fault in faults)
    print(f'{caught} of {len(faults)} faults were caught')
    return 0 if caught == len(faults) else 1


if __name__ == '__main__':
    sys.exit(main())
