#!/bin/sh
# Rebuilds sample.jar and kotlin.jar from the sources here. It needs JDK 17 or later, and kotlinc 2.2.
set -eu
cd "$(dirname "$0")"
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
javac --release 17 -g -parameters -d "$out/base" java/src/old/pkg/*.java
javac --release 17 -g -cp "$out/base" -d "$out/base/META-INF/versions/11" java/src11/old/pkg/*.java
printf 'Main-Class: old.pkg.Main\nMulti-Release: true\n' >"$out/manifest"
(cd "$out/base" && mkdir -p META-INF && cp ../manifest META-INF/MANIFEST.MF && jar -cMf ../sample.jar .)
cp "$out/sample.jar" sample.jar
kotlinc -module-name library -d kotlin.jar kotlin
