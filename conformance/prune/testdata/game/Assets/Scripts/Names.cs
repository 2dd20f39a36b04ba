static class Names {
    public const string Gms = "com.google.android.gms";
    public const string Location = Gms + ".location";
}
