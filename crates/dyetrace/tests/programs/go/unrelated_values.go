package clinic

import (
	"log"

	"example.org/directory"
	"example.org/web"
	"github.com/go-resty/resty/v2"
)

type Note struct{ Text string }

func published(ssn string) { directory.Publish(&Note{Text: ssn}) }

func anotherInstance() {
	log.Println(directory.Latest().(*Note).Text) // expect-low: pii-in-logs
}

type record interface {
	prepare(text string)
	save()
}

type referral struct{ reason string }

func (r *referral) prepare(text string) { r.reason = text }

func (r *referral) save() {
	log.Println(r.reason) // expect: pii-in-logs
}

type shift struct{ ward string }

func (s *shift) prepare(string) {}

func (s *shift) save() { log.Println(s) }

func oneImplementerAtATime(r record, ssn string) {
	r.prepare(ssn)
	r.save()
}

type mailer struct {
	password string
	status   func() string
}

func aFunctionInAFieldSeesNoOtherField(m *mailer) { log.Println(m.status()) }

func aFrameworksObject(page *web.Page, ssn string) {
	page.Data["who"] = ssn
	log.Println(page.Route()) // expect-low: pii-in-logs
}

var client = resty.New().SetTimeout(9).SetRetryCount(2)

func oneRequest(ssn string) { client.R().SetBody(ssn) }

func anotherRequest() {
	reply, _ := client.R().Execute("GET", "/status")
	log.Println(reply.String())
}
