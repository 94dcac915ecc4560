// Package routing is the contract between a routing protocol and its host. The
// host is the program that runs the protocol: ns-3, Cooja, the ideal-link
// simulator, or your own C program.
//
// A [Protocol] makes one [Core] for each node. The host calls [Core.Handle] with
// one [Event] at a time, and the core answers with [Actions]. A core is a pure
// state machine: the same events always give the same actions. So a core must
// not use goroutines, a clock, I/O or global state, and its decisions must not
// depend on the iteration order of a map.
//
// The command "hopbridge new NAME" writes a small, complete protocol to start from.
//
// # Payloads
//
// A frame is a header and an optional payload. A core reads and writes only the
// header. The host keeps the application's bytes, and the core sees them as a
// [Payload]: a handle and a length.
//
// The core owns each payload that arrives in an event. It must end the payload
// exactly once, in one of four ways:
//
//   - [Actions.Send] transmits it to one neighbour, or to all.
//   - [Actions.Deliver] gives it to this node's application.
//   - [Actions.Drop] gives up on it, with a loss reason.
//   - [Actions.Discard] releases a copy that is not needed, such as a duplicate.
//
// To buffer a packet, keep its Payload and end it during a later event. To send
// several copies, call [Actions.SendCopy], which does not end the payload. The
// host counts the copies. A packet is lost only when all its copies have ended
// and none was delivered. An application gets a packet at most once.
//
// # Transmit results
//
// The host answers each unicast with one [Transmitted] event, which repeats the
// frame's header. If the neighbour did not acknowledge the frame, the event also
// returns the payload. The core can then try another neighbour, and need not
// remember what it sent. On a link without acknowledgements, hopbridge adds
// acknowledgements and retransmissions in software.
//
// # Sinks and interests
//
// A protocol with [Traits.HasSink] is a collection protocol: it carries packets
// to one node only, the sink. The host chooses the sink by [SinkOption], and
// gives the sink's address in each node's [Start] event. The core drops a packet
// for any other destination as [NotForSink].
//
// An interest is a message of up to [MaxInterest] bytes in which the sink's
// application tells the other nodes what data it wants. The sink's core gets the
// interest in a [SetInterest] event, and disseminates it. Every core, including
// the sink's, calls [Actions.ReportInterest] when it learns of a changed interest.
//
// # Leaving and failing
//
// A node that leaves gets a [Stop] event, and may send its last frames. A node
// that fails gets no more events. In both cases the host ends the payloads that
// the core still holds. A node that restarts gets a new Core.
package routing
