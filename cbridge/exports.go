// Package cbridge implements hopbridge.h, which documents it. It has no Go API:
// a main package that imports it, built with -buildmode=c-shared, is a
// libhopbridge.so that holds every protocol in the catalog.
package cbridge

// #cgo CFLAGS: -DHB_TYPES_ONLY
// #include "hopbridge.h"
import "C"

import (
	"fmt"
	"strings"
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

//export hb_abi_version
func hb_abi_version() C.uint32_t { return C.HB_ABI_VERSION }

//export hb_protocols
func hb_protocols(text *C.char, capacity C.uint32_t, needed *C.uint32_t, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	var list strings.Builder
	for _, protocol := range catalog.All() {
		fmt.Fprintf(&list, "protocol\t%s\t%s\n", protocol.Name, protocol.Summary)
		for _, option := range protocol.Options {
			fmt.Fprintf(&list, "option\t%s\t%v\t%s\t%s\t%s\n", option.Name, option.Type, option.DefaultText(), option.Range(), option.Help)
		}
	}
	return writeText(list.String(), text, capacity, needed).report(report)
}

//export hb_protocol_traits
func hb_protocol_traits(protocol *C.char, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	spec, f := parseProtocol(protocol)
	if f != nil {
		return f.report(report)
	}
	traits := spec.Traits()
	for flag, set := range map[C.int32_t]bool{
		C.HB_NEEDS_POSITION:      traits.NeedsPosition,
		C.HB_NEEDS_ORACLE:        traits.NeedsOracle,
		C.HB_NEEDS_ENERGY:        traits.NeedsEnergy,
		C.HB_OVERHEARS:           traits.Overhears,
		C.HB_ROUTES_TO_KEYS:      traits.RoutesToKeys,
		C.HB_ROUTES_TO_LOCATIONS: traits.RoutesToLocations,
		C.HB_HAS_SINK:            traits.HasSink,
	} {
		if set {
			code |= flag
		}
	}
	return code
}

//export hb_protocol_sink
func hb_protocol_sink(protocol *C.char, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	spec, f := parseProtocol(protocol)
	if f != nil {
		return f.report(report)
	}
	return C.int32_t(spec.Sink())
}

func parseProtocol(protocol *C.char) (routing.Spec, *failure) {
	if protocol == nil {
		return routing.Spec{}, badArgument(`the protocol is NULL: name one, such as "vrr"`)
	}
	spec, err := catalog.Parse(C.GoString(protocol))
	if err != nil {
		return spec, fail(C.HB_ERROR_PROTOCOL, "%v", err)
	}
	return spec, nil
}

//export hb_node_new
func hb_node_new(config *C.hb_config, handle *C.hb_node, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	if handle != nil {
		*handle = 0
	}
	if config == nil || handle == nil {
		return badArgument("config or node is NULL: pass both").report(report)
	}
	n, f := newNode(config)
	if f != nil {
		return f.report(report)
	}
	*handle = C.hb_node(nodes.add(n))
	return C.HB_OK
}

//export hb_node_free
func hb_node_free(handle C.hb_node, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	n := nodes.get(uint64(handle))
	removed := nodes.remove(uint64(handle))
	if !removed {
		return staleHandle(handle).report(report)
	}
	if n.recorder != nil {
		return fileFailure(n.recorder.Close()).report(report)
	}
	return C.HB_OK
}

//export hb_node_record
func hb_node_record(handle C.hb_node, path *C.char, report *C.hb_error) (code C.int32_t) {
	n, f := usableNode(handle)
	defer recoverPanic(&code, report, n)
	if f == nil {
		f = n.record(C.GoString(path))
	}
	return f.report(report)
}

//export hb_node_max_payload
func hb_node_max_payload(handle C.hb_node, report *C.hb_error) (code C.int32_t) {
	defer recoverPanic(&code, report, nil)
	n, f := usableNode(handle)
	if f != nil {
		return f.report(report)
	}
	return C.int32_t(n.maxPayload())
}

//export hb_node_handle
func hb_node_handle(handle C.hb_node, event *C.hb_event, actions *C.hb_actions, report *C.hb_error) (code C.int32_t) {
	n, f := usableNode(handle)
	defer recoverPanic(&code, report, n)
	if f == nil {
		f = n.handle(event, actions)
	}
	return f.report(report)
}

//export hb_node_actions
func hb_node_actions(handle C.hb_node, actions *C.hb_actions, report *C.hb_error) (code C.int32_t) {
	n, f := usableNode(handle)
	defer recoverPanic(&code, report, n)
	if f == nil {
		f = clearActions(actions)
	}
	if f == nil && n.answerWaits {
		f = n.writeActions(actions)
	}
	return f.report(report)
}

//export hb_node_tables
func hb_node_tables(handle C.hb_node, text *C.char, capacity C.uint32_t, needed *C.uint32_t, report *C.hb_error) (code C.int32_t) {
	n, f := usableNode(handle)
	defer recoverPanic(&code, report, n)
	if f != nil {
		return f.report(report)
	}
	var tables strings.Builder
	for _, table := range n.core.Tables() {
		tables.WriteString(table.String())
	}
	return writeText(tables.String(), text, capacity, needed).report(report)
}

func writeText(text string, to *C.char, capacity C.uint32_t, needed *C.uint32_t) *failure {
	if needed == nil || to == nil && capacity > 0 {
		return badArgument("text or needed is NULL: pass both")
	}
	*needed = C.uint32_t(len(text) + 1)
	if *needed > capacity {
		return fail(C.HB_ERROR_SHORT_BUFFER, "the text needs %d bytes, and the buffer has %d: call again with a larger one", *needed, capacity)
	}
	copy(unsafe.Slice((*byte)(unsafe.Pointer(to)), capacity), text+"\x00")
	return nil
}

func usableNode(handle C.hb_node) (*node, *failure) {
	n := nodes.get(uint64(handle))
	if n == nil {
		return nil, staleHandle(handle)
	}
	return n, n.broken
}

func staleHandle(handle C.hb_node) *failure {
	return fail(C.HB_ERROR_HANDLE, "node handle %#x is stale: it was freed, or never made; get a new one from hb_node_new", handle)
}
