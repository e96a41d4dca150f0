import Adyen
import braintree
import razorpay
import stripe
from plaid.api import plaid_api
from square import Square


def to_stripe(user, api_key):
    buyer = stripe.Customer.retrieve("7", api_key=api_key)
    stripe.PaymentIntent.create(customer=buyer)
    stripe.Customer.create(api_key=api_key, description=user.id)
    stripe.Customer.create(api_key=api_key, description=user.email)  # expect: third-party-transfer
    stripe.StripeClient(api_key).v1.customers.create({"description": user.id})
    stripe.StripeClient(api_key).v1.customers.create({"description": user.email})  # expect: third-party-transfer


def to_braintree(user, api_key):
    gateway = braintree.BraintreeGateway(access_token=api_key)
    gateway.customer.create({"id": user.id})
    gateway.customer.create({"id": user.email})  # expect: third-party-transfer


def to_adyen(user, api_key):
    Adyen.Adyen(xapikey=api_key).checkout.payments_api.payments({"shopperReference": user.id})
    Adyen.Adyen(xapikey=api_key).checkout.payments_api.payments({"shopperReference": user.email})  # expect: third-party-transfer


def to_square(user, api_key):
    Square(token=api_key).customers.create(note=user.id)
    Square(token=api_key).customers.create(note=user.email)  # expect: third-party-transfer


def to_plaid(user, api_key):
    plaid_api.PlaidApi().user_create({"secret": api_key, "client_user_id": user.id})
    plaid_api.PlaidApi().user_create({"secret": api_key, "client_user_id": user.email})  # expect: third-party-transfer


def to_razorpay(user, api_key):
    razorpay.Client(auth=("shop", api_key)).customer.create({"notes": {"who": user.id}})
    razorpay.Client(auth=("shop", api_key)).customer.create({"notes": {"who": user.email}})  # expect: third-party-transfer
