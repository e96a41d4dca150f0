package vendors

import (
	"context"

	firebase "firebase.google.com/go/v4"
	"firebase.google.com/go/v4/messaging"
	"github.com/mailgun/mailgun-go/v5"
	"github.com/pusher/pusher-http-go/v5"
	"github.com/resend/resend-go/v3"
	"github.com/sendgrid/sendgrid-go"
	"github.com/sendgrid/sendgrid-go/helpers/mail"
	"github.com/slack-go/slack"
	"github.com/twilio/twilio-go"
	api "github.com/twilio/twilio-go/rest/api/v2010"
)

func toTwilio(id, email, apiKey string) {
	client := twilio.NewRestClientWithParams(twilio.ClientParams{Password: apiKey})
	params := &api.CreateMessageParams{}
	params.SetBody(id)
	client.Api.CreateMessage(params)
	params.SetBody(email)
	client.Api.CreateMessage(params) // expect: third-party-transfer
}

func toSendgrid(id, email, apiKey string) {
	client := sendgrid.NewSendClient(apiKey)
	client.Send(mail.NewSingleEmail(nil, "Hello", mail.NewEmail("", id), "", ""))
	client.Send(mail.NewSingleEmail(nil, "Hello", mail.NewEmail("", email), "", "")) // expect: third-party-transfer
}

func toMailgun(ctx context.Context, id, email, apiKey string) {
	client := mailgun.NewMailgun(apiKey)
	client.Send(ctx, mailgun.NewMessage("shop.example", "Shop", "Hello", "", id))
	client.Send(ctx, mailgun.NewMessage("shop.example", "Shop", "Hello", "", email)) // expect: third-party-transfer
}

func toResend(id, email, apiKey string) {
	client := resend.NewClient(apiKey)
	client.Emails.Send(&resend.SendEmailRequest{To: []string{id}})
	client.Emails.Send(&resend.SendEmailRequest{To: []string{email}}) // expect: third-party-transfer
}

func toSlack(id, email, apiKey string) {
	client := slack.New(apiKey)
	client.PostMessage("sales", slack.MsgOptionText(id, false))
	client.PostMessage("sales", slack.MsgOptionText(email, false)) // expect: third-party-transfer
}

func toFirebaseMessaging(ctx context.Context, id, email, apiKey string) {
	app, _ := firebase.NewApp(ctx, nil)
	client, _ := app.Messaging(ctx)
	client.Send(ctx, &messaging.Message{Token: apiKey, Data: map[string]string{"who": id}})
	client.Send(ctx, &messaging.Message{Token: apiKey, Data: map[string]string{"who": email}}) // expect: third-party-transfer
}

func toPusher(id, email, apiKey string) {
	client := pusher.Client{Secret: apiKey}
	client.Trigger("sales", "paid", id)
	client.Trigger("sales", "paid", email) // expect: third-party-transfer
}
