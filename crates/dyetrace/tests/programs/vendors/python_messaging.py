import mailgun.client
import pusher
import resend
from firebase_admin import messaging
from sendgrid import SendGridAPIClient
from sendgrid.helpers.mail import Mail
from slack_sdk import WebClient
from twilio.rest import Client


def to_twilio(user, api_key):
    client = Client("shop", api_key)
    client.messages.create(to="1", from_=user.phone, body=user.id)
    client.messages.create(to="1", from_=user.phone, body=user.email)  # expect: third-party-transfer


def to_sendgrid(user, api_key):
    SendGridAPIClient(api_key).send(Mail(to_emails=user.id, subject="Hello"))
    SendGridAPIClient(api_key).send(Mail(to_emails=user.email, subject="Hello"))  # expect: third-party-transfer


def to_mailgun(user, api_key):
    client = mailgun.client.Client(auth=("api", api_key))
    client.messages.create(data={"to": user.id}, domain="shop.example")
    client.messages.create(data={"to": user.email}, domain="shop.example")  # expect: third-party-transfer


def to_resend(user, api_key):
    resend.api_key = api_key
    resend.Emails.send({"to": [user.id], "subject": "Hello"})
    resend.Emails.send({"to": [user.email], "subject": "Hello"})  # expect: third-party-transfer


def to_slack(user, api_key):
    WebClient().chat_postMessage(token=api_key, channel="sales", text=user.id)
    WebClient().chat_postMessage(token=api_key, channel="sales", text=user.email)  # expect: third-party-transfer


def to_firebase_messaging(user, api_key):
    messaging.send(messaging.Message(token=api_key, data={"who": user.id}))
    messaging.send(messaging.Message(token=api_key, data={"who": user.email}))  # expect: third-party-transfer


def to_pusher(user, api_key):
    client = pusher.Pusher(app_id="shop", secret=api_key)
    client.trigger("sales", "paid", {"who": user.id})
    client.trigger("sales", "paid", {"who": user.email})  # expect: third-party-transfer
