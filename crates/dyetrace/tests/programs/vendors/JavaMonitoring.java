import co.elastic.apm.api.ElasticApm;
import com.amazonaws.xray.AWSXRay;
import com.amazonaws.xray.entities.Subsegment;
import com.newrelic.api.agent.NewRelic;
import com.timgroup.statsd.StatsDClient;
import datadog.trace.api.interceptor.MutableSpan;
import io.honeycomb.libhoney.HoneyClient;
import java.util.Map;

class JavaMonitoring {
    void toDatadog(MutableSpan span, StatsDClient statsd, String id, String email) throws Exception {
        span.setTag("who", id);
        span.setTag("who", email); // expect: third-party-transfer
        statsd.increment("logins", "who:" + id);
        statsd.increment("logins", "who:" + email); // expect: third-party-transfer
    }

    void toNewRelic(String id, String email) throws Exception {
        NewRelic.addCustomParameter("who", id);
        NewRelic.addCustomParameter("who", email); // expect: third-party-transfer
        NewRelic.getAgent().getInsights().recordCustomEvent("Paid", Map.of("who", id));
        NewRelic.getAgent().getInsights().recordCustomEvent("Paid", Map.of("who", email)); // expect: third-party-transfer
    }

    void toHoneycomb(HoneyClient client, String id, String email) throws Exception {
        client.createEvent().addField("plan", "free").addField("who", id);
        client.createEvent().addField("plan", "free").addField("who", email); // expect: third-party-transfer
    }

    void toAwsXray(String id, String email) throws Exception {
        Subsegment segment = AWSXRay.beginSubsegment("pay");
        segment.putAnnotation("who", id);
        segment.putAnnotation("who", email); // expect: third-party-transfer
    }

    void toElastic(String id, String email) throws Exception {
        ElasticApm.currentTransaction().setLabel("who", id);
        ElasticApm.currentTransaction().setLabel("who", email); // expect: third-party-transfer
    }
}
