package club.audit;

import static club.Audit.line;

import club.Audit;
import lombok.extern.slf4j.Slf4j;
import org.springframework.stereotype.Component;

@Slf4j
@Component
class LogAudit implements Audit {
    @Override
    public void record(String event) {
        log.info(line(event)); // expect: pii-in-logs
    }
}
