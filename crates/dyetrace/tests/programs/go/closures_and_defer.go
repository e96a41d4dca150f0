package clinic

import "log"

func remember() (func(string), func() string) {
	kept := ""
	return func(text string) { kept = text }, func() string { return kept }
}

func sharedVariable(ssn string) {
	set, get := remember()
	_, other := remember()
	set(ssn)
	log.Println(other())
	log.Println(get()) // expect: pii-in-logs
}

func capturedByReference(ssn string) {
	text := "none"
	read := func() string { return text }
	log.Println(read())
	text = ssn
	log.Println(read()) // expect: pii-in-logs
}

func shadowing(ssn string) {
	text := "none"
	if text := ssn; text != "" {
		log.Println(text) // expect: pii-in-logs
	}
	log.Println(text)
}

func argumentsAreFixedAtOnce(ssn string) {
	text := "none"
	defer log.Println(text)
	defer func() {
		log.Println(text) // expect: pii-in-logs
	}()
	text = ssn
}

func overwrittenLast(ssn string) (result string) {
	defer func() { result = "none" }()
	defer func() { result = ssn }()
	return ssn
}

func setLast(ssn string) (result string) {
	defer func() { result = ssn }()
	return "none"
}

func deferredCallsRunInReverse(ssn string) {
	log.Println(overwrittenLast(ssn))
	log.Println(setLast(ssn)) // expect: pii-in-logs
}

func reject(text string) { panic("rejected: " + text) }

func recovered(ssn string) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Println(cause) // expect: pii-in-logs
		}
	}()
	reject(ssn)
}

type step struct{ run func(string) }

var steps = []step{{announce}}

func announce(text string) {
	log.Println(text) // expect: pii-in-logs
}

func functionsInFields(ssn string) {
	for _, each := range steps {
		each.run(ssn)
	}
}
