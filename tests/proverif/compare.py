#!/usr/bin/env python3
"""Compares pibisim with the ProVerif binary on generated models. See docs/proverif.md."""
import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from comparison.judge import judge
from comparison.models import LIBRARY, generate
from comparison.tools import run_pibisim, run_proverif

BATCH = 50
LIBRARY_FLAGS = ["-lib", "common", "-set", "simplifyProcess", "false"]  # For every fourth batch.
PRELUDE = "set simplifyProcess = false.\n" + LIBRARY  # For the others.


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proverif", type=Path, help="the ProVerif binary, version 2.05")
    parser.add_argument("--pibisim", type=Path, default=Path("build/pibisim"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000, help="the number of models")
    parser.add_argument("--keep", type=Path, help="a folder for the models on which the two differ")
    arguments = parser.parse_args()
    tally: Counter[str] = Counter()
    differing = 0
    end = arguments.first + arguments.count
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "common.pvl").write_text(LIBRARY)
        for start in range(arguments.first, end, BATCH):
            seeds = range(start, min(start + BATCH, end))
            models = {Path(folder, f"{seed}.pv"): generate(seed) for seed in seeds}
            flags = LIBRARY_FLAGS if start // BATCH % 4 == 3 else []
            for path, text in models.items():
                path.write_text(text if flags else PRELUDE + text)
            for path, ours in run_pibisim(arguments.pibisim, flags, list(models)).items():
                findings = judge(run_proverif(arguments.proverif, flags, path), ours)
                tally.update(finding.text for finding in findings if not finding.differs)
                differences = [finding.text for finding in findings if finding.differs]
                if not differences:
                    continue
                differing += 1
                print(f"seed {path.stem}: {'; '.join(differences)}", flush=True)
                if arguments.keep:
                    arguments.keep.mkdir(parents=True, exist_ok=True)
                    (arguments.keep / path.name).write_text(PRELUDE + models[path])
    for text, count in sorted(tally.items()):
        print(f"{count:6} {text}")
    print(f"{differing} of {arguments.count} models differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
