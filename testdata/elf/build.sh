#!/bin/sh
# Rebuilds the libraries from lib.c. It needs gcc and GNU ld for x86.
set -eu
cd "$(dirname "$0")"
options="-shared -fPIC -nostdlib -s -fno-asynchronous-unwind-tables -Wl,-z,noseparate-code,-z,norelro,--build-id=none,--default-symver,-soname,libacme.so"
gcc $options -Wl,--hash-style=both -o lib64.so lib.c
gcc $options -Wl,--hash-style=gnu -m32 -o lib32.so lib.c
