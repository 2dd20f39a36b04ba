package org.lib;

public class Cache {}
