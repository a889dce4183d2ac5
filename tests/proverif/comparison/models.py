"""One model for each seed, made so that ProVerif's answer settles pibisim's in both directions.

Branches end in goals. In a plain model each goal reveals a weak secret of its own, so ProVerif's proof says
that the goal is out of reach, and its trace that the goal is reached. A biprocess has one goal, which the
other side can never answer: `left` against `right`, or, if it is reached twice, two new messages against
the same one twice. A third kind sends a `real_or_random` secret at its goal.
"""
from random import Random

from comparison.declarations import INERT, destructor, letfun, macro, restriction, template
from comparison.processes import HOLE, Processes
from comparison.terms import Scope, Terms

LIBRARY = """type key.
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
event e(bitstring). event e1(bitstring). event e2(bitstring, bitstring).
"""
GOALS = ["out(goal, choice[left, right])", "(new n: bitstring; out(goal, seal(choice[n, b])))"]
SECRETS = ["(new s: bitstring; new r: bitstring; out(goal, (left, s)))",
           "(new s: bitstring; new r: bitstring; out(goal, seal(s)))",
           "(new r: bitstring; let s = seal(r) in out(goal, (left, h(s))))"]
THEMES = ["plain"] * 4 + ["numbers", "numbers", "barriers", "restrictions", "passive", "private"]
SETTINGS = {"passive": "set attacker = passive.", "private": "set privateCommOnPublicTerms = false.",
            "barriers": "let Wait = sync 1 [w]."}


def fill(text: str, goals: list[str]) -> str:
    for goal in goals:
        text = text.replace(HOLE, goal, 1)
    return text


def with_goals(terms: Terms, text: str) -> str:
    random = terms.random
    count = text.count(HOLE)
    goals = [f"out(c, {random.choice('ab')})" for _ in range(count)]
    if terms.biprocess:
        goals[random.randrange(count)] = random.choice(GOALS)
    elif "restriction" not in text and terms.chance(0.15):
        goals[random.randrange(count)] = random.choice(SECRETS)
        text = f"query secret s {random.choice(['', 'public_vars r '])}[real_or_random].\n{text}"
    else:
        goals = [f"out(goal, m{i})" for i in range(count)]
        text = "".join(f"free m{i}: bitstring [private]. weaksecret m{i}.\n" for i in range(count)) + text
    return fill(text, goals)


def generate(seed: int) -> str:
    """The model, which needs the library LIBRARY."""
    random = Random(seed)
    theme = random.choice(THEMES)
    terms = Terms(random, biprocess=random.random() < 0.4, numbers=theme == "numbers")
    processes = Processes(terms, theme)
    lines = [SETTINGS.get(theme, "")] + ["set ignoreTypes = false."] * terms.chance(0.2)
    lines += random.sample(INERT, random.choice([0, 0, 0, 1]))
    lines += [restriction(terms) for _ in range(random.randint(1, 2) * (theme == "restrictions"))]
    lines += [template(terms, "D")] if terms.chance(0.1) else []
    lines += [destructor(terms, f"g{i}") for i in range(random.choice([0, 0, 1]))]
    lines += [letfun(terms, f"f{i}") for i in range(random.choice([0, 0, 1, 2]))]
    lines += [macro(processes, f"P{i}") for i in range(random.choice([0, 0, 0, 1, 2]))]
    main = processes.threads() if theme == "barriers" else processes.process(Scope(), random.randint(1, 3))
    text = "\n".join(lines + ["process", main if HOLE in main else f"{main} | {HOLE}", ""])
    return with_goals(terms, text)
