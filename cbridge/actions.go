package cbridge

// #include "hopbridge.h"
import "C"

import (
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// clearActions checks the caller's buffers, and marks them empty.
func clearActions(out *C.hb_actions) *failure {
	if out == nil || out.list == nil && out.list_capacity > 0 || out.bytes == nil && out.bytes_capacity > 0 {
		return badArgument("actions, or a buffer in it, is NULL: pass buffers for the answer")
	}
	out.count, out.bytes_length = 0, 0
	return nil
}

// writeActions copies the core's answer to the caller, whole or not at all. hopbridge.h
// and package routing use the same numbers for the kinds of action.
func (n *node) writeActions(out *C.hb_actions) *failure {
	actions, size := n.actions.List(), 0
	for i := range actions {
		if err := n.link.CheckAction(&actions[i], &n.traits); err != nil {
			return coreFault(n, err.Error())
		}
		size += len(actions[i].Header) + len(actions[i].Reason) + 1
	}
	out.count, out.bytes_length = C.uint32_t(len(actions)), C.uint32_t(size)
	n.answerWaits = out.count > out.list_capacity || out.bytes_length > out.bytes_capacity
	if n.answerWaits {
		return fail(C.HB_ERROR_SHORT_BUFFER,
			"the answer has %d actions and %d bytes, and the buffers hold %d and %d: enlarge them, and get it from hb_node_actions",
			out.count, out.bytes_length, out.list_capacity, out.bytes_capacity)
	}
	list, bytes := unsafe.Slice(out.list, len(actions)), unsafe.Slice((*byte)(out.bytes), size)
	offset := 0
	for i := range actions {
		action := &actions[i]
		// An action has a header or a reason, but never both.
		length := copy(bytes[offset:], action.Header)
		length += copy(bytes[offset:], action.Reason)
		bytes[offset+length] = 0
		list[i] = C.hb_action{
			kind: C.uint32_t(action.Kind), to: C.uint32_t(action.To), payload: C.uint64_t(action.Payload.Handle),
			offset: C.uint32_t(offset), length: C.uint32_t(length), payload_length: C.uint32_t(action.Payload.Length),
		}
		if n.fragmenter != nil {
			part := n.fragmenter.Part(i)
			list[i].payload_offset = C.uint32_t(part.Offset)
			list[i].onto = C.uint64_t(part.Onto)
			if part.Onto != 0 {
				list[i].kind = C.HB_JOIN
			}
		}
		if action.Kind == routing.WakeAt {
			list[i].at = C.int64_t(max(action.At, n.event.Now))
		}
		offset += length + 1
	}
	return nil
}
