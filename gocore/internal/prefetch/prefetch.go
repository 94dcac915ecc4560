// Package prefetch asks the CPU to bring memory into its cache, without waiting for it.
// That is only a hint: it changes no result, and on CPUs other than amd64 it does nothing.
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

// Head fetches the first bytes of *p. It takes a size, since to take the address of a field
// is to check p for nil, by reading from it.
func Head[T any](p *T, size uintptr) { span(unsafe.Pointer(p), size) }
