package org.lib.codecs;

public class Lz4FastCodec {}
