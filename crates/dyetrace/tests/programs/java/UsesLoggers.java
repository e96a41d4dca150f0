import java.util.logging.Level;
import org.apache.logging.log4j.LogManager;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

class UsesLoggers extends LibraryBase {
    private static final org.slf4j.Logger SLF = LoggerFactory.getLogger(UsesLoggers.class);
    private static final java.util.logging.Logger JDK = java.util.logging.Logger.getLogger("desk");
    private final org.apache.logging.log4j.Logger four = LogManager.getLogger();

    void run(String email, int count) {
        SLF.info("{} sent", count);
        SLF.warn("to {}", email); // expect: pii-in-logs
        SLF.atInfo().addKeyValue("to", email).log("sent"); // expect: pii-in-logs
        MDC.put("to", email); // expect: pii-in-logs
        JDK.log(Level.INFO, "to {0}", email); // expect: pii-in-logs
        JDK.fine(() -> "to " + email); // expect: pii-in-logs
        four.debug("to {}", email); // expect: pii-in-logs
        logger.error(email); // expect: pii-in-logs
        System.err.printf("%s%n", System.getenv("DB_PASSWORD")); // expect: pii-in-logs
        System.err.println(System.getenv("HOME"));
        System.err.println(System.getenv()); // expect: pii-in-logs
    }
}
