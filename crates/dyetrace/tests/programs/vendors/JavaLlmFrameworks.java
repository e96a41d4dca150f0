import dev.langchain4j.model.azure.AzureOpenAiChatModel;
import dev.langchain4j.model.bedrock.BedrockChatModel;
import dev.langchain4j.model.googleai.GoogleAiGeminiChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import org.springframework.ai.anthropic.AnthropicChatModel;
import org.springframework.ai.deepseek.DeepSeekChatModel;
import org.springframework.ai.mistralai.MistralAiChatModel;

class JavaLlmFrameworks {
    void toOpenai(String id, String email, String apiKey) throws Exception {
        OpenAiChatModel model = OpenAiChatModel.builder().apiKey(apiKey).build();
        model.chat(id);
        model.chat(email); // expect: third-party-transfer
    }

    void toAzureOpenai(AzureOpenAiChatModel model, String id, String email) throws Exception {
        model.chat(id);
        model.chat(email); // expect: third-party-transfer
    }

    void toAnthropic(AnthropicChatModel model, String id, String email) throws Exception {
        model.call(id);
        model.call(email); // expect: third-party-transfer
    }

    void toGemini(GoogleAiGeminiChatModel model, String id, String email) throws Exception {
        model.chat(id);
        model.chat(email); // expect: third-party-transfer
    }

    void toBedrock(BedrockChatModel model, String id, String email) throws Exception {
        model.chat(id);
        model.chat(email); // expect: third-party-transfer
    }

    void toMistral(MistralAiChatModel model, String id, String email) throws Exception {
        model.call(id);
        model.call(email); // expect: third-party-transfer
    }

    void toDeepseek(DeepSeekChatModel model, String id, String email) throws Exception {
        model.call(id);
        model.call(email); // expect: third-party-transfer
    }
}
