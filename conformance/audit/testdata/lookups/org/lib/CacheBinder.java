package org.lib;

public class CacheBinder {}
