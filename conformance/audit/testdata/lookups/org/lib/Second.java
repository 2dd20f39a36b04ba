package org.lib;

public class Second {}
