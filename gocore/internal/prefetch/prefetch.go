// Package prefetch asks the CPU to load memory into its cache, without waiting for the load. A
// prefetch is only a hint: it changes no result, and does nothing on CPUs other than amd64.
package prefetch

import "unsafe"

// Value fetches all of *p.
func Value[T any](p *T) { span(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Slice fetches the elements of s.
func Slice[T any](s []T) {
	if len(s) > 0 {
		span(unsafe.Pointer(&s[0]), uintptr(len(s))*unsafe.Sizeof(s[0]))
	}
}

// Head fetches the first size bytes of *p. It takes a size instead of a field's address, because Go
// checks p for nil when it takes that address, and the check waits for memory.
func Head[T any](p *T, size uintptr) { span(unsafe.Pointer(p), size) }
