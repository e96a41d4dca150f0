package clinic

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"log/slog"
	"os"
)

type Patient struct{ Ward, Email string }

type Guarded struct{ Ward, Email string }

func (g Guarded) LogValue() slog.Value { return slog.StringValue(g.Ward) }

func console(ssn string) {
	fmt.Print(ssn)                    // expect: pii-in-logs
	fmt.Fprintln(os.Stderr, ssn)      // expect: pii-in-logs
	os.Stdout.WriteString(ssn)        // expect: pii-in-logs
	println(ssn)                      // expect: pii-in-logs
	fmt.Fprint(&bytes.Buffer{}, ssn)
}

func standard(ssn string) {
	audit := log.New(os.Stderr, "", 0)
	audit.Printf("%s", ssn) // expect: pii-in-logs
	log.Fatal(ssn)          // expect: pii-in-logs
}

func structured(ctx context.Context, l *slog.Logger, p Patient, g Guarded, given string) {
	slog.Info("admitted", "ward", p.Ward, "patient", g)
	slog.Info("admitted", "patient", p)                  // expect: pii-in-logs
	slog.Warn("refused", "password", given)              // expect: pii-in-logs
	l.ErrorContext(ctx, "x", slog.String("to", p.Email)) // expect: pii-in-logs
	l.LogAttrs(ctx, slog.LevelInfo, "x", slog.Any("p", p)) // expect: pii-in-logs
	l.Info("x", "a", 1, "b", 2, "c", 3, "d", 4, "password", given) // expect: pii-in-logs
	l.Debug("x", slog.Bool("email", p.Email != ""))
	l.Info("x", slog.Group("who", "to", p.Email)) // expect: pii-in-logs
	bound := l.With("to", p.Email)                // expect: pii-in-logs
	bound.Info("sent")
}
