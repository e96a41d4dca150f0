package shop.Util.inner;

public class plain {
    public String drop(String text) { return ""; }
}
