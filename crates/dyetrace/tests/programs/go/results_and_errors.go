package clinic

import (
	"errors"
	"fmt"
	"log"
	"os"

	"example.org/directory"
)

func swap(a, b string) (string, string) { return b, a }

func named(text string) (kept, dropped string) {
	kept = text
	return
}

func forwarded(text string) (string, string) { return swap(text, "none") }

func second(_, b string) string { return b }

func several(ssn string) {
	a, b := swap(ssn, "none")
	log.Println(a)
	log.Println(b) // expect: pii-in-logs
	a, b = b, a
	log.Println(b)

	kept, dropped := named(ssn)
	log.Println(dropped)
	log.Println(kept)                   // expect: pii-in-logs
	log.Println(second(forwarded(ssn))) // expect: pii-in-logs
	log.Println(second(named(ssn)))
}

func find(email string) (int, error) {
	return 0, fmt.Errorf("nobody has the address %s", email)
}

type refusal struct{ who, why string }

func (r *refusal) Error() string { return r.why }

func errorsShowTheirText(email string) {
	id, err := find(email)
	log.Println(id, errors.Is(err, os.ErrNotExist))
	log.Println(err)                          // expect: pii-in-logs
	log.Println(err.Error())                  // expect: pii-in-logs
	log.Println(fmt.Errorf("visit: %w", err)) // expect: pii-in-logs
	log.Println(&refusal{who: email, why: "closed"})
	log.Println(&refusal{why: email}) // expect: pii-in-logs
}

func aLibrarysErrorIsNotItsInput(password string) {
	if _, err := directory.Bind(password); err != nil {
		log.Println(err)
	}
	if err := directory.Check(password); err != nil {
		log.Println(err)
	}
}

func check(password string) error { return directory.Check(password) }

func norIsItWhenPassedOn(password string) {
	log.Println(check(password))
	failure := check(password)
	log.Println(failure)
}

func last(all ...string) string { return all[len(all)-1] }

func variadic(ssn string) {
	log.Println(last("a", "b"))
	log.Println(last([]string{"a", ssn}...)) // expect: pii-in-logs
}
