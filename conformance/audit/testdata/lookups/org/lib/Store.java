package org.lib;

public class Store {}
