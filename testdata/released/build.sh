#!/usr/bin/env bash
# Records what a released commit promises, for the compatibility tests in cmd/aarmerge:
# its surface, and a prune backup and a SQLite export that it makes of the example's libraries.
# Usage: build.sh COMMIT
set -euo pipefail
commit=${1:?name the released commit}
cd "$(dirname "$0")/../.."
out=$PWD/testdata/released/$commit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git archive "$commit" | tar -x -C "$work"
go build -C "$work" -o aarmerge ./cmd/aarmerge
rm -rf "$out"
mkdir -p "$out/originals"
go run ./internal/testkit/surface/list "$work" "$work/aarmerge" >"$out/surface.txt"

cp "$work"/examples/sdk/testdata/{sdk.aar,charts.aar,json.jar} "$out/originals"
cd "$out"
"$work/aarmerge" inspect originals/{sdk.aar,charts.aar,json.jar} --sqlite export.db >/dev/null
cat >prune.toml <<'TOML'
[rewrite]
rules = ["zap org.example.json.Benchmark"]

[resources]
locales = ["en"]
TOML
cp -R originals pruned
"$work/aarmerge" prune pruned -c prune.toml --in-place
