#!/bin/bash
# The exit statuses of verify and simulate, and that what check saves passes verify.
# usage: commands.sh PROGRAM, from the root of the repository
set -euo pipefail
program=$1
model=tests/witness/sample.apc
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect STATUS TEXT ARGUMENTS...
expect() {
  local wanted=$1 text=$2 status=0
  shift 2
  "$program" "$@" >"$work/output" 2>&1 || status=$?
  if [ "$status" != "$wanted" ] || ! grep -qF -- "$text" "$work/output"; then
    echo "pibisim $*: expected status $wanted and '$text', but got status $status and:"
    cat "$work/output"
    exit 1
  fi
}

expect 0 "eavesdrop semantics (the model has classic): the witness separates" \
  verify $model tests/witness/format_1.json
sed 's/"sessions": 3/"sessions": 2/' tests/witness/format_1.json >"$work/altered.json"
expect 1 "does not hold on the left" verify $model "$work/altered.json"
expect 1 "holds no witness" verify $model - <<<'{"format": 1, "witnesses": []}'
expect 2 ":2:14: error: malformed witness file" verify $model - <<<$'{\n  "format": 1]'
expect 2 "cannot read" verify $model "$work/missing.json"

# With an associative and commutative symbol, two different normal forms may be one message.
declarations='free c, a, b. fun p/2. equation p(x,y) = p(y,x). equation p(p(x,y),z) = p(x,p(y,z)).'
echo "$declarations query obs_equiv(out(c,p(a,p(b,c))), out(c,c))." >"$work/doubtful.apc"
expect 3 "unknown: the formula does not hold on the left if two messages differ" verify "$work/doubtful.apc" - <<'END'
{"format": 1, "witnesses": [{"query": 1, "kind": "obs_equiv", "semantics": "classic", "holds_on": "left",
  "recipes": [{"apply": "a"}, {"apply": "b"}, {"apply": "c"}, {"apply": "p", "to": [0, 1]},
              {"apply": "p", "to": [3, 2]}, {"handle": 1}],
  "formulas": [{"kind": "equal", "recipes": [5, 4]}, {"kind": "can", "action": "out", "recipes": [2], "parts": [0]}]}]}
END

expect 1 "attack" check $model --sessions 3 --witness "$work/found.json"
expect 0 "query 2, trace_equiv, classic semantics, --sessions 3: the witness separates" \
  verify $model "$work/found.json"

expect 0 "true: both are m" simulate $model --query 5 --side right <<<$'out(c)\ntest x1 = m'
printf '// A comment.\r\nin(c,#k:Key)\r\nout(c)\r\n' >"$work/script"
expect 0 "2. out(c,m)" simulate $model --query 2 --sessions 1 <<<$'phase 1\nout(c)\nquit\nnonsense'
expect 1 "script:3:1: error: no thread offers a message on c" simulate $model --script "$work/script"
expect 2 "<stdin>:2:6: error: 'q' is neither" simulate $model <<<$'show\nin(c,q)'
expect 2 "no right side" simulate $model --query 4 --side right </dev/null
