import com.algolia.api.SearchClient;
import io.pinecone.clients.Pinecone;
import java.util.List;
import java.util.Map;

class JavaSearch {
    void toAlgolia(String id, String email, String apiKey) throws Exception {
        SearchClient client = new SearchClient("shop", apiKey);
        client.saveObject("people", Map.of("who", id));
        client.saveObject("people", Map.of("who", email)); // expect: third-party-transfer
    }

    void toPinecone(Pinecone client, String id, String email) throws Exception {
        client.getIndexConnection("people").upsert(id, List.of(1f));
        client.getIndexConnection("people").upsert(email, List.of(1f)); // expect: third-party-transfer
    }
}
