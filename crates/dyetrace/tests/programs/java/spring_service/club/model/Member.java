package club.model;

import lombok.*;

@Data
@Builder
public class Member {
    private long id;
    private String email;
    private String motto; // @pii(L2, opinion)
}
