import com.bugsnag.Bugsnag;
import com.mindscapehq.raygun4java.core.RaygunClient;
import com.rollbar.notifier.Rollbar;
import com.rollbar.notifier.config.ConfigBuilder;
import io.airbrake.javabrake.Airbrake;
import io.honeybadger.reporter.NoticeReporter;

class JavaErrors {
    void toBugsnag(String id, String email, String apiKey) throws Exception {
        Bugsnag bugsnag = new Bugsnag(apiKey);
        bugsnag.notify(new IllegalStateException(id));
        bugsnag.notify(new IllegalStateException(email)); // expect: third-party-transfer
    }

    void toRollbar(String id, String email, String apiKey) throws Exception {
        var rollbar = Rollbar.init(ConfigBuilder.withAccessToken(apiKey).build());
        rollbar.warning("no account for " + id);
        rollbar.warning("no account for " + email); // expect: third-party-transfer
    }

    void toHoneybadger(NoticeReporter reporter, String id, String email) throws Exception {
        reporter.reportError(new IllegalStateException(id));
        reporter.reportError(new IllegalStateException(email)); // expect: third-party-transfer
    }

    void toAirbrake(String id, String email) throws Exception {
        Airbrake.report(new IllegalStateException(id));
        Airbrake.report(new IllegalStateException(email)); // expect: third-party-transfer
    }

    void toRaygun(String id, String email, String apiKey) throws Exception {
        RaygunClient client = new RaygunClient(apiKey);
        client.withData("who", id);
        client.withData("who", email); // expect: third-party-transfer
    }
}
