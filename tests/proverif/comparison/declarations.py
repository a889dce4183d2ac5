"""Random destructors, letfuns and process macros."""
from comparison.processes import Processes
from comparison.terms import BITS, NAMES, Function, Scope, Terms


def rule(terms: Terms, function: Function) -> str:
    pick = terms.random.choice
    variables, lets, arguments, results = [], "", [], ["a", "b", "fail"]
    for name in "xy"[:len(function.parameters)]:
        may_fail = terms.chance(0.5)
        variables.append(f"{name}: bitstring{' or fail' if may_fail else ''}")
        argument = pick([name, name, name, "fail", "a"] + ([] if may_fail else [f"box({name})"]))
        if name in argument.replace("box", ""):
            results += [name, name]
        if argument != "fail" and terms.chance(0.8 if may_fail else 0.3):
            lets += f"let {name}' = {argument} in "
            argument = f"{name}'"
        arguments.append(argument)
    return f"forall {', '.join(variables)}; {lets}{function.name}({', '.join(arguments)}) = {pick(results)}"


def destructor(terms: Terms, name: str) -> str:
    function = Function(name, [BITS] * terms.random.randint(1, 2), BITS)
    rules = "\n  otherwise ".join(rule(terms, function) for _ in range(terms.random.randint(1, 3)))
    terms.declared.append(function)
    return f"fun {name}({', '.join(function.parameters)}): bitstring\n  reduc {rules}."


def heading(terms: Terms, name: str) -> tuple[Function, str, Scope]:
    drawn = [terms.sort() for _ in range(terms.random.randint(0, 2))]
    sorts = {terms.random.choice(NAMES[sort]): sort for sort in drawn}
    written = [f"{each}: {sort}{' or fail' if terms.chance(0.3) else ''}" for each, sort in sorts.items()]
    head = f"{name}({', '.join(written)})" if written else name
    return Function(name, list(sorts.values())), head, Scope(sorts)


def letfun(terms: Terms, name: str) -> str:
    function, head, scope = heading(terms, name)
    function.result = terms.sort()
    body = terms.term(function.result, scope, 2)
    if terms.declared and terms.chance(0.4):  # It passes its variables on.
        earlier = terms.declared[-1]
        function.result = earlier.result
        body = f"{earlier.name}({', '.join(terms.atom(sort, scope) for sort in earlier.parameters)})"
    terms.declared.append(function)
    return f"letfun {head} = {body}."


def macro(processes: Processes, name: str) -> str:
    function, head, scope = heading(processes.terms, name)
    body = processes.process(scope, 1)
    processes.macros.append(function)
    return f"let {head} = {body}."


def restriction(terms: Terms) -> str:
    body = terms.random.choice([
        "event(e(x)) && event(e(y)) ==> x = y", "event(e2(x, y)) && event(e2(x, z)) ==> y = z",
        "event(e(x)) && event(e1(y)) ==> x <> y", "event(e2(x, y)) ==> x = y", "event(e(a))",
        "event(e(x)) ==> x = a || x = b", "event(e(x)) && event(e1(x)) ==> false",
        "event(e(x)) ==> event(e1(x))", "event(e(x)) ==> event(e2(x, y)) || event(e1(b))",
        "event(e2(x, y)) && x <> y ==> y = a", "event(e(h(x))) ==> x = a", "event(e((x, y))) ==> x = y",
        "event(e(x)) && event(e1(y)) && event(e2(x, y)) ==> false",
        "event(e(choice[x, y])) ==> x = y" if terms.biprocess else "event(e(x)) && attacker(x) ==> false"])
    return f"restriction x, y, z: bitstring; {body}."


def template(terms: Terms, name: str) -> str:
    """A `def`, expanded twice. Each expansion has a constant `own` and a function `hide` of its own."""
    terms.declared += [Function(f"{name}{verb}{i}", [BITS], BITS) for verb in ("in", "out") for i in (1, 2)]
    return f"""def {name}(T, put, take) {{
  const own: T. fun hide(T, T): T [private].
  reduc forall x: T; show(hide(x, own)) = x.
  letfun put(x: T) = hide(x, own). letfun take(a: T) = let x = show(a) in x else b.
}}
expand {name}(bitstring, {name}in1, {name}out1). expand {name}(bitstring, {name}in2, {name}out2)."""


# They change nothing, and must be read.
INERT = ["pred mem(bitstring, any_type) [block].", "type u [size = big, fixed].",
         "proba q. letproba r = 0.5 * q.",
         "pred is(bitstring). clauses is(a); forall x: bitstring; is(x) -> is(h(x)).",
         'proof { crypto "a\\"b"; success }', 'implementation type key = 128; fun h = "h".',
         "fun u1(key): key [projection, uniform].", "equation a <> b.", "channel c2.",
         "reduc forall x: bitstring; y <- h(x); (unused(y, y) = y).", "set maxInequalityChain = 5."]
