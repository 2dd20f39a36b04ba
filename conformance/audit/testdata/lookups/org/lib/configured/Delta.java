package org.lib.configured;

public class Delta {}
