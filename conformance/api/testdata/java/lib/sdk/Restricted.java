package sdk;

public @interface Restricted {}
