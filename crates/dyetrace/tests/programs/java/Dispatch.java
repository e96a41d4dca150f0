class Dispatch {
    interface Printer {
        void show(String text);
        default void twice(String text) { show(text); }
    }
    static class Loud implements Printer {
        public void show(String text) { System.out.println(text); } // expect: pii-in-logs
    }
    abstract static class Format {
        protected String last;
        abstract String apply(String text);
        void keep(String text) { last = text; }
    }
    static class Same extends Format {
        String apply(String text) { return text; }
        @Override void keep(String text) { super.keep(text.trim()); }
    }
    static class Blank extends Format {
        String apply(String text) { return ""; }
    }
    static class Box<T> {
        private T content;
        void put(T content) { this.content = content; }
        T take() { return content; }
    }

    void byHierarchy(Printer printer, String email) { printer.twice(email); }

    void byObjects(String email) {
        Format same = new Same(), blank = new Blank();
        System.out.println(blank.apply(email));
        System.out.println(same.apply(email)); // expect: pii-in-logs
        same.keep(email);
        System.out.println(blank.last);
        System.out.println(same.last); // expect: pii-in-logs
    }

    void generic(String email) {
        Box<String> full = new Box<>(), other = new Box<>();
        full.put(email);
        other.put("x");
        System.out.println(other.take());
        System.out.println(full.take()); // expect: pii-in-logs
    }
}
