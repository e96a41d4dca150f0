package clinic

import (
	"fmt"
	"log"
)

type formatter interface{ format(text string) string }

type plain struct{}

func (plain) format(text string) string { return text }

type stars struct{}

func (stars) format(string) string { return "***" }

func apply(f formatter, text string) string { return f.format(text) }

func byTheObject(ssn string) {
	log.Println(apply(stars{}, ssn))
	log.Println(apply(plain{}, ssn)) // expect: pii-in-logs
}

type pager interface{ page(text string) }

type console struct{}

func (console) page(text string) {
	fmt.Println(text) // expect: pii-in-logs
}

// It has the name, but not the signature.
type book struct{}

func (book) page(text string, number int) { fmt.Println(text, number) }

func byTheMethodSet(p pager, ssn string) { p.page(ssn) }

type formatFunc func(string) string

func (f formatFunc) format(text string) string { return f(text) }

func functionTypes(ssn string) {
	log.Println(apply(formatFunc(func(string) string { return "" }), ssn))
	log.Println(apply(formatFunc(func(text string) string { return text }), ssn)) // expect: pii-in-logs
}

type secret string

func (secret) String() string { return "[hidden]" }

func textTypes(ssn string) {
	wrapped := secret(ssn)
	log.Println(wrapped)
	log.Println(string(wrapped)) // expect: pii-in-logs
}

type box struct{ content string }

func assertions(ssn string) {
	var held any = box{content: ssn}
	if b, ok := held.(box); ok {
		log.Println(ok)
		log.Println(b.content) // expect: pii-in-logs
	}
	switch found := held.(type) {
	case plain:
		log.Println(found)
	case box:
		log.Println(found.content) // expect: pii-in-logs
	}
}

func methodValues(ssn string) {
	bound, unbound := stars{}.format, plain.format
	log.Println(bound(ssn))
	log.Println(unbound(plain{}, ssn)) // expect: pii-in-logs
}

type finder interface{ find(ward string) int }

// It has the name and the parameters, but another result.
type notice struct{}

func (notice) find(text string) error {
	fmt.Println(text)
	return nil
}

type ward = string

type board struct{}

func (board) find(text ward) int {
	fmt.Println(text) // expect: pii-in-logs
	return 0
}

func byTheTypes(f finder, ssn string) { f.find(ssn) }
