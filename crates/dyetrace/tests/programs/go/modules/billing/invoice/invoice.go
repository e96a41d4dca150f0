package bills

import "fmt"

func Print(line string) {
	fmt.Println(line) // expect: pii-in-logs
}
