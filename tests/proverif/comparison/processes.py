"""Random processes, as text. Each branch ends in a hole, which models.py fills with a goal."""
from comparison.terms import BITS, FAILING, Function, Scope, Terms

HOLE = "<hole>"


class Processes:
    def __init__(self, terms: Terms, theme: str) -> None:
        self.terms = terms
        self.random = terms.random
        self.macros: list[Function] = []
        self.theme = theme
        self.phase = 0

    def process(self, scope: Scope, depth: int) -> str:
        if depth <= 0:
            return self.end(scope)
        terms = self.terms
        channel = self.random.choice("ccp")

        def part(inner: Scope = scope) -> str:
            return terms.group(self.process(inner, depth - self.random.choice([1, 1, 2])))

        def otherwise() -> str:
            return f" else {part()}" if terms.chance(0.7) else ""

        def prefixed(head: str, inner: Scope = scope) -> str:
            return head if terms.chance(0.05) else f"{head}; {part(inner)}"

        def test() -> str:
            head, inner = terms.test(scope, self.random.choice([1, 1, 2]))
            return f"{head} {part(inner)}{otherwise()}"

        def reception() -> str:
            bound: set[str] = set()
            pattern = terms.pattern(terms.sort(), scope, 1, bound, True)
            return prefixed(f"in({channel}, {pattern})", scope | bound)

        def replication() -> str:
            sign = self.random.choice(["!", "!", "! i <= N ", "foreach i <= N do "])
            return sign + terms.pick((1, lambda: "0"), (1, lambda: "out(c, a)"), (1, part)) + f" | {part()}"

        def later() -> str:
            self.phase += 1
            return prefixed(f"phase {self.phase}")

        def call() -> str:
            return terms.call(self.random.choice(self.macros), scope, 2)

        return terms.pick((10, test),
                          (3, lambda: prefixed(*terms.effect(scope, 1))),
                          (1.5, reception),
                          (1, lambda: prefixed(f"out({channel}, {terms.term(BITS, scope, 2)})")),
                          (0.7, lambda: terms.look_up(scope, 0, set()) + otherwise()),
                          (0.3, lambda: f"let y = {terms.term(BITS, scope, 1)}"),
                          (1.5, lambda: f"{part()} | {part()}"),
                          (3 if terms.biprocess else 0.5, replication),
                          (3 * terms.biprocess, lambda: prefixed(f"z <- {terms.chosen(BITS, scope, 0)}")),
                          (0.3 * (self.theme != "barriers"), later),
                          (12 * (self.theme == "restrictions"), lambda: prefixed(terms.event(scope, 0))),
                          (0.2, lambda: self.random.choice(["R", "R [a > f]"]) + prefixed(" { out(c, a) }")),
                          (2 if self.macros else 0, call))

    def threads(self) -> str:
        """Threads that meet at barriers, which may be in macros, in branches, or out of reach."""
        def thread(number: int) -> str:
            if number > 2 or self.terms.chance(0.2):
                return self.process(Scope(), 1)
            head, _ = self.terms.test(Scope(), 0)
            tag = f"sync {number} [t{self.random.randrange(50)}]"
            return self.terms.pick((4, lambda: f"sync {number}; {thread(number + 1)}"),
                                   (2, lambda: f"{self.terms.insertion(Scope(), 0)}; {thread(number)}"),
                                   (1, lambda: f"{head} (sync {number}; {thread(number + 1)})"),
                                   (1, lambda: f"{head} ({tag}; {HOLE}) else ({tag}; {HOLE})"),
                                   (1, lambda: f"{head} {waiter()} else {waiter()}"),
                                   (1, lambda: thread(number + 1)))

        def waiter() -> str:
            return "Wait" + self.random.choice(["", " [sync: no tag prefix]", " [sync: tag prefix q]"])

        return " | ".join(f"({thread(1)})" for _ in range(self.random.randint(2, 3)))

    def end(self, scope: Scope) -> str:
        """It often tries a variable, the table or a function first, so that a wrong value shows."""
        terms = self.terms
        constant = self.random.choice("ab")

        def declared() -> str:
            function = self.random.choice(terms.declared)
            failing = ", ".join(FAILING[sort] for sort in function.parameters)
            return f"{function.name}({failing})" if terms.chance(0.5) else terms.call(function, scope, 1)

        return terms.pick((4, lambda: HOLE),
                          (2, lambda: f"if {terms.atom(BITS, scope)} = {constant} then {HOLE}"),
                          (2, lambda: f"get t(={constant}) in {HOLE}"),
                          (4 if terms.declared else 0, lambda: f"let z = {declared()} in {HOLE} else {HOLE}"),
                          (0.5, lambda: f"let (a: bitstring, =a) = (b, {constant}) in {HOLE}"),
                          (0.5, lambda: self.random.choice(["0", "00", "yield"])))
