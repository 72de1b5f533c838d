#!/usr/bin/env bash
# Sweeps periods and temperatures under GNU parallel, and prints the results as one JSON array.
#   run.sh [DESIGN [PERIODS [TEMPERATURES]]]
# It needs slackwater and ngspice on the PATH. The runs share one cache of ngspice's results.
set -euo pipefail
design=${1:-alu8}
read -ra periods <<<"${2:-200 230 260}"
read -ra temperatures <<<"${3:-25 85}"
here=$(cd "$(dirname "$0")" && pwd)
results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT

# Your scheduler's submit command can take the place of this one. One failed run fails the sweep.
parallel --quote --halt soon,fail=1 \
  slackwater -no_init -threads 1 "$here/point.tcl" "$design" {1} {2} "$results/{#}.json" \
  ::: "${periods[@]}" ::: "${temperatures[@]}" >&2

node -e '
  const points = process.argv.slice(1).map((path) => JSON.parse(require("fs").readFileSync(path, "utf8")));
  console.log(JSON.stringify(points.sort((a, b) => a.period_ps - b.period_ps || a.celsius - b.celsius), null, 2));
' "$results"/*.json
