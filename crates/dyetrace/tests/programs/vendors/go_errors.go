package vendors

import (
	"errors"

	"github.com/MindscapeHQ/raygun4go"
	"github.com/airbrake/gobrake/v5"
	"github.com/bugsnag/bugsnag-go/v2"
	"github.com/honeybadger-io/honeybadger-go"
	"github.com/rollbar/rollbar-go"
)

func toBugsnag(id, email, apiKey string) {
	notifier := bugsnag.New(bugsnag.Configuration{APIKey: apiKey})
	notifier.Notify(errors.New("declined"), bugsnag.User{Id: id})
	notifier.Notify(errors.New("declined"), bugsnag.User{Id: email}) // expect: third-party-transfer
}

func toRollbar(id, email, apiKey string) {
	rollbar.SetToken(apiKey)
	rollbar.Warning("no account for " + id)
	rollbar.Warning("no account for " + email) // expect: third-party-transfer
}

func toHoneybadger(id, email string) {
	honeybadger.SetContext(honeybadger.Context{"who": id})
	honeybadger.SetContext(honeybadger.Context{"who": email}) // expect: third-party-transfer
}

func toAirbrake(id, email, apiKey string) {
	notifier := gobrake.NewNotifier(1, apiKey)
	notifier.Notify("no account for "+id, nil)
	notifier.Notify("no account for "+email, nil) // expect: third-party-transfer
}

func toRaygun(id, email, apiKey string) {
	client, _ := raygun4go.New("shop", apiKey)
	client.Version("2").User(id)
	client.Version("2").User(email) // expect: third-party-transfer
}
