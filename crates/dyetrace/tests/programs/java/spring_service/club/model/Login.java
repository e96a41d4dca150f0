package club.model;

import jakarta.persistence.Entity;
import lombok.Data;
import lombok.ToString;

@Data
@Entity
public class Login {
    private String realm;
    @ToString.Exclude private String password;
}
