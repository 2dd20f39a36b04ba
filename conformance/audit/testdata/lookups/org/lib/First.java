package org.lib;

public class First {}
