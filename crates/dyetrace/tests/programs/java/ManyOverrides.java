class ManyOverrides {
    interface Titled { String title(); }
    record Guest(String email) implements Titled { public String title() { return "to " + email; } }
    record Room() implements Titled { public String title() { return "room"; } }
    record Wing() implements Titled { public String title() { return "wing"; } }
    record Hall() implements Titled { public String title() { return "hall"; } }
    record Attic() implements Titled { public String title() { return "attic"; } }
    record Cellar() implements Titled { public String title() { return "cellar"; } }
    record Porch() implements Titled { public String title() { return "porch"; } }
    record Study() implements Titled { public String title() { return "study"; } }
    record Pantry() implements Titled { public String title() { return "pantry"; } }
    record Stable() implements Titled { public String title() { return "stable"; } }
    record Garden() implements Titled { public String title() { return "garden"; } }
    record Tower() implements Titled { public String title() { return "tower"; } }
    record Yard() implements Titled { public String title() { return "yard"; } }

    void show(Titled anything, Guest guest) {
        System.out.println(anything.title()); // expect-low: pii-in-logs
        System.out.println(guest.title()); // expect: pii-in-logs
    }
}
