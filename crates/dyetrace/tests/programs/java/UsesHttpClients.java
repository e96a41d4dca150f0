import java.io.OutputStream;
import java.net.*;
import java.net.http.*;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import org.apache.http.client.methods.HttpPost;
import org.apache.http.entity.StringEntity;
import org.apache.http.impl.client.HttpClients;
import org.springframework.http.HttpEntity;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

class UsesHttpClients {
    private static final String PLAIN = "http://post.internal/send";
    private static final String SECURE = "https://post.internal/send";

    void jdk(HttpClient client, String email) throws Exception {
        var body = HttpRequest.BodyPublishers.ofString(email);
        client.send(HttpRequest.newBuilder(URI.create(SECURE)).POST(body).build(), null);
        client.send(HttpRequest.newBuilder().uri(URI.create(PLAIN)).POST(body).build(), null); // expect: unencrypted-transmission
        HttpURLConnection connection = (HttpURLConnection) new URL(PLAIN).openConnection();
        try (OutputStream out = connection.getOutputStream()) {
            out.write(email.getBytes()); // expect: unencrypted-transmission
        }
    }

    void others(OkHttpClient client, String email) throws Exception {
        client.newCall(new Request.Builder().url(PLAIN).post(RequestBody.create(email, null)).build()); // expect: unencrypted-transmission
        HttpPost post = new HttpPost(PLAIN);
        HttpClients.createDefault().execute(post);
        post.setEntity(new StringEntity(email));
        HttpClients.createDefault().execute(post); // expect: unencrypted-transmission
    }

    void spring(RestTemplate rest, String email, String apiKey) {
        rest.postForObject(PLAIN, email, String.class); // expect: unencrypted-transmission
        var headers = new org.springframework.http.HttpHeaders();
        headers.setBearerAuth(apiKey);
        rest.exchange("https://api.openai.com/v1/models", null, new HttpEntity<>(headers), String.class);
        rest.postForObject("https://api.openai.com/v1/chat", new HttpEntity<>(email, headers), String.class); // expect: third-party-transfer
        WebClient.create("http://post.internal").post().uri("/send").bodyValue(email).retrieve(); // expect: unencrypted-transmission
        io.sentry.Sentry.captureMessage("no reply from " + email); // expect: third-party-transfer
    }
}
