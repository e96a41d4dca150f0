package records

import "log"

func (c *Chart) Contact() string { return c.Email }

func (c *Chart) Place() string { return c.Ward }

func Remember(text string) { lastSeen = text }

func Report() {
	log.Println(lastSeen) // expect: pii-in-logs
}

func Archive(store Store, c Chart) { store.Keep(c.Email) }

func Same[T any](value T) T { return value }
