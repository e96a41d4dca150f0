import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.springframework.web.bind.annotation.*;

@RestController
class EqualityHelpers {
  @GetMapping("/run")
  void run(@RequestParam String tool, @RequestParam String other) throws Exception {
    Runtime runtime = Runtime.getRuntime();
    if (Objects.equals("uptime", tool)) runtime.exec(tool);
    if (StringUtils.equalsIgnoreCase(tool, "uptime")) runtime.exec(tool);
    if (com.google.common.base.Objects.equal(tool, "uptime")) runtime.exec(tool);
    if (Objects.equals(tool, other)) runtime.exec(tool); // expect: command-injection
  }
}
