import java.util.List;

class Overloads {
    static class Pass { String holder; }

    static void note(String text) { System.out.println(text); } // expect: pii-in-logs
    static void note(String text, int times) { System.out.println(times); }
    static void file(Pass pass, String text) { System.out.println(pass.holder); }
    static void file(int drawer, String text) { System.out.println(text); } // expect: pii-in-logs
    static void file(List<String> trays, String text) { System.out.println(text); }
    static void second(String... parts) { System.out.println(parts[1]); }
    static void last(String... parts) { System.out.println(parts[1]); } // expect: pii-in-logs
    static void packed(String... parts) { System.out.println(parts[1]); } // expect: pii-in-logs

    static class Tag {
        String text = "none";
        Tag(String text) { this.text = text; }
        Tag(int length, String text) { }
        Tag(String text, boolean upper) { this(text); }
    }

    void run(String email) {
        note(email);
        note(email, 2);
        file(new Pass(), email);
        file(3, email);
        second(email, "b", "c");
        last("a", email);
        packed(new String[] {"a", email});
        System.out.println(new Tag(1, email).text);
        System.out.println(new Tag(email, true).text); // expect: pii-in-logs
    }
}
