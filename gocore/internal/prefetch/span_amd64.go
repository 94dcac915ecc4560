package prefetch

import "unsafe"

//go:noescape
func span(start unsafe.Pointer, size uintptr)
