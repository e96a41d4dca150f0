import com.adyen.model.checkout.PaymentRequest;
import com.adyen.service.checkout.PaymentsApi;
import com.braintreegateway.BraintreeGateway;
import com.braintreegateway.CustomerRequest;
import com.plaid.client.model.UserCreateRequest;
import com.plaid.client.request.PlaidApi;
import com.razorpay.RazorpayClient;
import com.squareup.square.SquareClient;
import com.squareup.square.types.CreateCustomerRequest;
import com.stripe.model.Customer;
import com.stripe.net.RequestOptions;
import com.stripe.param.CustomerCreateParams;
import java.util.Map;
import org.json.JSONObject;

class JavaPayments {
    void toStripe(String id, String email, String apiKey) throws Exception {
        RequestOptions options = RequestOptions.builder().setApiKey(apiKey).build();
        Customer.create(CustomerCreateParams.builder().setDescription(id).build(), options);
        Customer.create(CustomerCreateParams.builder().setDescription(email).build(), options); // expect: third-party-transfer
    }

    void toBraintree(String id, String email, String apiKey) throws Exception {
        BraintreeGateway gateway = new BraintreeGateway(apiKey);
        gateway.customer().create(new CustomerRequest().id(id).company("Shop"));
        gateway.customer().create(new CustomerRequest().id(email).company("Shop")); // expect: third-party-transfer
    }

    void toAdyen(PaymentsApi api, String id, String email) throws Exception {
        PaymentRequest request = new PaymentRequest();
        request.setShopperReference(id);
        api.payments(request);
        request.setShopperReference(email);
        api.payments(request); // expect: third-party-transfer
    }

    void toSquare(String id, String email, String apiKey) throws Exception {
        SquareClient client = SquareClient.builder().token(apiKey).build();
        client.customers().create(CreateCustomerRequest.builder().note(id).build());
        client.customers().create(CreateCustomerRequest.builder().note(email).build()); // expect: third-party-transfer
    }

    void toPlaid(PlaidApi api, String id, String email, String apiKey) throws Exception {
        api.userCreate(new UserCreateRequest().secret(apiKey).clientUserId(id), false);
        api.userCreate(new UserCreateRequest().secret(apiKey).clientUserId(email), false); // expect: third-party-transfer
    }

    void toRazorpay(String id, String email, String apiKey) throws Exception {
        RazorpayClient client = new RazorpayClient("shop", apiKey);
        client.customers.create(new JSONObject(Map.of("notes", id)));
        client.customers.create(new JSONObject(Map.of("notes", email))); // expect: third-party-transfer
    }
}
