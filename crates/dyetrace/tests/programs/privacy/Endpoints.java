import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.*;

@RestController
class Endpoints {
    record Member(long id, String email) { }
    interface Rolls { Member find(long id); }
    private Rolls rolls;

    @GetMapping("/members/{id}")
    Member show(@PathVariable long id) {
        return rolls.find(id); // expect: unauthenticated-exposure
    }

    @PreAuthorize("hasRole('CLERK')")
    @GetMapping("/private/{id}")
    Member showPrivately(@PathVariable long id) {
        return rolls.find(id);
    }
}
