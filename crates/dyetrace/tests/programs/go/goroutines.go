package clinic

import (
	"log"
	"sync"

	"golang.org/x/sync/errgroup"
)

func produce(out chan<- string, text string) { out <- text }

func channels(ssn string) {
	private, public := make(chan string), make(chan string)
	go produce(private, ssn)
	go produce(public, "none")
	log.Println(<-public)
	log.Println(<-private) // expect: pii-in-logs
}

func consume(in <-chan string) {
	for text := range in {
		log.Println(text) // expect: pii-in-logs
	}
}

func startedBeforeTheSend(ssn string) {
	queue := make(chan string, 1)
	go consume(queue)
	queue <- ssn
}

func selected(ssn string, quit chan string) {
	queue := make(chan string, 1)
	queue <- ssn
	select {
	case reason := <-quit:
		log.Println(reason)
	case text, open := <-queue:
		log.Println(open)
		log.Println(text) // expect: pii-in-logs
	}
}

func waitedFor(ssn string) {
	var group sync.WaitGroup
	var result string
	group.Add(1)
	go func() {
		defer group.Done()
		result = ssn
	}()
	group.Wait()
	log.Println(result) // expect: pii-in-logs
}

func inAGroup(ssn string) {
	var group errgroup.Group
	var result string
	group.Go(func() error {
		result = ssn
		return nil
	})
	log.Println(group.Wait())
	log.Println(result) // expect: pii-in-logs
}

type worker struct{ jobs chan string }

func (w *worker) submit(ssn string) { w.jobs <- ssn }

func (w *worker) run() {
	log.Println(<-w.jobs) // expect: pii-in-logs
}

func sharedMap(ssn string) {
	var cache sync.Map
	cache.Store("private", ssn)
	cache.Store("public", "none")
	public, _ := cache.Load("public")
	private, _ := cache.Load("private")
	log.Println(public)
	log.Println(private) // expect: pii-in-logs
}
