package sdk;

public enum Level {
    LOW,
    HIGH {
        @Override
        public int weight() { return 9; }
    };

    public int weight() { return 1; }
}
