import java.io.*;
import java.util.*;

class Containers {
    void collections(String email) {
        List<String> list = new ArrayList<>();
        list.add("first");
        list.add(email);
        System.out.println(list.get(0));
        list.remove(0);
        System.out.println(list.get(0)); // expect: pii-in-logs
        list.remove(email);
        System.out.println(list);
        Map<String, String> map = new HashMap<>();
        map.put("a", email);
        map.put("b", "x");
        System.out.println(map.get("b") + map.keySet() + map.size());
        System.out.println(map.values().iterator().next()); // expect: pii-in-logs
        String[] pair = {"x", email};
        System.out.println(pair[0] + pair.length);
        System.out.println(Arrays.asList(pair).get(1)); // expect: pii-in-logs
    }

    void text(String email) throws IOException {
        StringBuilder line = new StringBuilder("to ");
        System.out.println(line);
        line.append(email).append('.');
        System.out.println(line); // expect: pii-in-logs
        System.out.println(String.format("%s", email)); // expect: pii-in-logs
        System.out.println(email.isEmpty() + " " + email.length());
        StringWriter out = new StringWriter();
        new PrintWriter(out).println(email);
        System.out.println(out.toString()); // expect: pii-in-logs
        System.out.println("ABC".charAt(1) == 'A' ? email : "none");
    }
}
