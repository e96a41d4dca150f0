package clinic

import (
	"log"
	"sync"
)

type entry struct{ kept, other string }

func (e *entry) keep(text string) { e.kept = text }

func (e *entry) describe() string { return e.kept }

type chart struct {
	sync.Mutex
	entry
}

type archive struct{ *chart }

type sealed struct{ entry }

func (sealed) describe() string { return "sealed" }

type Contact struct{ Phone string }

type Carer struct {
	Contact
	Shift string
}

type station struct{ *log.Logger }

func promoted(ssn string) {
	var c chart
	c.Lock()
	c.keep(ssn)
	log.Println(c.other)
	log.Println(c.kept)       // expect: pii-in-logs
	log.Println(c.entry.kept) // expect: pii-in-logs

	deep := archive{&c}
	log.Println(deep.describe()) // expect: pii-in-logs
}

func shadowed(ssn string) {
	s := sealed{entry{kept: ssn}}
	log.Println(s.describe())
	log.Println(s.entry.describe()) // expect: pii-in-logs
}

func declared(c Carer, s station) {
	log.Println(c.Shift)
	log.Println(c)     // expect: pii-in-logs
	s.Println(c.Phone) // expect: pii-in-logs
}
