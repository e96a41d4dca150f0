class ControlFlow {
    enum Channel { POST, COURIER { String label(String text) { return text; } };
        String label(String text) { return "post"; } }
    sealed interface Parcel { }
    record Letter(String stamp, String text) implements Parcel { }
    record Crate(int weight) implements Parcel { }
    static class Refused extends RuntimeException {
        Refused(String who, int code) { super("code " + code); }
    }

    static final boolean VERBOSE;
    static { VERBOSE = false; }

    void switches(String email, Channel channel, int kind) {
        String picked = switch (2) { case 1 -> email; default -> "none"; };
        System.out.println(picked);
        String fallen = "none";
        switch (kind) {
            case 1: fallen = email;
            case 2: System.out.println(fallen); break; // expect: pii-in-logs
            default: System.out.println(fallen);
        }
        System.out.println(switch (channel) { case POST -> "none"; case COURIER -> { yield email; } }); // expect: pii-in-logs
        System.out.println(Channel.POST.label(email));
        System.out.println(Channel.COURIER.label(email)); // expect: pii-in-logs
        if (VERBOSE) System.out.println(email);
    }

    void patterns(String email) {
        Parcel parcel = new Letter("first class", email);
        if (parcel instanceof Letter(String stamp, String text)) {
            System.out.println(stamp);
            System.out.println(text); // expect: pii-in-logs
        }
        switch (parcel) {
            case Crate crate -> System.out.println(email);
            case Letter letter when letter.stamp() != null -> System.out.println(letter); // expect: pii-in-logs
            default -> { }
        }
    }

    void loops(String email, String[][] rows) {
        String found = "none";
        search:
        for (String[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                if (row[i] == null) continue search;
                found = email;
                break search;
            }
            System.out.println(found);
        }
        System.out.println(found); // expect: pii-in-logs
    }

    void exceptions(String email) {
        try {
            throw new IllegalArgumentException("unknown: " + email);
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage()); // expect: pii-in-logs
        }
        try {
            throw new Refused(email, 4);
        } catch (Refused e) {
            e.printStackTrace();
        }
        String held = email;
        try {
            if (held.isEmpty()) return;
            held = "done";
        } finally {
            System.out.println(held); // expect: pii-in-logs
        }
        System.out.println(held);
    }
}
