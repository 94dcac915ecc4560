// Command testlibrary is libhopbridge.so with the probe protocols added, and
// with two more exports for the benchmark.
package main

// #include <stdint.h>
import "C"

import (
	"runtime"

	_ "github.com/hopbridge/hopbridge/cbridge"
	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/internal/probe"
)

func init() {
	catalog.Register(probe.Flood())
	catalog.Register(probe.Faulty())
	catalog.Register(probe.Echo())
	catalog.Register(probe.Scripted())
}

//export test_empty_call
func test_empty_call() {}

var memory runtime.MemStats

//export test_allocations
func test_allocations() C.uint64_t {
	runtime.ReadMemStats(&memory)
	return C.uint64_t(memory.Mallocs)
}

func main() {}
