package org.lib.own.impl;

public class Beta {}
