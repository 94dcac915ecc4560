package ideal

import "github.com/hopbridge/hopbridge/gocore/routing"

// queuedEvent is a node's wake-up, or the arrival of a frame that it sent.
type queuedEvent struct {
	at    routing.Time
	order uint64
	node  int
	frame *frame
}

func (a *queuedEvent) before(b *queuedEvent) bool {
	return a.at < b.at || a.at == b.at && a.order < b.order
}

// eventQueue gives the earliest event first. Events at the same time come in the order of their pushes.
type eventQueue struct {
	// fifo holds, from head on, the frames that were sent in the order of their
	// arrival. Without jitter that is all of them, and they need no sorting.
	fifo []queuedEvent
	head int
	// heap is a binary heap of the rest. container/heap would allocate for every entry.
	heap   []queuedEvent
	pushed uint64
}

func (q *eventQueue) due(by routing.Time) bool {
	return q.head < len(q.fifo) && q.fifo[q.head].at <= by || len(q.heap) > 0 && q.heap[0].at <= by
}

func (q *eventQueue) push(at routing.Time, node int, f *frame) {
	q.pushed++
	if f != nil && (q.head == len(q.fifo) || q.fifo[len(q.fifo)-1].at <= at) {
		if len(q.fifo) == cap(q.fifo) && 2*q.head >= len(q.fifo) {
			q.fifo, q.head = q.fifo[:copy(q.fifo, q.fifo[q.head:])], 0
		}
		q.fifo = append(q.fifo, queuedEvent{at, q.pushed, node, f})
		return
	}
	q.heap = append(q.heap, queuedEvent{at, q.pushed, node, f})
	h := q.heap
	for i := len(h) - 1; i > 0 && h[i].before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (q *eventQueue) pop() queuedEvent {
	if q.head < len(q.fifo) && (len(q.heap) == 0 || q.fifo[q.head].before(&q.heap[0])) {
		q.head++
		return q.fifo[q.head-1]
	}
	first, last := q.heap[0], len(q.heap)-1
	q.heap[0], q.heap[last] = q.heap[last], queuedEvent{}
	q.heap = q.heap[:last]
	h := q.heap
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&h[i]) {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return first
}
