import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.InsertAllRequest;
import java.util.Map;

class JavaWarehouses {
    void toBigquery(BigQuery client, String id, String email) throws Exception {
        client.insertAll(InsertAllRequest.newBuilder("sales", "buyers").addRow(Map.of("who", id)).build());
        client.insertAll(InsertAllRequest.newBuilder("sales", "buyers").addRow(Map.of("who", email)).build()); // expect: third-party-transfer
    }
}
