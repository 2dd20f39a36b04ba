package org.lib.ciphers;

public class Alpha {}
