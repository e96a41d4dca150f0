import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.Collectors;

class Lambdas {
    interface Rewrite { String of(String text); }
    record Guest(int seat, String contact) {
        static String mask(String text) { return text.charAt(0) + "…"; }
    }

    static String with(Rewrite rewrite, String text) { return rewrite.of(text); }
    static String through(Function<String, String> change, String text) { return change.apply(text); }

    void functions(String email) {
        System.out.println(with(text -> "none", email));
        System.out.println(with(text -> text + "!", email)); // expect: pii-in-logs
        System.out.println(through(text -> "none", email));
        System.out.println(through(String::trim, email)); // expect: pii-in-logs
        Supplier<String> later = () -> email;
        System.out.println(later.get()); // expect: pii-in-logs
        Function<String, String> same = text -> text;
        System.out.println(same.andThen(text -> "none").apply(email));
        System.out.println(same.andThen(same).apply(email)); // expect: pii-in-logs
    }

    void streams(String email) {
        List<Guest> guests = List.of(new Guest(1, email));
        System.out.println(guests.stream().map(Guest::seat).toList());
        System.out.println(guests.stream().map(Guest::contact).map(Guest::mask).toList());
        System.out.println(guests.stream().map(Guest::contact).collect(Collectors.joining())); // expect: pii-in-logs
        guests.stream().filter(each -> each.seat() > 0).forEach(System.out::println); // expect: pii-in-logs
        Map<Integer, String> bySeat = guests.stream().collect(Collectors.toMap(Guest::seat, Guest::contact));
        for (Map.Entry<Integer, String> entry : bySeat.entrySet()) {
            System.out.println(entry.getKey());
            System.out.println(entry.getValue()); // expect: pii-in-logs
        }
        System.out.println(Optional.of(email).map(String::length).orElse(0));
        System.out.println(Optional.ofNullable(email).orElse("none")); // expect: pii-in-logs
    }

    void threads(String email, ExecutorService pool) throws Exception {
        String copy = email;
        Future<String> answer = pool.submit(() -> copy);
        System.out.println(answer.get()); // expect: pii-in-logs
        new Thread(() -> System.out.println(copy)).start(); // expect: pii-in-logs
        CompletableFuture.supplyAsync(() -> copy).thenApply(text -> "sent").thenAccept(System.out::println);
    }
}
