package vendors

import (
	"context"

	"github.com/adyen/adyen-go-api-library/v21/src/adyen"
	"github.com/adyen/adyen-go-api-library/v21/src/checkout"
	"github.com/adyen/adyen-go-api-library/v21/src/common"
	"github.com/plaid/plaid-go/v43/plaid"
	razorpay "github.com/razorpay/razorpay-go"
	square "github.com/square/square-go-sdk/v3"
	squareclient "github.com/square/square-go-sdk/v3/client"
	"github.com/square/square-go-sdk/v3/option"
	"github.com/stripe/stripe-go/v82"
	"github.com/stripe/stripe-go/v82/customer"
)

func toStripe(ctx context.Context, id, email, apiKey string) {
	client := stripe.NewClient(apiKey)
	customer.New(&stripe.CustomerParams{Description: stripe.String(id)})
	customer.New(&stripe.CustomerParams{Description: stripe.String(email)}) // expect: third-party-transfer
	client.V1Customers.Create(ctx, &stripe.CustomerCreateParams{Description: stripe.String(id)})
	client.V1Customers.Create(ctx, &stripe.CustomerCreateParams{Description: stripe.String(email)}) // expect: third-party-transfer
}

func toAdyen(ctx context.Context, id, email, apiKey string) {
	api := adyen.NewClient(&common.Config{ApiKey: apiKey}).Checkout().PaymentsApi
	api.Payments(ctx, api.PaymentsInput().PaymentRequest(checkout.PaymentRequest{Reference: id}))
	api.Payments(ctx, api.PaymentsInput().PaymentRequest(checkout.PaymentRequest{Reference: email})) // expect: third-party-transfer
}

func toSquare(ctx context.Context, id, email, apiKey string) {
	client := squareclient.NewClient(option.WithToken(apiKey))
	client.Customers.Create(ctx, &square.CreateCustomerRequest{Note: square.String(id)})
	client.Customers.Create(ctx, &square.CreateCustomerRequest{Note: square.String(email)}) // expect: third-party-transfer
}

func toPlaid(ctx context.Context, id, email, apiKey string) {
	client := plaid.NewAPIClient(plaid.NewConfiguration())
	client.PlaidApi.UserCreate(ctx).UserCreateRequest(plaid.UserCreateRequest{Secret: &apiKey, ClientUserId: id})
	client.PlaidApi.UserCreate(ctx).UserCreateRequest(plaid.UserCreateRequest{Secret: &apiKey, ClientUserId: email}) // expect: third-party-transfer
}

func toRazorpay(id, email, apiKey string) {
	client := razorpay.NewClient("shop", apiKey)
	client.Customer.Create(map[string]any{"notes": id}, nil)
	client.Customer.Create(map[string]any{"notes": email}, nil) // expect: third-party-transfer
}
