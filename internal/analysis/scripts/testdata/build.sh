#!/bin/sh
# Builds Plugin.dll with Mono's C# compiler (Debian: mono-mcs).
set -eu
cd "$(dirname "$0")"
mcs -target:library -out:UnityEngine.dll UnityEngine.cs
mcs -target:library -optimize -reference:UnityEngine.dll -out:Plugin.dll Plugin.cs
rm UnityEngine.dll
