package org.lib.kinds.fast;

public class Maker {}
