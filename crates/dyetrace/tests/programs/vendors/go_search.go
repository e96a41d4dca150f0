package vendors

import (
	"context"

	"github.com/algolia/algoliasearch-client-go/v4/algolia/search"
	"github.com/pinecone-io/go-pinecone/v6/pinecone"
)

func toAlgolia(id, email, apiKey string) {
	client, _ := search.NewClient("shop", apiKey)
	client.SaveObjects("people", []map[string]any{{"who": id}})
	client.SaveObjects("people", []map[string]any{{"who": email}}) // expect: third-party-transfer
}

func toPinecone(ctx context.Context, id, email, apiKey string) {
	client, _ := pinecone.NewClient(pinecone.NewClientParams{ApiKey: apiKey})
	index, _ := client.Index(pinecone.NewIndexConnParams{})
	index.UpsertVectors(ctx, []*pinecone.Vector{{Id: id}})
	index.UpsertVectors(ctx, []*pinecone.Vector{{Id: email}}) // expect: third-party-transfer
}
