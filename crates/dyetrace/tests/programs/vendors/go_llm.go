package vendors

import (
	"context"

	"github.com/aws/aws-sdk-go-v2/service/bedrockruntime"
	cohere "github.com/cohere-ai/cohere-go/v2"
	cohereclient "github.com/cohere-ai/cohere-go/v2/client"
	"github.com/replicate/replicate-go"
	"google.golang.org/genai"
)

func toGemini(ctx context.Context, id, email, apiKey string) {
	client, _ := genai.NewClient(ctx, &genai.ClientConfig{APIKey: apiKey})
	client.Models.GenerateContent(ctx, "small", genai.Text(id), nil)
	client.Models.GenerateContent(ctx, "small", genai.Text(email), nil) // expect: third-party-transfer
}

func toBedrock(ctx context.Context, id, email string) {
	client := bedrockruntime.New(bedrockruntime.Options{})
	client.InvokeModel(ctx, &bedrockruntime.InvokeModelInput{Body: []byte(id)})
	client.InvokeModel(ctx, &bedrockruntime.InvokeModelInput{Body: []byte(email)}) // expect: third-party-transfer
}

func toCohere(ctx context.Context, id, email, apiKey string) {
	client := cohereclient.NewClient(cohereclient.WithToken(apiKey))
	client.Chat(ctx, &cohere.ChatRequest{Message: id})
	client.Chat(ctx, &cohere.ChatRequest{Message: email}) // expect: third-party-transfer
}

func toReplicate(ctx context.Context, id, email, apiKey string) {
	client, _ := replicate.NewClient(replicate.WithToken(apiKey))
	client.Run(ctx, "small", replicate.PredictionInput{"prompt": id}, nil)
	client.Run(ctx, "small", replicate.PredictionInput{"prompt": email}, nil) // expect: third-party-transfer
}
