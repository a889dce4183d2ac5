"""One model for each seed, made so that ProVerif's answer settles pibisim's in both directions.

Branches end in goals. In a plain model each goal reveals a weak secret of its own, so ProVerif's proof says
that the goal is out of reach, and its trace that the goal is reached. A biprocess has one goal, which the
other side can never answer: `left` against `right`, or, if it is reached twice, two new messages against
the same one twice.
"""
from random import Random

from comparison.declarations import destructor, letfun, macro
from comparison.processes import HOLE, Processes
from comparison.terms import Scope, Terms

PRELUDE = """set simplifyProcess = false.
type key.
param N.
free c, goal: channel.
free p: channel [private].
const a, b, left, right: bitstring.
const k1: key.
free k2: key [private].
fun h(bitstring): bitstring.
fun seal(bitstring): bitstring [private].
fun box(bitstring): bitstring.
reduc forall x: bitstring; open(box(x)) = x.
reduc forall x: bitstring; boxed(box(x)) = true.
fun enc(bitstring, key): bitstring.
reduc forall x: bitstring, k: key; dec(enc(x, k), k) = x.
fun keyed(bitstring, key): bitstring [data].
fun bits(key): bitstring [typeConverter].
fun same(bitstring, bitstring): bool
  reduc forall x: bitstring; same(x, x) = true otherwise forall x, y: bitstring; same(x, y) = false.
table t(bitstring).
event e(bitstring).
"""
GOALS = ["out(goal, choice[left, right])", "(new n: bitstring; out(goal, seal(choice[n, b])))"]


def fill(text: str, goals: list[str]) -> str:
    for goal in goals:
        text = text.replace(HOLE, goal, 1)
    return text


def generate(seed: int) -> str:
    random = Random(seed)
    terms = Terms(random, biprocess=random.random() < 0.4)
    processes = Processes(terms)
    lines = ["set ignoreTypes = false."] if terms.chance(0.2) else []
    lines += [destructor(terms, f"g{i}") for i in range(random.choice([0, 0, 1]))]
    lines += [letfun(terms, f"f{i}") for i in range(random.choice([0, 0, 1, 2]))]
    lines += [macro(processes, f"P{i}") for i in range(random.choice([0, 0, 0, 1, 2]))]
    main = processes.process(Scope(), random.randint(1, 3))
    text = "\n".join(lines + ["process", main if HOLE in main else f"{main} | {HOLE}", ""])
    count = text.count(HOLE)
    if terms.biprocess:
        goals = [f"out(c, {random.choice('ab')})" for _ in range(count)]
        goals[random.randrange(count)] = random.choice(GOALS)
        return PRELUDE + fill(text, goals)
    claims = "".join(f"free m{i}: bitstring [private]. weaksecret m{i}.\n" for i in range(count))
    return PRELUDE + claims + fill(text, [f"out(goal, m{i})" for i in range(count)])
