#!/bin/sh
# Rebuilds compose.jar: old.kt, compiled in the packages old and moved. It has each form of composable function for
# which the compiler makes methods that metadata does not declare. It needs kotlinc 2.2.21 and two arguments:
# the JAR of kotlin-compose-compiler-plugin 2.2.21, and the classes.jar of androidx.compose.runtime:runtime-android.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
sed 's/^package old$/package moved/' "$here/old.kt" >"$out/moved.kt"
kotlinc -nowarn -Xskip-metadata-version-check -Xplugin="$1" -cp "$2" -d "$out/classes" "$here/old.kt" "$out/moved.kt"
jar -cMf "$here/compose.jar" -C "$out/classes" old -C "$out/classes" moved
