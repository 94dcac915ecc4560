package cbridge

// #include "hopbridge.h"
import "C"

import (
	"fmt"
	"path"
	"runtime"
	"strings"
	"unsafe"
)

// failure is an error on its way to C. A nil failure is success.
type failure struct {
	code    C.int32_t
	message string
}

func fail(code C.int32_t, format string, args ...any) *failure {
	return &failure{code, fmt.Sprintf(format, args...)}
}

func badArgument(format string, args ...any) *failure {
	return fail(C.HB_ERROR_ARGUMENT, format, args...)
}

func fileFailure(err error) *failure {
	if err == nil {
		return nil
	}
	return fail(C.HB_ERROR_FILE, "%v", err)
}

// report copies the message to the caller's hb_error, unless that is NULL, and returns the code.
func (f *failure) report(to *C.hb_error) C.int32_t {
	if f == nil {
		return C.HB_OK
	}
	f.copyMessage(to)
	return f.code
}

func (f *failure) copyMessage(to *C.hb_error) {
	if to == nil {
		return
	}
	buffer := unsafe.Slice((*byte)(unsafe.Pointer(&to.message)), len(to.message))
	line := strings.ReplaceAll(f.message[:min(len(f.message), len(buffer)-1)], "\n", " ")
	// The cut may have split a character.
	length := copy(buffer, strings.ToValidUTF8(line, ""))
	buffer[length] = 0
}

// recoverPanic is deferred by each export: a panic that reached C would kill the
// user's simulator. The node, if there is one, is marked as broken.
func recoverPanic(code *C.int32_t, to *C.hb_error, n *node) {
	if cause := recover(); cause != nil {
		*code = coreFault(n, fmt.Sprintf("the protocol panicked at %s: %v", panicSite(), cause)).report(to)
	}
}

func coreFault(n *node, cause string) *failure {
	const advice = "this is a bug in the protocol, so report it to its author"
	if n == nil {
		return fail(C.HB_ERROR_CORE, "%s; %s", cause, advice)
	}
	n.broken = fail(C.HB_ERROR_CORE, "%v on node %v at %v: %s; %s", n.spec, n.address, n.event.Now, cause, advice)
	return n.broken
}

// panicSite returns the innermost callers of the panic that is being recovered.
func panicSite() string {
	const skipped, shown = 3, 3 // Callers, panicSite and recoverPanic are skipped
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipped, callers)])
	var sites []string
	for more := true; more && len(sites) < shown; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			sites = append(sites, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(sites, ", from ")
}
