#!/usr/bin/env bash
# Compiles the class that aarmerge embeds. Needs JDK 17.
# Usage: build.sh JUNIT_PLATFORM_CONSOLE_STANDALONE_JAR [FOLDER]
set -euo pipefail
here=$(dirname "$0")
javac -Xlint:all -Werror -proc:none -g:none --release 8 -cp "$1" -d "${2:-$here}" "$here/AarmergeLaunch.java"
