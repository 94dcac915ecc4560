package cbridge

import (
	"math"
	"sync"
	"sync/atomic"
)

var nodes handleTable

// handleTable maps handles to nodes, and takes no lock to look one up. The lower
// 32 bits of a handle are a slot's index, and the upper 32 bits are the slot's
// generation. So a stale handle never finds a later node in the same slot.
type handleTable struct {
	slots atomic.Pointer[[]*atomic.Pointer[node]]

	mu    sync.Mutex
	freed []uint64 // handles whose slots are empty
}

const generation = 1 << 32

func (t *handleTable) allSlots() []*atomic.Pointer[node] {
	if slots := t.slots.Load(); slots != nil {
		return *slots
	}
	return nil
}

func (t *handleTable) get(handle uint64) *node {
	if slots, index := t.allSlots(), handle%generation; index < uint64(len(slots)) {
		if n := slots[index].Load(); n != nil && n.id == handle {
			return n
		}
	}
	return nil
}

func (t *handleTable) add(n *node) uint64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	slots := t.allSlots()
	if last := len(t.freed) - 1; last >= 0 {
		n.id = t.freed[last] + generation
		t.freed = t.freed[:last]
	} else {
		n.id = uint64(len(slots)) + generation
		slots = append(slots, new(atomic.Pointer[node]))
		t.slots.Store(&slots)
	}
	slots[n.id%generation].Store(n)
	return n.id
}

func (t *handleTable) remove(handle uint64) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.get(handle) == nil {
		return false
	}
	t.allSlots()[handle%generation].Store(nil)
	if handle/generation < math.MaxUint32 {
		t.freed = append(t.freed, handle)
	}
	return true
}
