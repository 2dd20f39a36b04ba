#!/usr/bin/env bash
# Builds the example's three inputs and its test from src. Needs JDK 17.
# Usage: build.sh ANDROID_JAR
set -euo pipefail
classpath=$(realpath "$1")
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

pack() { jar --create --no-manifest --date=2020-01-01T00:00:00Z --file "$1" -C "$2" .; }

for part in r json charts sdk tests; do
  find "src/$part" -name '*.java' -exec javac --release 8 -cp "$classpath" -d "$work/$part" {} +
  classpath+=":$work/$part"
done
pack json.jar "$work/json"
pack tests.jar "$work/tests"
for part in charts sdk; do
  cp -r "src/$part" "$work/$part.aar"
  rm -r "$work/$part.aar/java"
  pack "$work/$part.aar/classes.jar" "$work/$part"
  pack "$part.aar" "$work/$part.aar"
done
