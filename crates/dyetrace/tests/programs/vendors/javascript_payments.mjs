import Stripe from "stripe";
import braintree from "braintree";
import { CheckoutAPI, Client } from "@adyen/api-library";
import { SquareClient } from "square";
import { PlaidApi } from "plaid";
import Razorpay from "razorpay";

export function toStripe(user, apiKey) {
  new Stripe(apiKey).customers.create({ description: user.id }, { apiKey });
  new Stripe(apiKey).customers.create({ description: user.email }, { apiKey }); // expect: third-party-transfer
}

export function toBraintree(user, apiKey) {
  new braintree.BraintreeGateway({ privateKey: apiKey }).customer.create({ id: user.id });
  new braintree.BraintreeGateway({ privateKey: apiKey }).customer.create({ id: user.email }); // expect: third-party-transfer
}

export function toAdyen(user, apiKey) {
  new CheckoutAPI(new Client({ apiKey })).PaymentsApi.payments({ shopperReference: user.id });
  new CheckoutAPI(new Client({ apiKey })).PaymentsApi.payments({ shopperReference: user.email }); // expect: third-party-transfer
}

export function toSquare(user, apiKey) {
  new SquareClient({ token: apiKey }).customers.create({ note: user.id });
  new SquareClient({ token: apiKey }).customers.create({ note: user.email }); // expect: third-party-transfer
}

export function toPlaid(user, apiKey) {
  new PlaidApi().userCreate({ secret: apiKey, client_user_id: user.id });
  new PlaidApi().userCreate({ secret: apiKey, client_user_id: user.email }); // expect: third-party-transfer
}

export function toRazorpay(user, apiKey) {
  new Razorpay({ key_secret: apiKey }).customers.create({ notes: { who: user.id } });
  new Razorpay({ key_secret: apiKey }).customers.create({ notes: { who: user.email } }); // expect: third-party-transfer
}
