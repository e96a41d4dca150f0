import java.util.HashMap;
import java.util.Map;

class NestedClasses {
    private String memo;
    private String title = "ledger";

    class Page {
        String memo() { return memo; }
        String title() { return NestedClasses.this.title; }
        class Line { String text() { return memo; } }
    }

    void inner(String email) {
        memo = email;
        Page page = new Page();
        System.out.println(page.title());
        System.out.println(page.memo()); // expect: pii-in-logs
        System.out.println(page.new Line().text()); // expect: pii-in-logs
    }

    void anonymous(String phoneNumber, String shelf) {
        String copy = phoneNumber;
        Runnable task = new Runnable() {
            final String prefix = "to " + copy;
            public void run() {
                System.out.println(shelf + title);
                System.out.println(prefix); // expect: pii-in-logs
            }
        };
        task.run();
        class Local { String get() { return copy; } }
        System.out.println(new Local().get()); // expect: pii-in-logs
        Map<String, String> row = new HashMap<>() {{ put("a", copy); put("b", shelf); }};
        System.out.println(row.get("b"));
        System.out.println(row.get("a")); // expect: pii-in-logs
    }
}
