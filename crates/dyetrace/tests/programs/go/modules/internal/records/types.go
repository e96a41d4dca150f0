package records

type Chart struct {
	Ward  string
	Email string
}

type Pair struct{ Left, Right string }

type Store interface{ Keep(text string) }

type Tags map[string]string

var lastSeen string
