import com.amplitude.Amplitude;
import com.amplitude.Event;
import com.launchdarkly.sdk.LDContext;
import com.launchdarkly.sdk.server.LDClient;
import com.mixpanel.mixpanelapi.MessageBuilder;
import com.posthog.java.PostHog;
import com.rudderstack.sdk.java.analytics.RudderAnalytics;
import com.rudderstack.sdk.java.analytics.messages.TrackMessage;
import com.segment.analytics.Analytics;
import com.segment.analytics.messages.IdentifyMessage;
import java.util.Map;

class JavaAnalytics {
    void toSegment(String id, String email, String apiKey) throws Exception {
        Analytics analytics = Analytics.builder(apiKey).build();
        analytics.enqueue(IdentifyMessage.builder().traits(Map.of("who", id)).userId("7"));
        analytics.enqueue(IdentifyMessage.builder().traits(Map.of("who", email)).userId("7")); // expect: third-party-transfer
    }

    void toRudderstack(RudderAnalytics analytics, String id, String email) throws Exception {
        analytics.enqueue(TrackMessage.builder("paid").userId(id));
        analytics.enqueue(TrackMessage.builder("paid").userId(email)); // expect: third-party-transfer
    }

    void toMixpanel(String id, String email, String apiKey) throws Exception {
        MessageBuilder messages = new MessageBuilder(apiKey);
        messages.event(id, "paid", null);
        messages.event(email, "paid", null); // expect: third-party-transfer
    }

    void toAmplitude(String id, String email, String apiKey) throws Exception {
        var client = Amplitude.getInstance();
        client.init(apiKey);
        client.logEvent(new Event("paid", id));
        client.logEvent(new Event("paid", email)); // expect: third-party-transfer
    }

    void toPosthog(String id, String email, String apiKey) throws Exception {
        PostHog posthog = new PostHog.Builder(apiKey).build();
        posthog.capture(id, "paid");
        posthog.capture(email, "paid"); // expect: third-party-transfer
    }

    void toLaunchdarkly(String id, String email, String apiKey) throws Exception {
        LDClient client = new LDClient(apiKey);
        client.boolVariation("new-cart", LDContext.builder(id).build(), false);
        client.boolVariation("new-cart", LDContext.builder(email).build(), false); // expect: third-party-transfer
    }
}
