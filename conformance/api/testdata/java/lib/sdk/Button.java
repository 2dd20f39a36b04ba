package sdk;

public class Button extends sdk.internal.Widget {}
