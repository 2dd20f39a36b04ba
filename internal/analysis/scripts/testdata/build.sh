#!/bin/sh
# Builds the DLLs with Mono's C# compiler (Debian: mono-mcs).
set -eu
cd "$(dirname "$0")"
mcs -target:library -out:UnityEngine.dll UnityEngine.cs
mcs -target:library -optimize -reference:UnityEngine.dll -out:Plugin.dll Plugin.cs
mcs -target:library -out:Core.dll Core.cs
mcs -target:library -reference:Core.dll -out:Adapter.dll Adapter.cs
mcs -target:library -reference:Core.dll -reference:UnityEngine.dll -out:Client.dll Client.cs
rm UnityEngine.dll
