package routing

// Reason says why a packet was lost, in lower-case words joined by hyphens. The
// results show this text. A protocol may define its own reasons.
type Reason string

// Reasons that protocols and hosts share.
const (
	NoRoute     Reason = "no-route"     // the node knows no next hop
	Unreachable Reason = "unreachable"  // the protocol concluded that there is no path
	LinkFailed  Reason = "link-failed"  // the next hop did not acknowledge, and there was no alternative
	HopLimit    Reason = "hop-limit"    // the packet travelled too far
	QueueFull   Reason = "queue-full"   // a queue overflowed, or the packet waited too long in it
	NodeDown    Reason = "node-down"    // the node that had the packet left or failed
	Malformed   Reason = "malformed"    // the header could not be read
	NotReceived Reason = "not-received" // no receiver forwarded the packet
	NotForSink  Reason = "not-for-sink" // the protocol carries packets to its sink only
)

// ActionKind says what a core asks of its host.
type ActionKind uint8

// The kinds of action. The method of [Actions] with the same name adds each one.
const (
	Send ActionKind = iota + 1
	SendCopy
	Deliver
	Drop
	Discard
	WakeAt
	_ // HB_JOIN in the C library, which shares these numbers
	ReportInterest
)

func (k ActionKind) String() string {
	return nameOf(k, "", "send", "send-copy", "deliver", "drop", "discard", "wake-at", "", "report-interest")
}

// Action is one output of a core.
type Action struct {
	Kind    ActionKind
	To      Address // Send and SendCopy
	Header  []byte  // Send, SendCopy and ReportInterest
	Payload Payload // all but WakeAt and ReportInterest
	Reason  Reason  // Drop
	At      Time    // WakeAt
}

// Actions collects a core's answer to one event. The host carries out the actions
// in order, after the core has returned. The zero value is ready to use. Reusing
// an Actions value avoids allocations.
type Actions struct {
	list    []Action
	headers []byte
}

// Send transmits a frame to a neighbour or to [Everyone], and ends the payload.
// For a control message, pass the zero Payload. Send copies the header.
func (a *Actions) Send(to Address, header []byte, payload Payload) {
	a.transmit(Send, to, header, payload)
}

// SendCopy is like Send, but the core still holds the payload afterwards. If the
// unicast is not acknowledged, the [Transmitted] event returns the copy, and the
// core must end that copy too.
func (a *Actions) SendCopy(to Address, header []byte, payload Payload) {
	a.transmit(SendCopy, to, header, payload)
}

func (a *Actions) transmit(kind ActionKind, to Address, header []byte, payload Payload) {
	start := len(a.headers)
	a.headers = append(a.headers, header...)
	end := len(a.headers)
	a.list = append(a.list, Action{Kind: kind, To: to, Header: a.headers[start:end:end], Payload: payload})
}

// Deliver hands the payload to this node's application.
func (a *Actions) Deliver(payload Payload) {
	a.list = append(a.list, Action{Kind: Deliver, Payload: payload})
}

// Drop gives up on the payload. It does nothing if the payload is absent.
func (a *Actions) Drop(payload Payload, reason Reason) {
	if payload.Present() {
		a.list = append(a.list, Action{Kind: Drop, Payload: payload, Reason: reason})
	}
}

// Reject answers a frame whose header cannot be read. The host counts the
// frame, and its payload, if any, is dropped as [Malformed].
func (a *Actions) Reject(frame *Event) {
	a.list = append(a.list, Action{Kind: Drop, Payload: frame.Payload, Reason: Malformed})
}

// Discard releases a copy that is not needed, such as a duplicate or an
// overheard frame. It does nothing if the payload is absent.
func (a *Actions) Discard(payload Payload) {
	if payload.Present() {
		a.list = append(a.list, Action{Kind: Discard, Payload: payload})
	}
}

// WakeAt asks for one [Wake] event. A node has a single wake-up time, so each
// call replaces the previous time. [Never] cancels the wake-up, and a time in the
// past means now.
func (a *Actions) WakeAt(at Time) {
	a.list = append(a.list, Action{Kind: WakeAt, At: at})
}

// ReportInterest tells this node's application that the sink's interest has
// changed. The interest is empty when a node starts. ReportInterest copies the bytes.
func (a *Actions) ReportInterest(interest []byte) {
	a.transmit(ReportInterest, Nobody, interest, Payload{})
}

// List returns the actions so far. They are valid until Reset.
func (a *Actions) List() []Action { return a.list }

// Reset removes all actions, to prepare for the next event.
func (a *Actions) Reset() {
	a.list = a.list[:0]
	a.headers = a.headers[:0]
}
