#!/bin/sh
# Makes modern.jar and what D8 makes of it. It needs JDK 17; the argument is a JAR that holds D8.
set -eu
d8=$(realpath "$1")
jdk=$(dirname "$(dirname "$(realpath "$(command -v javac)")")")
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
echo 'package android.os; public class Build { public static class VERSION { public static int SDK_INT; } }' >"$work/Build.java"
javac --release 17 -g:none -d "$work" Modern.java "$work/Build.java"
jar --create --no-manifest --file modern.jar -C "$work" modern
for api in 16 21 26; do
  java -cp "$d8" com.android.tools.r8.D8 --release --min-api $api --lib "$jdk" --output "$work" modern.jar
  mv "$work/classes.dex" api$api.dex
done
