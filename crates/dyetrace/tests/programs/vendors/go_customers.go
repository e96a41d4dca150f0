package vendors

import (
	"github.com/customerio/go-customerio/v3"
)

func toCustomerIo(id, email, apiKey string) {
	client := customerio.NewTrackClient("shop", apiKey)
	client.Identify("7", map[string]any{"who": id})
	client.Identify("7", map[string]any{"who": email}) // expect: third-party-transfer
}
