package clinic

import (
	"log"
	"unsafe"
)

type label struct{ text string }

type folder struct{ cover label }

func (l label) setOnCopy(text string) { l.text = text }

func (l *label) set(text string) { l.text = text }

func blank(l label) label {
	l.text = ""
	return l
}

func fill(into *string, text string) { *into = text }

func receivers(ssn string) {
	var first, second label
	first.setOnCopy(ssn)
	second.set(ssn)
	log.Println(first.text)
	log.Println(second.text) // expect: pii-in-logs
}

func copies(ssn string) {
	original := label{text: ssn}
	cleared := blank(original)
	log.Println(cleared.text)
	log.Println(original.text) // expect: pii-in-logs

	var outer folder
	twin := outer
	twin.cover.text = ssn
	log.Println(outer.cover.text)
	log.Println(twin.cover.text) // expect: pii-in-logs
}

func copyOfWhatIsPointedTo(ssn string) {
	original := &label{text: ssn}
	twin := *original
	twin.text = "none"
	log.Println(twin.text)
	log.Println(original.text) // expect: pii-in-logs
}

func aliases(ssn string) {
	original := &label{}
	alias := original
	alias.text = ssn
	log.Println(original.text) // expect: pii-in-logs
	alias.text = "none"
	log.Println(original.text)
}

func pointersToText(ssn string) {
	var filled, untouched string
	fill(&filled, ssn)
	fill(&untouched, "none")
	log.Println(untouched)
	log.Println(filled) // expect: pii-in-logs

	inner := new(string)
	outer := &inner
	**outer = ssn
	log.Println(*inner) // expect: pii-in-logs
}

func pointerToField(ssn string) {
	var l label
	fill(&l.text, ssn)
	log.Println(l.text) // expect: pii-in-logs
}

func arraysAndSlices(ssn string) {
	array := [2]string{"a", "b"}
	twin := array
	twin[0] = ssn
	log.Println(array[0], twin[1])

	slice := []string{"a", "b"}
	view := slice
	view[0] = ssn
	log.Println(slice[1])
	log.Println(slice[0]) // expect: pii-in-logs
}

func loopVariable(ssn string) {
	labels := []label{{text: "a"}}
	for _, each := range labels {
		each.text = ssn
	}
	log.Println(labels[0].text)
}

func throughAnUnsafePointer(ssn string) {
	pair := &struct{ left, right string }{left: ssn}
	again := (*struct{ left, right string })(unsafe.Pointer(pair))
	log.Println(again.right)
	log.Println(again.left) // expect: pii-in-logs
}
