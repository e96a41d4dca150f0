package clinic

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/url"
	"strings"

	"github.com/getsentry/sentry-go"
	"github.com/go-resty/resty/v2"
)

const registry = "http://registry.example"

type Patient struct{ Ward, Email string }

func plain(p Patient) {
	http.Get(registry + "/wards/" + p.Ward)
	http.Get(registry + "/find?who=" + url.QueryEscape(p.Email))  // expect: unencrypted-transmission
	http.PostForm(registry, url.Values{"who": {p.Email}})         // expect: unencrypted-transmission
	http.Post(registry, "text/plain", strings.NewReader(p.Email)) // expect: unencrypted-transmission
	http.Post("http://localhost:8080", "text/plain", strings.NewReader(p.Email))
	http.Post("https://registry.example", "text/plain", strings.NewReader(p.Email))
}

func built(ctx context.Context, client *http.Client, p Patient) {
	body, _ := json.Marshal(p)
	request, _ := http.NewRequestWithContext(ctx, "POST", fmt.Sprintf("%s/patients", registry), bytes.NewReader(body))
	reply, err := client.Do(request) // expect: unencrypted-transmission
	log.Println(reply, err)
}

func inAHeader(apiKey string) {
	request, _ := http.NewRequest("GET", registry, nil)
	request.Header.Set("X-Key", apiKey)
	(&http.Client{}).Do(request) // expect: unencrypted-transmission
}

func inAParsedAddress(p Patient) {
	address, _ := url.Parse(registry + "/find")
	query := address.Query()
	query.Set("who", p.Email)
	address.RawQuery = query.Encode()
	http.Get(address.String()) // expect: unencrypted-transmission
}

func toAVendor(p Patient, apiKey string) {
	status, _ := http.NewRequest("GET", "https://api.openai.com/v1/models", nil)
	status.Header.Set("Authorization", "Bearer "+apiKey)
	http.DefaultClient.Do(status)
	http.Post("https://api.openai.com/v1/responses", "text/plain", strings.NewReader(p.Email)) // expect: third-party-transfer
	sentry.ConfigureScope(func(scope *sentry.Scope) {
		scope.SetTag("ward", p.Ward)
		scope.SetUser(sentry.User{Email: p.Email}) // expect: third-party-transfer
	})
}

func withResty(p Patient) {
	client := resty.New().SetBaseURL(registry)
	client.R().SetBody(p.Ward).Post("/wards")
	client.R().SetBody(p).Post("/patients") // expect: unencrypted-transmission
}
