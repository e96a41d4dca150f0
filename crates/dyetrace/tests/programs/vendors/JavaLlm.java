import com.cohere.api.Cohere;
import com.cohere.api.requests.ChatRequest;
import com.google.genai.Client;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeClient;
import software.amazon.awssdk.services.bedrockruntime.model.InvokeModelRequest;

class JavaLlm {
    void toGemini(String id, String email, String apiKey) throws Exception {
        Client client = Client.builder().apiKey(apiKey).build();
        client.models.generateContent("small", id, null);
        client.models.generateContent("small", email, null); // expect: third-party-transfer
    }

    void toBedrock(BedrockRuntimeClient client, String id, String email) throws Exception {
        client.invokeModel(InvokeModelRequest.builder().body(SdkBytes.fromUtf8String(id)).build());
        client.invokeModel(InvokeModelRequest.builder().body(SdkBytes.fromUtf8String(email)).build()); // expect: third-party-transfer
    }

    void toCohere(String id, String email, String apiKey) throws Exception {
        Cohere client = Cohere.builder().token(apiKey).build();
        client.chat(ChatRequest.builder().message(id).build());
        client.chat(ChatRequest.builder().message(email).build()); // expect: third-party-transfer
    }
}
