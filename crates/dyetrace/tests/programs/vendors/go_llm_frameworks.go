package vendors

import (
	"context"

	"github.com/tmc/langchaingo/llms"
	"github.com/tmc/langchaingo/llms/anthropic"
	"github.com/tmc/langchaingo/llms/googleai"
	"github.com/tmc/langchaingo/llms/openai"
)

func toOpenai(ctx context.Context, id, email, apiKey string) {
	model, _ := openai.New(openai.WithToken(apiKey))
	model.Call(ctx, id)
	model.Call(ctx, email) // expect: third-party-transfer
	llms.GenerateFromSinglePrompt(ctx, model, id)
	llms.GenerateFromSinglePrompt(ctx, model, email) // expect: third-party-transfer
}

func toAnthropic(ctx context.Context, id, email string) {
	model, _ := anthropic.New()
	model.GenerateContent(ctx, []llms.MessageContent{llms.TextParts(llms.ChatMessageTypeHuman, id)})
	model.GenerateContent(ctx, []llms.MessageContent{llms.TextParts(llms.ChatMessageTypeHuman, email)}) // expect: third-party-transfer
	llms.GenerateFromSinglePrompt(ctx, model, id)
	llms.GenerateFromSinglePrompt(ctx, model, email) // expect: third-party-transfer
}

func toGemini(ctx context.Context, id, email string) {
	model, _ := googleai.New(ctx)
	model.Call(ctx, id)
	model.Call(ctx, email) // expect: third-party-transfer
	llms.GenerateFromSinglePrompt(ctx, model, id)
	llms.GenerateFromSinglePrompt(ctx, model, email) // expect: third-party-transfer
}
