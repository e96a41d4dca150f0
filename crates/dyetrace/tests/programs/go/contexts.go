package clinic

import (
	"context"
	"log"
	"time"

	"example.org/directory"
)

type slot int

const (
	visitSlot slot = iota
	callerSlot
)

type wardKey struct{}

type callerKey struct{}

func byConstant(parent context.Context, email string) {
	ctx := context.WithValue(parent, callerSlot, email)
	ctx = context.WithValue(ctx, visitSlot, "v-1")
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	log.Println(ctx.Value(visitSlot), ctx.Err())
	log.Println(ctx.Value(callerSlot)) // expect: pii-in-logs
	log.Println(parent.Value(callerSlot))
}

func ward(ctx context.Context) string { return ctx.Value(wardKey{}).(string) }

func caller(ctx context.Context) string {
	found, _ := ctx.Value(callerKey{}).(string)
	return found
}

func byType(email string) {
	ctx := context.WithValue(context.Background(), callerKey{}, email)
	ctx = context.WithValue(ctx, wardKey{}, "north")
	log.Println(ward(ctx))
	log.Println(caller(ctx)) // expect: pii-in-logs
}

func aCallThatIsGivenAContextDoesNotReturnItsValues(email string) {
	ctx := context.WithValue(context.Background(), callerKey{}, email)
	log.Println(directory.Status(ctx))
}
