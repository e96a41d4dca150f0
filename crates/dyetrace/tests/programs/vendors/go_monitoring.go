package vendors

import (
	"context"

	"github.com/DataDog/datadog-go/v5/statsd"
	"github.com/DataDog/dd-trace-go/v2/ddtrace/tracer"
	"github.com/aws/aws-xray-sdk-go/v2/xray"
	libhoney "github.com/honeycombio/libhoney-go"
	"github.com/newrelic/go-agent/v3/newrelic"
	"go.elastic.co/apm/v2"
)

func toDatadog(ctx context.Context, id, email string) {
	span, _ := tracer.StartSpanFromContext(ctx, "pay")
	span.SetTag("who", id)
	span.SetTag("who", email) // expect: third-party-transfer
}

func toDatadogAgain(id, email string) {
	client, _ := statsd.New("")
	client.Incr("logins", []string{"who:" + id}, 1)
	client.Incr("logins", []string{"who:" + email}, 1) // expect: third-party-transfer
}

func toNewRelic(ctx context.Context, id, email string) {
	newrelic.FromContext(ctx).AddAttribute("who", id)
	newrelic.FromContext(ctx).AddAttribute("who", email) // expect: third-party-transfer
}

func toHoneycomb(id, email string) {
	event := libhoney.NewEvent()
	event.AddField("who", id)
	event.AddField("who", email) // expect: third-party-transfer
}

func toAwsXray(ctx context.Context, id, email string) {
	_, segment := xray.BeginSubsegment(ctx, "pay")
	segment.AddAnnotation("who", id)
	segment.AddAnnotation("who", email) // expect: third-party-transfer
}

func toElastic(ctx context.Context, id, email string) {
	transaction := apm.TransactionFromContext(ctx)
	transaction.Context.SetUserID(id)
	transaction.Context.SetUserID(email) // expect: third-party-transfer
}
