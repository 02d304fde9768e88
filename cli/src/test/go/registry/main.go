// Serves franz-go's in-memory schema registry on loopback, prints its URL, and exits when its input ends.
// The only argument is the Authorization header that it requires.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/twmb/franz-go/pkg/sr/srfake"
)

func main() {
	registry := srfake.New(srfake.WithAuth(os.Args[1]))
	defer registry.Close()
	fmt.Println(registry.URL())
	io.Copy(io.Discard, os.Stdin)
}
