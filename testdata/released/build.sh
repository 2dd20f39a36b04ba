#!/usr/bin/env bash
# Records what a released commit promises, for the compatibility tests in cmd/aarmerge:
# its surface, and a prune backup, a SQLite export and keep rules that it makes of the example's libraries.
# Write guides/COMMIT.txtar first; the release must pass it.
# Usage: build.sh COMMIT [BINARY]    BINARY is a build of that commit, and saves making one
set -euo pipefail
commit=${1:?name the released commit}
cd "$(dirname "$0")/../.."
out=$PWD/testdata/released/$commit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git archive "$commit" | tar -x -C "$work"
if [[ $# -gt 1 ]]; then
  cp "$2" "$work/aarmerge"
else
  go build -C "$work" -o aarmerge ./cmd/aarmerge
fi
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

if [[ $("$work/aarmerge" prune --help) == *--keep-rules* ]]; then
  plugins=game/Assets/Plugins/Android
  mkdir -p "$plugins"
  cp originals/* "$plugins"
  echo 'class Game { object o = new AndroidJavaClass("com.acme.sdk.Acme"); }' >game/Assets/Game.cs
  echo '-dontwarn before.**' >"$plugins/proguard-user.txt"
  "$work/aarmerge" prune game --keep-rules "$plugins/proguard-user.txt"
  echo '-dontwarn after.**' >>"$plugins/proguard-user.txt"
  rm "$plugins"/*.{aar,jar}
fi

go test -C ../../.. ./cmd/aarmerge -run "ReleasedExamplesAndGuides/$commit" -released "$work/aarmerge"
