import jakarta.persistence.EntityManager;
import java.net.URL;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.client.RestTemplate;

@RestController
class InjectsThroughSpring {
    enum Order { ASC, DESC }
    record Search(String port, int limit) { }

    private JdbcTemplate jdbc;
    private EntityManager entities;
    private RestTemplate rest;

    @GetMapping("/ferries/{id}")
    void find(@PathVariable Long id, @RequestParam Order order, String port) {
        jdbc.queryForList("SELECT * FROM ferries WHERE id = " + id + " ORDER BY name " + order);
        jdbc.queryForList("SELECT * FROM ferries WHERE port = ?", port);
        jdbc.queryForList("SELECT * FROM ferries WHERE port = " + port); // expect: sql-injection
    }

    @PostMapping("/ferries")
    void search(@RequestBody Search search) {
        entities.createQuery("FROM Ferry LIMIT " + search.limit());
        entities.createQuery("FROM Ferry WHERE port = " + search.port()); // expect: sql-injection
    }

    void notAHandler(String port) {
        jdbc.queryForList("SELECT * FROM ferries WHERE port = " + port);
    }

    @GetMapping("/tides")
    void tides(@RequestParam String feed) throws Exception {
        rest.getForObject(feed, String.class); // expect: ssrf
        rest.getForObject("https://tides.internal/feeds/" + feed, String.class);
        new SpelExpressionParser().parseExpression(feed); // expect: code-injection
        URL address = new URL(feed);
        address.openStream(); // expect: ssrf
        if (address.getHost().equals("tides.internal")) address.openStream();
    }

    @GetMapping("/hello")
    String hello(@RequestParam String greeting) {
        return "<h1>" + greeting + "</h1>"; // expect: xss
    }

    @GetMapping("/echo")
    String echo(@RequestParam String text, @RequestParam java.util.Set<java.util.UUID> ids) {
        jdbc.queryForList("SELECT * FROM ferries WHERE id = " + ids.iterator().next());
        return text; // expect: xss
    }

    @GetMapping(value = "/hello.txt", produces = "text/plain")
    String plain(@RequestParam String greeting) {
        return "<h1>" + greeting + "</h1>";
    }
}

@Controller
class Pages {
    @GetMapping("/leave")
    String leave(@RequestParam String next, @RequestParam boolean local) {
        if (local) return "redirect:/ferries/" + next;
        return "redirect:" + next; // expect: open-redirect
    }
}
