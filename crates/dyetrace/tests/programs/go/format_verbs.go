package clinic

import (
	"fmt"
	"log"
	"strings"
)

type Card struct{ Ward, Email string }

func (c Card) String() string { return c.Ward }

func verbs(ssn string, c Card) {
	log.Printf("a %T at %p", ssn, &c)
	log.Printf("%d characters, ending in %s", len(ssn), ssn[len(ssn)-4:])
	log.Printf("%q", ssn) // expect: pii-in-logs
	log.Printf("%x", ssn) // expect: pii-in-logs
	log.Printf("%v %+v", c, c)
	log.Printf("%#v", c) // expect: pii-in-logs
	log.Printf("%[2]s is a %[1]T", ssn, "this")
	log.Printf("%[2]T holds %[1]s", ssn, "this") // expect: pii-in-logs
}

func intoText(ssn string) {
	log.Println(fmt.Sprintf("%T", ssn))
	log.Println(fmt.Sprintf("100%% %s", ssn)) // expect: pii-in-logs

	var line strings.Builder
	fmt.Fprintf(&line, "id %s", ssn)
	log.Println(line.Len())
	log.Println(line.String()) // expect: pii-in-logs
}

func tracef(format string, given ...any) {
	log.Printf("trace: "+format, given...) // expect: pii-in-logs
}

func typesf(format string, given ...any) { log.Printf(format, given...) }

func throughWrappers(ssn string) {
	tracef("%s", ssn)
	typesf("%T", ssn)
}
