package club;

public interface Audit {
    void record(String event);

    static String line(String event) { return "[" + event + "]"; }
}
