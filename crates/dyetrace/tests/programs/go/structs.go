package clinic

import (
	"encoding/json"
	"fmt"
	"log"
)

type Patient struct {
	ID    int
	Ward  string
	Email string
}

type Visit struct {
	Room    string
	Patient Patient
}

type Login struct {
	Name     string
	Password string `json:"-"`
}

type Badge struct {
	Ward  string
	Email string
}

func (b Badge) String() string { return "badge for " + b.Ward }

type note struct{ title, body string }

func fields(p Patient, v *Visit) {
	log.Println(p.ID, p.Ward, v.Room, v.Patient.Ward)
	log.Println(p.Email)         // expect: pii-in-logs
	log.Println(v.Patient.Email) // expect: pii-in-logs
}

func whole(p Patient, v *Visit, all []Patient, b Badge) {
	log.Println(p)   // expect: pii-in-logs
	log.Println(v)   // expect: pii-in-logs
	log.Println(all) // expect: pii-in-logs
	log.Println(b)
}

func serialised(l Login, b Badge) {
	hidden, _ := json.Marshal(l)
	log.Println(string(hidden))
	shown, _ := json.Marshal(b)
	log.Println(string(shown)) // expect: pii-in-logs
	log.Println(l)             // expect: pii-in-logs
}

func literals(ssn string) {
	keyed, listed := note{body: ssn}, note{"intake", ssn}
	log.Println(keyed.title, listed.title)
	log.Println(keyed.body)  // expect: pii-in-logs
	log.Println(listed.body) // expect: pii-in-logs

	nested := map[string][]*note{"open": {{title: "a"}, {title: ssn}}}
	log.Println(nested["open"][0].title)
	log.Println(nested["open"][1].title) // expect: pii-in-logs

	anonymous := struct{ left, right string }{left: ssn}
	fmt.Println(anonymous.right)
	fmt.Println(anonymous) // expect: pii-in-logs
}

func zeroValues(ssn string) {
	var folder struct{ top, bottom note }
	folder.top.body = ssn
	log.Println(folder.bottom)
	log.Println(folder.top) // expect: pii-in-logs
	log.Println(Patient{})
}

func decoded(data []byte) {
	var p Patient
	if err := json.Unmarshal(data, &p); err != nil {
		log.Println(err)
	}
	log.Println(p.Ward)
	log.Println(p.Email) // expect: pii-in-logs
	log.Println(p)       // expect: pii-in-logs
}

type Sample struct {
	Tube string
	Code string // @pii(L3, health)
}

func declared(s Sample) {
	log.Println(s.Tube)
	log.Println(s.Code) // expect: pii-in-logs
}

type Referral struct {
	Ward    string
	Patient *Patient
}

func innerPointersPrintAsAddresses(r Referral) {
	log.Printf("%+v", r)
	data, _ := json.Marshal(r)
	log.Printf("%s", data) // expect: pii-in-logs
}
