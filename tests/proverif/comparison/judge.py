"""Says where two answers agree, where they differ, and why they cannot be compared."""
import re
from typing import NamedTuple

from comparison.tools import Answer

DECIDED = ("equivalent", "attack")
REFUSAL = "unsupported ProVerif construct: "
# Why ProVerif refuses some models whose meaning is clear, and which pibisim reads.
TOLERATED = ("Cannot expand term", "phases should be in increasing order", "not allowed in conditions of get",
             "should be a bound name or a variable", "unreachable. Synchronization",
             "Events should be function applications")


class Finding(NamedTuple):
    text: str
    differs: bool = False


def judge_errors(theirs: str, ours: str) -> Finding:
    if theirs and ours:
        return Finding("models that both refuse")
    if ours.startswith(REFUSAL):
        return Finding("models that pibisim refuses by name: " + ours.removeprefix(REFUSAL))
    if ours:
        return Finding(f"only pibisim refuses it: {ours}", True)
    for reason in TOLERATED:
        if reason in theirs:
            return Finding(f"models that only ProVerif refuses: {reason}")
    return Finding(f"only ProVerif refuses it: {theirs}", True)


def judge_verdicts(query: int, theirs: str, ours: str) -> Finding:
    if ours.startswith("internal error"):
        return Finding(f"query {query}: {ours}", True)
    if theirs not in DECIDED:
        return Finding(f"queries that ProVerif leaves open: {theirs}")
    if ours not in DECIDED:
        return Finding("queries that pibisim leaves open: " + re.split("[:;]", ours)[0])
    if theirs == ours:
        return Finding(f"queries on which both say {ours}")
    return Finding(f"query {query}: ProVerif says {theirs}, and pibisim {ours}", True)


def judge(theirs: Answer | None, ours: Answer) -> list[Finding]:
    if theirs is None:
        return [Finding("models on which ProVerif runs out of time")]
    if "Assertion failed" in theirs.error:
        return [Finding("models on which ProVerif crashes")]
    if theirs.error or ours.error:
        return [judge_errors(theirs.error, ours.error)]
    if len(theirs.verdicts) != len(ours.verdicts):
        return [Finding("the two find different numbers of queries", True)]
    return [judge_verdicts(i, *pair) for i, pair in enumerate(zip(theirs.verdicts, ours.verdicts), 1)]
