package clinic

import (
	"iter"
	"log"
	"slices"
)

func Map[T, U any](all []T, change func(T) U) []U {
	var changed []U
	for _, each := range all {
		changed = append(changed, change(each))
	}
	return changed
}

func Same[T any](value T) T { return value }

type Pair[L, R any] struct {
	Left  L
	Right R
}

type Stack[T any] struct{ items []T }

func (s *Stack[T]) Push(item T) { s.items = append(s.items, item) }

func (s *Stack[T]) Top() T { return s.items[len(s.items)-1] }

type Patient struct{ Ward, Email string }

func functions(all []Patient, ssn string) {
	log.Println(Map(all, func(p Patient) string { return p.Ward }))
	log.Println(Map(all, func(p Patient) string { return p.Email })) // expect: pii-in-logs
	log.Println(Same[string]("none"))
	log.Println(Same[string](ssn)) // expect: pii-in-logs
}

func types(ssn string) {
	pair := Pair[string, string]{Left: "none", Right: ssn}
	log.Println(pair.Left)
	log.Println(pair.Right) // expect: pii-in-logs

	private, public := &Stack[string]{}, &Stack[string]{}
	private.Push(ssn)
	public.Push("none")
	log.Println(public.Top())
	log.Println(private.Top()) // expect: pii-in-logs
}

func once(text string) iter.Seq[string] {
	return func(yield func(string) bool) { yield(text) }
}

func iterators(ssn string) {
	for text := range once(ssn) {
		log.Println(text) // expect: pii-in-logs
	}
	log.Println(slices.Collect(once("none")))
}
