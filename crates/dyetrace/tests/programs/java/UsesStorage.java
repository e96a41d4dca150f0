import jakarta.persistence.EntityManager;
import java.io.*;
import java.nio.file.*;
import java.sql.*;
import org.springframework.jdbc.core.JdbcTemplate;

class UsesStorage {
    static class Payer { String cardNumber; }

    void databases(Connection db, JdbcTemplate jdbc, EntityManager entities, String cardNumber) throws Exception {
        PreparedStatement read = db.prepareStatement("SELECT id FROM payers WHERE card = ?");
        read.setString(1, cardNumber);
        PreparedStatement write = db.prepareStatement("INSERT INTO payers (card) VALUES (?)");
        write.setString(1, cardNumber); // expect: unsanitized-storage
        jdbc.update("UPDATE payers SET card = ?", cardNumber); // expect: unsanitized-storage
        Payer payer = new Payer();
        payer.cardNumber = cardNumber;
        entities.persist(payer); // expect: unsanitized-storage
    }

    void files(String email) throws Exception {
        Files.writeString(Path.of("out.txt"), email); // expect: unsanitized-storage
        try (Writer out = new BufferedWriter(new FileWriter("out.txt"))) {
            out.write("sent");
            out.write(email); // expect: unsanitized-storage
        }
        Files.write(Path.of("out.txt"), java.security.MessageDigest.getInstance("SHA-256").digest(email.getBytes()));
    }
}
