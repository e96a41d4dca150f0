package club;

import club.model.*;
import lombok.extern.slf4j.Slf4j;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.crypto.password.PasswordEncoder;

@Slf4j
class Members {
    @Autowired private Audit audit;
    @Autowired private Logins logins;
    @Autowired private PasswordEncoder encoder;

    void greet(Member member, Login login) {
        audit.record("greeted " + member.getEmail());
        log.info("{}", member.getId());
        log.info("{}", member.getMotto()); // expect: pii-in-logs
        log.info("{}", member); // expect: pii-in-logs
        log.info("{}", login);
        log.info("{}", Member.builder().id(1).build());
        log.info("{}", logins.findByHint(member.getEmail()).getRealm());
    }

    void register(String password) {
        Login plain = new Login();
        plain.setPassword(password);
        logins.save(plain); // expect: unsanitized-storage
        Login hashed = new Login();
        hashed.setPassword(encoder.encode(password));
        logins.save(hashed);
    }
}
