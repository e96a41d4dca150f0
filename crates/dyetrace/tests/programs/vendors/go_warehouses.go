package vendors

import (
	"context"

	"cloud.google.com/go/bigquery"
)

func toBigquery(ctx context.Context, id, email string) {
	client, _ := bigquery.NewClient(ctx, "shop")
	rows := client.Dataset("sales").Table("buyers").Inserter()
	rows.Put(ctx, struct{ Who string }{id})
	rows.Put(ctx, struct{ Who string }{email}) // expect: third-party-transfer
}
