import com.intercom.api.Intercom;
import com.intercom.api.types.CreateDataEventRequest;
import com.intercom.api.types.CreateDataEventRequestWithUserId;

class JavaCustomers {
    void toIntercom(String id, String email, String apiKey) throws Exception {
        Intercom client = Intercom.builder().token(apiKey).build();
        client.events().create(CreateDataEventRequest.of(CreateDataEventRequestWithUserId.builder().userId(id).build()));
        client.events().create(CreateDataEventRequest.of(CreateDataEventRequestWithUserId.builder().userId(email).build())); // expect: third-party-transfer
    }
}
