package vendors

import (
	"context"

	"github.com/amplitude/analytics-go/amplitude"
	"github.com/launchdarkly/go-sdk-common/v3/ldcontext"
	ld "github.com/launchdarkly/go-server-sdk/v7"
	"github.com/mixpanel/mixpanel-go/v2"
	"github.com/posthog/posthog-go"
	rudder "github.com/rudderlabs/analytics-go/v4"
	"github.com/segmentio/analytics-go/v3"
)

func toSegment(id, email, apiKey string) {
	client := analytics.New(apiKey)
	client.Enqueue(analytics.Identify{Traits: analytics.NewTraits().Set("who", id).Set("plan", "free")})
	client.Enqueue(analytics.Identify{Traits: analytics.NewTraits().Set("who", email).Set("plan", "free")}) // expect: third-party-transfer
}

func toRudderstack(id, email, apiKey string) {
	client := rudder.New(apiKey, "")
	client.Enqueue(rudder.Track{UserId: id, Event: "paid"})
	client.Enqueue(rudder.Track{UserId: email, Event: "paid"}) // expect: third-party-transfer
}

func toMixpanel(ctx context.Context, id, email, apiKey string) {
	client := mixpanel.NewApiClient(apiKey)
	client.Track(ctx, []*mixpanel.Event{client.NewEvent("paid", id, nil)})
	client.Track(ctx, []*mixpanel.Event{client.NewEvent("paid", email, nil)}) // expect: third-party-transfer
}

func toAmplitude(id, email, apiKey string) {
	client := amplitude.NewClient(amplitude.NewConfig(apiKey))
	client.Track(amplitude.Event{UserID: id, EventType: "paid"})
	client.Track(amplitude.Event{UserID: email, EventType: "paid"}) // expect: third-party-transfer
}

func toPosthog(id, email, apiKey string) {
	client, _ := posthog.NewWithConfig(apiKey, posthog.Config{})
	client.Enqueue(posthog.Capture{DistinctId: id, Event: "paid"})
	client.Enqueue(posthog.Capture{DistinctId: email, Event: "paid"}) // expect: third-party-transfer
}

func toLaunchdarkly(id, email, apiKey string) {
	client, _ := ld.MakeClient(apiKey, 0)
	client.BoolVariation("new-cart", ldcontext.New(id), false)
	client.BoolVariation("new-cart", ldcontext.New(email), false) // expect: third-party-transfer
}
