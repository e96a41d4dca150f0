package main

import (
	"fmt"

	quiet "example.org/clinic/v2/internal/log"
	"example.org/clinic/v2/internal/records"
	"example.org/ledger/invoice"
)

type screen struct{}

func (screen) Keep(text string) {
	fmt.Println(text) // expect: pii-in-logs
}

func show(c *records.Chart, ssn string) {
	fmt.Println(c.Place())
	fmt.Println(c.Contact()) // expect: pii-in-logs
	fmt.Println(c)           // expect: pii-in-logs
	quiet.Println(ssn)
	records.Remember(ssn)
	bills.Print(ssn)

	pair := records.Pair{"none", ssn}
	fmt.Println(pair.Left)
	fmt.Println(pair.Right) // expect: pii-in-logs

	tags := records.Tags{"public": "none", "private": ssn}
	fmt.Println(tags["public"])
	fmt.Println(tags["private"])           // expect: pii-in-logs
	fmt.Println(records.Same[string](ssn)) // expect: pii-in-logs
}
