package desk;

import java.lang.reflect.Field;
import java.lang.reflect.Method;

class Clerk {
    String note = "";
    public String repeat(String text) { return text; }
    public String ignore(String text) { return "no"; }
}

class Reflection {
    void run(String email) throws Exception {
        Class<?> kind = Class.forName("desk.Clerk");
        Object clerk = kind.getDeclaredConstructor().newInstance();
        Method ignore = kind.getMethod("ignore", String.class);
        System.out.println(ignore.invoke(clerk, email));
        System.out.println(Clerk.class.getMethod("repeat", String.class).invoke(clerk, email)); // expect: pii-in-logs
        Field note = clerk.getClass().getDeclaredField("note");
        System.out.println(note.get(clerk));
        note.set(clerk, email);
        System.out.println(((Clerk) clerk).note); // expect: pii-in-logs
    }
}
