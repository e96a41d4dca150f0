package club;

import club.model.Login;
import org.springframework.data.jpa.repository.JpaRepository;

interface Logins extends JpaRepository<Login, Long> {
    Login findByHint(String hint);
}
