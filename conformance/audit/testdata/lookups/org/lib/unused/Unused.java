package org.lib.unused;

public class Unused {}
