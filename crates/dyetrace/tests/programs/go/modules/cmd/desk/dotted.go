package main

import (
	. "fmt"

	. "example.org/clinic/v2/internal/records"
)

func dotted(c Chart) {
	Println(c.Ward)
	Println(Same(c)) // expect: pii-in-logs
}
