"""Runs ProVerif and pibisim, and reads their answers."""
import json
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

SECONDS = 5


@dataclass
class Answer:
    """An error, or for each query `equivalent`, `attack`, or the reason for neither."""
    error: str = ""
    verdicts: list[str] = field(default_factory=list)


def verdict_of(report: str, result: str) -> str:
    """A trace shows only that two sides part. That is an attack if it shows a goal of models.py."""
    if result.endswith("is true."):
        return "equivalent"
    if "A trace has been found" not in report:
        return "no proof and no trace"
    if "does not satisfy the following" in report or "could not verify" in report:
        return "a trace that may break a restriction"
    if result.startswith("Weak secret"):
        return "attack" if result.endswith("is false.") else "no proof and no trace"
    goals = re.findall(r"^out\(goal, .*", report, re.MULTILINE)
    return "attack" if len(goals) > 1 or any("left" in goal for goal in goals) else "a trace with no goal"


def run_proverif(binary: Path, flags: list[str], path: Path) -> Answer | None:
    """None if it runs out of time."""
    try:
        run = subprocess.run([str(binary.resolve()), *flags, path.name], cwd=path.parent, capture_output=True,
                             text=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return None
    if run.returncode != 0:
        error = re.search(r"[Ee]rror: .*", run.stdout)
        return Answer(error.group() if error else f"exit status {run.returncode}")
    parts = re.split(r"^RESULT (?!\()(.*)$", run.stdout, flags=re.MULTILINE)
    verdicts = [verdict_of(report, result) for report, result in zip(parts[::2], parts[1::2])]
    if "Weak secret" in run.stdout:
        return Answer("", verdicts)
    # The one query has a result for each way of swapping threads at barriers.
    return Answer("", ["equivalent"] if "equivalent" in verdicts else verdicts[:1])


def run_pibisim(binary: Path, flags: list[str], paths: list[Path]) -> dict[Path, Answer]:
    command = [str(binary), "check", "--json", "--quiet", "--jobs", "1", "--timeout", str(SECONDS), *flags]
    run = subprocess.run(command + [str(path) for path in paths], capture_output=True, text=True, check=False)
    if run.returncode not in range(4):
        raise SystemExit(f"pibisim ended with status {run.returncode} in the batch of {paths[0].name}")
    if not run.stdout:
        return {path: Answer("it does not take " + " ".join(flags)) for path in paths}
    output = json.loads(run.stdout)
    answers = {path: Answer() for path in paths}
    for error in output.get("errors", []):
        answers[Path(error["file"])].error = error["message"]
    for result in output["results"]:
        answers[Path(result["file"])].verdicts.append(result.get("reason", result["verdict"]))
    return answers
