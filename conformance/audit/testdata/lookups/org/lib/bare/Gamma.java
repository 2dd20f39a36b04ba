package org.lib.bare;

public class Gamma {}
