"""Random terms and patterns, as text. Parentheses are often left out, so that precedence matters."""
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

BITS, BOOL, KEY, NAT = "bitstring", "bool", "key", "nat"
# A variable's name gives its type, so a term stays well typed wherever its scope ends. `a` hides a constant.
NAMES = {BITS: ["x", "x", "y", "a"], BOOL: ["v", "w"], KEY: ["k"], NAT: ["i", "j"]}
CONSTANTS = {BITS: ["a", "a", "b"], BOOL: ["true", "false"], KEY: ["k1", "k2"], NAT: ["0", "1", "2"]}
FAILING = {BITS: "open(b)", BOOL: "boxed(b)", KEY: "(if false then k1)", NAT: "(0 - 1)"}
Scope = frozenset[str]


@dataclass
class Function:
    name: str
    parameters: list[str]
    result: str = ""


class Terms:
    def __init__(self, random: Random, biprocess: bool, numbers: bool) -> None:
        self.random = random
        self.biprocess = biprocess
        self.sorts = [BITS, BITS, BITS, BITS, BOOL, KEY] + [NAT] * 4 * numbers
        self.functions = [Function("h", [BITS], BITS), Function("box", [BITS], BITS),
                          Function("open", [BITS], BITS), Function("enc", [BITS, KEY], BITS),
                          Function("dec", [BITS, KEY], BITS), Function("bits", [KEY], BITS),
                          Function("same", [BITS, BITS], BOOL), Function("boxed", [BITS], BOOL)]
        self.declared: list[Function] = []  # The model's own destructors and letfuns.
        self.pure = False  # In the condition of a `get`, which may have no effect.

    def chance(self, odds: float) -> bool:
        return self.random.random() < odds

    def pick(self, *options: tuple[float, Callable[[], str]]) -> str:
        return self.random.choices([make for _, make in options], [weight for weight, _ in options])[0]()

    def sort(self) -> str:
        return self.random.choice(self.sorts)

    def group(self, text: str) -> str:
        return text if self.chance(0.4) else f"({text})"

    def atom(self, sort: str, scope: Scope) -> str:
        variables = [name for name in NAMES[sort] if name in scope]
        return self.random.choice(variables if variables and self.chance(0.7) else CONSTANTS[sort])

    def call(self, function: Function, scope: Scope, depth: int) -> str:
        odds = 0.05 if function in self.functions else 0.3
        arguments = [FAILING[sort] if self.chance(odds) else self.term(sort, scope, depth - 1)
                     for sort in function.parameters]
        return f"{function.name}({', '.join(arguments)})" if arguments or self.chance(0.5) else function.name

    def term(self, sort: str, scope: Scope, depth: int) -> str:
        if depth <= 0:
            return "open(b)" if sort == BITS and self.chance(0.1) else self.atom(sort, scope)

        def part(wanted: str = sort) -> str:
            return self.term(wanted, scope, depth - 1)

        def application(functions: list[Function]) -> str:
            fitting = [function for function in functions if function.result == sort]
            return self.call(self.random.choice(fitting), scope, depth) if fitting else part()

        return self.pick((3, lambda: self.atom(sort, scope)),
                         (2, lambda: application(self.functions)),
                         (8, lambda: application(self.declared)),
                         (1 if sort == BITS else 0, lambda: f"({part()}, {part(self.sort())})"),
                         (0.5 if sort == BITS else 0, lambda: f"keyed({part()}, {part(KEY)})"),
                         (6 if sort == NAT else 0, lambda: self.group(self.sum(part(), "+-"))),
                         (8 if sort == BOOL else 0, lambda: self.operation(scope, depth)),
                         (1.5 if self.biprocess else 0, lambda: self.chosen(sort, scope, depth - 1)),
                         (3, lambda: self.group(self.prefixed(sort, scope, depth))))

    def chosen(self, sort: str, scope: Scope, depth: int) -> str:
        sides = [f"{self.insertion(scope, 0)}; " if not self.pure and self.chance(0.5) else "" for _ in "lr"]
        left, right = (side + self.term(sort, scope, depth) for side in sides)
        return f"{self.random.choice(['choice', 'diff'])}[{left}, {right}]"

    def sum(self, operand: str, signs: str) -> str:
        number = self.random.randrange(3)
        sign = self.random.choice(signs)
        return f"{number} + {operand}" if self.chance(0.3) else f"{operand} {sign} {number}"

    def operation(self, scope: Scope, depth: int) -> str:
        def infix(sign: str, sort: str) -> str:
            return self.group(f" {sign} ".join(self.term(sort, scope, depth - 1) for _ in range(2)))

        numbers = NAT in self.sorts
        return self.pick((3, lambda: infix("=", self.sort())), (2, lambda: infix("<>", self.sort())),
                         (2, lambda: infix("&&", BOOL)), (2, lambda: infix("||", BOOL)),
                         (8 * numbers, lambda: infix(self.random.choice(["<", "<=", ">", ">="]), NAT)),
                         (numbers, lambda: f"is_nat({self.term(NAT, scope, depth - 1)})"),
                         (1, lambda: f"not({self.term(BOOL, scope, depth - 1)})"))

    def prefixed(self, sort: str, scope: Scope, depth: int) -> str:
        if self.pure and self.chance(0.7):
            parts = [self.term(wanted, scope, depth - 1) for wanted in (BOOL, sort, sort)]
            return f"if {parts[0]} then {parts[1]}" + (f" else {parts[2]}" if self.chance(0.7) else "")
        if self.pure or self.chance(0.6):
            head, inner = self.test(scope, depth - 1)
            otherwise = f" else {self.term(sort, scope, depth - 1)}" if self.chance(0.7) else ""
            return f"{head} {self.term(sort, inner, depth - 1)}{otherwise}"
        head, inner = self.effect(scope, depth - 1)
        return f"{head}; {self.term(sort, inner, depth - 1)}"

    def insertion(self, scope: Scope, depth: int) -> str:
        return f"insert t({self.term(BITS, scope, depth)})"

    def event(self, scope: Scope, depth: int) -> str:
        name, count = self.random.choice([("e", 1), ("e", 1), ("e1", 1), ("e2", 2)])
        arguments = ", ".join(self.term(BITS, scope, depth) for _ in range(count))
        return f"event {name}({arguments}){self.random.choice(['', '', '[]'])}"

    def effect(self, scope: Scope, depth: int) -> tuple[str, Scope]:
        """A prefix that `;` follows, and the scope after it."""
        name = self.random.choice(NAMES[BITS])
        kind = self.random.randrange(7)
        if kind < 3:
            return self.insertion(scope, depth), scope
        if kind == 3:
            return self.event(scope, depth), scope
        if kind == 4:
            annotation = self.random.choice(["", ": bitstring"])
            return f"{name}{annotation} <- {self.term(BITS, scope, depth)}", scope | {name}
        return self.random.choice([f"new {name}: bitstring", f"{name} <-R bitstring"]), scope | {name}

    def test(self, scope: Scope, depth: int) -> tuple[str, Scope]:
        """`if M then`, `let p = M in` or `get t(p) in`, and the scope after it."""
        bound: set[str] = set()
        kind = self.random.randrange(5)
        if kind < 2:
            return f"if {self.term(BOOL, scope, depth + 1)} then", scope
        if kind == 4:
            return f"{self.look_up(scope, depth, bound)} in", scope | bound
        if self.chance(0.3):
            first = self.pattern(BITS, scope, 0, bound, True)
            again = sorted(bound & (scope | {"a"}))
            pattern = f"{first}, " + (f"={again[0]}" if again else self.pattern(BITS, scope, 0, bound, True))
            value = f"{self.atom(BITS, scope)}, {self.term(BITS, scope, depth)}"
            return f"let ({pattern}) = ({value}) in", scope | bound
        sort = self.sort()
        pattern = self.pattern(sort, scope, depth, bound, False)
        pattern = f"({pattern})" if pattern.startswith("=") else pattern
        return f"let {pattern} = {self.term(sort, scope, depth)} in", scope | bound

    def look_up(self, scope: Scope, depth: int, bound: set[str]) -> str:
        text = f"get t({self.pattern(BITS, scope, depth, bound, False)})"
        if self.chance(0.5):
            return text
        before, self.pure = self.pure, True
        text += f" suchthat {self.term(BOOL, scope | bound, depth + 1)}"
        self.pure = before
        return text

    def pattern(self, sort: str, scope: Scope, depth: int, bound: set[str], typed: bool) -> str:
        def variable() -> str:
            name = self.random.choice(NAMES[sort] + ["_"])
            bound.add(name)
            return f"{name}: {sort}" if typed or self.chance(0.3) else name

        def part(wanted: str, annotated: bool) -> str:
            return self.pattern(wanted, scope, depth - 1, bound, annotated)

        nests = 1 if sort == BITS and depth > 0 else 0
        return self.pick((4, variable),
                         (2, lambda: f"={self.atom(sort, scope)}"),
                         (1, lambda: f"=({self.term(sort, scope, depth)})"),
                         (2 * (sort == NAT), lambda: self.random.choice(CONSTANTS[NAT])),
                         (3 * (sort == NAT), lambda: self.sum(variable(), "+")),
                         (nests, lambda: f"({part(BITS, True)}, {part(self.sort(), True)})"),
                         (nests / 2, lambda: f"keyed({part(BITS, False)}, {part(KEY, False)})"),
                         (nests / 2, lambda: f"bits({part(KEY, False)})"))
