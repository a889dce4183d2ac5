#!/usr/bin/env python3
"""Plants each fault of the engine in a copy of the checkout, and checks that no wrong proof is certified."""
import argparse
import os
import re
import shlex
import shutil
import sys
import tomllib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / 'property'))
from plant_faults import HERE, ROOT, Fault, claim, mirror, require, run  # noqa: E402


def survives(fault: Fault, copy: Path, jobs: int) -> bool:
    path = copy / fault.file
    source = path.read_text()
    path.write_text(fault.planted_in(source))
    require(['cmake', '--build', 'build', '--target', 'certificate_test', '-j', str(jobs)], copy)
    done = run(['build/tests/certificate_test', '[always]'], copy)
    path.write_text(source)
    counts = ', '.join(map(' '.join, re.findall(r'^(\d+)\t(.*)$', done.stdout, re.MULTILINE)))
    print('ok    ' if done.returncode == 0 else 'FAILED', f'{fault.name}: {counts}', flush=True)
    if done.returncode != 0:
        print(done.stdout)
    return bool(done.returncode == 0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog='PIBISIM_CMAKE_ARGS goes to CMake.')
    parser.add_argument('copy', type=Path, metavar='FOLDER', help='where the copy and its build are kept')
    parser.add_argument('names', nargs='*', metavar='FAULT', help='plant these alone')
    parser.add_argument('--seeds', default='1-1000', metavar='FIRST-LAST', help='of the generated pairs')
    parser.add_argument('--jobs', type=int, default=len(os.sched_getaffinity(0)), help='compilers at a time')
    args = parser.parse_args()
    table = tomllib.loads((HERE / 'faults.toml').read_text())
    if unknown := set(args.names) - set(table):
        parser.error(f'no such fault: {", ".join(sorted(unknown))}')
    copy = args.copy.resolve()
    claim(copy)
    mirror(copy)
    shutil.copytree(ROOT / 'models', copy / 'models', dirs_exist_ok=True)
    require(['cmake', '-S', '.', '-B', 'build', *shlex.split(os.environ.get('PIBISIM_CMAKE_ARGS', ''))], copy)
    os.environ['PIBISIM_SEEDS'] = args.seeds
    outcomes = [survives(Fault(name, **table[name]), copy, args.jobs) for name in args.names or table]
    return 0 if all(outcomes) else 1


if __name__ == '__main__':
    sys.exit(main())
