package shop.Util;

public class Texts {
    public record Framed(String text) { public String frame() { return "[]"; } }

    public static String blank(String text) { return ""; }
    public static String same(String text) { return text; }
}
