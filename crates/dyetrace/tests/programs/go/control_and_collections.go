package clinic

import "log"

const verbose = false

func branches(ssn string, level int) {
	if verbose {
		log.Println(ssn)
	}
	text := "none"
	switch level {
	case 1:
		text = ssn
		fallthrough
	case 2:
		log.Println(text) // expect: pii-in-logs
	default:
		log.Println(text)
	}
}

func jumps(ssn string, rows [][]int) {
	text := "none"
outer:
	for _, row := range rows {
		for range row {
			text = ssn
			break outer
		}
		log.Println(text)
	}
	goto end
	log.Println(text)
end:
	log.Println(text) // expect: pii-in-logs
}

func maps(ssn string) {
	byKey := map[string]string{"private": ssn, "public": "none"}
	log.Println(byKey["public"])
	for key, value := range byKey {
		log.Println(key)
		log.Println(value) // expect: pii-in-logs
	}
	delete(byKey, "private")
	log.Println(byKey)

	for key := range map[string]bool{ssn: true} {
		log.Println(key) // expect: pii-in-logs
	}
}

func slices(ssn string) {
	grown := append([]string{"none"}, ssn)
	log.Println(grown[0], grown[:1])
	for position := range grown {
		log.Println(position)
	}
	twin := make([]string, 2)
	copy(twin, grown)
	log.Println(twin) // expect: pii-in-logs
}

func countedLoops(ssn string, rounds int) {
	text := ssn
	for i := 0; i < rounds; i++ {
		text = "none"
	}
	log.Println(text) // expect: pii-in-logs
	for i := 0; i < 4; i++ {
		text = "none"
	}
	log.Println(text)
	for i := 0; i < 4; i++ {
		log.Println(text) // expect: pii-in-logs
		text = ssn
	}
}
