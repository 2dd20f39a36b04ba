#!/bin/sh
# Rebuilds the libraries. It needs gcc and GNU ld for x86, and clang and lld.
set -eu
cd "$(dirname "$0")"
options="-shared -fPIC -nostdlib -s -fno-asynchronous-unwind-tables -Wl,-z,noseparate-code,-z,norelro,--build-id=none,--default-symver,-soname,libacme.so"
gcc $options -Wl,--hash-style=both -o lib64.so lib.c
gcc $options -Wl,--hash-style=gnu -m32 -o lib32.so lib.c

pieces() {
	clang --target="$2" $3 -fuse-ld=lld -shared -fPIC -nostdlib -s -fno-ident -Wl,--build-id=none -o "pieces-$1.so" pieces.c
}
pieces a64 aarch64-linux-android23 -O2
pieces a32 armv7a-linux-androideabi23 -O2
pieces thumb armv7a-linux-androideabi23 "-O2 -mthumb"
pieces thumb-pool armv7a-linux-androideabi23 "-Oz -mthumb"
pieces x86 i686-linux-android23 -O2
pieces x86-64 x86_64-linux-android23 -O2
