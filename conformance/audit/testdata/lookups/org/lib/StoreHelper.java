package org.lib;

public class StoreHelper {}
